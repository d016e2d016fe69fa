//! Questions about a change.

use std::collections::BTreeSet;

use super::action::{ActionName, Verb};
use super::check::outcome;
use super::engine::Ability;
use super::rule::Part;
use super::ruling::Ruling;
use crate::decision::{Decider, Refusal, Stakes};
use crate::subject::{AsSubject, Asked, Datum, Node};

#[allow(
    clippy::needless_pass_by_value,
    reason = "callers pass `All` and `&record` alike"
)]
impl Ability {
    /// Authorizes the action on every one of `fields`, or with none on the subject as a whole.
    ///
    /// The refusal lists each refused field in [`Refusal::fields`]. Its message is the reason of a
    /// rule that refused, or else names the fields.
    pub fn authorize_fields(
        &self,
        action: impl ActionName,
        subject: impl AsSubject,
        fields: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<(), Refusal> {
        let fields: Vec<_> = fields.into_iter().collect();
        let parts = fields.iter().map(|field| Part::Field(field.as_ref()));
        self.authorize_parts(action.action_name(), &[subject.__asked()], parts)
    }

    /// Authorizes turning `old` into `new`: the action must be allowed on both, for every field
    /// in which they differ. So nobody moves a record out of their own reach, or into another tenant.
    ///
    /// A change to `author.name` is decided by the last rule for that field or for `author`.
    /// Fields marked `#[subject(skip)]` are not compared.
    pub fn authorize_update<S: AsSubject + ?Sized>(
        &self,
        action: impl ActionName,
        old: &S,
        new: &S,
    ) -> Result<(), Refusal> {
        let records = [old.__asked(), new.__asked()];
        let [Some(old), Some(new)] = records.map(|asked| asked.record) else {
            return Err(Refusal::failure("`authorize_update` needs two records"));
        };
        let mut changed = Vec::new();
        differences(&Node::Record(old), &Node::Record(new), None, &mut changed);
        let parts = changed.iter().map(|path| Part::Changed(path));
        self.authorize_parts(action.action_name(), &records, parts)
    }

    /// Publishes one decision: the first refusal, or else the last permission.
    pub(super) fn authorize_parts<'a>(
        &self,
        action: &str,
        subjects: &[Asked<'_>],
        parts: impl Iterator<Item = Part<'a>>,
    ) -> Result<(), Refusal> {
        let verb = Verb::new(action);
        let mut parts = parts.peekable();
        let whole = parts.peek().is_none().then_some(Part::Any);

        let (mut fields, mut refusals, mut granted) = (Vec::new(), Vec::new(), None);
        for part in parts.chain(whole) {
            for asked in subjects {
                let ruling = self.decide(&verb, asked, part);
                if ruling.is_some_and(Ruling::allows) {
                    granted = Some((asked, ruling));
                    continue;
                }
                if refusals.is_empty() {
                    self.announce(Stakes::Enforced, &verb, asked, part, ruling);
                }
                // One failure is enough for the log.
                if !refusals.iter().any(Refusal::is_failure) {
                    refusals.extend(outcome(ruling).err());
                }
                if let Part::Field(field) | Part::Changed(field) = part {
                    fields.push(field.to_owned());
                }
                break;
            }
        }

        if let (true, Some((asked, ruling))) = (refusals.is_empty(), granted) {
            self.announce(Stakes::Enforced, &verb, asked, Part::Any, ruling);
            return Ok(());
        }
        let telling = (refusals.iter().find(|refusal| refusal.is_failure()))
            .or_else(|| refusals.iter().find(|refusal| refusal.message().is_some()));
        let refusal = telling.cloned().unwrap_or_else(|| {
            let named = || format!("You may not {action} these fields: {}", fields.join(", "));
            Refusal::new(None, (!fields.is_empty()).then(|| named().into()))
        });
        Err(refusal.with_fields(fields).by(Decider::Ability))
    }
}

/// Collects the deepest paths at which two values differ, so that a rule for a nested field sees them.
pub(super) fn differences(
    old: &Node<'_>,
    new: &Node<'_>,
    path: Option<&str>,
    changed: &mut Vec<String>,
) {
    let before = changed.len();
    let below = |step: &str| path.map_or_else(|| step.to_owned(), |path| format!("{path}.{step}"));

    let names = [old, new].into_iter().flat_map(|node| match node {
        Node::Record(record) => record.names(),
        _ => Vec::new(),
    });
    let mut seen = BTreeSet::new();
    for name in names.filter(|name| seen.insert(*name)) {
        differences(&old.own(name), &new.own(name), Some(&below(name)), changed);
    }
    let lists = [old.elements(), new.elements()];
    for index in 0..old.len().max(new.len()).unwrap_or(0) {
        let [old, new] = (lists.each_ref()).map(|list| list.get(index).unwrap_or(&Node::Missing));
        differences(old, new, Some(&below(&index.to_string())), changed);
    }

    let same = match (old, new) {
        (Node::Datum(old), Node::Datum(new)) => old.equals(new) || (old.is_nan() && new.is_nan()),
        (Node::Missing, Node::Missing)
        | (Node::Unloaded, Node::Unloaded)
        | (Node::Record(_), Node::Record(_))
        | (Node::List(_), Node::List(_)) => true,
        _ => false,
    };
    // A value that appears, goes or changes its type is a change even if nothing is inside it.
    let was_value = |node: &Node<'_>| matches!(node, Node::Datum(d) if !matches!(d, Datum::Null));
    if !same && (changed.len() == before || was_value(old) || was_value(new)) {
        changed.extend(path.map(str::to_owned));
    }
}
