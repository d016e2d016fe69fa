//! The way through the gate that every question takes: from a route, a handler, a template or a job.
//!
//! It is a value that knows how far it has come, so that it runs with no future for as long as its
//! callbacks are sync, and can stop before its answerer for a batch.

use std::pin::Pin;

use super::callback::{Input, Reply};
use super::delegate::Evaluation;
use super::policy::{Answering, Registered};
use super::rulebook::Answerer;
use super::verdict::{Source, Verdict};
use super::{Arg, Asking, Question, Rulebook};
use crate::ability::{Ability, Ruling};
use crate::decision::{Decision, Refusal};
use crate::subject::Erased;

/// In their order. An answer skips to the `after` hooks, and an error to the end.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Stage {
    Before(usize),
    /// The policy's own `before`.
    Filter,
    Answer,
    After(usize),
    End,
}

#[derive(Clone)]
pub(super) struct Course<'a> {
    asking: Asking<'a>,
    question: Question<'a>,
    /// As the hooks hear it: a policy's method has its own name, however the question spelt it.
    heard: Question<'a>,
    answerer: Answerer<'a>,
    stage: Stage,
    so_far: Option<Decision>,
    error: Option<Refusal>,
    source: Source<'a>,
}

pub(crate) enum Asked<'a> {
    Now(Verdict<'a>),
    Later(Pin<Box<dyn Future<Output = Verdict<'a>> + Send + 'a>>),
}

impl<'a> Asking<'a> {
    /// Decides, and tells whoever listens.
    pub async fn ask(self, question: Question<'a>) -> Verdict<'a> {
        match self.begin(question) {
            Asked::Now(verdict) => verdict,
            Asked::Later(future) => future.await,
        }
    }

    /// The same, with no future where nothing has to wait.
    #[inline] // With the others in this folder, it saves 70 instructions in a question.
    pub fn begin(self, question: Question<'a>) -> Asked<'a> {
        match self.ask_the_method(question) {
            Some(verdict) => Asked::Now(verdict),
            None => self.take_the_course(question),
        }
    }

    /// A short way, where a policy's sync method is the only stop. It saves about 600 instructions.
    #[inline]
    fn ask_the_method(self, question: Question<'a>) -> Option<Verdict<'a>> {
        let Rulebook { before, after, .. } = self.rulebook;
        let (policy, name, method, arguments) = self.rulebook.method_for(question)?;
        if !(before.is_empty() && after.is_empty() && policy.methods.before.is_none()) {
            return None;
        }
        let input = Input {
            receiver: Some(&*policy.instance),
            user: self.user,
            arguments,
            question: None,
        };
        let source = Source::Policy(policy.policy, name);
        let verdict = match method.try_call(input)?.at_once()? {
            Ok(Some(decision)) => Verdict {
                outcome: Ok(decision),
                source,
            },
            Ok(None) => Verdict {
                outcome: Ok(false.into()),
                source: Source::Nobody,
            },
            Err(error) => Verdict::of_error(error, source),
        };
        self.report(&question, question.stakes, &verdict);
        Some(verdict)
    }

    fn take_the_course(self, question: Question<'a>) -> Asked<'a> {
        let mut course = Course::new(self, question);
        if course.hurry() {
            return Asked::Now(course.conclude());
        }
        Asked::Later(Box::pin(async move {
            course.go_to(Stage::End).await;
            course.conclude()
        }))
    }

    /// For a template. An async callback is a failure, and is never started.
    #[cfg(feature = "minijinja")]
    pub fn ask_without_waiting(self, question: Question<'a>) -> Verdict<'a> {
        let mut course = Course::new(self, question);
        if !course.hurry() {
            course.fail(Refusal::failure(
                "it is async, and a template cannot wait; resolve the check before rendering",
            ));
        }
        course.conclude()
    }
}

impl<'a> Course<'a> {
    pub fn new(asking: Asking<'a>, question: Question<'a>) -> Self {
        match asking.rulebook.answerer(question) {
            Ok(answerer) => Self::with(asking, question, answerer),
            Err(mistake) => Self {
                stage: Stage::End,
                error: Some(mistake),
                source: Source::SetUp,
                ..Self::with(asking, question, Answerer::Nobody)
            },
        }
    }

    fn with(asking: Asking<'a>, question: Question<'a>, answerer: Answerer<'a>) -> Self {
        let heard = match answerer {
            Answerer::Policy { name, .. } => question.named(name),
            _ => question,
        };
        let mut course = Self {
            asking,
            question,
            heard,
            answerer,
            stage: Stage::End,
            so_far: None,
            error: None,
            source: Source::Nobody,
        };
        course.enter(Stage::Before(0));
        course
    }

    /// Whether it has stopped before its answerer.
    pub fn awaits_its_answer(&self) -> bool {
        self.stage == Stage::Answer
    }

    /// Takes every step that need not wait, and tells whether that was all of them.
    fn hurry(&mut self) -> bool {
        while self.stage != Stage::End {
            match (self.stage, self.answerer) {
                (Stage::Answer, Answerer::Ability(subject)) => {
                    match self.asking.ability_at_once() {
                        Some(ability) => self.take_ruling(ability, subject),
                        None => return false,
                    }
                }
                (Stage::Answer, Answerer::Service(_)) if self.asking.user.is_none() => {
                    self.take_evaluation(Ok(Evaluation::of_a_guest()));
                }
                (Stage::Answer, Answerer::Service(_)) => return false,
                // A future that is dropped here has not begun.
                _ => match self.call().at_once() {
                    Some(answer) => self.take(answer),
                    None => return false,
                },
            }
        }
        true
    }

    pub async fn go_to(&mut self, goal: Stage) {
        while self.stage < goal {
            match (self.stage, self.answerer) {
                (Stage::Answer, Answerer::Ability(subject)) => {
                    self.take_ruling(self.asking.ability().await, subject);
                }
                (Stage::Answer, Answerer::Service(delegate)) => {
                    let evaluated = delegate.evaluate(self.asking.user, &[self.heard]).await;
                    self.take_evaluation(evaluated.map(|mut it| it.pop().unwrap_or_default()));
                }
                _ => {
                    let answer = self.call().finish().await;
                    self.take(answer);
                }
            }
        }
    }

    /// The verdict, of which it tells whoever listens.
    pub fn conclude(self) -> Verdict<'a> {
        let (asking, question) = (self.asking, self.question);
        let verdict = self.verdict();
        asking.report(&question, question.stakes, &verdict);
        verdict
    }

    pub fn verdict(self) -> Verdict<'a> {
        if let Some(limit) = self.unjudged_limit() {
            return Verdict::of_error(limit, Source::Factory);
        }
        match (self.error, self.so_far, self.answerer) {
            (Some(error), ..) => Verdict::of_error(error, self.source),
            // A misspelt name must not pass for an ordinary "no".
            (_, None, Answerer::Nobody) => Verdict::of_error(
                self.asking.rulebook.unanswerable(self.question),
                Source::SetUp,
            ),
            (_, so_far, _) => Verdict {
                outcome: Ok(so_far.unwrap_or(false.into())),
                source: self.source,
            },
        }
    }

    /// An `after` hook grants only what the rules left open, which a `cannot` in doubt may not have.
    fn unjudged_limit(&self) -> Option<Refusal> {
        let (Source::After(_), Answerer::Ability(subject), None) =
            (&self.source, self.answerer, &self.error)
        else {
            return None;
        };
        self.so_far.as_ref().filter(|it| it.is_allowed())?;
        let ability = self.asking.ability.get()?;
        ability
            .unjudged_limit(self.heard.action, subject)?
            .failure()
    }

    /// Starts this stage's callback.
    fn call(&self) -> Reply<'_, Option<Decision>> {
        let (asking, name) = (self.asking, Arg::text(self.heard.action));
        let hook = |hook: Option<&Answering>, arguments: &[_]| {
            asking.call(hook?, None, arguments, Some(&self.heard))
        };
        let reply = match (self.stage, self.answerer) {
            (Stage::Before(index), _) => hook(asking.rulebook.before.get(index), &[name]),
            (Stage::Filter, _) => hook(
                self.filtering().and_then(|it| it.methods.before.as_ref()),
                &[name],
            ),
            (Stage::After(index), _) => hook(
                asking.rulebook.after.get(index),
                &[name, Arg::value(&self.so_far)],
            ),
            (
                _,
                Answerer::Policy {
                    policy,
                    method,
                    arguments,
                    ..
                },
            ) => asking.call(method, Some(&*policy.instance), arguments, None),
            (
                _,
                Answerer::Gate {
                    gate, arguments, ..
                },
            ) => asking.call(gate, None, arguments, None),
            _ => None,
        };
        reply.unwrap_or(Reply::Now(Ok(None)))
    }

    /// The policy whose `before` is on the way. A method keeps it under any name, or a ban there
    /// would not hold.
    fn filtering(&self) -> Option<&'a Registered> {
        let policy = match self.answerer {
            Answerer::Policy { policy, .. } => policy,
            Answerer::Gate { gate, .. } if self.asking.user.is_some() || gate.signature.guests => {
                self.asking.rulebook.owner(&gate.signature)?
            }
            _ => return None,
        };
        policy.methods.before.is_some().then_some(policy)
    }

    pub fn take(&mut self, answer: Result<Option<Decision>, Refusal>) {
        let was_answered = self.so_far.is_some();
        match answer {
            Err(error) => return self.fail(error),
            Ok(Some(decision)) if !was_answered => {
                (self.so_far, self.source) = (Some(decision), self.speaker());
            }
            Ok(_) => {}
        }
        self.enter(match self.stage {
            Stage::After(index) => Stage::After(index + 1),
            Stage::Before(index) if self.so_far.is_none() => Stage::Before(index + 1),
            Stage::Filter if self.so_far.is_none() => Stage::Answer,
            _ => Stage::After(0),
        });
    }

    fn take_ruling(&mut self, ability: Result<&'a Ability, Refusal>, subject: Erased<'_>) {
        let ruling = match ability {
            Ok(ability) => {
                ability.decide_erased(self.heard.action, subject, self.asking.surroundings)
            }
            Err(error) => return self.fail(error),
        };
        if let Some(failure) = ruling.and_then(Ruling::failure) {
            return self.fail(failure);
        }
        self.take(Ok(ruling.map(Ruling::decision)));
        self.source = ruling.map_or(Source::Nobody, Source::Rule);
    }

    pub fn take_evaluation(&mut self, evaluation: Result<Evaluation, Refusal>) {
        match evaluation {
            Ok(Evaluation { allowed, reason }) => {
                self.take(Ok(Some(allowed.into())));
                if let Source::Service(_, own) = &mut self.source {
                    *own = reason;
                }
            }
            Err(error) => self.fail(error),
        }
    }

    fn fail(&mut self, error: Refusal) {
        (self.error, self.source, self.stage) = (Some(error), self.speaker(), Stage::End);
    }

    /// Goes to this stage, or to the first after it that has anybody to ask.
    fn enter(&mut self, stage: Stage) {
        let rulebook = self.asking.rulebook;
        self.stage = match stage {
            Stage::Before(index) if index < rulebook.before.len() => stage,
            Stage::Before(_) if self.filtering().is_some() => Stage::Filter,
            Stage::Before(_) => Stage::Answer,
            Stage::After(index) if index >= rulebook.after.len() => Stage::End,
            _ => stage,
        };
        // A filter hears the name of the method behind a gate.
        if let Answerer::Gate { name, gate, .. } = self.answerer {
            let policy = self.filtering().filter(|_| self.stage == Stage::Filter);
            self.heard.action = policy
                .and_then(|it| it.methods.name_of(gate))
                .unwrap_or(name);
        }
    }

    fn speaker(&self) -> Source<'a> {
        match (self.stage, self.answerer) {
            (Stage::Before(index), _) => Source::Before(index),
            (Stage::After(index), _) => Source::After(index),
            (Stage::Filter, _) => self
                .filtering()
                .map_or(Source::Nobody, |it| Source::Policy(it.policy, "before")),
            (_, Answerer::Policy { policy, name, .. }) => Source::Policy(policy.policy, name),
            (_, Answerer::Gate { name, .. }) => Source::Gate(name),
            (_, Answerer::Service(delegate)) => Source::Service(&delegate.name, None),
            (_, Answerer::Ability(_)) => Source::Factory,
            (_, Answerer::Nobody) => Source::Nobody,
        }
    }
}
