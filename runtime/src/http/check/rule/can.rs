use std::any::Any;
use std::fmt;
use std::sync::Arc;

use smallvec::SmallVec;

use super::Stop;
use crate::ability::is_known_action;
use crate::containment::{Record, containments};
use crate::decision::{Refusal, is_heard};
use crate::gate::{Arg, Args, Asking, Question, Rulebook};
use crate::http::Rejection;
use crate::http::request::{Bindable, ExecutionContext};
use crate::type_info::TypeInfo;

/// A question that the gate must answer with yes.
#[derive(Clone)]
pub(crate) struct Can {
    pub action: String,
    pub policy: Option<TypeInfo>,
    pub arguments: Vec<CanArgument>,
}

#[derive(Clone)]
#[doc(hidden)]
pub struct CanArgument(Given);

#[derive(Clone)]
enum Given {
    Fixed(Arg<'static>),
    Constant(TypeInfo, Record),
    /// The handler's `Model` argument with this index.
    Bound(TypeInfo, usize),
}

impl CanArgument {
    #[must_use]
    pub fn of_type<T: 'static>() -> Self {
        Self::fixed(Arg::of_type(TypeInfo::of::<T>()))
    }

    #[must_use]
    pub fn text(text: &'static str) -> Self {
        Self::fixed(Arg::text(text))
    }

    pub fn constant<T: Any + Send + Sync>(value: T) -> Self {
        Self(Given::Constant(TypeInfo::of::<T>(), Arc::new(value)))
    }

    #[must_use]
    pub fn bound<M: Bindable>(index: usize) -> Self {
        Self(Given::Bound(TypeInfo::of::<M::Record>(), index))
    }

    pub(crate) fn fixed(argument: Arg<'static>) -> Self {
        Self(Given::Fixed(argument))
    }

    pub(crate) fn info(&self) -> TypeInfo {
        self.resolve(&[]).info
    }

    fn resolve<'a>(&'a self, bound: &'a [Record]) -> Arg<'a> {
        match &self.0 {
            Given::Fixed(argument) => *argument,
            Given::Constant(info, value) => Arg::erased(*info, &**value),
            Given::Bound(info, index) => match bound.get(*index) {
                Some(record) => Arg::erased(*info, &**record),
                None => Arg::pending(*info),
            },
        }
    }
}

impl Can {
    fn arguments<'a>(&'a self, bound: &'a [Record]) -> Args<'a> {
        Args::new(self.arguments.iter().map(|given| given.resolve(bound)))
    }

    fn question<'a>(&'a self, arguments: &'a Args<'a>) -> Question<'a> {
        Question {
            policy: self.policy,
            // The route reports the refusal itself.
            ..Question::new(&self.action, arguments)
        }
    }

    pub fn verify(&self, rulebook: &Rulebook) -> Result<(), Refusal> {
        rulebook.verify(self.question(&self.arguments(&[])))
    }

    /// The indices of the `Model` arguments that it asks about.
    pub fn records(&self) -> impl Iterator<Item = usize> {
        self.arguments
            .iter()
            .filter_map(|argument| match argument.0 {
                Given::Bound(_, index) => Some(index),
                _ => None,
            })
    }

    /// Whether only an ability answers to its name, and no action has that name.
    pub fn may_be_misspelt(&self, rulebook: &Rulebook) -> bool {
        rulebook.is_for_the_ability(self.question(&self.arguments(&[])))
            && !is_known_action(&self.action)
    }

    /// Whether a policy's method answers that is about the type alone.
    pub fn loses_its_record(&self, rulebook: &Rulebook) -> bool {
        matches!(self.arguments.first(), Some(CanArgument(Given::Bound(..))))
            && rulebook.drops_the_first_argument(self.question(&self.arguments(&[])))
    }

    pub fn hears_guests(&self, rulebook: &Rulebook) -> Result<bool, Refusal> {
        rulebook.hears_guests(self.question(&self.arguments(&[])))
    }

    pub fn admit_guest(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        if ctx.principal().is_some() {
            return Ok(());
        }
        let heard = self.hears_guests(&ctx.state.rulebook)?;
        ctx.require(heard && ctx.is_public())
    }

    pub async fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Stop> {
        if let (Some(trial), Some(_)) = (&ctx.state.trial, self.records().next()) {
            trial.assumed.set(true);
            return Ok(());
        }
        let bound: SmallVec<[Record; 2]> = ctx.state.bound.borrow().iter().cloned().collect();
        let arguments = self.arguments(&bound);
        // A question about a record must never quietly become one about its type.
        if arguments.iter().any(|argument| argument.is_pending()) {
            return Err(Rejection::internal("a `Model` argument was not loaded").into());
        }
        let question = self.question(&arguments);
        let surroundings = match type_within_a_parent(question, ctx) {
            Some(kind) => Some(Box::pin(ctx.surroundings_of(kind)).await?),
            None => None,
        };
        let asking = Asking {
            surroundings: surroundings.as_deref(),
            ..ctx.asking()
        };
        let verdict = asking.ask(question).await;
        if verdict.is_allowed() {
            return Ok(());
        }
        let listening = is_heard(ctx.state.rulebook.listener());
        let detail = listening.then(|| verdict.to_string());
        let refused = match verdict.outcome {
            Ok(plain) if plain.message().is_none() && plain.status().is_none() => {
                ctx.require(false)
            }
            outcome => (outcome.and_then(crate::Decision::into_result))
                .map(drop)
                .map_err(Rejection),
        };
        refused.map_err(|rejection| Stop { rejection, detail })
    }
}

/// The type, if the ability is asked about one whose rules may be for one tenant. A trial's tenant is
/// made up, and so must not count.
fn type_within_a_parent(question: Question<'_>, ctx: &ExecutionContext<'_>) -> Option<TypeInfo> {
    let kind = question.arguments.first().filter(|it| it.is_type())?.info;
    containments(kind.id).next()?;
    (ctx.state.trial.is_none() && ctx.state.rulebook.is_for_the_ability(question)).then_some(kind)
}

impl fmt::Display for Can {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.question(&self.arguments(&[])).fmt(f)
    }
}
