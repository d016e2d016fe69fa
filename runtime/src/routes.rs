//! actix-web's route macros, with the same arguments, for handlers that nestguard mounts itself.
//!
//! A handler under one of these is enrolled even with no other attribute. If it is
//! [`public`](crate::public), it is open under [`deny_guests`](crate::GuardsBuilder::deny_guests)
//! wherever it is mounted.
//!
//! ```
//! use nestguard::prelude::*;
//! use nestguard::routes::{get, route};
//!
//! #[get("/health")]
//! #[public]
//! async fn health() -> &'static str {
//!     "ok"
//! }
//!
//! #[route("/cats/{id}", method = "PUT", method = "PATCH", name = "edit-cat")]
//! async fn edit() -> &'static str {
//!     "edited"
//! }
//!
//! # fn main() {
//! let app = actix_web::App::new().service(health).service(edit);
//! # }
//! ```
//!
//! | After the path | Meaning |
//! |---|---|
//! | `name = ".."` | The resource's name, for `url_for`. It is the function's by default. |
//! | `guard = "function"`, `guard_obj = value` | One of actix's route guards. |
//! | `wrap = "Middleware"` | Middleware around the resource. |
//! | `app_data = value` | App data of the resource. |
//! | `method = ".."` | For [`route`] only: a method that it takes. |
//!
//! Each macro replaces the function by a `pub` unit struct of the same name, to pass to `.service(..)`.

macro_rules! methods {
    ($($name:ident $method:literal),*) => {$(
        #[doc = concat!("Mounts a handler for `", $method, "`: `#[", stringify!($name), "(\"/path\")]`.")]
        #[doc = ""]
        pub use nestguard_macros::$name;
    )*};
}

methods! {
    get "GET", post "POST", put "PUT", patch "PATCH", delete "DELETE", head "HEAD",
    options "OPTIONS", connect "CONNECT", trace "TRACE", query "QUERY"
}

/// Mounts a handler for several methods, or a custom one: `#[route("/path", method = "GET", method = "PURGE")]`.
pub use nestguard_macros::route;

/// Mounts a handler at each of the method attributes below it.
pub use nestguard_macros::routes;

/// Puts a prefix before the path of each route in an inline module: `#[scope("/api")]`.
pub use nestguard_macros::scope;
