//! Who asks, and of which rulebook.

use std::any::Any;
use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use super::callback::{Erased, Input, Reply};
use super::verdict::Verdict;
use super::{Arg, Asker, Question, Rulebook};
use crate::containment::Surroundings;
use crate::decision::{Explanation, Refusal, Stakes, publish};
use crate::{Ability, Principal};

#[derive(Clone, Copy)]
pub(crate) struct Asking<'a> {
    pub rulebook: &'a Rulebook,
    pub user: Option<&'a dyn Principal>,
    pub ability: &'a OnceLock<Ability>,
    /// What the request has established, for a question about a type.
    pub surroundings: Option<&'a Surroundings>,
}

impl<'a> Asking<'a> {
    #[inline] // With the others in this folder, it saves 70 instructions in a question.
    pub fn new(rulebook: &'a Rulebook, asker: &'a dyn Asker) -> Self {
        Self {
            rulebook,
            user: asker.user(),
            ability: asker.ability(),
            surroundings: None,
        }
    }

    /// The asker's ability, built on first use. It is empty for a guest whom the factory skips.
    pub async fn ability(self) -> Result<&'a Ability, Refusal> {
        match self.ability.get() {
            Some(ability) => Ok(ability),
            None => self.keep(self.build().finish().await?),
        }
    }

    /// The same, unless that has to wait.
    pub(super) fn ability_at_once(self) -> Option<Result<&'a Ability, Refusal>> {
        Some(match self.ability.get() {
            Some(ability) => Ok(ability),
            None => self.build().at_once()?.and_then(|it| self.keep(it)),
        })
    }

    fn build(self) -> Reply<'a, Ability> {
        let Some(factory) = &self.rulebook.abilities else {
            return Reply::Now(Err(Refusal::failure(
                "there is no ability to ask; add `.abilities(..)` to `Guards::builder()`",
            )));
        };
        self.call(factory, None, &[], None)
            .unwrap_or_else(|| Reply::Now(Ok(Ability::default())))
    }

    fn keep(self, mut ability: Ability) -> Result<&'a Ability, Refusal> {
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

    /// `None` if the asker is a guest and the callback takes none.
    #[inline]
    pub(super) fn call<T>(
        self,
        callback: &Erased<T>,
        receiver: Option<&'a (dyn Any + Send + Sync)>,
        arguments: &[Arg<'a>],
        question: Option<&'a Question<'a>>,
    ) -> Option<Reply<'a, T>> {
        let registered = || Some(&*self.rulebook.owner(&callback.signature)?.instance);
        callback.call(Input {
            receiver: receiver.or_else(registered),
            user: self.user,
            arguments,
            question,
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
