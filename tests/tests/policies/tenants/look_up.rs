//! A look-up's cost, counted in what it does to ids.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use actix_web::{HttpRequest, get, web};
use nestguard::prelude::*;
use serde::Deserialize;

use super::world::User;
use crate::harness::*;

thread_local!(static TOUCHES: Cell<usize> = const { Cell::new(0) });

fn touch() {
    TOUCHES.set(TOUCHES.get() + 1);
}

/// Counts each comparison, hash and copy.
#[derive(Debug, Deserialize, Eq)]
struct CountedId(u32);

impl PartialEq for CountedId {
    fn eq(&self, other: &Self) -> bool {
        touch();
        self.0 == other.0
    }
}

impl Hash for CountedId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        touch();
        self.0.hash(state);
    }
}

impl Clone for CountedId {
    fn clone(&self) -> Self {
        touch();
        Self(self.0)
    }
}

#[derive(Tenant)]
struct Shop {
    id: CountedId,
}

/// One hash and one comparison, with room for chance collisions. A scan would take 50,000.
const MOST: usize = 10;

fn member_of(shops: u32) -> User {
    let mut user = User::default();
    for id in 0..shops {
        user.memberships
            .insert::<Shop>(CountedId(id), TenantRole::Manager);
    }
    TOUCHES.set(0);
    user
}

#[test]
fn a_look_up_touches_as_few_ids_among_100_000_memberships_as_among_10() {
    for shops in [10, 100_000] {
        let user = member_of(shops);
        for id in (0..20).map(|step| step * shops / 10) {
            let shop = Shop { id: CountedId(id) };
            assert_eq!(user.tenant(&shop).can_manage(), id < shops);
            let touches = TOUCHES.take();
            assert!((1..=MOST).contains(&touches), "{touches} among {shops}");
        }
    }
}

#[get("/{id}")]
#[tenant_roles(Shop, "id", TenantRole::Manager)]
async fn show() -> String {
    handled("")
}

#[actix_web::test]
async fn a_request_neither_scans_nor_copies_the_memberships() {
    async fn identify(_: &HttpRequest) -> Result<Option<User>, Rejection> {
        Ok(Some(member_of(100_000)))
    }
    let builder = Guards::builder()
        .authenticate(identify)
        .discover_in(module_path!());
    let routes = |config: &mut web::ServiceConfig| {
        config.service(show);
    };
    serve(builder, routes)
        .await
        .ask(GUEST, "GET /77777")
        .await
        .assert_allowed();
    assert!((1..=MOST).contains(&TOUCHES.get()), "{}", TOUCHES.get());
}
