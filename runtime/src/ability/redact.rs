//! A record as JSON, with only what may be read.

use serde::Serialize;
use serde_json::{Map, Value};

use super::action::{ActionName, Verb};
use super::check::outcome;
use super::engine::Ability;
use super::field_path::FieldPath;
use super::rule::Part;
use super::ruling::Ruling;
use crate::decision::{Refusal, Stakes};
use crate::subject::{AsSubject, Asked, Kind, Schema};

/// What [`Ability::redact`] takes: a record that is `Serialize`, or a list of them. Sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be redacted",
    note = "pass a record with `#[derive(Subject, Serialize)]`, or a `Vec` or slice of them"
)]
pub trait Redactable {
    #[doc(hidden)]
    fn __redact(&self, redactor: &Redactor<'_>) -> Result<Value, Refusal>;
}

#[diagnostic::do_not_recommend]
impl<T: AsSubject + Serialize> Redactable for T {
    fn __redact(&self, redactor: &Redactor<'_>) -> Result<Value, Refusal> {
        // Through text, where an `f32` is 0.1 and not 0.10000000149.
        let json = serde_json::to_vec(self).and_then(|it| serde_json::from_slice(&it));
        redactor.record(&self.__asked(), json.map_err(Refusal::failure)?)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Redactable> Redactable for [T] {
    fn __redact(&self, redactor: &Redactor<'_>) -> Result<Value, Refusal> {
        self.iter().map(|it| it.__redact(redactor)).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Redactable> Redactable for Vec<T> {
    fn __redact(&self, redactor: &Redactor<'_>) -> Result<Value, Refusal> {
        self.as_slice().__redact(redactor)
    }
}

impl Ability {
    /// The JSON of a record, or of a list of them, with only the fields on which the action is allowed.
    ///
    /// A value is shown if [`can_field`](Self::can_field) accepts its path and no later `cannot`
    /// lists a field that holds it. A key that the subject lacks is never shown, and a
    /// `#[subject(skip)]` field only by a `can` that names it. A record on which the action is not
    /// allowed at all is a refusal.
    ///
    /// The rules of the record's own type decide, for all that it holds. Those about `Review` do not
    /// reach the reviews inside a paper; list `reviews.by` among the paper's fields.
    ///
    /// ```
    /// use nestguard::{Ability, Action, Subject};
    ///
    /// #[derive(Subject, serde::Serialize)]
    /// struct Review { by: i64, score: u8 }
    ///
    /// #[derive(Subject, serde::Serialize)]
    /// struct Paper { reviews: Vec<Review> }
    ///
    /// let mut rules = Ability::builder();
    /// rules.can(Action::Read, Paper::TYPE);
    /// rules.cannot(Action::Read, Paper::TYPE).fields(["reviews.by"]);
    ///
    /// let paper = Paper { reviews: vec![Review { by: 7, score: 4 }] };
    /// let shown = rules.build().redact(Action::Read, &paper)?;
    /// assert_eq!(shown.to_string(), r#"{"reviews":[{"score":4}]}"#);
    /// # Ok::<(), nestguard::Refusal>(())
    /// ```
    pub fn redact(
        &self,
        action: impl ActionName,
        records: &(impl Redactable + ?Sized),
    ) -> Result<Value, Refusal> {
        records.__redact(&Redactor {
            ability: self,
            verb: action.__verb(),
        })
    }
}

pub struct Redactor<'a> {
    ability: &'a Ability,
    verb: Verb<'a>,
}

#[derive(Default)]
struct Spot {
    path: FieldPath,
    /// The skipped field that it is in.
    skipped: Option<FieldPath>,
}

impl Spot {
    fn moved_to(&self, path: FieldPath) -> Self {
        Self {
            path,
            skipped: self.skipped.clone(),
        }
    }
}

impl Redactor<'_> {
    fn record(&self, asked: &Asked<'_>, json: Value) -> Result<Value, Refusal> {
        let (Some(_), Value::Object(object)) = (asked.record, json) else {
            return Err(Refusal::failure(
                "`redact` needs records that serialize as objects",
            ));
        };
        outcome(
            self.ability
                .check(Stakes::Enforced, &self.verb, asked, Part::Any),
        )?;
        self.object(asked, object, asked.schema, &Spot::default())
            .map(Value::Object)
    }

    fn object(
        &self,
        asked: &Asked<'_>,
        object: Map<String, Value>,
        schema: Option<&Schema>,
        spot: &Spot,
    ) -> Result<Map<String, Value>, Refusal> {
        let mut shown = Map::new();
        for (name, value) in object {
            let mut spot = spot.moved_to(spot.path.below(&name));
            let kind = match schema.map(|it| it.member(&name).map(|member| member.kind)) {
                None => Kind::Unknown,
                Some(None) => continue,
                Some(Some(Some(kind))) => kind,
                Some(Some(None)) => {
                    spot.skipped = Some(spot.path.clone());
                    Kind::Unknown
                }
            };
            shown.extend(self.value(asked, value, kind, &spot)?.map(|it| (name, it)));
        }
        Ok(shown)
    }

    /// `None` if nothing of it is shown.
    fn value(
        &self,
        asked: &Asked<'_>,
        value: Value,
        kind: Kind,
        spot: &Spot,
    ) -> Result<Option<Value>, Refusal> {
        let (value, has_content) = match (value, kind.required().0) {
            (Value::Object(object), Kind::Record(schema)) => {
                filled(self.object(asked, object, Some(schema()), spot)?)
            }
            (Value::Object(object), Kind::Unknown) => {
                filled(self.object(asked, object, None, spot)?)
            }
            (Value::Array(items), kind @ (Kind::List(_) | Kind::Unknown)) => {
                let kind = if let Kind::List(element) = kind {
                    *element
                } else {
                    kind
                };
                let mut shown = Vec::new();
                for (index, item) in items.into_iter().enumerate() {
                    let spot = spot.moved_to(spot.path.element(index));
                    shown.extend(self.value(asked, item, kind, &spot)?);
                }
                let has_content = !shown.is_empty();
                (shown.into(), has_content)
            }
            // A custom serializer has reshaped it, so no rule could name what is inside.
            (value, Kind::Record(_) | Kind::List(_)) if !value.is_null() => return Ok(None),
            (value, _) => (value, false),
        };
        Ok((has_content || self.shows(asked, spot)?).then_some(value))
    }

    fn shows(&self, asked: &Asked<'_>, spot: &Spot) -> Result<bool, Refusal> {
        let ruling = self
            .ability
            .decide(&self.verb, asked, Part::Shown(&spot.path));
        let Some(Ruling::Rule(deciding)) = ruling else {
            return ruling.and_then(Ruling::failure).map_or(Ok(false), Err);
        };
        let is_named = |path| deciding.rule.fields.iter().any(|it| it.names(path));
        Ok(deciding.allows() && spot.skipped.as_ref().is_none_or(is_named))
    }
}

fn filled(object: Map<String, Value>) -> (Value, bool) {
    let has_content = !object.is_empty();
    (object.into(), has_content)
}
