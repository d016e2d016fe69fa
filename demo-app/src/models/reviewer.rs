//! Who reviews which article.

use nestguard::ability::Preload;
use nestguard::prelude::*;
use sea_query::{Expr, ExprTrait, Order, Query};
use serde::Serialize;
use utoipa::ToSchema;

use crate::db::{Db, sql};

/// Somebody who reviews an article.
#[derive(Clone, Subject, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Reviewer {
    pub user_id: i64,
}

impl Reviewer {
    /// Fills in the reviewers of several articles, each given by its id, with one query.
    pub async fn preload(db: &Db, lists: Vec<(i64, &mut Preload<Vec<Self>>)>) -> sqlx::Result<()> {
        let mut query = Query::select();
        query
            .columns(["article_id", "user_id"])
            .from("reviewers")
            .order_by("user_id", Order::Asc);
        query.and_where(Expr::col("article_id").is_in(lists.iter().map(|(id, _)| *id)));
        let rows: Vec<(i64, i64)> = db.all(query).await?;
        for (id, list) in lists {
            let own = rows.iter().filter(|(article, _)| *article == id);
            *list = Preload::loaded(own.map(|&(_, user_id)| Self { user_id }).collect());
        }
        Ok(())
    }

    pub async fn add(db: &Db, article: i64, user: i64) -> Result<(), Rejection> {
        let query = sql(
            "INSERT INTO reviewers SELECT $1, id FROM users WHERE id = $2
             ON CONFLICT (article_id, user_id) DO UPDATE SET user_id = excluded.user_id
             RETURNING user_id",
        );
        let added: Option<(i64,)> = db.optional(query.bind(article).bind(user)).await?;
        added.map(drop).ok_or_else(Rejection::not_found)
    }

    pub async fn remove(db: &Db, article: i64, user: i64) -> sqlx::Result<()> {
        let query = sql("DELETE FROM reviewers WHERE article_id = $1 AND user_id = $2");
        db.run(query.bind(article).bind(user)).await
    }
}
