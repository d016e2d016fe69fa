//! Comments: a policy's methods, asked about a record from the path.

use actix_web::web::{Data, Json};
use nestguard::prelude::*;
use nestguard::routes::{get, patch};

use crate::auth::CommentPolicy;
use crate::db::Db;
use crate::models::{Comment, CommentText};

/// Shows a comment. A hidden one is 404 to all but its author.
#[utoipa::path(
    params(("article" = i64, Path), ("comment" = i64, Path)),
    responses(
        (status = 200, description = "OK", body = Comment),
        (status = 404, description = "Not found"),
    ),
)]
#[get("/api/articles/{article}/comments/{comment}")]
#[public]
#[can(CommentPolicy::view, comment)]
pub async fn show_comment(comment: Model<Comment>) -> Json<Model<Comment>> {
    Json(comment)
}

/// Lets its author edit a comment.
#[utoipa::path(
    params(("article" = i64, Path), ("comment" = i64, Path)),
    request_body = CommentText,
    responses(
        (status = 200, description = "OK", body = Comment),
        (status = 404, description = "Not found"),
    ),
)]
#[patch("/api/articles/{article}/comments/{comment}")]
#[can(CommentPolicy::update, comment)]
pub async fn update_comment(
    comment: Model<Comment>,
    Json(text): Json<CommentText>,
    db: Data<Db>,
) -> Result<Json<Comment>, Rejection> {
    Ok(Json(comment.update(&db, text).await?))
}
