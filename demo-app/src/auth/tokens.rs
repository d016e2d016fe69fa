//! Issuing tokens, and finding the user that one names.

use actix_web::HttpRequest;
use jsonwebtoken::{EncodingKey, Header, get_current_timestamp};
use nestguard::jwt::{Algorithm, Jwt, Keys};
use nestguard::prelude::*;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{password, same_origin, session};
use crate::db::Db;
use crate::models::User;
use crate::text::Line;

const LIFETIME_SECONDS: u64 = 60 * 60;

/// A token says only who the user is. Roles are read afresh, so revoking one works at once.
#[derive(Serialize, Deserialize)]
struct Claims {
    sub: String,
    exp: u64,
}

/// What somebody signs in with.
#[derive(Deserialize, ToSchema)]
pub struct Credentials {
    #[schema(value_type = String)]
    username: Line,
    password: String,
}

/// Issues tokens.
pub struct Tokens {
    db: Db,
    key: EncodingKey,
}

impl Tokens {
    pub fn new(db: Db, secret: &[u8]) -> anyhow::Result<Self> {
        let key = EncodingKey::from_secret(secret)?;
        Ok(Self { db, key })
    }

    /// A token, or `None` if the username or the password is wrong.
    pub async fn sign_in(&self, credentials: Credentials) -> Result<Option<String>, Rejection> {
        let account = User::password_hash(&self.db, credentials.username.into()).await?;
        let (id, hash) = account.unzip();
        let is_right = password::verify(credentials.password, hash).await;
        let (true, Some(id)) = (is_right.map_err(Rejection::internal)?, id) else {
            return Ok(None);
        };
        let claims = Claims {
            sub: id.to_string(),
            exp: get_current_timestamp() + LIFETIME_SECONDS,
        };
        Ok(Some(jsonwebtoken::encode(
            &Header::default(),
            &claims,
            &self.key,
        )?))
    }
}

/// Finds the user by the bearer token or, failing that, by the token in the session cookie.
pub fn authenticator(
    db: Db,
    secret: &[u8],
) -> anyhow::Result<impl Authenticate<User = User> + use<>> {
    let user_of = async move |claims: Claims, _: &HttpRequest| match claims.sub.parse() {
        Ok(id) => Ok(User::find(&db, id).await?),
        Err(_) => Ok(None),
    };
    let jwt = Jwt::new(Keys::secret(Algorithm::HS256, secret)?, user_of);

    Ok(async move |request: &HttpRequest| {
        let bearer = jwt.authenticate(request).await?;
        let (None, Some(token)) = (&bearer, session::token(request)) else {
            return Ok(bearer);
        };
        same_origin::check(request)?;
        jwt.verify(&token, request).await.map(Some)
    })
}
