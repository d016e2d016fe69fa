//! Signing in and out: a controller with state.

use actix_web::http::StatusCode;
use actix_web::web::{Data, Form, Html};
use actix_web::{Either, HttpRequest, HttpResponse, Responder};
use minijinja::context;
use nestguard::prelude::*;
use nestguard::routes::{get, post};

use super::view::{page, see_other};
use crate::auth::{Credentials, SameOrigin, Tokens, session};

pub struct Account {
    pub tokens: Data<Tokens>,
}

#[controller]
#[public]
impl Account {
    #[get("/login")]
    async fn sign_in_form(&self, gate: Gate) -> Result<Html, Rejection> {
        page("login.html", gate, context! { failed => false })
    }

    #[post("/login")]
    #[use_guards(SameOrigin)]
    async fn sign_in(
        &self,
        Form(credentials): Form<Credentials>,
        request: HttpRequest,
        gate: Gate,
    ) -> Result<impl Responder, Rejection> {
        let Some(token) = self.tokens.sign_in(credentials).await? else {
            let again = page("login.html", gate, context! { failed => true })?;
            return Ok(Either::Left((again, StatusCode::UNAUTHORIZED)));
        };
        let mut response = see_other("/");
        response.add_cookie(&session::start(&request, token))?;
        Ok(Either::Right(response))
    }

    #[post("/logout")]
    #[use_guards(SameOrigin)]
    async fn sign_out(&self, request: HttpRequest) -> Result<HttpResponse, Rejection> {
        let mut response = see_other("/login");
        response.add_cookie(&session::end(&request))?;
        Ok(response)
    }
}
