//! Tenants, in two layers: the controller's panel, then the handler's role or permission in the tenant.

use actix_web::HttpResponse;
use actix_web::web::{Data, Json};
use nestguard::prelude::*;
use nestguard::routes::{delete, get, patch};
use serde::Serialize;
use utoipa::ToSchema;

use crate::db::Db;
use crate::models::{Brand, Kind, Organization, Panel, Permission, Standing, Store, TenantName};

#[derive(Serialize, ToSchema)]
struct AllTenants {
    organizations: Vec<Organization>,
    brands: Vec<Brand>,
    stores: Vec<Store>,
}

/// Lists every tenant.
#[utoipa::path(responses((status = 200, description = "OK", body = AllTenants)))]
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

/// The three kinds have the same routes. A handler's name is its OpenAPI operation id.
macro_rules! tenant_controller {
    ($module:ident, $Tenant:ident, $prefix:tt, $show:ident, $rename:ident, $delete:ident) => {
        #[controller($prefix)]
        #[panel(Panel::$Tenant)]
        pub mod $module {
            use super::*;

            /// Shows a tenant to anybody with a role in it.
            #[utoipa::path(
                                params(("id" = i64, Path)),
                                responses((status = 200, description = "OK", body = $Tenant)),
                            )]
            #[get("/{id}")]
            #[tenant_roles($Tenant, "id", Standing::Viewer)]
            pub async fn $show(tenant: Model<$Tenant>) -> Json<Model<$Tenant>> {
                Json(tenant)
            }

            /// Renames a tenant.
            #[utoipa::path(
                                params(("id" = i64, Path)),
                                request_body = TenantName,
                                responses((status = 200, description = "OK", body = $Tenant)),
                            )]
            #[patch("/{id}")]
            #[tenant_permissions($Tenant, "id", Permission::RenameTenant)]
            pub async fn $rename(
                tenant: Model<$Tenant>,
                name: Json<TenantName>,
                db: Data<Db>,
            ) -> Result<Json<$Tenant>, Rejection> {
                Ok(Json(tenant.rename(&db, name.into_inner()).await?))
            }

            /// Deletes a tenant.
            #[utoipa::path(
                                params(("id" = i64, Path)),
                                responses((status = 204, description = "Deleted")),
                            )]
            #[delete("/{id}")]
            #[tenant_permissions($Tenant, "id", Permission::DeleteTenant)]
            pub async fn $delete(
                tenant: Model<$Tenant>,
                db: Data<Db>,
            ) -> Result<HttpResponse, Rejection> {
                tenant.delete(&db).await?;
                Ok(HttpResponse::NoContent().finish())
            }
        }
    };
}

tenant_controller!(
    organizations,
    Organization,
    "/api/organizations",
    show_organization,
    rename_organization,
    delete_organization
);
tenant_controller!(
    brands,
    Brand,
    "/api/brands",
    show_brand,
    rename_brand,
    delete_brand
);
tenant_controller!(
    stores,
    Store,
    "/api/stores",
    show_store,
    rename_store,
    delete_store
);
