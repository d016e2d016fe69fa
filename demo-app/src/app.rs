//! The guards, and the application that they wrap.

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::http::Method;
use actix_web::web::Data;
use actix_web::{App, Error};
use anyhow::Context;
use nestguard::prelude::*;
use utoipa::openapi::OpenApi;

use crate::auth::{self, Tally, Throttle, Tokens};
use crate::db::Db;
use crate::models::{Panel, User};
use crate::{Config, api, malformed, pages};

/// What the workers share. It is built once, and cheap to clone.
#[derive(Clone)]
pub struct Demo {
    guards: Guards,
    openapi: Data<OpenApi>,
    db: Data<Db>,
    tokens: Data<Tokens>,
    tally: Data<Tally>,
    throttle: Data<Throttle>,
}

impl Demo {
    /// Opens the database and checks the set-up of the guards.
    pub async fn new(config: &Config) -> anyhow::Result<Self> {
        let db = Db::open(&config.database_url).await;
        let db = db.context("cannot open the database that DATABASE_URL names")?;
        let tally = Data::new(Tally::default());
        let listener = tally.clone();

        let guards = Guards::builder()
            .authenticate(auth::authenticator(db.clone(), &config.jwt_secret)?)
            .challenge("Bearer")
            .deny_guests()
            .strict()
            .open(Method::GET, pages::STYLESHEET)
            .abilities(auth::abilities_for)
            .define("view-routes", |user: &User| {
                user.can_access_panel(Panel::System)
            })
            .on_refusal(pages::refusal)
            .on_decision(move |decision| listener.record(decision))
            .build()?;

        Ok(Self {
            openapi: Data::new(api::document(&guards)?),
            guards,
            tokens: Data::new(Tokens::new(db.clone(), &config.jwt_secret)?),
            db: Data::new(db),
            tally,
            throttle: Data::default(),
        })
    }

    /// The application, for one worker or for a test.
    #[must_use]
    pub fn app(
        &self,
    ) -> App<
        impl ServiceFactory<
            ServiceRequest,
            Config = (),
            Response = ServiceResponse<impl MessageBody + use<>>,
            Error = Error,
            InitError = (),
        > + use<>,
    > {
        App::new()
            .wrap(self.guards.clone())
            .wrap(pages::security_headers())
            .app_data(self.openapi.clone())
            .app_data(self.db.clone())
            .app_data(self.tokens.clone())
            .app_data(self.tally.clone())
            .app_data(self.throttle.clone())
            .configure(malformed::configure)
            .configure(api::routes)
            .configure(|config| pages::routes(config, self.tokens.clone()))
    }

    /// The database.
    #[must_use]
    pub fn db(&self) -> &Db {
        &self.db
    }
}
