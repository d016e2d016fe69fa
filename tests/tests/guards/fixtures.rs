//! One user type, one authenticator and one app for all topics.

use actix_http::Request;
use actix_web::dev::{HttpServiceFactory, Service, ServiceResponse};
use actix_web::test::{TestRequest, init_service};
pub use actix_web::{App, HttpRequest, HttpResponse, get, post, web};
use nestguard::GuardsBuilder;
pub use nestguard::prelude::*;
pub use nestguard_tests::*;

#[derive(Clone, Copy, Debug, PartialEq, Role)]
pub enum Role {
    Member,
    #[role(includes(Member), permissions(Permission::CreateCat))]
    Editor,
    #[role(includes(Editor), permissions("posts.*"))]
    Admin,
}

#[derive(Clone, Copy, Permission)]
pub enum Permission {
    CreateCat,
    DeleteCat,
}

#[derive(Clone, Principal)]
pub struct User {
    #[principal(id)]
    pub name: String,
    #[principal(roles(Role), permissions)]
    holds: Vec<String>,
    #[principal(scopes)]
    scopes: nestguard::Scopes,
    #[principal(memberships)]
    memberships: Memberships,
}

#[derive(Tenant)]
pub struct Team {
    id: u32,
}

impl User {
    /// The name lists the roles and permissions, as in `"member,delete_cat"`. Each is also a scope,
    /// and a role in team 1.
    pub fn named(name: &str) -> Self {
        let join = |all: Memberships, role: &str| all.with::<Team>(1, role.to_owned());
        Self {
            scopes: name.split(',').collect(),
            memberships: name.split(',').fold(Memberships::new(), join),
            name: name.to_owned(),
            holds: name.split(',').map(str::to_owned).collect(),
        }
    }
}

pub fn header<'a>(request: &'a HttpRequest, name: &str) -> Option<&'a str> {
    Some(request.headers().get(name)?.to_str().unwrap())
}

pub async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    match header(request, "x-user") {
        Some("expired") => Err(Rejection::unauthorized()),
        Some("banned") => Err(Rejection::forbidden().with_message("Banned")),
        Some("outage") => Err(std::io::Error::other("the user store is down").into()),
        name => Ok(name.map(User::named)),
    }
}

pub fn abilities_for(user: &User) -> Ability {
    let mut rules = Ability::builder();
    if user.is(Role::Member) {
        rules.can(Action::Read, All);
    }
    if user.is(Role::Admin) {
        rules.can(Action::Manage, All);
    }
    rules.build()
}

/// A set-up that signs users in, and has no global guard.
pub fn signing_in(module: &str) -> GuardsBuilder {
    let guards = Guards::builder().discover_in(module);
    guards.authenticate(identify).abilities(abilities_for)
}

pub trait Site: Service<Request, Response = ServiceResponse, Error = actix_web::Error> {}

impl<S: Service<Request, Response = ServiceResponse, Error = actix_web::Error>> Site for S {}

pub async fn serve(guards: GuardsBuilder, routes: impl HttpServiceFactory + 'static) -> impl Site {
    init_service(App::new().wrap(guards.build().unwrap()).service(routes)).await
}

pub fn by(user: &str, line: &str) -> TestRequest {
    request(line).insert_header(("x-user", user))
}

/// The whole body of most handlers.
pub fn handled() -> &'static str {
    ran("handler");
    "handled"
}

/// A guard that leaves its name on the trail, and passes unless `x-deny` lists it.
pub struct Named(pub &'static str);

impl CanActivate for Named {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ran(self.0);
        let denied = header(ctx.request(), "x-deny").unwrap_or_default();
        Ok(denied.split(',').all(|name| name != self.0))
    }
}

pub fn denying(guards: &str, request: TestRequest) -> TestRequest {
    request.insert_header(("x-deny", guards))
}

/// A guest gets 401, an editor 403, and only an admin reaches the handler.
pub async fn assert_admin_only(app: &impl Site, line: &str) {
    println!("{line}");
    send(app, request(line)).await.assert_refused(UNAUTHORIZED);
    let editor = send(app, by("editor", line)).await;
    editor.assert_refused(FORBIDDEN);
    send(app, by("admin", line)).await.assert_allowed();
}
