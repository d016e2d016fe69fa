use actix_web::HttpRequest;
use nestguard::GuardsBuilder;
use nestguard::prelude::*;
use nestguard::testing::Audit;
use nestguard_tests::ran;

#[derive(Principal)]
pub struct User {
    #[principal(id)]
    pub id: i64,
    #[principal(roles)]
    pub roles: Vec<String>,
}

pub fn user(role: &str) -> User {
    User {
        id: 1,
        roles: vec![role.to_owned()],
    }
}

async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    ran("authenticator");
    let role = request.headers().get("role");
    Ok(role.map(|role| user(role.to_str().unwrap())))
}

pub fn builder(module: &str) -> GuardsBuilder {
    Guards::builder().authenticate(identify).discover_in(module)
}

pub fn guards(module: &str) -> Guards {
    builder(module).global(AuthGuard).build().unwrap()
}

pub async fn handler() -> &'static str {
    ran("handler");
    "ok"
}

pub struct Throttle;

impl CanActivate for Throttle {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ran("throttle");
        Ok(true)
    }
}

/// Each row as `GET /a enrolled`.
pub fn rows(audit: &Audit) -> Vec<String> {
    let routes = audit.routes().iter();
    routes
        .map(|it| format!("{} {} {}", it.method(), it.path(), it.coverage()))
        .collect()
}

#[track_caller]
pub fn panic_of(assertion: impl FnOnce()) -> String {
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(assertion));
    *panic.expect_err("the assertion passed").downcast().unwrap()
}
