//! A route for one role.

use actix_web::web::{Data, Json};
use nestguard::prelude::*;
use nestguard::routes::get;
use serde::Serialize;
use utoipa::ToSchema;

use crate::auth::Tally;
use crate::db::{Db, sql};
use crate::models::Role::Admin;

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Stats {
    users: i64,
    articles: i64,
    comments: i64,
    decisions_allowed: u64,
    decisions_refused: u64,
}

/// Counts the records, and this replica's authorization decisions.
#[utoipa::path(responses((status = 200, description = "OK", body = Stats)))]
#[get("/api/admin/stats")]
#[roles(Admin)]
pub async fn stats(db: Data<Db>, tally: Data<Tally>) -> Result<Json<Stats>, Rejection> {
    let counts = sql("SELECT
        (SELECT COUNT(*) FROM users),
        (SELECT COUNT(*) FROM articles),
        (SELECT COUNT(*) FROM comments)");
    let (users, articles, comments) = db.one(counts).await?;
    Ok(Json(Stats {
        users,
        articles,
        comments,
        decisions_allowed: tally.allowed(),
        decisions_refused: tally.refused(),
    }))
}
