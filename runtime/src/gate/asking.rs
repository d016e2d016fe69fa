//! The decision path. Every question, from a route, a handler, a template or a job, ends here.

use std::convert::identity;
use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use super::callback::{Erased, Input, Reply};
use super::delegate::{Delegate, Evaluation};
use super::policy::Registered;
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

pub(super) type Found<'a> = Option<(Decision, Source<'a>)>;

/// What one step of the path has found. An error ends the question, with no further step.
pub(super) type Step<'a> = Result<Found<'a>, Verdict<'a>>;

async fn heard<'a>(reply: Option<Reply<'_, Option<Decision>>>, source: Source<'a>) -> Step<'a> {
    let result = match reply {
        None => Ok(None),
        Some(Reply::Now(result)) => result,
        Some(Reply::Later(future)) => future.await,
    };
    match result {
        Ok(answer) => Ok(answer.map(|decision| (decision, source))),
        Err(error) => Err(Verdict::of_error(error, source)),
    }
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
        let verdict = self.decide(question).await.unwrap_or_else(identity);
        self.report(&question, question.stakes, &verdict);
        verdict
    }

    async fn decide(self, question: Question<'a>) -> Result<Verdict<'a>, Verdict<'a>> {
        let rulebook = self.rulebook;
        let answerer =
            (rulebook.answerer(question)).map_err(|it| Verdict::of_error(it, Source::SetUp))?;
        // Hooks see a policy method under its own name, however it was spelt in the question.
        let asked = match answerer {
            Answerer::Policy { name, .. } => question.named(name),
            _ => question,
        };
        let mut found = self.before_hooks(asked).await?;
        if found.is_none() {
            found = self.answer(asked, answerer).await?;
        }
        Ok(match (self.after_hooks(asked, found).await?, answerer) {
            // A misspelt name must not pass for an ordinary "no".
            (None, Answerer::Nobody) => {
                Verdict::of_error(rulebook.unanswerable(question), Source::SetUp)
            }
            (found, _) => found.into(),
        })
    }

    pub(super) async fn before_hooks(self, question: Question<'a>) -> Step<'a> {
        let name = [Arg::text(question.ability)];
        for (index, hook) in self.rulebook.before.iter().enumerate() {
            let reply = self.call(hook, None, &name, Some(&question));
            if let found @ Some(_) = heard(reply, Source::Before(index)).await? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    async fn answer(self, question: Question<'a>, answerer: Answerer<'a>) -> Step<'a> {
        match answerer {
            Answerer::Policy {
                policy,
                name,
                method,
                arguments,
            } => {
                if let found @ Some(_) = self.policy_filter(policy, question).await? {
                    return Ok(found);
                }
                let reply = self.call(method, Some(&*policy.instance), arguments, None);
                heard(reply, Source::Policy(policy.policy, name)).await
            }
            Answerer::Gate {
                name,
                gate,
                arguments,
            } => {
                // A policy's method keeps its filter under any name, or a ban there would not hold.
                if let Some(policy) = self.rulebook.owner(&gate.signature)
                    && (self.user.is_some() || gate.signature.guests)
                {
                    let own = question.named(policy.methods.name_of(gate).unwrap_or(name));
                    if let found @ Some(_) = self.policy_filter(policy, own).await? {
                        return Ok(found);
                    }
                }
                heard(self.call(gate, None, arguments, None), Source::Gate(name)).await
            }
            Answerer::Ability(subject) => {
                let failed = |error| Verdict::of_error(error, Source::Factory);
                let ability = self.ability().await.map_err(failed)?;
                let ruling = ability.decide_erased(question.ability, subject);
                match ruling.and_then(Ruling::failure) {
                    Some(failure) => Err(failed(failure)),
                    None => Ok(ruling.map(|ruling| (ruling.decision(), Source::Rule(ruling)))),
                }
            }
            Answerer::Service(delegate) => {
                let failed =
                    |error| Verdict::of_error(error, Source::Service(&delegate.name, None));
                Ok(self
                    .evaluate(delegate, &[question])
                    .await
                    .map_err(failed)?
                    .pop()
                    .flatten())
            }
            Answerer::Nobody => Ok(None),
        }
    }

    /// A guest is refused with no call.
    pub(super) async fn evaluate(
        self,
        delegate: &'a Delegate,
        questions: &[Question<'a>],
    ) -> Result<Vec<Found<'a>>, Refusal> {
        let evaluations = match self.user {
            None => Ok(vec![
                Evaluation {
                    allowed: false,
                    reason: Some("it is not asked about guests".into())
                };
                questions.len()
            ]),
            Some(_) if !self.may_wait => Err(cannot_wait()),
            Some(user) => delegate.service.evaluate(user, questions).await,
        };
        let source = |reason| Source::Service(&delegate.name, reason);
        Ok(evaluations?
            .into_iter()
            .map(|it| Some((it.allowed.into(), source(it.reason))))
            .collect())
    }

    async fn policy_filter(self, policy: &'a Registered, question: Question<'a>) -> Step<'a> {
        let name = [Arg::text(question.ability)];
        let reply = (policy.methods.before.as_ref())
            .and_then(|filter| self.call(filter, Some(&*policy.instance), &name, Some(&question)));
        heard(reply, Source::Policy(policy.policy, "before")).await
    }

    pub(super) async fn after_hooks(
        self,
        question: Question<'a>,
        mut found: Found<'a>,
    ) -> Step<'a> {
        for (index, hook) in self.rulebook.after.iter().enumerate() {
            let so_far = found.as_ref().map(|(decision, _)| decision.clone());
            let arguments = [Arg::text(question.ability), Arg::value(&so_far)];
            let reply = self.call(hook, None, &arguments, Some(&question));
            let late = heard(reply, Source::After(index)).await?;
            found = found.or(late);
        }
        Ok(found)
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
            Reply::Later(_) if !self.may_wait => Reply::Now(Err(cannot_wait())),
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

fn cannot_wait() -> Refusal {
    Refusal::failure("it is async, and a template cannot wait; resolve the check before rendering")
}
