//! The user's tenants.

use actix_web::HttpResponse;
use actix_web::web::{Data, Form, Html};
use minijinja::{Value, context};
use nestguard::prelude::*;
use nestguard::routes::{get, post};
use nestguard::templates::Record;

use super::view::{page, see_other};
use crate::db::Db;
use crate::models::{Brand, Kind, Organization, Panel, Permission, Store, TenantName, User};

#[get("/tenants")]
#[guarded]
pub async fn index(user: CurrentUser<User>, gate: Gate, db: Data<Db>) -> Result<Html, Rejection> {
    let ability = gate.ability().await?;
    let mut rows = Vec::new();
    rows.extend(with_roles(&user, Organization::list(&db, ability).await?));
    rows.extend(with_roles(&user, Brand::list(&db, ability).await?));
    rows.extend(with_roles(&user, Store::list(&db, ability).await?));
    page("tenants.html", gate, context! { rows })
}

fn with_roles<T: Kind + Sync>(user: &User, tenants: Vec<T>) -> impl Iterator<Item = Value> {
    tenants.into_iter().map(|tenant| {
        let role = match user.tenant(&tenant) {
            access if access.is_owner() => "owner",
            access if access.can_manage() => "manager",
            _ => "viewer",
        };
        let gives_roles =
            T::KIND == Store::KIND && user.tenant(&tenant).holds(Permission::GiveRoles);
        context! { role, gives_roles, tenant => Record::new(tenant) }
    })
}

/// The three kinds have the same forms.
macro_rules! tenant_controller {
    ($module:ident, $Tenant:ident, $prefix:tt) => {
        #[controller($prefix)]
        #[panel(Panel::$Tenant)]
        pub mod $module {
            use super::*;

            #[post("/{id}")]
            #[tenant_permissions($Tenant, "id", Permission::RenameTenant)]
            async fn rename(
                tenant: Model<$Tenant>,
                name: Form<TenantName>,
                db: Data<Db>,
            ) -> Result<HttpResponse, Rejection> {
                tenant.rename(&db, name.into_inner()).await?;
                Ok(see_other("/tenants"))
            }

            #[post("/{id}/delete")]
            #[tenant_permissions($Tenant, "id", Permission::DeleteTenant)]
            async fn remove(
                tenant: Model<$Tenant>,
                db: Data<Db>,
            ) -> Result<HttpResponse, Rejection> {
                tenant.delete(&db).await?;
                Ok(see_other("/tenants"))
            }
        }
    };
}

tenant_controller!(organizations, Organization, "/tenants/organization");
tenant_controller!(brands, Brand, "/tenants/brand");
tenant_controller!(stores, Store, "/tenants/store");
