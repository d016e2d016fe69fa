//! Every attribute and derive, under the strictest lints that a user may have on. It passes by
//! compiling, and by `cargo clippy`.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]
#![deny(unused_qualifications)]

use actix_web::{App, HttpRequest, get, put, test::init_service, web};
use nestguard::ability::{ActionName, Scalar};
use nestguard::prelude::*;
use nestguard_tests::{UNAUTHORIZED, request, send};

/// A role.
#[derive(Clone, Copy, Debug, Role)]
pub enum Role {
    /// With no option.
    Member,
    /// With every option.
    #[role(rename = "root", includes(Member), all_tenants(TenantRole::Owner))]
    #[role(permissions(Permission::Edit, "posts.*"))]
    Admin,
}

/// A permission.
#[derive(Clone, Copy, Debug, Permission)]
pub enum Permission {
    /// With no option.
    Edit,
    /// Renamed.
    #[permission(rename = "posts.delete")]
    Delete,
}

/// A panel.
#[derive(Clone, Copy, Debug)]
pub struct Backstage;

/// A user with every option.
#[derive(Debug, Principal)]
#[principal(panels(Backstage))]
pub struct User {
    #[principal(id)]
    id: i64,
    #[principal(roles)]
    role: Role,
    #[principal(roles(Role), permissions)]
    claims: Vec<String>,
    #[principal(memberships)]
    memberships: Memberships,
}

impl User {
    fn can_access_panel(&self, _: Backstage) -> bool {
        self.is(Role::Admin)
    }
}

/// A user with none.
#[derive(Debug, Principal)]
pub struct Anybody;

/// A tenant.
#[derive(Debug, Tenant)]
pub struct Store {
    id: i64,
}

/// An action.
#[derive(Clone, Copy, Debug, ActionName)]
pub enum Verb {
    /// The only one.
    Publish,
}

/// A field's type.
#[derive(Clone, Copy, Debug, Scalar)]
pub enum Stage {
    /// The only one.
    Draft,
}

/// A subject and a model.
#[derive(Debug, Subject)]
#[subject(rename_all = "camelCase")]
pub struct Post {
    author_id: i64,
    stage: Stage,
}

impl LoadModel for Post {
    type Key = i64;

    async fn load(author_id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        let stage = Stage::Draft;
        Ok(Some(Self { author_id, stage }))
    }
}

/// A policy.
#[derive(Debug, Default)]
pub struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn before(&self, user: &User, _action: &str) -> Option<bool> {
        user.is(Role::Admin).then_some(true)
    }

    fn create(&self, user: &User) -> bool {
        user.holds(Permission::Edit)
    }

    async fn update(&self, user: &User, post: &Post) -> bool {
        std::future::ready(user.id == post.author_id).await
    }
}

struct RateLimit;

#[put("/stores/{store}/posts/{post}")]
#[roles(Role::Admin, "auditor")]
#[require_permissions(Permission::Edit, any(Permission::Delete, all("a", "b")))]
#[check_policies(|ability| ability.can(Verb::Publish, Post::TYPE))]
#[can(PostPolicy::update, post)]
#[can("create", Post)]
#[tenant_roles(Store, "store", TenantRole::Owner)]
#[panel(Backstage)]
#[use_guards(AuthGuard, any_of(AuthGuard, inject(AuthGuard)))]
#[metadata(RateLimit)]
async fn update(post: Model<Post>, _user: CurrentUser<User>) -> String {
    post.author_id.to_string()
}

/// A handler that is mounted by hand.
#[guarded]
pub async fn by_hand(path: web::Path<String>) -> String {
    std::future::ready(path.into_inner()).await
}

#[guarded]
async fn private_by_hand() -> &'static str {
    std::future::ready("private").await
}

/// A handler that is exported.
#[public]
#[get("/health")]
pub async fn health() -> &'static str {
    "ok"
}

/// A controller.
#[controller("/cats")]
#[roles(Role::Member)]
pub mod cats {
    #[actix_web::get("")]
    async fn index() -> &'static str {
        "cats"
    }
}

/// A handler under our own route macro.
#[nestguard::routes::get("/own/{post}")]
#[can(PostPolicy::update, post)]
pub async fn own(post: Model<Post>) -> String {
    post.author_id.to_string()
}

#[nestguard::routes::route("/private-own", method = "GET", method = "PUT")]
async fn private_own() -> &'static str {
    "private"
}

/// A controller with state.
#[derive(Debug)]
pub struct Birds;

#[controller("/birds")]
impl Birds {
    #[get("/{post}")]
    async fn show(&self, post: Model<Post>) -> String {
        post.author_id.to_string()
    }
}

#[controller("/dogs")]
mod dogs {
    #[actix_web::get("")]
    async fn index() -> &'static str {
        "dogs"
    }
}

#[actix_web::test]
async fn the_strictly_linted_handlers_are_guarded() {
    let guards = Guards::builder()
        .authenticate(async |_: &HttpRequest| Ok(None::<User>))
        .abilities(|_: &User| Ability::default())
        .global(AuthGuard);
    let app = (App::new().wrap(guards.build().unwrap()))
        .service((update, health, cats::Controller, dogs::Controller))
        .service((own, private_own, Birds))
        .route("/private", web::get().to(private_by_hand))
        .route("/{name}", web::get().to(by_hand));
    let app = init_service(app).await;
    for line in [
        "PUT /stores/1/posts/1",
        "GET /cats",
        "GET /dogs",
        "GET /birds/1",
        "GET /own/1",
        "GET /a",
    ] {
        send(&app, request(line)).await.assert_refused(UNAUTHORIZED);
    }
    assert_eq!(send(&app, request("GET /health")).await.body, "ok");
}
