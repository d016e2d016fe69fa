//! Signing in and out.

use actix_web::http::StatusCode;
use actix_web::web::{Data, Form, Html};
use actix_web::{Either, HttpRequest, HttpResponse, Responder, get, post};
use minijinja::context;
use nestguard::prelude::*;

use super::view::{page, see_other};
use crate::auth::{Credentials, SameOrigin, Tokens, session};

#[get("/login")]
#[public]
pub async fn sign_in_form(gate: Gate) -> Result<Html, Rejection> {
    page("login.html", gate, context! { failed => false })
}

#[post("/login")]
#[public]
#[use_guards(SameOrigin)]
pub async fn sign_in(
    Form(credentials): Form<Credentials>,
    tokens: Data<Tokens>,
    request: HttpRequest,
    gate: Gate,
) -> Result<impl Responder, Rejection> {
    let Some(token) = tokens.sign_in(credentials).await? else {
        let again = page("login.html", gate, context! { failed => true })?;
        return Ok(Either::Left((again, StatusCode::UNAUTHORIZED)));
    };
    let mut response = see_other("/");
    response.add_cookie(&session::start(&request, token))?;
    Ok(Either::Right(response))
}

#[post("/logout")]
#[public]
#[use_guards(SameOrigin)]
pub async fn sign_out(request: HttpRequest) -> Result<HttpResponse, Rejection> {
    let mut response = see_other("/login");
    response.add_cookie(&session::end(&request))?;
    Ok(response)
}
