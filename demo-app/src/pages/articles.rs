//! Reading and writing articles.

use actix_web::HttpResponse;
use actix_web::web::{Data, Form, Html, Path};
use minijinja::context;
use minijinja::value::Serde;
use nestguard::prelude::*;
use nestguard::routes::{get, post};
use nestguard::templates::Record;
use serde::Deserialize;

use super::view::{page, records, see_other};
use crate::auth::ReadArticles;
use crate::db::Db;
use crate::models::{Article, ArticleChanges, Comment, NewArticle, Reviewer, User};

#[get("/")]
#[check_policies(ReadArticles)]
pub async fn index(gate: Gate, db: Data<Db>) -> Result<Html, Rejection> {
    let articles = records(Article::list(&db, &gate, Action::Read).await?);
    let names = Serde(User::names(&db).await?);
    page("articles.html", gate, context! { articles, names })
}

#[get("/articles/new")]
#[can("create", Article)]
pub async fn new(gate: Gate) -> Result<Html, Rejection> {
    page(
        "article_form.html",
        gate,
        context! { fields => vec!["title", "body"] },
    )
}

#[post("/articles")]
#[can("create", Article)]
pub async fn create(
    user: CurrentUser<User>,
    Form(draft): Form<NewArticle>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    let article = Article::create(&db, &user, draft).await?;
    Ok(see_other(&format!("/articles/{}", article.id)))
}

#[get("/articles/{article}")]
#[can("read", article)]
pub async fn show(article: Model<Article>, gate: Gate, db: Data<Db>) -> Result<Html, Rejection> {
    let visible = gate
        .filter("view", Comment::list(&db, &article).await?)
        .await?;
    let values = context! {
        article => Record::new(article.into_inner()),
        comments => records(visible),
        names => Serde(User::names(&db).await?),
    };
    page("article.html", gate, values)
}

/// The form has only the fields that this user may change.
#[get("/articles/{article}/edit")]
#[can("update", article)]
pub async fn edit(article: Model<Article>, gate: Gate) -> Result<Html, Rejection> {
    let fields = (gate.ability().await?).permitted_fields(Action::Update, &article);
    let article = Record::new(article.into_inner());
    page("article_form.html", gate, context! { article, fields })
}

#[post("/articles/{article}")]
#[can("update", article)]
pub async fn update(
    article: Model<Article>,
    Form(changes): Form<ArticleChanges>,
    ability: CurrentAbility,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    ability.authorize_patch(Action::Update, &article, &changes)?;
    article.update(&db, changes).await?;
    Ok(see_other(&format!("/articles/{}", article.id)))
}

#[post("/articles/{article}/delete")]
#[can("delete", article)]
pub async fn delete(
    article: Model<Article>,
    ability: CurrentAbility,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    article.delete(&db, &ability).await?;
    Ok(see_other("/"))
}

#[derive(Deserialize)]
struct Chosen {
    user: i64,
}

#[post("/articles/{article}/reviewers")]
#[can("manage", article)]
pub async fn assign(
    article: Model<Article>,
    chosen: Form<Chosen>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    Reviewer::add(&db, article.id, chosen.user).await?;
    Ok(see_other(&format!("/articles/{}", article.id)))
}

#[post("/articles/{article}/reviewers/{user}/delete")]
#[can("manage", article)]
pub async fn unassign(
    article: Model<Article>,
    ids: Path<(i64, i64)>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    Reviewer::remove(&db, article.id, ids.1).await?;
    Ok(see_other(&format!("/articles/{}", article.id)))
}
