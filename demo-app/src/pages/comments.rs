//! Writing comments.

use actix_web::HttpResponse;
use actix_web::web::{Data, Form, Html};
use minijinja::context;
use nestguard::prelude::*;
use nestguard::routes::{get, post};
use nestguard::templates::Record;

use super::view::{page, see_other};
use crate::auth::{CommentPolicy, PerMinute, Throttle};
use crate::db::Db;
use crate::models::{Article, Comment, CommentText, User};

#[post("/articles/{article}/comments")]
#[use_guards(inject(Throttle))]
#[metadata(PerMinute(10))]
#[can("read", article)]
#[can(CommentPolicy::create)]
pub async fn create(
    article: Model<Article>,
    user: CurrentUser<User>,
    Form(text): Form<CommentText>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    Comment::create(&db, &article, &user, text).await?;
    Ok(see_other(&format!("/articles/{}", article.id)))
}

#[get("/articles/{article}/comments/{comment}/edit")]
#[can(CommentPolicy::update, comment)]
pub async fn edit(comment: Model<Comment>, gate: Gate) -> Result<Html, Rejection> {
    let comment = Record::new(comment.into_inner());
    page("comment_form.html", gate, context! { comment })
}

#[post("/articles/{article}/comments/{comment}")]
#[can(CommentPolicy::update, comment)]
pub async fn update(
    comment: Model<Comment>,
    Form(text): Form<CommentText>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    comment.update(&db, text).await?;
    Ok(see_other(&format!("/articles/{}", comment.article_id)))
}
