//! The apps of `vectors/nest/record.mjs`, in Rust.

use actix_web::test::TestRequest;
use actix_web::{Responder, http::StatusCode, route};
use nestguard::RolesGuard;
use serde_json::{Value, json};

use crate::fixtures::*;

type Json = web::Json<Value>;

fn ok() -> Json {
    ran("handler");
    web::Json(json!({ "ok": true }))
}

struct Outcome;

impl CanActivate for Outcome {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ran("guard");
        Err(match ctx.param::<String>("id")?.as_str() {
            "returns-true" => return Ok(true),
            "returns-false" => return Ok(false),
            "resolves-false" => {
                tokio::task::yield_now().await;
                return Ok(false);
            }
            "forbidden" => Rejection::forbidden(),
            "forbidden-msg" => Rejection::forbidden().with_message("msg"),
            "forbidden-empty-msg" => Rejection::forbidden().with_message(""),
            "forbidden-escaped-msg" => Rejection::forbidden().with_message("a\"b/<c>\né"),
            "unauthorized" => Rejection::unauthorized(),
            "unauthorized-msg" => Rejection::unauthorized().with_message("msg"),
            "not-found" => Rejection::not_found(),
            "not-found-msg" => Rejection::not_found().with_message("msg"),
            "bad-request-msg" => Rejection::new(StatusCode::BAD_REQUEST).with_message("msg"),
            "http-418-msg" => Rejection::http(418, "msg"),
            "plain-error" => std::io::Error::other("msg").into(),
            other => panic!("no outcome {other}"),
        })
    }
}

#[get("/outcome/{id}")]
#[use_guards(Outcome)]
async fn outcome() -> Json {
    ok()
}

struct Always(bool);

impl CanActivate for Always {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ran(if self.0 { "allow" } else { "deny" });
        Ok(self.0)
    }
}

macro_rules! input_routes {
    ($($name:ident: #[$attribute:meta];)*) => {$(
        #[controller]
        mod $name {
            use super::*;

            #[route("/known", method = "GET", method = "HEAD")]
            #[$attribute]
            async fn known() -> Json {
                ok()
            }

            #[post("/echo")]
            #[$attribute]
            async fn echo(body: Json) -> impl Responder {
                ran("handler");
                (body, StatusCode::CREATED)
            }

            #[get("/items/{id}")]
            #[$attribute]
            async fn item(id: web::Path<i64>) -> Json {
                ran("handler");
                web::Json(json!({ "id": *id }))
            }
        }
    )*};
}

input_routes! {
    global_deny: #[guarded];
    handler_deny: #[use_guards(Always(false))];
    handler_allow: #[use_guards(Always(true))];
}

/// A controller with one `GET` handler.
macro_rules! controllers {
    ($($(#[$class:meta])* $name:ident $path:literal { $(#[$method:meta])* })*) => {$(
        #[controller($path)]
        $(#[$class])*
        mod $name {
            use super::*;

            #[get("")]
            $(#[$method])*
            async fn show() -> Json {
                ok()
            }
        }
    )*};
}

controllers! {
    #[use_guards(Named("controller1"), Named("controller2"))]
    order "/order" { #[use_guards(Named("handler1"), Named("handler2"))] }

    #[use_guards(Named("classTop1"), Named("classTop2"))]
    #[use_guards(Named("classBottom1"), Named("classBottom2"))]
    stacked "/stacked" {
        #[use_guards(Named("methodTop1"), Named("methodTop2"))]
        #[use_guards(Named("methodBottom1"), Named("methodBottom2"))]
    }

    #[use_guards(Named("same"))]
    twice "/twice" { #[use_guards(Named("same"))] }
    throws "/throws" { #[use_guards(First, Named("second"))] }
    slow "/slow" { #[use_guards(Slow, Named("fast"))] }
    globals "/globals" {}

    no_decorator "/roles/no-decorator" {}
    admin "/roles/admin" { #[roles("admin")] }
    admin_or_editor "/roles/admin-or-editor" { #[roles("admin", "editor")] }
    #[roles("admin")]
    class_admin "/roles/class-admin" {}
    #[roles("admin")]
    replaced "/roles/class-admin-handler-editor" { #[roles("editor")] }
}

struct First;

impl CanActivate for First {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ran("first");
        Err(Rejection::unauthorized())
    }
}

struct Slow;

impl CanActivate for Slow {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ran("slow:start");
        tokio::time::sleep(std::time::Duration::from_millis(30)).await;
        ran("slow:end");
        Ok(true)
    }
}

struct Roles;

impl CanActivate for Roles {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ran("roles");
        RolesGuard.can_activate(ctx).await
    }
}

#[derive(Principal, serde::Deserialize)]
struct NestUser {
    #[principal(roles)]
    #[serde(default)]
    roles: Vec<String>,
}

async fn sign_in(request: &HttpRequest) -> Result<Option<NestUser>, Rejection> {
    let user = header(request, "x-user").map(serde_json::from_str);
    Ok(user.transpose()?)
}

pub async fn send_to_app_of(id: &str, request: TestRequest) -> Reply {
    let guards = Guards::builder().discover_in(module_path!());
    let guards = guards.authenticate(sign_in);
    let root = web::scope("");
    let (guards, routes) = match id.split_once('/').unwrap() {
        ("outcome", _) => (guards, root.service(outcome)),
        ("global-deny", _) => (
            guards.global(Always(false)),
            root.service(global_deny::Controller),
        ),
        ("handler-deny", _) => (guards, root.service(handler_deny::Controller)),
        ("handler-allow", _) => (guards, root.service(handler_allow::Controller)),
        ("order", "global-kinds") => (
            (guards.global(Named("appGuard1")).global(Named("appGuard2")))
                .global(Named("useGlobalGuards")),
            root.service(globals::Controller),
        ),
        ("order", case) if case == "all-allow" || case.starts_with("deny-") => (
            guards.global(Named("global1")).global(Named("global2")),
            root.service(order::Controller),
        ),
        ("order", _) => (
            guards,
            (root.service((stacked::Controller, twice::Controller)))
                .service((throws::Controller, slow::Controller)),
        ),
        _ => (
            guards.global(Roles),
            (root.service((no_decorator::Controller, admin::Controller)))
                .service((admin_or_editor::Controller, class_admin::Controller))
                .service(replaced::Controller),
        ),
    };
    send(&serve(guards, routes).await, request).await
}
