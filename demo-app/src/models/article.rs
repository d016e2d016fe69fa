//! Articles.

use nestguard::ability::Preload;
use nestguard::prelude::*;
use nestguard::sql::accessible_by;
use sea_query::{Asterisk, Expr, ExprTrait, Order, Query};
use serde::{Deserialize, Serialize};
use sqlx::FromRow;
use utoipa::ToSchema;

use super::{Reviewer, User};
use crate::db::{Db, Statement, sql};
use crate::text::{Line, Prose};

/// Being a `Subject` lets rules read its fields, in memory, in SQL and in a browser.
#[derive(Clone, Subject, FromRow, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[subject(table = "articles")]
#[schema(description = "An article.")]
pub struct Article {
    pub id: i64,
    pub author_id: i64,
    pub title: String,
    pub body: String,
    pub is_published: bool,
    #[subject(has_many(table = "reviewers", foreign_key = "article_id"))]
    #[sqlx(skip)]
    #[serde(skip_serializing_if = "Preload::is_unloaded")]
    #[schema(value_type = Option<Vec<Reviewer>>)]
    pub reviewers: Preload<Vec<Reviewer>>,
}

/// What it takes to start a draft.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewArticle {
    #[schema(value_type = String)]
    title: Line,
    #[schema(value_type = String)]
    body: Prose,
}

/// The fields to change. The others stay as they are.
#[derive(Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ArticleChanges {
    #[schema(value_type = Option<String>)]
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<Line>,
    #[schema(value_type = Option<String>)]
    #[serde(skip_serializing_if = "Option::is_none")]
    body: Option<Prose>,
    #[serde(skip_serializing_if = "Option::is_none")]
    is_published: Option<bool>,
}

impl LoadModel for Article {
    type Key = i64;
    const PARAM: Option<&'static str> = Some("id");

    async fn load(id: i64, ctx: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        let query = sql("SELECT * FROM articles WHERE id = $1").bind(id);
        Ok(Self::select(ctx.data()?, query).await?.pop())
    }
}

impl Article {
    /// With their reviewers, whom a rule reads.
    async fn select(db: &Db, query: impl Statement) -> sqlx::Result<Vec<Self>> {
        let mut all: Vec<Self> = db.all(query).await?;
        Reviewer::preload(
            db,
            all.iter_mut()
                .map(|it| (it.id, &mut it.reviewers))
                .collect(),
        )
        .await?;
        Ok(all)
    }

    /// The articles on which the gate allows the action. The database does the filtering.
    pub async fn list(db: &Db, gate: &Gate, action: Action) -> Result<Vec<Self>, Rejection> {
        let allowed = gate
            .accessible_by(action, Self::TYPE)
            .await?
            .to_condition(db.dialect())?;
        let mut query = Query::select();
        query.column(Asterisk).from("articles");
        query.cond_where(allowed).order_by("id", Order::Asc);
        Ok(Self::select(db, query).await?)
    }

    pub async fn create(db: &Db, author: &User, new: NewArticle) -> sqlx::Result<Self> {
        let query =
            sql("INSERT INTO articles (author_id, title, body) VALUES ($1, $2, $3) RETURNING *");
        db.one(query.bind(author.id).bind(new.title).bind(new.body))
            .await
    }

    /// Writes only the given fields, so that an author's edit cannot undo a concurrent publication.
    pub async fn update(&self, db: &Db, changes: ArticleChanges) -> Result<Self, Rejection> {
        let query = sql("UPDATE articles
             SET title = COALESCE($1, title),
                 body = COALESCE($2, body),
                 is_published = COALESCE($3, is_published)
             WHERE id = $4 RETURNING *")
        .bind(changes.title.map(String::from))
        .bind(changes.body.map(String::from))
        .bind(changes.is_published)
        .bind(self.id);
        Self::select(db, query)
            .await?
            .pop()
            .ok_or_else(Rejection::not_found)
    }

    /// The statement repeats the ability's condition, in case the article was published just now.
    pub async fn delete(&self, db: &Db, ability: &Ability) -> Result<(), Rejection> {
        let allowed =
            accessible_by(ability, Action::Delete, Self::TYPE).to_condition(db.dialect())?;
        let mut query = Query::delete();
        query.from_table("articles").returning_all();
        query
            .cond_where(allowed)
            .and_where(Expr::col("id").eq(self.id));
        let changed = || Rejection::new(409).with_message("The article has just changed");
        db.optional(query).await?.ok_or_else(changed)
    }
}
