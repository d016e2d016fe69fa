//! Three kinds of tenant. They share a table, but each is its own type: store 1 is not brand 1.

use nestguard::TenantIds;
use nestguard::ability::Condition;
use nestguard::prelude::*;
use nestguard::sql::accessible_by;
use sea_query::{Asterisk, Expr, ExprTrait, Order, Query};
use serde::{Deserialize, Serialize};
use sqlx::FromRow;
use utoipa::ToSchema;

use super::Panel;
use crate::db::{Db, Row, sql};
use crate::text::Line;

/// A tenant's new name.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct TenantName {
    #[schema(value_type = String)]
    name: Line,
}

/// What the kinds have in common.
pub trait Kind: Tenant<Id = i64> + Subject + Row + Serialize {
    /// The value of the `kind` column.
    const KIND: &'static str;
    /// The panel that holds this kind's routes.
    const PANEL: Panel;

    /// The condition, for an ability's rule, that a tenant is one of these.
    fn among(fields: Self::Fields, ids: TenantIds<i64>) -> Condition<Self>;

    /// The tenants of this kind that the ability may read.
    async fn list(db: &Db, ability: &Ability) -> Result<Vec<Self>, Rejection> {
        let allowed =
            accessible_by(ability, Action::Read, Self::TYPE).to_condition(db.dialect())?;
        let mut query = Query::select();
        query
            .column(Asterisk)
            .from("tenants")
            .order_by("id", Order::Asc);
        query
            .cond_where(allowed)
            .and_where(Expr::col("kind").eq(Self::KIND));
        Ok(db.all(query).await?)
    }

    async fn rename(&self, db: &Db, to: TenantName) -> Result<Self, Rejection> {
        let query = sql("UPDATE tenants SET name = $1 WHERE kind = $2 AND id = $3 RETURNING *");
        let query = query.bind(to.name).bind(Self::KIND).bind(*self.tenant_id());
        db.optional(query).await?.ok_or_else(Rejection::not_found)
    }

    async fn delete(&self, db: &Db) -> sqlx::Result<()> {
        let query = sql("DELETE FROM tenants WHERE kind = $1 AND id = $2");
        db.run(query.bind(Self::KIND).bind(*self.tenant_id())).await
    }
}

macro_rules! kind {
    ($Tenant:ident, $kind:literal) => {
        #[derive(Clone, Tenant, Subject, FromRow, Serialize, ToSchema)]
        pub struct $Tenant {
            pub id: i64,
            pub kind: String,
            pub name: String,
        }

        impl Kind for $Tenant {
            const KIND: &'static str = $kind;
            const PANEL: Panel = Panel::$Tenant;

            fn among(fields: Self::Fields, ids: TenantIds<i64>) -> Condition<Self> {
                fields.id.in_tenants(ids)
            }
        }

        impl LoadModel for $Tenant {
            type Key = i64;
            const PARAM: Option<&'static str> = Some("id");

            async fn load(id: i64, ctx: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
                let query = sql("SELECT * FROM tenants WHERE kind = $1 AND id = $2");
                Ok(ctx
                    .data::<Db>()?
                    .optional(query.bind($kind).bind(id))
                    .await?)
            }
        }
    };
}

kind!(Organization, "organization");
kind!(Brand, "brand");
kind!(Store, "store");
