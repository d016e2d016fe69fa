//! Users, and everything that they can hold.

use std::collections::BTreeMap;

use nestguard::prelude::*;
use serde::Serialize;
use sqlx::FromRow;
use utoipa::ToSchema;

use super::{Brand, Kind, Organization, Store, store_role};
use crate::db::{Db, sql};

/// A global role. The database stores its name in `snake_case`.
#[derive(Clone, Copy, Debug, Role, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// May comment.
    Member,
    /// May write articles.
    #[role(includes(Member), permissions(Permission::CreateArticle))]
    Editor,
    /// Manages every article.
    #[role(includes(Editor))]
    Admin,
    /// Sees every tenant, present or future.
    #[role(all_tenants(Standing::Viewer))]
    PlatformAdmin,
}

/// What a role carries.
#[derive(Clone, Copy, Debug, Permission)]
pub enum Permission {
    /// Start a new article.
    #[permission(rename = "articles.create")]
    CreateArticle,
    /// Give a tenant another name.
    #[permission(rename = "tenant.rename")]
    RenameTenant,
    /// Delete a tenant.
    #[permission(rename = "tenant.delete")]
    DeleteTenant,
    /// Give a store's roles to its members, and take them back.
    #[permission(rename = "roles.give")]
    GiveRoles,
    /// Make and delete a store's roles.
    #[permission(rename = "roles.define")]
    DefineRoles,
}

/// The role that every member of a tenant has. A store can give further roles of its own.
#[derive(Clone, Copy, Debug, Role)]
pub enum Standing {
    Viewer,
    #[role(
        includes(Viewer),
        permissions(Permission::RenameTenant, Permission::GiveRoles)
    )]
    Manager,
    #[role(includes(Manager), permissions("tenant.*", "roles.*"))]
    Owner,
}

/// An area of the service. Being admitted is the first layer; the role in a tenant is the second.
#[derive(Clone, Copy, Debug)]
pub enum Panel {
    /// The list of all tenants.
    Platform,
    /// The route table.
    System,
    /// The routes of organizations.
    Organization,
    /// The routes of brands.
    Brand,
    /// The routes of stores.
    Store,
}

/// The type of an account, which limits the panels that it could ever enter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema, sqlx::Type)]
#[serde(rename_all = "snake_case")]
#[sqlx(type_name = "text", rename_all = "snake_case")]
pub enum UserKind {
    /// Enters panels by global role.
    User,
    /// Enters panels by membership.
    TenantAdmin,
    /// Enters none.
    Customer,
}

/// Somebody who is signed in.
#[derive(Clone, Debug, Principal, FromRow, Serialize, ToSchema)]
#[principal(panels(Panel))]
pub struct User {
    /// The only thing that a token says about the user.
    #[principal(id)]
    pub id: i64,
    /// The name to sign in with.
    pub username: String,
    /// The type of the account.
    pub kind: UserKind,
    /// The global roles.
    #[principal(roles)]
    #[sqlx(skip)]
    pub roles: Vec<Role>,
    /// The roles in tenants.
    #[principal(memberships)]
    #[sqlx(skip)]
    #[serde(skip)]
    pub memberships: Memberships,
}

impl User {
    /// Answers `#[panel]` and `Require::panel`.
    #[must_use]
    pub fn can_access_panel(&self, panel: Panel) -> bool {
        use UserKind::{TenantAdmin, User};
        match (self.kind, panel) {
            (User, Panel::Platform) => self.is(Role::PlatformAdmin),
            (User, Panel::System) => self.is(Role::Admin),
            (TenantAdmin, Panel::Organization) => !self.tenants::<Organization>().own().is_empty(),
            (TenantAdmin, Panel::Brand) => !self.tenants::<Brand>().own().is_empty(),
            (TenantAdmin, Panel::Store) => !self.tenants::<Store>().own().is_empty(),
            _ => false,
        }
    }

    /// The user with the roles and memberships that they hold at this moment.
    pub async fn find(db: &Db, id: i64) -> Result<Option<Self>, Rejection> {
        let query = sql("SELECT id, username, kind FROM users WHERE id = $1");
        let Some(mut user) = db.optional::<Self>(query.bind(id)).await? else {
            return Ok(None);
        };

        let query = sql("SELECT role FROM user_roles WHERE user_id = $1 ORDER BY role");
        for (name,) in db.all::<(String,)>(query.bind(id)).await? {
            // A name that this version does not know grants nothing.
            user.roles.extend(Role::from_name(&name));
        }
        // Only accounts of type `user` work for the platform, and may see into every tenant.
        if user.kind != UserKind::User {
            user.roles
                .retain(|role| !matches!(role, Role::PlatformAdmin));
        }

        let query = sql("SELECT tenant_kind, tenant_id, role FROM memberships WHERE user_id = $1");
        let held = &mut user.memberships;
        for (kind, tenant, role) in db.all::<(String, i64, String)>(query.bind(id)).await? {
            match (kind.as_str(), Standing::from_name(&role)) {
                (Organization::KIND, Some(role)) => held.insert::<Organization>(tenant, role),
                (Brand::KIND, Some(role)) => held.insert::<Brand>(tenant, role),
                (Store::KIND, Some(role)) => held.insert::<Store>(tenant, role),
                _ => {}
            }
        }
        for (store, role) in store_role::given_to(db, id).await? {
            held.insert::<Store>(store, role);
        }
        Ok(Some(user))
    }

    /// The names, by id.
    pub async fn names(db: &Db) -> sqlx::Result<BTreeMap<i64, String>> {
        let query = sql("SELECT id, username FROM users");
        Ok(db.all(query).await?.into_iter().collect())
    }

    /// The id and password hash of the account with this name.
    pub async fn password_hash(db: &Db, username: String) -> sqlx::Result<Option<(i64, String)>> {
        let query = sql("SELECT id, password_hash FROM users WHERE username = $1");
        db.optional(query.bind(username)).await
    }
}
