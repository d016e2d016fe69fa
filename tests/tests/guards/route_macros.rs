//! `nestguard::routes` mounts as actix's macros do, and enrolls.

use actix_web::guard::{self, GuardContext};
use actix_web::middleware::DefaultHeaders;
use nestguard::routes::{self, post, route};

use crate::fixtures::{
    AuthGuard, FORBIDDEN, HttpRequest, Named, Role, UNAUTHORIZED, assert_admin_only, by, handled,
    request, send, serve, signing_in, web,
};
use nestguard::prelude::*;

macro_rules! each_method {
    ($($method:ident)*) => {
        ($({
            #[routes::$method("/method")]
            async fn handler() -> String {
                handled();
                stringify!($method).to_uppercase()
            }
            handler
        },)*)
    };
}

#[actix_web::test]
async fn each_macro_takes_its_method_and_enrolls_with_no_other_attribute() {
    let routes = each_method!(get post put patch delete head options connect trace query);
    let app = serve(signing_in(module_path!()).global(AuthGuard), routes).await;
    for method in "GET POST PUT PATCH DELETE HEAD OPTIONS CONNECT TRACE QUERY".split(' ') {
        let line = format!("{method} /method");
        send(&app, request(&line))
            .await
            .assert_refused(UNAUTHORIZED);
        assert_eq!(send(&app, by("member", &line)).await.body, method);
    }
}

fn has_query(ctx: &GuardContext<'_>) -> bool {
    ctx.head().uri.query().is_some()
}

#[route(
    "/options/{id}",
    method = "PUT",
    method = "PURGE",
    name = "custom",
    guard = "has_query",
    guard_obj = guard::Not(guard::Header("x-skip", "1")),
    app_data = web::Data::new(7_u8),
    wrap = "DefaultHeaders::new().add((\"x-wrapped\", \"inner\"))",
    wrap = "DefaultHeaders::new().add((\"x-wrapped\", \"outer\"))",
)]
#[roles(Role::Admin)]
async fn with_options(request: HttpRequest, data: web::Data<u8>) -> String {
    format!(
        "{} {} {}",
        handled(),
        request.url_for("custom", ["2"]).unwrap().path(),
        **data
    )
}

#[actix_web::test]
async fn every_option_of_actixs_macros_works() {
    let app = serve(signing_in(module_path!()), with_options).await;
    assert_admin_only(&app, "PURGE /options/1?q").await;
    let reply = send(&app, by("admin", "PUT /options/1?q")).await;
    assert_eq!(
        (&*reply.body, reply.header("x-wrapped")),
        ("handled /options/2 7", Some("inner"))
    );
    for turned_away in [
        by("admin", "PUT /options/1"),
        by("admin", "GET /options/1?q"),
        by("admin", "PUT /options/1?q").insert_header(("x-skip", "1")),
    ] {
        assert!(matches!(send(&app, turned_away).await.status, 404 | 405));
    }
}

#[routes::scope("/scoped")]
mod scoped {
    use super::*;

    #[routes::routes]
    #[get("/a")]
    #[roles(Role::Admin)]
    #[put("/b")]
    async fn several() -> &'static str {
        handled()
    }
}

#[roles(Role::Admin)]
#[post("/traced/{id}")]
#[use_guards(Named("guard"))]
#[tracing::instrument]
async fn traced(id: web::Path<u32>) -> impl actix_web::Responder {
    tracing::info!("inside");
    handled()
}

#[actix_web::test]
async fn routes_scope_and_other_attributes_work_in_any_order() {
    let app = serve(signing_in(module_path!()), (scoped::several, traced)).await;
    for line in ["GET /scoped/a", "PUT /scoped/b", "POST /traced/7"] {
        assert_admin_only(&app, line).await;
    }
    let reply = send(&app, by("admin", "POST /traced/7")).await;
    assert!(reply.log.contains("traced{id=Path(7)}"), "{reply:#?}");
    // The rules come before the extractors, which would give 404.
    send(&app, by("member", "POST /traced/x"))
        .await
        .assert_refused(FORBIDDEN);
    assert_eq!(send(&app, by("admin", "POST /traced/x")).await.status, 404);
}

macro_rules! documented {
    ($($module:ident: $from:path, $(#[$($attribute:tt)*])*;)*) => {$(
        mod $module {
            use actix_web::web;
            use $from;

            /// Renames a cat.
            $(#[$($attribute)*])*
            pub async fn rename(id: web::Path<u32>, name: web::Json<String>) -> String {
                format!("{id} {name}")
            }

            #[derive(utoipa::OpenApi)]
            #[openapi(paths(rename))]
            pub struct Api;
        }
    )*};
}

documented! {
    theirs: actix_web::post, #[utoipa::path] #[post("/cats/{id}")];
    ours: nestguard::routes::post, #[utoipa::path] #[post("/cats/{id}")] #[nestguard::roles("admin")];
    marked: actix_web::post, #[nestguard::public] #[utoipa::path] #[post("/cats/{id}")];
}

#[actix_web::test]
async fn utoipa_reads_our_macros_as_it_reads_actixs() {
    use utoipa::OpenApi;

    let expected = theirs::Api::openapi().to_json().unwrap();
    assert!(expected.contains("/cats/{id}") && expected.contains("requestBody"));
    assert_eq!(ours::Api::openapi().to_json().unwrap(), expected);
    assert_eq!(marked::Api::openapi().to_json().unwrap(), expected);

    let routes = (marked::rename, ours::rename, theirs::rename);
    let app = serve(signing_in(module_path!()).deny_guests(), routes).await;
    assert_eq!(
        send(&app, request("POST /cats/1").set_json("Tom"))
            .await
            .body,
        "1 Tom"
    );
}
