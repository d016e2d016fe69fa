//! The decision path. Every question, from a route, a handler, a template or a job, ends here.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use super::callback::{Erased, Input, Reply};
use super::rulebook::Answerer;
use super::verdict::{Source, Verdict};
use super::{Arg, Asker, Question, Rulebook};
use crate::ability::Ruling;
use crate::decision::{Decision, Explanation, Refusal, Stakes, publish};
use crate::{Ability, Principal};

#[derive(Clone, Copy)]
pub(crate) struct Asking<'a> {
    pub rulebook: &'a Rulebook,
    pub user: Option<&'a dyn Principal>,
    pub ability: &'a OnceLock<Ability>,
    /// Off in a template, where an async callback is a failure and is never started.
    pub may_wait: bool,
}

type Found<'a> = Option<(Decision, Source<'a>)>;

/// Calls a callback and gives its answer, or leaves with the verdict on its error. A macro, so
/// that a sync callback costs no nested future.
macro_rules! ask {
    ($asking:expr, $callback:expr, $receiver:expr, $arguments:expr, $question:expr, $source:expr) => {{
        let reply = $asking.call($callback, $receiver, $arguments, $question);
        let result = match reply {
            None => Ok(None),
            Some(Reply::Now(result)) => result,
            Some(Reply::Later(future)) => future.await,
        };
        match result {
            Ok(answer) => answer.map(|decision| (decision, $source)),
            Err(error) => return Verdict::of_error(error, $source),
        }
    }};
}

impl<'a> Asking<'a> {
    pub fn new(rulebook: &'a Rulebook, asker: &'a dyn Asker) -> Self {
        Self {
            rulebook,
            user: asker.user(),
            ability: asker.ability(),
            may_wait: true,
        }
    }

    /// Decides, and tells whoever listens.
    pub async fn ask(self, question: Question<'a>) -> Verdict<'a> {
        let verdict = self.decide(question).await;
        self.report(&question, question.stakes, &verdict);
        verdict
    }

    async fn decide(self, question: Question<'a>) -> Verdict<'a> {
        let rulebook = self.rulebook;
        let answerer = match rulebook.answerer(question) {
            Ok(answerer) => answerer,
            Err(mistake) => return Verdict::of_error(mistake, Source::SetUp),
        };
        // Hooks see a policy method under its own name, however it was spelt in the question.
        let heard = match answerer {
            Answerer::Policy { name, .. } => question.named(name),
            _ => question,
        };
        let ability = Arg::text(heard.ability);
        let name = [ability];
        let mut found: Found<'a> = None;

        for (index, hook) in rulebook.before.iter().enumerate() {
            found = ask!(self, hook, None, &name, Some(&heard), Source::Before(index));
            if found.is_some() {
                break;
            }
        }

        match answerer {
            _ if found.is_some() => {}
            Answerer::Policy {
                policy,
                name: method_name,
                method,
                arguments,
            } => {
                let receiver = Some(&*policy.instance);
                if let Some(filter) = &policy.methods.before {
                    let source = Source::Policy(policy.policy, "before");
                    found = ask!(self, filter, receiver, &name, Some(&heard), source);
                }
                if found.is_none() {
                    let source = Source::Policy(policy.policy, method_name);
                    found = ask!(self, method, receiver, arguments, None, source);
                }
            }
            Answerer::Gate {
                name,
                gate,
                arguments,
            } => {
                // A policy's method keeps its filter under any name, or a ban there would not hold.
                if let Some(policy) = rulebook.owner(&gate.signature)
                    && let Some(filter) = &policy.methods.before
                    && (self.user.is_some() || gate.signature.guests)
                {
                    let own = question.named(policy.methods.name_of(gate).unwrap_or(name));
                    let method = [Arg::text(own.ability)];
                    let source = Source::Policy(policy.policy, "before");
                    found = ask!(self, filter, None, &method, Some(&own), source);
                }
                if found.is_none() {
                    found = ask!(self, gate, None, arguments, None, Source::Gate(name));
                }
            }
            Answerer::Ability(subject) => match self.ability().await {
                Ok(ability) => {
                    let ruling = ability.decide_erased(question.ability, subject);
                    if let Some(failure) = ruling.and_then(Ruling::failure) {
                        return Verdict::of_error(failure, Source::Factory);
                    }
                    found = ruling.map(|ruling| (ruling.decision(), Source::Rule(ruling)));
                }
                Err(error) => return Verdict::of_error(error, Source::Factory),
            },
            Answerer::Nobody => {}
        }

        for (index, hook) in rulebook.after.iter().enumerate() {
            let so_far = found.as_ref().map(|(decision, _)| decision.clone());
            let arguments = [ability, Arg::value(&so_far)];
            let late = ask!(
                self,
                hook,
                None,
                &arguments,
                Some(&heard),
                Source::After(index)
            );
            found = found.or(late);
        }

        let (outcome, source) = match (found, answerer) {
            (Some((decision, source)), _) => (Ok(decision), source),
            // A misspelt name must not pass for an ordinary "no".
            (None, Answerer::Nobody) => (Err(rulebook.unanswerable(question)), Source::SetUp),
            (None, _) => (Ok(false.into()), Source::Nobody),
        };
        Verdict { outcome, source }
    }

    /// The asker's ability, built on first use. It is empty for a guest whom the factory skips.
    pub async fn ability(self) -> Result<&'a Ability, Refusal> {
        if let Some(ability) = self.ability.get() {
            return Ok(ability);
        }
        let Some(factory) = &self.rulebook.abilities else {
            return Err(Refusal::failure(
                "there is no ability to ask; add `.abilities(..)` to `Guards::builder()`",
            ));
        };
        let reply = self.call(factory, None, &[], None);
        let mut ability = match reply {
            None => Ability::default(),
            Some(Reply::Now(ability)) => ability?,
            Some(Reply::Later(future)) => future.await?,
        };
        if let Some(mistake) = ability.error() {
            return Err(mistake.clone().into());
        }
        if let Some(listener) = self.rulebook.listener.clone() {
            let user = self.user.and_then(Principal::audit_id);
            ability.set_listener(Arc::new(move |explanation| {
                listener(&explanation.clone().asked_by(user.clone()));
            }));
        }
        Ok(self.ability.get_or_init(|| ability))
    }

    #[inline]
    fn call<'b, T>(
        self,
        callback: &Erased<T>,
        receiver: Option<&'b (dyn std::any::Any + Send + Sync)>,
        arguments: &'b [Arg<'b>],
        question: Option<&'b Question<'b>>,
    ) -> Option<Reply<'b, T>>
    where
        'a: 'b,
    {
        let registered = || Some(&*self.rulebook.owner(&callback.signature)?.instance);
        let reply = callback.call(Input {
            receiver: receiver.or_else(registered),
            user: self.user,
            arguments,
            question,
        })?;
        Some(match reply {
            Reply::Later(_) if !self.may_wait => Reply::Now(Err(Refusal::failure(
                "it is async, and a template cannot wait; resolve the check before rendering",
            ))),
            reply => reply,
        })
    }

    #[inline]
    pub(super) fn report(self, question: &dyn Display, stakes: Stakes, verdict: &Verdict<'_>) {
        publish(
            verdict.is_allowed(),
            stakes,
            self.rulebook.listener(),
            || self.explain(question, verdict),
        );
    }

    pub(super) fn explain(self, question: &dyn Display, verdict: &Verdict<'_>) -> Explanation {
        let decider = verdict.source.decider();
        Explanation::new(verdict.is_allowed(), question, decider, verdict)
            .asked_by(self.user.and_then(Principal::audit_id))
    }
}
