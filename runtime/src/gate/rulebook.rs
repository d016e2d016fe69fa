//! Everything that can answer, and which of it answers a given question.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::callback::{Erased, Signature};
use super::delegate::Delegate;
use super::policy::{Answering, Registered};
use super::{Arg, Question};
use crate::decision::{Listener, Refusal};
use crate::listed::Listed;
#[cfg(feature = "minijinja")]
use crate::type_info::TypeInfo;
use crate::{Ability, subject};

#[derive(Default)]
pub(crate) struct Rulebook {
    pub(super) before: Vec<Answering>,
    pub(super) after: Vec<Answering>,
    pub(super) gates: BTreeMap<Box<str>, Answering>,
    /// By model.
    pub(super) policies: BTreeMap<TypeId, Registered>,
    /// By model too.
    pub(super) delegates: BTreeMap<TypeId, Delegate>,
    pub(super) abilities: Option<Erased<Ability>>,
    pub(super) listener: Option<Arc<Listener<'static>>>,
}

/// Who answers a question when no `before` hook does.
#[derive(Clone, Copy)]
pub(super) enum Answerer<'a> {
    Policy {
        policy: &'a Registered,
        name: &'static str,
        method: &'a Answering,
        arguments: &'a [Arg<'a>],
    },
    Gate {
        name: &'a str,
        gate: &'a Answering,
        arguments: &'a [Arg<'a>],
    },
    Service(&'a Delegate),
    Ability(subject::Erased<'a>),
    Nobody,
}

impl Rulebook {
    pub fn listener(&self) -> Option<&Listener<'static>> {
        self.listener.as_deref()
    }

    pub fn has_abilities(&self) -> bool {
        self.abilities.is_some()
    }

    /// The error is a mismatch between the question and the callback that its name chose.
    pub(super) fn answerer<'a>(&'a self, question: Question<'a>) -> Result<Answerer<'a>, Refusal> {
        let given = question.arguments;
        let (first, rest) = match given {
            [first, rest @ ..] => (Some(first), rest),
            [] => (None, given),
        };
        if let Some((policy, name, method, arguments)) = self.method_for(question) {
            if !method.signature.takes(arguments) {
                let callee = format_args!("`{}::{name}`", policy.policy);
                return Err(mismatch(callee, &method.signature, given));
            }
            return Ok(Answerer::Policy {
                policy,
                name,
                method,
                arguments,
            });
        }
        if let Some(named) = question.policy {
            return Err(Refusal::failure(format!(
                "`{named}::{}` is not a method of a registered policy; move it into the \
                 `#[policy]` block, and register the policy",
                question.action
            )));
        }
        if let Some(delegate) = first.and_then(|first| self.delegates.get(&first.info.id)) {
            if !rest.is_empty() {
                return Err(Refusal::failure(format!(
                    "`{question}` goes to a service, which takes no argument after the first; remove the others"
                )));
            }
            return Ok(Answerer::Service(delegate));
        }
        if let Some((name, gate)) = self.gates.get_key_value(question.action) {
            let of_type = first.is_some_and(|first| first.is_type());
            let arguments = if of_type { rest } else { given };
            if !gate.signature.takes(arguments) {
                let callee = format_args!("the gate `{name}`");
                return Err(mismatch(callee, &gate.signature, given));
            }
            return Ok(Answerer::Gate {
                name,
                gate,
                arguments,
            });
        }
        // An ability would ignore further arguments, so it does not get a question with any.
        let alone = first.filter(|_| rest.is_empty() && self.has_abilities());
        let subject = alone.and_then(|first| first.subject());
        Ok(subject.map_or(Answerer::Nobody, Answerer::Ability))
    }

    /// The policy and the method that the question names, with the arguments that the method gets.
    #[inline] // With the others in this folder, it saves 70 instructions in a question.
    pub(super) fn method_for<'a>(
        &'a self,
        question: Question<'a>,
    ) -> Option<(&'a Registered, &'static str, &'a Answering, &'a [Arg<'a>])> {
        let (first, rest) = question.arguments.split_first()?;
        let policy = self
            .policies
            .get(&first.info.id)
            .filter(|it| question.policy.is_none_or(|named| named == it.policy))?;
        let (name, method) = policy.methods.find(question.action)?;
        // The first argument picked the policy. A method about no record goes without it.
        let passed = method.signature.parameters.first() == Some(&policy.model) && !first.is_type();
        Some((
            policy,
            name,
            method,
            if passed { question.arguments } else { rest },
        ))
    }

    /// Finds the mistakes that show without asking: a name that nothing answers, or wrong types.
    pub fn verify(&self, question: Question<'_>) -> Result<(), Refusal> {
        match self.answerer(question)? {
            Answerer::Nobody => Err(self.unanswerable(question)),
            _ => Ok(()),
        }
    }

    /// Whether it is left to the user's ability, which answers to any name.
    pub fn is_for_the_ability(&self, question: Question<'_>) -> bool {
        matches!(self.answerer(question), Ok(Answerer::Ability(_)))
    }

    pub fn drops_the_first_argument(&self, question: Question<'_>) -> bool {
        let given = question.arguments.len();
        matches!(self.answerer(question), Ok(Answerer::Policy { arguments, .. }) if arguments.len() < given)
    }

    /// Whether any callback on this question's way takes guests.
    pub fn hears_guests(&self, question: Question<'_>) -> Result<bool, Refusal> {
        let open = |callback: &Answering| callback.signature.guests;
        let answerer = match self.answerer(question)? {
            Answerer::Policy { policy, method, .. } => {
                open(method) || policy.methods.before.as_ref().is_some_and(open)
            }
            Answerer::Gate { gate, .. } => open(gate),
            Answerer::Service(_) => false,
            Answerer::Ability(_) => self.guests_have_abilities(),
            Answerer::Nobody => return Err(self.unanswerable(question)),
        };
        Ok(answerer || self.before.iter().chain(&self.after).any(open))
    }

    pub fn guests_have_abilities(&self) -> bool {
        let factory = self.abilities.as_ref();
        factory.is_some_and(|factory| factory.signature.guests)
    }

    pub(super) fn unanswerable(&self, question: Question<'_>) -> Refusal {
        let first = question.arguments.first();
        let policy = first.and_then(|first| self.policies.get(&first.info.id));
        let methods = policy.iter().flat_map(|policy| &policy.methods.named);
        let methods = methods.map(|(name, _)| *name);
        let known = Listed(methods.chain(self.gates.keys().map(|name| &**name)));
        Refusal::failure(format!(
            "nothing can answer `{question}`; known here: [{known}]. Check the name and the first \
             argument's type, or add a policy method, a `.define(..)`, or `.abilities(..)` with a \
             `Subject`"
        ))
    }

    /// The policy's model or the subject that a template calls by this name.
    #[cfg(feature = "minijinja")]
    pub fn type_named(&self, name: &str) -> Result<TypeInfo, Refusal> {
        let models = self.policies.values().map(|policy| policy.model);
        let models = models.chain(self.delegates.values().map(|it| it.model));
        let mut found: Vec<_> = models.filter(|model| model.to_string() == name).collect();
        if found.is_empty() {
            found = subject::types_named(name);
        }
        match found.as_slice() {
            [only] => Ok(*only),
            [] => Err(Refusal::failure(format!(
                "no policy's model and no subject is named `{name}`"
            ))),
            _ => Err(Refusal::failure(format!(
                "several types are named `{name}`; rename one"
            ))),
        }
    }

    /// The policy whose method this is.
    pub(super) fn owner(&self, callback: &Signature) -> Option<&Registered> {
        let policy = callback.receiver?;
        self.policies.values().find(|known| known.policy == policy)
    }

    /// Every callback, under the name by which a set-up message calls it.
    pub(super) fn signatures(&self) -> Vec<(String, &Signature)> {
        let mut all = Vec::new();
        let factory = self.abilities.iter();
        all.extend(factory.map(|it| ("the ability factory".to_owned(), &it.signature)));
        for (kind, hooks) in [
            ("a `before` hook", &self.before),
            ("an `after` hook", &self.after),
        ] {
            all.extend(hooks.iter().map(|hook| (kind.to_owned(), &hook.signature)));
        }
        for (name, gate) in &self.gates {
            all.push((format!("the gate `{name}`"), &gate.signature));
        }
        for Registered {
            policy, methods, ..
        } in self.policies.values()
        {
            let filter = methods.before.iter().map(|filter| ("before", filter));
            let named = methods.named.iter().map(|(name, method)| (*name, method));
            for (name, method) in filter.chain(named) {
                all.push((format!("`{policy}::{name}`"), &method.signature));
            }
        }
        all
    }
}

#[cold]
fn mismatch(callee: std::fmt::Arguments<'_>, takes: &Signature, given: &[Arg<'_>]) -> Refusal {
    Refusal::failure(format!(
        "{callee} takes {takes} after the user, but was asked with [{}]; pass those types",
        Listed(given)
    ))
}
