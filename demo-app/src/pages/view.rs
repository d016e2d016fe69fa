//! Rendering. Templates get the request's gate, so that they can ask `can(..)`.

use std::sync::LazyLock;

use actix_web::HttpResponse;
use actix_web::http::header::LOCATION;
use actix_web::web::Html;
use minijinja::value::{Serde, Value, merge_maps};
use minijinja::{Environment, UndefinedBehavior, context};
use nestguard::prelude::*;
use nestguard::templates::{self, Checks, Record};
use serde::Serialize;

use crate::models::User;

/// Their names end in `.html`, so minijinja escapes whatever they print.
static TEMPLATES: LazyLock<Environment<'static>> = LazyLock::new(|| {
    macro_rules! embed {
        ($($file:literal),*) => {
            |name| Ok(match name {
                $($file => Some(include_str!(concat!("../../templates/", $file)).to_owned()),)*
                _ => None,
            })
        };
    }
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_loader(embed![
        "article.html",
        "article_actions.html",
        "article_form.html",
        "articles.html",
        "comment_form.html",
        "error.html",
        "layout.html",
        "login.html",
        "roles.html",
        "routes.html",
        "tenants.html"
    ]);
    templates::add_to(&mut environment);
    environment
});

/// Renders a page for the gate's user.
pub fn page(template: &str, gate: Gate, values: Value) -> Result<Html, Rejection> {
    let user = Value::from(Serde(gate.user::<User>()?));
    let common = context! { user, gate => Checks::new(gate) };
    Ok(render(template, merge_maps([common, values]))?)
}

/// Renders a page that is the same for everybody.
pub fn render(template: &str, values: Value) -> Result<Html, minijinja::Error> {
    TEMPLATES
        .get_template(template)?
        .render(values)
        .map(Html::new)
}

/// A list whose items a template can pass to `can`.
pub fn records<T: Serialize + Send + Sync + 'static>(items: impl IntoIterator<Item = T>) -> Value {
    items.into_iter().map(Record::new).collect()
}

pub fn see_other(path: &str) -> HttpResponse {
    HttpResponse::SeeOther()
        .insert_header((LOCATION, path))
        .finish()
}
