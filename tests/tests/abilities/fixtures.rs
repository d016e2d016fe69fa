use chrono::{DateTime, NaiveDate, Utc};
use nestguard::ability::{AbilityBuilder, Condition, Fields, JsonSubject, Scalar};
use nestguard::{Ability, Action, Subject};
use serde::Serialize;
use serde_json::Value;
use uuid::Uuid;

#[derive(Clone, Debug, Default, Subject, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Article {
    pub id: i64,
    pub author_id: UserId,
    pub title: String,
    pub is_published: bool,
    pub stage: Stage,
    pub views: u64,
    pub rating: Option<f64>,
    pub weight: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub editor_id: Option<i64>,
    pub summary: Option<String>,
    pub token: Uuid,
    pub due: Option<NaiveDate>,
    pub created: Option<DateTime<Utc>>,
    pub tags: Vec<String>,
    pub scores: Option<Vec<Option<i32>>>,
    pub reviews: Vec<Review>,
    pub org: Option<Org>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Scalar, Serialize)]
pub struct UserId(pub i64);

#[derive(Clone, Copy, Debug, Default, PartialEq, Scalar, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stage {
    #[default]
    Draft,
    InReview,
    Live,
}

#[derive(Clone, Debug, Default, Subject, Serialize)]
pub struct Review {
    pub by: i64,
    pub score: Option<i32>,
}

#[derive(Clone, Debug, Default, Subject, Serialize)]
pub struct Org {
    pub id: i64,
    pub tier: Option<i32>,
}

pub fn ability(define: impl FnOnce(&mut AbilityBuilder)) -> Ability {
    let mut rules = Ability::builder();
    define(&mut rules);
    rules.build()
}

/// An ability to read the records that meet one condition.
pub fn reading<T: Subject>(condition: impl FnOnce(Fields<T>) -> Condition<T>) -> Ability {
    ability(|rules| {
        rules.can(Action::Read, T::TYPE).when(condition);
    })
}

pub fn holds<T: Subject>(record: &T, condition: impl FnOnce(Fields<T>) -> Condition<T>) -> bool {
    let ability = reading(condition);
    assert_eq!(ability.error(), None);
    ability.can(Action::Read, record)
}

pub fn loaded(rules: &Value) -> Ability {
    Ability::from_json(rules.to_string()).unwrap_or_else(|error| panic!("{error}: {rules}"))
}

pub fn as_json(article: &Article) -> JsonSubject {
    JsonSubject::new("Article", as_sent(article))
}

/// Through text, as a client gets it: `json!` would widen the `f32` 0.1 to 0.10000000149.
pub fn as_sent(article: &Article) -> Value {
    serde_json::from_str(&serde_json::to_string(article).unwrap()).unwrap()
}
