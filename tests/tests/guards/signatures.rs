//! A handler keeps its argument patterns, generics and return type.

use std::fmt::Display;
use std::future::{Ready, ready};

use actix_web::http::Method;
use actix_web::{FromRequest, Responder};

use crate::fixtures::*;

#[derive(serde::Deserialize)]
struct Page {
    page: u32,
}

#[post("/patterns/{a}/{b}")]
#[roles(Role::Admin)]
async fn patterns(
    path: web::Path<(u32, String)>,
    web::Query(Page { page }): web::Query<Page>,
    (method, _): (Method, HttpRequest),
    _: CurrentUser<User>,
    #[allow(unused_variables)] unused: HttpRequest,
    mut r#type: String,
) -> actix_web::Result<impl Responder> {
    r#type.push('!');
    let (a, b) = path.into_inner();
    Ok(format!("{} {a} {b} {page} {method} {type}", handled()))
}

#[actix_web::test]
async fn argument_patterns_survive() {
    let app = serve(signing_in(module_path!()), patterns).await;
    let line = "POST /patterns/1/x?page=2";
    assert_admin_only(&app, line).await;
    let reply = send(&app, by("admin", line).set_payload("body")).await;
    assert_eq!(reply.body, "handled 1 x 2 POST body!");
}

#[roles(Role::Admin)]
async fn generic<T, const N: usize>(value: T) -> String
where
    T: FromRequest + Display,
{
    format!("{} {value} {N}", handled())
}

#[roles(Role::Admin)]
fn not_async(method: Method) -> Ready<String> {
    ready(format!("{} {method}", handled()))
}

#[actix_web::test]
async fn generics_and_return_types_survive() {
    let routes = (
        web::resource("/method").to(generic::<Method, 1>),
        web::resource("/path/{id}").to(generic::<web::Path<u8>, 2>),
        web::resource("/not-async").to(not_async),
    );
    let app = serve(signing_in(module_path!()), routes).await;
    for (line, body) in [
        ("GET /method", "handled GET 1"),
        ("GET /path/7", "handled 7 2"),
        ("PUT /not-async", "handled PUT"),
    ] {
        assert_admin_only(&app, line).await;
        assert_eq!(send(&app, by("admin", line)).await.body, body);
    }
}

macro_rules! with_arguments {
    ($($name:ident)*) => {
        #[get("/sixteen")]
        #[roles(Role::Admin)]
        async fn sixteen($($name: Method),*) -> String {
            format!("{} {}", handled(), [$($name),*].len())
        }
    };
}
with_arguments!(a b c d e f g h i j k l m n o p);

#[actix_web::test]
async fn all_sixteen_extractor_slots_stay_free() {
    let app = serve(signing_in(module_path!()), sixteen).await;
    assert_admin_only(&app, "GET /sixteen").await;
    let reply = send(&app, by("admin", "GET /sixteen")).await;
    assert_eq!(reply.body, "handled 16");
}
