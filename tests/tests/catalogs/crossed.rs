//! A rule about the tenant in the path, beside an argument that is the current one.

use actix_web::HttpRequest;
use nestguard::CurrentTenant;
use nestguard::prelude::*;
use nestguard::routes::get;

use crate::world::*;

#[get("/{id}")]
#[tenant_roles(Store, "id", TenantRole::Owner)]
async fn unchecked(_store: CurrentTenant<Store>) -> &'static str {
    ""
}

#[get("/{id}")]
#[tenant_roles(Store, "id", TenantRole::Owner)]
#[tenant_roles(Store, current, TenantRole::Viewer)]
async fn checked(_store: CurrentTenant<Store>) -> &'static str {
    ""
}

#[test]
fn a_current_tenant_that_no_rule_is_about_stops_the_build() {
    let guards = Guards::builder()
        .discover_in(module_path!())
        .authenticate(async |_: &HttpRequest| Ok(Some(User::default())))
        .current_tenant::<Store>(async |_| Ok(Some(1)));
    let error = guards.build().unwrap_err();
    assert_eq!(error.problems().len(), 1, "{error}");
    assert!(
        error.to_string().contains("crossed::unchecked")
            && error.to_string().contains("write `current`"),
        "{error}"
    );
}
