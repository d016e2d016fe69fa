use std::collections::HashMap;
use std::sync::Arc;
use std::{any::TypeId, fmt};

use minijinja::value::{Object, ObjectRepr, Value};

use super::Record;
use super::record::Shown;
use crate::ability::ActionName;
use crate::gate::{Arg, Question, names};
use crate::{Arguments, Gate, Refusal};

/// A user's [`Gate`] for one rendering. Put it in the template's context under the name `gate`.
///
/// A template cannot wait. Sync callbacks run when it asks; a check with an async callback on its
/// way must be resolved first, and is otherwise a template error.
pub struct Checks {
    gate: Gate,
    resolved: HashMap<(String, About), bool>,
    /// Keeps the addresses in `resolved` from passing to other records.
    records: Vec<Arc<Shown>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum About {
    Nothing,
    Type(TypeId),
    Record(usize),
}

impl About {
    pub fn record(record: &Shown) -> Self {
        Self::Record(std::ptr::from_ref(record).addr())
    }

    /// `None` for arguments that could not be recognised again.
    pub fn types(arguments: &[Arg<'_>]) -> Option<Self> {
        match arguments {
            [] => Some(Self::Nothing),
            [only] if only.is_type() => Some(Self::Type(only.info.id)),
            _ => None,
        }
    }
}

impl Checks {
    /// Checks for the gate's user.
    #[must_use]
    pub fn new(gate: Gate) -> Self {
        Self {
            gate,
            resolved: HashMap::new(),
            records: Vec::new(),
        }
    }

    /// Asks now about nothing (`()`) or about a type, so that the template need not wait.
    pub async fn resolve(
        &mut self,
        actions: impl IntoIterator<Item: ActionName>,
        about: impl Arguments<'static>,
    ) -> Result<(), Refusal> {
        let arguments = about.erase();
        let about = About::types(&arguments).ok_or_else(|| {
            Refusal::failure("`resolve` takes `()` or a type; for records, use `resolve_for_each`")
        })?;
        self.keep(&names(actions), vec![about], &[&arguments]).await
    }

    /// Asks now about each record, so that the template need not wait.
    pub async fn resolve_for_each<'a, T: 'a>(
        &mut self,
        actions: impl IntoIterator<Item: ActionName>,
        records: impl IntoIterator<Item = &'a Record<T>>,
    ) -> Result<(), Refusal> {
        let records: Vec<_> = records.into_iter().map(Record::shown).collect();
        self.records.extend(records.iter().copied().cloned());
        let arguments: Vec<_> = records.iter().map(|it| it.argument()).collect();
        let about = records.iter().map(|it| About::record(it)).collect();
        self.keep(
            &names(actions),
            about,
            &arguments.chunks(1).collect::<Vec<_>>(),
        )
        .await
    }

    async fn keep(
        &mut self,
        actions: &[String],
        about: Vec<About>,
        subjects: &[&[Arg<'_>]],
    ) -> Result<(), Refusal> {
        let answers = self.gate.asking().allows_each(actions, subjects).await?;
        let keys = about
            .into_iter()
            .flat_map(|about| actions.iter().map(move |it| (it.clone(), about)));
        self.resolved.extend(keys.zip(answers));
        Ok(())
    }

    pub(super) fn type_named(&self, name: &str) -> Result<Arg<'static>, Refusal> {
        self.gate
            .asking()
            .rulebook
            .type_named(name)
            .map(Arg::of_type)
    }

    pub(super) fn allows(
        &self,
        question: Question<'_>,
        about: Option<About>,
    ) -> Result<bool, Refusal> {
        let key = about.map(|about| (question.action.to_owned(), about));
        if let Some(allowed) = key.and_then(|key| self.resolved.get(&key)) {
            return Ok(*allowed);
        }
        let verdict = self.gate.asking().ask_without_waiting(question);
        match verdict.outcome {
            Ok(decision) => Ok(decision.is_allowed()),
            Err(failure) if failure.has_foreign_cause() => Err(failure),
            Err(mistake) => Err(Refusal::failure(format!(
                "{} failed: {}",
                verdict.source,
                mistake.take_over()
            ))),
        }
    }
}

/// Only the conversion makes one, so that minijinja's `Object` stays out of our public API.
#[derive(Debug)]
pub(super) struct InContext(pub Checks);

impl Object for InContext {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }
}

impl From<Checks> for Value {
    fn from(checks: Checks) -> Self {
        Self::from_object(InContext(checks))
    }
}

impl fmt::Debug for Checks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checks").finish_non_exhaustive()
    }
}
