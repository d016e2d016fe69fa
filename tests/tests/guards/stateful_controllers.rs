//! `#[controller]` on an `impl` block.

use std::cell::Cell;
use std::fmt::Display;

use actix_web::{Responder, delete};
use nestguard::roles as only;
use nestguard::routes::put as replace;

use crate::fixtures::*;

struct Cat(u32);

impl LoadModel for Cat {
    type Key = u32;

    async fn load(id: u32, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(Self(id)))
    }
}

#[derive(Default)]
struct CatPolicy;

#[policy(Cat)]
impl CatPolicy {
    fn remove(&self, _: &User, cat: &Cat) -> bool {
        cat.0 == 1
    }
}

/// Neither `Clone` nor `Sync`.
struct Cats {
    name: String,
    visits: Cell<u32>,
}

#[roles(Role::Admin)]
#[controller("/cats")]
#[use_guards(Named("controller"))]
impl Cats {
    fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            visits: Cell::new(0),
        }
    }

    #[get("/open")]
    #[public]
    async fn open(&self) -> &'static str {
        handled()
    }

    #[actix_web::routes]
    #[get("/{id}")]
    #[patch("/{id}")]
    #[tracing::instrument(skip(self))]
    async fn show(&self, id: web::Path<u32>) -> impl Responder {
        format!("{} {} {id} {}", handled(), self.name, self.visit())
    }

    #[replace("/{id}")]
    #[only(Role::Member)]
    async fn r#move(&self, web::Json(name): web::Json<String>, _: CurrentUser<User>) -> String {
        format!("{} {name}", handled())
    }

    #[delete("/{cat}")]
    #[can(CatPolicy::remove, cat)]
    async fn remove(&self, cat: Model<Cat>) -> String {
        format!("{} {}", handled(), cat.0)
    }

    #[cfg(not(test))]
    #[post("")]
    async fn absent(&self) -> &'static str {
        handled()
    }

    fn visit(&self) -> u32 {
        self.visits.replace(self.visits.get() + 1)
    }
}

struct Shelf<T>(T);

#[controller("/shelf")]
impl<T> Shelf<T>
where
    T: Display,
{
    #[get("")]
    async fn read(&self) -> String {
        format!("{} {}", handled(), self.0)
    }
}

async fn app() -> impl Site {
    let routes = (
        Cats::new("Tom"),
        web::scope("/v2").service(Cats::new("Kit")),
        Shelf(3),
    );
    serve(signing_in(module_path!()).deny_guests(), routes).await
}

#[actix_web::test]
async fn each_route_has_the_controllers_state_and_rules() {
    let app = app().await;
    for line in ["GET /cats/1", "PATCH /cats/1", "DELETE /cats/1"] {
        assert_admin_only(&app, line).await;
    }
    for (line, body) in [
        ("GET /cats/7", "handled Tom 7 2"),
        ("GET /v2/cats/7", "handled Kit 7 0"),
        ("DELETE /cats/1", "handled 1"),
        ("GET /shelf", "handled 3"),
    ] {
        assert_eq!(send(&app, by("admin", line)).await.body, body);
    }
    send(&app, by("admin", "DELETE /cats/2"))
        .await
        .assert_refused(FORBIDDEN);
    send(&app, request("GET /shelf"))
        .await
        .assert_refused(UNAUTHORIZED);
    assert_eq!(send(&app, by("admin", "POST /cats")).await.status, 404);
}

#[actix_web::test]
async fn a_methods_attributes_change_the_controllers_as_in_a_module() {
    let app = app().await;
    assert_eq!(
        send(&app, request("GET /cats/open")).await.trail,
        ["controller", "handler"]
    );
    let renaming = |user| by(user, "PUT /cats/1").set_json("Kit");
    assert_eq!(send(&app, renaming("member")).await.body, "handled Kit");
    send(&app, renaming("other"))
        .await
        .assert_refused(FORBIDDEN);
}

#[test]
fn the_reflector_knows_a_method_by_its_controller() {
    let full = format!("{}::Cats::show", module_path!());
    let show = Reflector::new()
        .handlers()
        .find(|it| it.to_string() == full);
    assert_eq!(show.unwrap().controller().name(), "Cats");
}
