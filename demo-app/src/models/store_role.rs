//! The roles that a store defines for itself, and who has been given them.

use std::collections::BTreeMap;

use nestguard::prelude::*;
use nestguard::{RoleCatalog, StoredRole};
use serde::Serialize;
use sqlx::FromRow;

use super::Store;
use crate::db::{Db, sql};

/// A role's name, and its permissions as JSON.
type Row = (String, String);

/// Somebody who belongs to a store.
#[derive(FromRow, Serialize)]
pub struct Member {
    id: i64,
    username: String,
    standing: String,
    #[sqlx(skip)]
    roles: Vec<String>,
}

fn catalog(rows: &[Row]) -> Result<RoleCatalog, Rejection> {
    let mut catalog = RoleCatalog::builder();
    for (name, permissions) in rows {
        catalog.role(name);
        for permission in serde_json::from_str::<Vec<String>>(permissions)? {
            catalog.permission(name, &permission);
        }
    }
    Ok(catalog.build()?)
}

/// Each role that a user has been given, with its store.
pub async fn given_to(db: &Db, user: i64) -> Result<Vec<(i64, StoredRole)>, Rejection> {
    let query = sql("SELECT store_id, name, permissions
         FROM given_roles JOIN store_roles USING (store_id, name) WHERE user_id = $1");
    let mut stores = BTreeMap::<i64, Vec<Row>>::new();
    for (store, name, permissions) in db.all(query.bind(user)).await? {
        stores.entry(store).or_default().push((name, permissions));
    }
    let mut given = Vec::new();
    for (store, rows) in stores {
        given.extend(catalog(&rows)?.roles().map(|role| (store, role)));
    }
    Ok(given)
}

impl Store {
    pub async fn catalog(&self, db: &Db) -> Result<RoleCatalog, Rejection> {
        let query =
            sql("SELECT name, permissions FROM store_roles WHERE store_id = $1 ORDER BY name");
        catalog(&db.all(query.bind(self.id)).await?)
    }

    pub async fn members(&self, db: &Db) -> sqlx::Result<Vec<Member>> {
        let query = sql(
            "SELECT id, username, role AS standing FROM memberships JOIN users ON id = user_id
             WHERE tenant_kind = 'store' AND tenant_id = $1 ORDER BY id",
        );
        let mut members: Vec<Member> = db.all(query.bind(self.id)).await?;
        let query = sql("SELECT user_id, name FROM given_roles WHERE store_id = $1 ORDER BY name");
        for (user, role) in db.all::<(i64, String)>(query.bind(self.id)).await? {
            if let Some(member) = members.iter_mut().find(|it| it.id == user) {
                member.roles.push(role);
            }
        }
        Ok(members)
    }

    pub async fn define(&self, db: &Db, role: &StoredRole) -> Result<(), Rejection> {
        let query = sql(
            "INSERT INTO store_roles (store_id, name, permissions) VALUES ($1, $2, $3)
             ON CONFLICT DO NOTHING RETURNING name",
        );
        let query = query
            .bind(self.id)
            .bind(role.label())
            .bind(permissions_of(role)?);
        let defined: Option<(String,)> = db.optional(query).await?;
        let taken =
            || Rejection::new(409).with_message("The store already has a role of that name");
        defined.map(drop).ok_or_else(taken)
    }

    pub async fn undefine(&self, db: &Db, role: &StoredRole) -> sqlx::Result<()> {
        let query = sql("DELETE FROM store_roles WHERE store_id = $1 AND name = $2");
        db.run(query.bind(self.id).bind(role.label())).await
    }

    /// It gives the role only as it was checked, in case another has taken its name just now.
    pub async fn give(&self, db: &Db, role: &StoredRole, user: i64) -> Result<(), Rejection> {
        let query = sql("INSERT INTO given_roles (user_id, store_id, name)
             SELECT user_id, store_id, name FROM store_roles JOIN memberships
             ON memberships.tenant_kind = 'store' AND tenant_id = store_id
             WHERE store_id = $1 AND name = $2 AND permissions = $3 AND user_id = $4
             ON CONFLICT (user_id, store_id, name) DO UPDATE SET name = excluded.name RETURNING name");
        let query = query
            .bind(self.id)
            .bind(role.label())
            .bind(permissions_of(role)?)
            .bind(user);
        let given: Option<(String,)> = db.optional(query).await?;
        given.map(drop).ok_or_else(Rejection::not_found)
    }

    pub async fn take_back(&self, db: &Db, role: &StoredRole, user: i64) -> sqlx::Result<()> {
        let query =
            sql("DELETE FROM given_roles WHERE store_id = $1 AND name = $2 AND user_id = $3");
        db.run(query.bind(self.id).bind(role.label()).bind(user))
            .await
    }
}

fn permissions_of(role: &StoredRole) -> serde_json::Result<String> {
    let mut all: Vec<_> = role.permissions().collect();
    all.sort_unstable();
    serde_json::to_string(&all)
}
