//! A store's own roles. Whoever makes, gives or takes one must hold all that it carries.

use actix_web::HttpResponse;
use actix_web::web::{Data, Form, Html};
use minijinja::context;
use minijinja::value::{Serde, Value};
use nestguard::prelude::*;
use nestguard::routes::{get, post};
use nestguard::{RoleCatalog, StoredRole};
use serde::Deserialize;

use super::view::{page, see_other};
use crate::db::Db;
use crate::models::Permission::{self, DefineRoles, DeleteTenant, GiveRoles, RenameTenant};
use crate::models::{Panel, Store, User};

/// What a role can carry, with the words for its box.
const OFFERED: [(Permission, &str); 4] = [
    (RenameTenant, "Rename the store"),
    (DeleteTenant, "Delete the store"),
    (GiveRoles, "Give roles"),
    (DefineRoles, "Make roles"),
];

#[derive(Deserialize)]
struct Named {
    role: String,
}

#[derive(Deserialize)]
struct Gift {
    role: String,
    user: i64,
}

#[controller("/stores/{store}/roles")]
#[panel(Panel::Store)]
#[tenant_permissions(Store, "store", GiveRoles)]
pub mod store_roles {
    use super::*;

    #[get("")]
    async fn index(
        store: Model<Store>,
        user: CurrentUser<User>,
        gate: Gate,
        db: Data<Db>,
    ) -> Result<Html, Rejection> {
        let (access, catalog) = (user.tenant(&*store), store.catalog(&db).await?);
        let role = |role: StoredRole| {
            let granted = OFFERED.iter().filter(|(it, _)| role.grants(it.name()));
            let carries = granted.map(|(_, words)| *words).collect::<Value>();
            context! { name => role.label(), carries, grantable => access.may_grant(&role) }
        };
        let offered = OFFERED.iter().filter(|(it, _)| access.holds(*it));
        let values = context! {
            store => Serde(&*store),
            roles => catalog.roles().map(role).collect::<Value>(),
            members => Serde(store.members(&db).await?),
            may_define => access.holds(DefineRoles),
            offered => offered.map(|(it, words)| context! { name => it.name(), words => *words }).collect::<Value>(),
        };
        page("roles.html", gate, values)
    }

    /// The form is a list of pairs, since each ticked box sends a `permission`.
    #[post("")]
    #[tenant_permissions(Store, "store", DefineRoles)]
    async fn define(
        store: Model<Store>,
        user: CurrentUser<User>,
        Form(form): Form<Vec<(String, String)>>,
        db: Data<Db>,
    ) -> Result<HttpResponse, Rejection> {
        let values = |key: &'static str| {
            form.iter()
                .filter(move |it| it.0 == key)
                .map(|it| it.1.trim())
        };
        let name = values("name").next().unwrap_or_default();
        let mut catalog = RoleCatalog::builder();
        catalog.role(name);
        for (permission, _) in OFFERED
            .iter()
            .filter(|(it, _)| values("permission").any(|sent| sent == it.name()))
        {
            catalog.permission(name, permission.name());
        }
        let catalog = catalog
            .build()
            .map_err(|it| Rejection::new(400).with_message(it.to_string()))?;
        store
            .define(&db, &grantable(&user, &store, &catalog, name)?)
            .await?;
        Ok(back(&store))
    }

    #[post("/delete")]
    #[tenant_permissions(Store, "store", DefineRoles)]
    async fn undefine(
        store: Model<Store>,
        user: CurrentUser<User>,
        form: Form<Named>,
        db: Data<Db>,
    ) -> Result<HttpResponse, Rejection> {
        let role = grantable(&user, &store, &store.catalog(&db).await?, &form.role)?;
        store.undefine(&db, &role).await?;
        Ok(back(&store))
    }

    #[post("/give")]
    async fn give(
        store: Model<Store>,
        user: CurrentUser<User>,
        form: Form<Gift>,
        db: Data<Db>,
    ) -> Result<HttpResponse, Rejection> {
        let role = grantable(&user, &store, &store.catalog(&db).await?, &form.role)?;
        store.give(&db, &role, form.user).await?;
        Ok(back(&store))
    }

    #[post("/take")]
    async fn take_back(
        store: Model<Store>,
        user: CurrentUser<User>,
        form: Form<Gift>,
        db: Data<Db>,
    ) -> Result<HttpResponse, Rejection> {
        let role = grantable(&user, &store, &store.catalog(&db).await?, &form.role)?;
        store.take_back(&db, &role, form.user).await?;
        Ok(back(&store))
    }
}

fn grantable(
    user: &User,
    store: &Store,
    catalog: &RoleCatalog,
    name: &str,
) -> Result<StoredRole, Rejection> {
    let role = catalog.role(name).map_err(|_| Rejection::not_found())?;
    if user.tenant(store).may_grant(&role) {
        return Ok(role);
    }
    Err(Rejection::forbidden().with_message("That role carries more than you hold"))
}

fn back(store: &Store) -> HttpResponse {
    see_other(&format!("/stores/{}/roles", store.id))
}
