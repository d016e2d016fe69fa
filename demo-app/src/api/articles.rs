//! Articles: a permission, policy handlers, an SQL filter and field rules.

use actix_web::HttpResponse;
use actix_web::web::{Data, Json, Path, Query};
use nestguard::prelude::*;
use nestguard::routes::{delete, get, patch, post, put};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use crate::auth::ReadArticles;
use crate::db::Db;
use crate::models::{Article, ArticleChanges, NewArticle, Permission, Reviewer, User};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
struct Filter {
    /// Only the articles on which the user may do this.
    #[param(inline)]
    can: Option<Can>,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum Can {
    Read,
    Update,
    Delete,
}

/// Lists articles.
#[utoipa::path(params(Filter), responses((status = 200, description = "OK", body = [Article])))]
#[get("/api/articles")]
#[check_policies(ReadArticles)]
pub async fn list_articles(
    Query(filter): Query<Filter>,
    gate: Gate,
    db: Data<Db>,
) -> Result<Json<Vec<Article>>, Rejection> {
    let action = match filter.can {
        None | Some(Can::Read) => Action::Read,
        Some(Can::Update) => Action::Update,
        Some(Can::Delete) => Action::Delete,
    };
    Ok(Json(Article::list(&db, &gate, action).await?))
}

/// Starts a draft.
#[utoipa::path(
    request_body = NewArticle,
    responses((status = 201, description = "Created", body = Article)),
)]
#[post("/api/articles")]
#[require_permissions(Permission::CreateArticle)]
pub async fn create_article(
    user: CurrentUser<User>,
    Json(new): Json<NewArticle>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    Ok(HttpResponse::Created().json(Article::create(&db, &user, new).await?))
}

/// Shows an article.
#[utoipa::path(
    params(("id" = i64, Path)),
    responses(
        (status = 200, description = "OK", body = Article),
        (status = 404, description = "Not found"),
    ),
)]
#[get("/api/articles/{id}")]
#[check_policies(|ability| ability.can(Action::Read, Article::TYPE))]
#[unchecked(article)] // The handler asks the ability about it.
pub async fn show_article(
    article: Model<Article>,
    ability: CurrentAbility,
) -> Result<Json<serde_json::Value>, Rejection> {
    // The attribute asked about the type. Only this asks about the record, and about its fields.
    Ok(Json(ability.redact(Action::Read, &article)?))
}

/// Changes an article. Its author may change the title and the body, a reviewer the body of a
/// draft, and an admin anything.
#[utoipa::path(
    params(("id" = i64, Path)),
    request_body = ArticleChanges,
    responses(
        (status = 200, description = "OK", body = Article),
        (status = 404, description = "Not found"),
    ),
)]
#[patch("/api/articles/{id}")]
#[can("update", article)]
pub async fn update_article(
    article: Model<Article>,
    Json(changes): Json<ArticleChanges>,
    ability: CurrentAbility,
    db: Data<Db>,
) -> Result<Json<Article>, Rejection> {
    ability.authorize_patch(Action::Update, &article, &changes)?;
    Ok(Json(article.update(&db, changes).await?))
}

/// Deletes a draft.
#[utoipa::path(
    params(("id" = i64, Path)),
    responses(
        (status = 204, description = "Deleted"),
        (status = 404, description = "Not found"),
        (status = 409, description = "It changed meanwhile"),
    ),
)]
#[delete("/api/articles/{id}")]
#[can("delete", article)]
pub async fn delete_article(
    article: Model<Article>,
    ability: CurrentAbility,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    article.delete(&db, &ability).await?;
    Ok(HttpResponse::NoContent().finish())
}

/// Lets an admin make somebody a reviewer.
#[utoipa::path(
    params(("id" = i64, Path), ("user" = i64, Path)),
    responses((status = 204, description = "Done"), (status = 404, description = "Not found")),
)]
#[put("/api/articles/{id}/reviewers/{user}")]
#[can("manage", article)]
pub async fn add_reviewer(
    article: Model<Article>,
    ids: Path<(i64, i64)>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    Reviewer::add(&db, article.id, ids.1).await?;
    Ok(HttpResponse::NoContent().finish())
}

/// Lets an admin remove a reviewer.
#[utoipa::path(
    params(("id" = i64, Path), ("user" = i64, Path)),
    responses((status = 204, description = "Done"), (status = 404, description = "Not found")),
)]
#[delete("/api/articles/{id}/reviewers/{user}")]
#[can("manage", article)]
pub async fn remove_reviewer(
    article: Model<Article>,
    ids: Path<(i64, i64)>,
    db: Data<Db>,
) -> Result<HttpResponse, Rejection> {
    Reviewer::remove(&db, article.id, ids.1).await?;
    Ok(HttpResponse::NoContent().finish())
}
