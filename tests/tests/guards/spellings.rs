//! However a rule is written and its handler is mounted, the outcome is the same.

use actix_web::{get as fetch, route, routes, scope};
use nestguard::roles as only;
use nestguard_test_attributes::{admin_only, admin_only_last};

use crate::fixtures::*;

macro_rules! handlers {
    ($($name:ident: $(#[$($attribute:tt)*])*;)*) => {$(
        $(#[$($attribute)*])*
        async fn $name() -> &'static str { handled() }
    )*};
}

handlers! {
    rgm: #[roles("admin")] #[use_guards(Named("guard"))] #[get("/rgm")];
    rmg: #[roles("admin")] #[get("/rmg")] #[use_guards(Named("guard"))];
    grm: #[use_guards(Named("guard"))] #[roles("admin")] #[get("/grm")];
    gmr: #[use_guards(Named("guard"))] #[get("/gmr")] #[roles("admin")];
    mrg: #[get("/mrg")] #[roles("admin")] #[use_guards(Named("guard"))];
    mgr: #[get("/mgr")] #[use_guards(Named("guard"))] #[roles("admin")];
}

#[actix_web::test]
async fn every_order_of_attributes_gives_the_same_outcome() {
    let app = serve(signing_in(module_path!()), (rgm, rmg, grm, gmr, mrg, mgr)).await;
    for path in ["rgm", "rmg", "grm", "gmr", "mrg", "mgr"] {
        let line = format!("GET /{path}");
        assert_admin_only(&app, &line).await;
        assert_eq!(send(&app, by("member", &line)).await.trail, ["guard"]);
        let admin = send(&app, by("admin", &line)).await;
        assert_eq!(admin.trail, ["guard", "handler"]);
    }
}

handlers! {
    by_hand: #[roles(Role::Admin)];
    nested: #[get("/nested")] #[roles(Role::Admin)];
    route_above: #[route("/route-above", method = "GET", method = "PUT")] #[roles(Role::Admin)];
    route_below: #[roles(Role::Admin)] #[route("/route-below", method = "GET", method = "PUT")];
    routes_above: #[routes] #[get("/a")] #[post("/b")] #[roles(Role::Admin)];
    routes_between: #[routes] #[get("/c")] #[roles(Role::Admin)] #[post("/d")];
    routes_below: #[roles(Role::Admin)] #[routes] #[get("/e")] #[post("/f")];
}

#[scope("/scoped")]
mod scoped {
    use crate::fixtures::*;

    #[get("/above")]
    #[roles(Role::Admin)]
    pub async fn above() -> &'static str {
        handled()
    }

    #[roles(Role::Admin)]
    #[get("/below")]
    pub async fn below() -> &'static str {
        handled()
    }
}

#[actix_web::test]
async fn every_way_of_mounting_gives_the_same_outcome() {
    let routes = (
        (route_above, route_below, scoped::above, scoped::below),
        (routes_above, routes_between, routes_below),
        web::resource("/resource").to(by_hand),
        web::scope("/outer").service(
            web::scope("/{inner}")
                .service(nested)
                .route("/by-hand", web::get().to(by_hand))
                .default_service(web::to(by_hand)),
        ),
    );
    let app = serve(signing_in(module_path!()), routes).await;
    for line in [
        "GET /route-above",
        "PUT /route-above",
        "GET /route-below",
        "PUT /route-below",
        "GET /a",
        "POST /b",
        "GET /c",
        "POST /d",
        "GET /e",
        "POST /f",
        "GET /scoped/above",
        "GET /scoped/below",
        "DELETE /resource",
        "GET /outer/1/nested",
        "GET /outer/1/by-hand",
        "PATCH /outer/1/anything",
    ] {
        assert_admin_only(&app, line).await;
    }
}

handlers! {
    renamed: #[fetch("/renamed")] #[only("admin")];
    renamed_above: #[only("admin")] #[guarded] #[fetch("/renamed-above")];
    by_path: #[actix_web::get("/by-path")] #[::nestguard::roles("admin")];
    conditional: #[get("/conditional")] #[guarded] #[cfg_attr(test, roles("admin"))];
    own: #[get("/own")] #[admin_only];
    own_above: #[admin_only] #[get("/own-above")] #[guarded];
    own_after_ours: #[guarded] #[get("/own-after-ours")] #[admin_only];
    own_last: #[guarded] #[admin_only_last] #[get("/own-last")];
    traced: #[get("/traced")] #[roles("admin")] #[tracing::instrument];
    traced_above: #[tracing::instrument] #[roles("admin")] #[get("/traced-above")];
}

#[actix_web::test]
async fn renamed_conditional_and_home_made_attributes_hold() {
    let routes = (
        (renamed, renamed_above, by_path, conditional),
        (own, own_above, own_after_ours, own_last),
        (traced, traced_above),
    );
    let app = serve(signing_in(module_path!()), routes).await;
    let paths = "renamed renamed-above by-path conditional own own-above own-after-ours own-last \
                 traced traced-above";
    for path in paths.split(' ') {
        assert_admin_only(&app, &format!("GET /{path}")).await;
    }
}

#[get("/spans/{id}")]
#[roles("admin")]
#[tracing::instrument]
async fn spanned(id: web::Path<u32>) -> &'static str {
    tracing::info!("inside");
    handled()
}

#[actix_web::test]
async fn an_instrumented_handler_still_records_its_own_arguments() {
    let app = serve(signing_in(module_path!()), spanned).await;
    let reply = send(&app, by("admin", "GET /spans/7")).await;
    assert!(reply.log.contains("spanned{id=Path(7)}"), "{reply:#?}");
}

#[derive(serde::Deserialize, utoipa::ToSchema, utoipa::IntoParams)]
struct Cat {
    name: String,
}

macro_rules! documented {
    ($($module:ident: $(#[$($attribute:tt)*])*;)*) => {$(
        mod $module {
            use super::*;

            /// Renames a cat.
            $(#[$($attribute)*])*
            pub async fn rename(id: web::Path<u32>, old: web::Query<Cat>, new: web::Json<Cat>) -> String {
                format!("{} {id} {} {}", handled(), old.name, new.name)
            }

            #[derive(utoipa::OpenApi)]
            #[openapi(paths(rename))]
            pub struct Api;
        }
    )*};
}

documented! {
    without_us: #[utoipa::path(params(Cat))] #[post("/cats/{id}")];
    first: #[roles("admin")] #[utoipa::path(params(Cat))] #[post("/cats/{id}")];
    between: #[utoipa::path(params(Cat))] #[roles("admin")] #[post("/cats/{id}")];
    last: #[utoipa::path(params(Cat))] #[post("/cats/{id}")] #[roles("admin")];
}

#[actix_web::test]
async fn utoipa_writes_the_same_schema_as_without_us() {
    use utoipa::OpenApi;

    let expected = without_us::Api::openapi().to_json().unwrap();
    assert!(expected.contains("requestBody") && expected.contains(r#""in":"path""#));
    for document in [
        first::Api::openapi(),
        between::Api::openapi(),
        last::Api::openapi(),
    ] {
        assert_eq!(document.to_json().unwrap(), expected);
    }

    let routes = (
        web::scope("/first").service(first::rename),
        web::scope("/between").service(between::rename),
        web::scope("/last").service(last::rename),
        without_us::rename,
    );
    let app = serve(signing_in(module_path!()), routes).await;
    for scope in ["first", "between", "last"] {
        let line = format!("POST /{scope}/cats/1?name=Tom");
        let renaming = |user| by(user, &line).set_json(serde_json::json!({ "name": "Kit" }));
        send(&app, renaming("member"))
            .await
            .assert_refused(FORBIDDEN);
        assert_eq!(
            send(&app, renaming("admin")).await.body,
            "handled 1 Tom Kit"
        );
    }
}
