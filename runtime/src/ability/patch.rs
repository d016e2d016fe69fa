//! The fields that a patch sets, read from the patch itself.

use serde::Serialize;
use serde_json::{Map, Value};

use super::action::ActionName;
use super::changes::Changes;
use super::engine::Ability;
use super::field_path::FieldPath;
use crate::decision::Refusal;
use crate::subject::{AsSubject, Attribute, Kind, Node, Schema};

impl Ability {
    /// Authorizes the action on every field that `patch` sets, as it serializes.
    ///
    /// A null counts as set, so give an `Option` that means "as it is" the attribute
    /// `#[serde(skip_serializing_if = "Option::is_none")]`. An object counts as merged into what
    /// is there, as `author.name`, so apply it that way. Any other value replaces all that the record
    /// holds there. A key that the subject lacks is a failure.
    ///
    /// It does not ask about the changed record; [`authorize_update`](Self::authorize_update) does.
    ///
    /// ```
    /// use nestguard::{Ability, Action, Subject};
    /// use serde_json::json;
    ///
    /// #[derive(Subject)]
    /// struct Article { title: String, owner: Option<i64> }
    ///
    /// let mut rules = Ability::builder();
    /// rules.can(Action::Update, Article::TYPE).fields(["title"]);
    /// let article = Article { title: "Old".into(), owner: Some(7) };
    ///
    /// let patch = json!({"title": "New", "owner": null});
    /// let refusal = rules.build().authorize_patch(Action::Update, &article, &patch).unwrap_err();
    /// assert_eq!(refusal.fields(), ["owner"]);
    /// ```
    pub fn authorize_patch<S: AsSubject + ?Sized>(
        &self,
        action: impl ActionName,
        record: &S,
        patch: &(impl Serialize + ?Sized),
    ) -> Result<(), Refusal> {
        let asked = record.__asked();
        let patch = serde_json::to_value(patch).map_err(Refusal::failure)?;
        let (Some(old), Some(patch)) = (asked.record, patch.as_object()) else {
            return Err(Refusal::failure(
                "`authorize_patch` needs a record, and a patch that serializes as an object",
            ));
        };
        let old = Old {
            node: Node::Record(old),
            schema: asked.schema,
            is_hidden: false,
        };
        let mut set = Changes::default();
        (check_keys(patch, asked.schema))
            .and_then(|()| merged(patch, &old, &FieldPath::default(), &mut set))
            .map_err(Refusal::failure)?;
        self.authorize_parts(action.action_name(), &[asked], set.parts())
    }
}

/// `clerk_id` must not slip past a rule about `clerkId`.
fn check_keys(patch: &Map<String, Value>, schema: Option<&Schema>) -> Result<(), String> {
    let Some(schema) = schema else { return Ok(()) };
    patch.iter().try_for_each(|(key, value)| {
        let member = schema.member(key).ok_or_else(|| {
            let known: Vec<_> = schema.members.iter().map(|it| it.name).collect();
            let (name, known) = (schema.name, known.join(", "));
            format!("a patch sets {key:.100?}, which {name} lacks; name its keys among: {known}")
        })?;
        check_value(value, member.kind.unwrap_or(Kind::Unknown))
    })
}

fn check_value(value: &Value, kind: Kind) -> Result<(), String> {
    match (value, kind.required().0) {
        (Value::Object(patch), Kind::Record(schema)) => check_keys(patch, Some(schema())),
        (Value::Array(all), Kind::List(kind)) => {
            all.iter().try_for_each(|it| check_value(it, *kind))
        }
        // serde would read a struct from a list too, by position.
        (Value::Array(_), Kind::Record(_)) | (Value::Object(_), Kind::List(_)) => Err(format!(
            "a patch has another shape where the subject holds {kind}"
        )),
        _ => Ok(()),
    }
}

/// What the record holds where a patch goes.
struct Old<'a> {
    node: Node<'a>,
    schema: Option<&'static Schema>,
    /// In a skipped field, which looks missing whatever it holds.
    is_hidden: bool,
}

impl Old<'_> {
    fn below(&self, key: &str) -> Self {
        let kind = self.schema.and_then(|it| it.member(key)).map(|it| it.kind);
        Self {
            node: self.node.own(key),
            schema: match kind.flatten().map(|it| it.required().0) {
                Some(Kind::Record(schema)) => Some(schema()),
                _ => None,
            },
            is_hidden: self.is_hidden || matches!(kind, Some(None)),
        }
    }
}

fn merged(
    object: &Map<String, Value>,
    old: &Old<'_>,
    path: &FieldPath,
    set: &mut Changes,
) -> Result<(), String> {
    for (key, value) in object {
        let (path, old) = (path.below(key), old.below(key));
        match (value, &old.node) {
            (Value::Object(inner), Node::Record(_) | Node::Unloaded | Node::Missing)
                if !inner.is_empty() =>
            {
                merged(inner, &old, &path, set)?;
                continue;
            }
            (Value::Null | Value::Array(_), Node::Unloaded) => {
                return Err(format!(
                    "a patch replaces {:?}, which is not loaded; load it first",
                    path.as_str()
                ));
            }
            _ if old.is_hidden => set.wipe(&path),
            (_, node) => set.between(node, &Node::Missing, &path)?,
        }
        set.between(&Node::Missing, &value.__node(), &path)?;
    }
    Ok(())
}
