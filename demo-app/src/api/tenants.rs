//! Tenants, in two layers: the controller's panel, then the handler's role in the tenant.

use actix_web::web::{Data, Json};
use actix_web::{HttpResponse, delete, get, patch};
use nestguard::TenantRole::{Manager, Owner, Viewer};
use nestguard::prelude::*;
use serde::Serialize;
use utoipa::ToSchema;

use crate::db::Db;
use crate::models::{Brand, Kind, Organization, Panel, Store, TenantName};

#[derive(Serialize, ToSchema)]
struct AllTenants {
    organizations: Vec<Organization>,
    brands: Vec<Brand>,
    stores: Vec<Store>,
}

/// Lists every tenant.
#[utoipa::path(responses((status = 200, body = AllTenants)))]
#[get("/api/platform/tenants")]
#[panel(Panel::Platform)]
pub async fn list_tenants(
    ability: CurrentAbility,
    db: Data<Db>,
) -> Result<Json<AllTenants>, Rejection> {
    // The filter lets all through, because `PlatformAdmin` is a viewer of all tenants.
    Ok(Json(AllTenants {
        organizations: Organization::list(&db, &ability).await?,
        brands: Brand::list(&db, &ability).await?,
        stores: Store::list(&db, &ability).await?,
    }))
}

/// The three kinds have the same routes.
macro_rules! tenant_controller {
    ($module:ident, $Tenant:ident, $prefix:tt) => {
        #[controller($prefix)]
        #[panel(Panel::$Tenant)]
        pub mod $module {
            use super::*;

            /// Shows a tenant to anybody with a role in it.
            #[utoipa::path(
                        operation_id = format!("show_{}", $Tenant::KIND),
                        params(("id" = i64, Path)),
                        responses((status = 200, body = $Tenant)),
                    )]
            #[get("/{id}")]
            #[tenant_roles($Tenant, "id", Viewer)]
            pub async fn show(tenant: Model<$Tenant>) -> Json<Model<$Tenant>> {
                Json(tenant)
            }

            /// Lets an owner or a manager rename a tenant.
            #[utoipa::path(
                        operation_id = format!("rename_{}", $Tenant::KIND),
                        params(("id" = i64, Path)),
                        request_body = TenantName,
                        responses((status = 200, body = $Tenant)),
                    )]
            #[patch("/{id}")]
            #[tenant_roles($Tenant, "id", Manager)]
            pub async fn rename(
                tenant: Model<$Tenant>,
                name: Json<TenantName>,
                db: Data<Db>,
            ) -> Result<Json<$Tenant>, Rejection> {
                Ok(Json(tenant.rename(&db, name.into_inner()).await?))
            }

            /// Lets an owner delete a tenant.
            #[utoipa::path(
                        operation_id = format!("delete_{}", $Tenant::KIND),
                        params(("id" = i64, Path)),
                        responses((status = 204)),
                    )]
            #[delete("/{id}")]
            #[tenant_roles($Tenant, "id", Owner)]
            pub async fn remove(
                tenant: Model<$Tenant>,
                db: Data<Db>,
            ) -> Result<HttpResponse, Rejection> {
                tenant.delete(&db).await?;
                Ok(HttpResponse::NoContent().finish())
            }
        }
    };
}

tenant_controller!(organizations, Organization, "/api/organizations");
tenant_controller!(brands, Brand, "/api/brands");
tenant_controller!(stores, Store, "/api/stores");
