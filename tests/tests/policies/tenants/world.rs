//! The tenants and the users that these tests share.

use actix_web::HttpRequest;
use nestguard::GuardsBuilder;
use nestguard::prelude::*;
use uuid::Uuid;

use crate::harness::caller;

#[derive(Tenant)]
pub struct Store {
    pub id: i64,
}

#[derive(Tenant)]
pub struct Brand {
    pub id: i64,
}

#[derive(Tenant)]
pub struct Team {
    #[tenant(id)]
    pub slug: String,
}

#[derive(Tenant)]
pub struct Organization(#[tenant(id)] pub Uuid);

pub const ACME: Uuid = Uuid::from_u128(0xacbe);

#[derive(Clone, Copy, Role)]
pub enum Role {
    /// A global role that happens to have a tenant role's name.
    Owner,
    Admin,
    #[role(all_tenants(TenantRole::Viewer))]
    Auditor,
    #[role(includes(Auditor))]
    ChiefAuditor,
    #[role(all_tenants(TenantRole::Owner))]
    Operator,
}

#[derive(Clone, Copy, Debug)]
pub enum Panel {
    Platform,
    Store,
}

#[derive(Default, Principal)]
#[principal(panels(Panel))]
pub struct User {
    #[principal(roles(Role))]
    pub roles: Vec<String>,
    #[principal(memberships)]
    pub memberships: Memberships,
}

impl User {
    fn can_access_panel(&self, panel: Panel) -> bool {
        match panel {
            Panel::Platform => self.is(Role::Admin),
            Panel::Store => !self.tenants::<Store>().is_empty(),
        }
    }
}

/// A list such as `admin, store 1 owner, team rust viewer`. `nobody` holds nothing.
pub fn user(holdings: &str) -> User {
    let mut user = User::default();
    for holding in holdings.split(", ") {
        let [kind, id, role] = holding.split(' ').collect::<Vec<_>>()[..] else {
            user.roles.push(holding.to_owned());
            continue;
        };
        let (held, role) = (&mut user.memberships, TenantRole::from_name(role).unwrap());
        match kind {
            "store" => held.insert::<Store>(id.parse().unwrap(), role),
            "brand" => held.insert::<Brand>(id.parse().unwrap(), role),
            "team" => held.insert::<Team>(id.to_owned(), role),
            _ => held.insert::<Organization>(id.parse().unwrap(), role),
        }
    }
    user
}

async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    tokio::task::yield_now().await;
    Ok(caller(request).map(user))
}

pub fn guards(module: &str) -> GuardsBuilder {
    Guards::builder().authenticate(identify).discover_in(module)
}
