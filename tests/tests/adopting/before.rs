use actix_web::dev::HttpServiceFactory;
use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse, ResponseError, web};
use serde_json::json;

#[derive(Clone)]
struct User {
    name: String,
    role: String,
}

#[derive(Debug, thiserror::Error)]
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

async fn signed_in(request: &HttpRequest) -> Result<User, AppError> {
    find_user(request).await?.ok_or(AppError::Guest)
}

async fn login() -> &'static str {
    "a token"
}

async fn profile(request: HttpRequest) -> Result<String, AppError> {
    Ok(signed_in(&request).await?.name)
}

async fn remove_tag(request: HttpRequest, tag: web::Path<String>) -> Result<String, AppError> {
    if signed_in(&request).await?.role != "admin" {
        return Err(AppError::Forbidden);
    }
    Ok(format!("removed {tag}"))
}

pub fn api() -> impl HttpServiceFactory {
    web::scope("/api")
        .route("/login", web::post().to(login))
        .route("/user", web::get().to(profile))
        .route("/tags/{tag}", web::delete().to(remove_tag))
}
