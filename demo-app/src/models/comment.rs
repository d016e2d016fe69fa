//! Comments on articles.

use nestguard::prelude::*;
use serde::{Deserialize, Serialize};
use sqlx::FromRow;
use utoipa::ToSchema;

use super::{Article, User};
use crate::db::{Db, sql};
use crate::text::Prose;

/// A comment on an article.
#[derive(Clone, FromRow, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Comment {
    pub id: i64,
    pub article_id: i64,
    pub author_id: i64,
    pub body: String,
    pub is_hidden: bool,
}

/// The text of a new or edited comment.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CommentText {
    #[schema(value_type = String)]
    body: Prose,
}

impl LoadModel for Comment {
    type Key = i64;

    /// Looks only under the article in the path, so that a comment under another one is 404.
    async fn load(id: i64, ctx: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        let query = sql("SELECT * FROM comments WHERE id = $1 AND article_id = $2")
            .bind(id)
            .bind(ctx.param::<i64>("article")?);
        Ok(ctx.data::<Db>()?.optional(query).await?)
    }
}

impl Comment {
    /// All of an article's comments, hidden ones included.
    pub async fn list(db: &Db, article: &Article) -> sqlx::Result<Vec<Self>> {
        let query = sql("SELECT * FROM comments WHERE article_id = $1 ORDER BY id");
        db.all(query.bind(article.id)).await
    }

    pub async fn create(
        db: &Db,
        article: &Article,
        author: &User,
        text: CommentText,
    ) -> sqlx::Result<()> {
        let query = sql("INSERT INTO comments (article_id, author_id, body) VALUES ($1, $2, $3)");
        db.run(query.bind(article.id).bind(author.id).bind(text.body))
            .await
    }

    pub async fn update(&self, db: &Db, text: CommentText) -> Result<Self, Rejection> {
        let query = sql("UPDATE comments SET body = $1 WHERE id = $2 RETURNING *");
        let updated = db.optional(query.bind(text.body).bind(self.id)).await?;
        updated.ok_or_else(Rejection::not_found)
    }
}
