//! Signing in, and what the user may know about themselves.

use actix_web::web::{Data, Json};
use nestguard::prelude::*;
use nestguard::routes::{get, post};
use serde::Serialize;
use utoipa::ToSchema;

use crate::auth::{Credentials, Tokens};
use crate::models::User;

#[derive(Serialize, ToSchema)]
struct SignedIn {
    /// Goes in `Authorization: Bearer …`, and lasts an hour.
    access_token: String,
}

/// Trades a password for a token.
#[utoipa::path(
    request_body = Credentials,
    responses(
        (status = 200, description = "OK", body = SignedIn),
        (status = 401, description = "Wrong username or password"),
    ),
)]
#[post("/api/login")]
#[public]
pub async fn login(
    Json(credentials): Json<Credentials>,
    tokens: Data<Tokens>,
) -> Result<Json<SignedIn>, Rejection> {
    let token = tokens.sign_in(credentials).await?;
    let access_token = token.ok_or_else(Rejection::unauthorized)?;
    Ok(Json(SignedIn { access_token }))
}

// A plain actix handler, mounted with `.to`. `.deny_guests()` keeps guests from it.
/// The signed-in user.
#[utoipa::path(get, path = "/api/me", responses((status = 200, description = "OK", body = User)))]
pub async fn me(user: CurrentUser<User>) -> Json<User> {
    Json(User::clone(&user))
}

/// The user's rules, for `createMongoAbility` of `@casl/ability`.
#[utoipa::path(responses((status = 200, description = "OK", body = [Object])))]
#[get("/api/me/abilities")]
#[guarded]
pub async fn my_abilities(ability: CurrentAbility) -> Result<Json<serde_json::Value>, Rejection> {
    Ok(Json(ability.to_json()?))
}
