use nestguard::ability::{RuleError, StoredRules};
use nestguard::prelude::*;
use nestguard::{RoleCatalog, Within};

#[derive(Tenant)]
pub struct Store {
    pub id: i64,
}

/// Order `n` is in store `n / 10`, and its clerk is `n % 10`.
#[derive(Subject, Within)]
#[subject(rename_all = "camelCase")]
pub struct Order {
    #[within(Store)]
    pub store_id: i64,
    pub clerk_id: Option<i64>,
    pub note: String,
}

#[derive(Subject, Within)]
pub struct Shelf {
    #[within(Store)]
    pub shop: Option<i64>,
}

#[derive(Subject)]
pub struct Invoice;

#[derive(Clone, Copy, Role)]
pub enum AppRole {
    #[role(permissions("orders.*"), all_tenants(TenantRole::Owner))]
    Admin,
}

#[derive(Clone, Default, Principal)]
pub struct User {
    #[principal(roles(AppRole))]
    pub roles: Vec<nestguard::StoredRole>,
    #[principal(memberships)]
    pub memberships: Memberships,
}

pub const SAVED: &str = include_str!("version_1.json");

pub fn catalog() -> RoleCatalog {
    RoleCatalog::from_json(SAVED).unwrap()
}

pub fn order(id: i64) -> Order {
    Order {
        store_id: id / 10,
        clerk_id: Some(id % 10).filter(|it| *it > 0),
        note: "x".into(),
    }
}

pub fn ability(all: impl IntoIterator<Item = Result<StoredRules, RuleError>>) -> Ability {
    let mut rules = Ability::builder();
    for stored in all {
        rules.load(&stored.unwrap());
    }
    rules.build()
}
