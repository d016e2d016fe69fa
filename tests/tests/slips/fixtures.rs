//! Stores with posts. Post `n` is in store `n / 10` and by user `n % 10`.

use actix_http::Request;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::web::ServiceConfig;
use actix_web::{App, Error, HttpRequest, test};
use nestguard::GuardsBuilder;
use nestguard::Within;
use nestguard::prelude::*;
use nestguard_tests::{Reply, ran, request, send};

#[derive(Clone, Copy, Role)]
pub enum Role {
    #[role(permissions("posts.*"))]
    Editor,
    #[role(includes(Editor), all_tenants(TenantRole::Owner))]
    Admin,
}

#[derive(Clone, Principal)]
pub struct User {
    pub id: i64,
    #[principal(roles)]
    pub roles: Vec<Role>,
    #[principal(memberships)]
    pub memberships: Memberships,
}

#[derive(Tenant)]
pub struct Store {
    #[tenant(id)]
    pub number: i64,
}

#[derive(Subject, Within)]
pub struct Post {
    pub id: i64,
    #[within(Store)]
    pub store_id: i64,
    pub author: i64,
}

impl LoadModel for Store {
    type Key = String;

    /// By a slug, such as `s1`.
    async fn load(slug: String, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(slug
            .trim_start_matches('s')
            .parse()
            .ok()
            .map(|number| Self { number }))
    }

    const PARAM: Option<&'static str> = Some("store");
}

impl LoadModel for Post {
    type Key = i64;
    const PARAM: Option<&'static str> = Some("post");

    async fn load(id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        ran("load post");
        Ok((id < 90).then_some(Self {
            id,
            store_id: id / 10,
            author: id % 10,
        }))
    }
}

/// Ann manages store 1. Bob belongs nowhere.
pub fn user(name: &str) -> User {
    let (id, roles, memberships) = match name {
        "ann" => (
            1,
            vec![],
            Memberships::new().with::<Store>(1, TenantRole::Manager),
        ),
        "bob" => (2, vec![], Memberships::new()),
        "editor" => (3, vec![Role::Editor], Memberships::new()),
        _ => (4, vec![Role::Admin], Memberships::new()),
    };
    User {
        id,
        roles,
        memberships,
    }
}

pub fn guards(module: &str) -> GuardsBuilder {
    let identify = async |request: &HttpRequest| {
        let name = request
            .headers()
            .get("x-user")
            .map(|it| it.to_str().unwrap());
        Ok(name.filter(|it| *it != "guest").map(user))
    };
    Guards::builder().discover_in(module).authenticate(identify)
}

pub fn handled() -> &'static str {
    ran("handler");
    "handled"
}

pub trait Client: Service<Request, Response = ServiceResponse, Error = Error> + Sized {
    async fn ask(&self, who: &str, line: &str) -> Reply {
        send(self, request(line).insert_header(("x-user", who))).await
    }

    /// Each request gets its status, and runs its handler only if that is 200.
    async fn assert(&self, cases: &[(&str, &str, u16)]) {
        for (who, line, status) in cases {
            let reply = self.ask(who, line).await;
            assert_eq!(
                (reply.status, reply.handler_ran()),
                (*status, *status == 200),
                "{who} {line}: {}",
                reply.log
            );
        }
    }
}

impl<S: Service<Request, Response = ServiceResponse, Error = Error>> Client for S {}

pub async fn serve(guards: GuardsBuilder, routes: fn(&mut ServiceConfig)) -> impl Client {
    test::init_service(App::new().wrap(guards.build().unwrap()).configure(routes)).await
}
