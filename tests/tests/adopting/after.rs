use actix_web::dev::HttpServiceFactory;
use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse, ResponseError, web};
use nestguard::prelude::*;
use serde_json::json;

#[derive(Clone, Principal)]
struct User {
    name: String,
    #[principal(roles)]
    role: String,
}

#[derive(Debug, thiserror::Error, nestguard::Respond)]
enum AppError {
    #[error("sign in first")]
    Guest,
    #[error("the token has expired")]
    Expired,
    #[error("you may not do this")]
    Forbidden,
    #[error("try again later")]
    Database,
}

impl ResponseError for AppError {
    fn error_response(&self) -> HttpResponse {
        let (status, header) = match self {
            Self::Guest | Self::Expired => {
                (StatusCode::UNAUTHORIZED, ("www-authenticate", "Token"))
            }
            Self::Forbidden => (StatusCode::FORBIDDEN, ("cache-control", "no-store")),
            Self::Database => (StatusCode::SERVICE_UNAVAILABLE, ("retry-after", "5")),
        };
        let body = json!({ "errors": { "body": [self.to_string()] } });
        HttpResponse::build(status).insert_header(header).json(body)
    }
}

async fn find_user(request: &HttpRequest) -> Result<Option<User>, AppError> {
    let header = request.headers().get("authorization");
    match header.and_then(|it| it.to_str().ok()?.strip_prefix("Token ")) {
        None => Ok(None),
        Some("old") => Err(AppError::Expired),
        Some("down") => Err(AppError::Database),
        Some(name) => Ok(Some(User {
            name: name.into(),
            role: name.into(),
        })),
    }
}

async fn login() -> &'static str {
    "a token"
}

async fn profile(user: CurrentUser<User>) -> String {
    user.into_inner().name
}

#[roles("admin")]
async fn remove_tag(tag: web::Path<String>) -> Result<String, AppError> {
    Ok(format!("removed {tag}"))
}

pub fn api() -> impl HttpServiceFactory {
    let guards = Guards::builder()
        .authenticate(async |request: &HttpRequest| Ok(find_user(request).await?))
        .deny_guests()
        .open(actix_web::http::Method::POST, "/api/login")
        .on_refusal(|_, rejection| match rejection.status() {
            StatusCode::UNAUTHORIZED => Some(AppError::Guest.error_response()),
            StatusCode::FORBIDDEN => Some(AppError::Forbidden.error_response()),
            _ => None,
        });
    web::scope("/api")
        .wrap(guards.build().expect("the set-up is sound"))
        .route("/login", web::post().to(login))
        .route("/user", web::get().to(profile))
        .route("/tags/{tag}", web::delete().to(remove_tag))
}
