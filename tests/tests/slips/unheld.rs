//! Parents that could not hold their records stop `build()`, with or without `.strict()`.

use nestguard::Within;
use nestguard::prelude::*;
use nestguard::routes::get;

use crate::fixtures::{Store, guards};

#[derive(Tenant, Within)]
struct Branch {
    id: i64,
    #[within(Store)]
    store_id: i64,
}

#[derive(Tenant, Within)]
struct Unit {
    id: i64,
    #[within(Unit)]
    parent: i64,
}

#[derive(Within)]
struct Sign {
    #[within(Store, key = number)]
    store: i64,
}

macro_rules! never_found {
    ($($type:ty),*) => {$(
        impl LoadModel for $type {
            type Key = i64;

            async fn load(_: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
                Ok(None)
            }
        }
    )*};
}
never_found!(Branch, Sign);

#[get("/{store}/{branch}")]
#[any_rule(
    tenant_roles(Store, "store", TenantRole::Owner),
    tenant_roles(Branch, "branch", TenantRole::Viewer)
)]
async fn unheld() -> &'static str {
    ""
}

#[get("/{store}/{branch}")]
#[any_rule(
    tenant_roles(Store, "store", TenantRole::Owner),
    tenant_roles(Branch, "branch", TenantRole::Viewer)
)]
async fn held(_branch: Model<Branch>) -> &'static str {
    ""
}

#[get("/{store}/{branch}/{other}")]
#[any_rule(
    tenant_roles(Store, "store", TenantRole::Owner),
    tenant_roles(Branch, "branch", TenantRole::Viewer)
)]
async fn another_loaded(_other: Model<Branch>) -> &'static str {
    ""
}

#[get("/{top}/{unit}")]
#[tenant_roles(Unit, "top", TenantRole::Viewer)]
#[any_rule(roles("admin"), tenant_roles(Unit, "unit", TenantRole::Viewer))]
async fn in_a_tree() -> &'static str {
    ""
}

#[get("/{unit}")]
#[any_rule(roles("admin"), tenant_roles(Unit, "unit", TenantRole::Viewer))]
async fn alone_in_a_tree() -> &'static str {
    ""
}

#[get("/{store}/{sign}")]
#[tenant_roles(Store, "store", TenantRole::Viewer)]
async fn keyed(_sign: Model<Sign>) -> &'static str {
    ""
}

#[test]
fn each_is_listed_with_its_fix() {
    let error = guards(module_path!()).build().unwrap_err();
    assert_eq!(error.problems().len(), 4, "{error}");
    for (handler, fix) in [
        ("unheld::unheld", "add a `Model<Branch>`"),
        ("unheld::another_loaded", "add a `Model<Branch>`"),
        ("unheld::in_a_tree", "add a `Model<Unit>`"),
        ("unheld::keyed", "remove `key`"),
    ] {
        let mut problems = error.problems();
        assert!(
            problems.any(|it| it.contains(handler) && it.contains(fix)),
            "{error}"
        );
    }
}
