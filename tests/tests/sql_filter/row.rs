//! A table with a column of every kind.

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use nestguard::Subject;
use nestguard::ability::Scalar;
use uuid::Uuid;

#[derive(Clone, Debug, Subject)]
#[subject(rename_all = "camelCase")]
pub struct Row {
    pub id: i64,
    #[subject(column = "user_id")]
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
    pub due: Option<NaiveDate>,
    pub seen: Option<NaiveDateTime>,
    pub created: Option<DateTime<Utc>>,
}

#[derive(Clone, Copy, Debug, Scalar, sqlx::Type)]
#[sqlx(transparent)]
pub struct UserId(pub i64);

/// Rules spell it in one way, and sqlx in another.
#[derive(Clone, Copy, Debug, Scalar, sqlx::Type)]
#[subject(rename_all = "lowercase")]
#[sqlx(type_name = "stage", rename_all = "SCREAMING_SNAKE_CASE")]
pub enum Stage {
    Draft,
    #[sqlx(rename = "on air")]
    Live,
    HeldBack,
}

/// sqlx stores it as a number, and no attribute says so.
#[derive(Clone, Copy, Debug, Scalar, sqlx::Type)]
#[repr(i32)]
pub enum Rank {
    Low = -1,
    High = 10,
}
