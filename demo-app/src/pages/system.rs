//! The System panel: a whole scope behind one `Require`.

use actix_web::dev::HttpServiceFactory;
use actix_web::web::{self, Html};
use minijinja::{Value, context};
use nestguard::prelude::*;
use nestguard::routes::get;

use super::view::page;
use crate::models::Panel;

/// The route audit's snapshots, which a test holds equal to the real application. Showing these
/// keeps nestguard's `testing` feature out of the service.
const ROUTES: &str = include_str!("../../routes.json");
const ACCESS: &str = include_str!("../../access.json");

pub fn scope() -> impl HttpServiceFactory {
    web::scope("/system")
        .wrap(Require::panel(Panel::System))
        .service(route_table)
}

#[get("/routes")]
#[guarded]
async fn route_table(gate: Gate) -> Result<Html, Rejection> {
    let routes: Value = serde_json::from_str(ROUTES)?;
    let access: Value = serde_json::from_str(ACCESS)?;
    page("routes.html", gate, context! { routes, access })
}
