//! One struct is both a SeaORM model and a subject.

use nestguard::ability::Scalar;
use sea_orm::entity::prelude::*;

pub type Row = Model;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel, nestguard::Subject)]
#[sea_orm(table_name = "orm_items")]
#[subject(rename = "Row", rename_all = "camelCase")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: i64,
    #[sea_orm(column_name = "user_id")]
    pub owner_id: Option<UserId>,
    #[subject(omit_none)]
    pub level: Option<i32>,
    pub title: String,
    pub note: Option<String>,
    pub pinned: Option<bool>,
    pub rating: Option<f64>,
    pub weight: Option<f32>,
    pub stage: Option<Stage>,
    pub rank: Option<Rank>,
    pub token: Option<Uuid>,
    pub due: Option<Date>,
    pub seen: Option<DateTime>,
    pub created: Option<DateTimeUtc>,
}

#[derive(Clone, Copy, Debug, PartialEq, Scalar, DeriveValueType)]
pub struct UserId(pub i64);

#[derive(Clone, Copy, Debug, PartialEq, Scalar, EnumIter, DeriveActiveEnum)]
#[subject(rename_all = "lowercase")]
#[sea_orm(rs_type = "String", db_type = "Text", rename_all = "kebab-case")]
pub enum Stage {
    Draft,
    #[sea_orm(string_value = "L")]
    Live,
    HeldBack,
}

#[derive(Clone, Copy, Debug, PartialEq, Scalar, EnumIter, DeriveActiveEnum)]
#[sea_orm(rs_type = "i32", db_type = "Integer")]
pub enum Rank {
    #[sea_orm(num_value = 7)]
    Low,
    #[sea_orm(num_value = 0)]
    High,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
