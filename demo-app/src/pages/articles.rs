//! Reading and writing articles.

use actix_web::HttpResponse;
use actix_web::web::{Data, Form, Html};
use minijinja::context;
use minijinja::value::Serde;
use nestguard::prelude::*;
use nestguard::routes::{get, post};
use nestguard::templates::Record;

use super::view::{page, records, see_other};
use crate::auth::ReadArticles;
use crate::db::Db;
use crate::models::{Article, ArticleChanges, Comment, NewArticle, User};

#[get("/")]
#[check_policies(ReadArticles)]
pub async fn index(gate: Gate, db: Data<Db>) -> Result<Html, Rejection> {
    let articles = records(Article::list(&db, gate.ability().await?, Action::Read).await?);
    let authors = Serde(User::authors(&db).await?);
    page("articles.html", gate, context! { articles, authors })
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
    let mut visible = Vec::new();
    for comment in Comment::list(&db, &article).await? {
        if gate.allows("view", &comment).await? {
            visible.push(comment);
        }
    }
    let values = context! {
        article => Record::new(article.into_inner()),
        comments => records(visible),
        authors => Serde(User::authors(&db).await?),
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
    ability.authorize_fields(Action::Update, &article, changes.fields())?;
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
