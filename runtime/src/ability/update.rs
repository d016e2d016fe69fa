//! Questions about a change.

use super::action::{ActionName, Verb};
use super::changes::Changes;
use super::check::outcome;
use super::engine::Ability;
use super::field_path::FieldPath;
use super::rule::Part;
use super::ruling::Ruling;
use crate::decision::{Decider, Refusal, Stakes};
use crate::subject::{AsSubject, Asked, Node};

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
    /// Fields marked `#[subject(skip)]` are not compared, and a [`Preload`](super::Preload) that is
    /// loaded in only one of the two is a failure.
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
        let mut changes = Changes::default();
        (changes.between(
            &Node::Record(old),
            &Node::Record(new),
            &FieldPath::default(),
        ))
        .map_err(Refusal::failure)?;
        self.authorize_parts(action.action_name(), &records, changes.parts())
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
                fields.extend(part.field().map(str::to_owned));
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
