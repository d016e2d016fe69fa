use std::fmt;
use std::sync::Arc;

use super::course::Asked;
use super::{Args, Arguments, Asker, Asking, Granted, Guest, Member, Question, Rulebook};
use crate::ability::ActionName;
use crate::containment::Surroundings;
use crate::decision::{Decision, Explanation, Refusal, Stakes};
use crate::principal::downcast;
use crate::{Ability, Principal};

/// The one place to ask what a user may do.
///
/// It tries the `before` hooks; then the policy's method, or else the named gate, or else the
/// user's [`Ability`]; then the `after` hooks, which only fill in a missing answer; and then it
/// refuses. An `Err` from a method that returns `bool` means that no decision could be made.
///
/// In a handler it is an extractor, for the request's user. Elsewhere, take it from
/// [`Guards::gate`](crate::Guards::gate) or [`GuardsBuilder::build_gate`](crate::GuardsBuilder::build_gate).
/// It is cheap to clone, and its futures are `Send`.
///
/// ```standalone_crate
/// use nestguard::prelude::*;
///
/// #[derive(Principal)]
/// struct User {
///     id: u64,
/// }
///
/// struct Post {
///     author: u64,
/// }
///
/// # actix_web::rt::System::new().block_on(async {
/// let gate = Guards::builder()
///     .define("pin", |user: &User, post: &Post| user.id == post.author)
///     .build_gate()?;
///
/// let post = Post { author: 7 };
/// assert!(gate.for_user(User { id: 7 }).allows("pin", &post).await?);
/// assert!(gate.for_user(User { id: 8 }).authorize("pin", &post).await.is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[derive(Clone)]
pub struct Gate {
    rulebook: Arc<Rulebook>,
    asker: Arc<dyn Asker>,
    /// For the gate of a request.
    surroundings: Option<Arc<Surroundings>>,
}

impl Gate {
    pub(crate) fn new(rulebook: Arc<Rulebook>, asker: Arc<dyn Asker>) -> Self {
        Self {
            rulebook,
            asker,
            surroundings: None,
        }
    }

    pub(crate) fn within(self, surroundings: Arc<Surroundings>) -> Self {
        Self {
            surroundings: Some(surroundings),
            ..self
        }
    }

    fn asking_for(&self, asker: Arc<dyn Asker>) -> Self {
        Self {
            asker,
            rulebook: Arc::clone(&self.rulebook),
            surroundings: self.surroundings.clone(),
        }
    }

    #[inline] // With the others in this folder, it saves 70 instructions in a question.
    pub(crate) fn asking(&self) -> Asking<'_> {
        Asking {
            surroundings: self.surroundings.as_deref(),
            ..Asking::new(&self.rulebook, &*self.asker)
        }
    }

    /// The same gate, asking for another user.
    #[must_use]
    pub fn for_user(&self, user: impl Principal) -> Self {
        self.asking_for(Arc::new(Member::new(user)))
    }

    /// The same gate, asking for a guest.
    #[must_use]
    pub fn for_guest(&self) -> Self {
        self.asking_for(Arc::new(Guest::default()))
    }

    /// The user for whom the gate asks; `None` is a guest. The wrong type is a failure.
    pub fn user<U: Principal>(&self) -> Result<Option<&U>, Refusal> {
        self.asker.user().map(downcast).transpose()
    }

    /// The user's ability, built on first use.
    pub async fn ability(&self) -> Result<&Ability, Refusal> {
        self.asking().ability().await
    }

    /// The whole decision, with its message and status.
    pub fn inspect<'a>(
        &'a self,
        action: impl ActionName + Send + Sync + 'a,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<Decision, Refusal>> + Send + 'a {
        let arguments = arguments.erase();
        async move {
            let question = Question::new(action.action_name(), &arguments);
            self.asking().ask(question).await.outcome
        }
    }

    /// Whether the answer is yes.
    pub fn allows<'a>(
        &'a self,
        action: impl ActionName + Send + Sync + 'a,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<bool, Refusal>> + Send + 'a {
        let arguments = arguments.erase();
        async move {
            let verdict = match self
                .asking()
                .begin(Question::new(action.action_name(), &arguments))
            {
                Asked::Now(verdict) => verdict,
                Asked::Later(future) => future.await,
            };
            Ok(verdict.outcome?.is_allowed())
        }
    }

    /// Whether the answer is no.
    pub fn denies<'a>(
        &'a self,
        action: impl ActionName + Send + Sync + 'a,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<bool, Refusal>> + Send + 'a {
        let allows = self.allows(action, arguments);
        async move { Ok(!allows.await?) }
    }

    /// Goes on only if the answer is yes. In a handler, `?` makes the refusal the response.
    pub fn authorize<'a>(
        &'a self,
        action: impl ActionName + Send + Sync + 'a,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<Granted, Refusal>> + Send + 'a {
        let arguments = arguments.erase();
        async move {
            let question = Question {
                stakes: Stakes::Enforced,
                ..Question::new(action.action_name(), &arguments)
            };
            self.asking().ask(question).await.enforce()
        }
    }

    /// Whether all of the actions are allowed. It stops at the first no. An empty list is no.
    pub fn check<'a>(
        &'a self,
        actions: impl IntoIterator<Item: ActionName + Send + Sync, IntoIter: Send + 'a>,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<bool, Refusal>> + Send + 'a {
        let found = self.find(false, actions.into_iter(), arguments.erase());
        async move { Ok(found.await? == Some(false)) }
    }

    /// Whether any of the actions is allowed. It stops at the first yes.
    pub fn any<'a>(
        &'a self,
        actions: impl IntoIterator<Item: ActionName + Send + Sync, IntoIter: Send + 'a>,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<bool, Refusal>> + Send + 'a {
        let found = self.find(true, actions.into_iter(), arguments.erase());
        async move { Ok(found.await? == Some(true)) }
    }

    /// Whether none of the actions is allowed. It stops at the first yes.
    pub fn none<'a>(
        &'a self,
        actions: impl IntoIterator<Item: ActionName + Send + Sync, IntoIter: Send + 'a>,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<bool, Refusal>> + Send + 'a {
        let any = self.any(actions, arguments);
        async move { Ok(!any.await?) }
    }

    /// Asks, and tells which hook, policy method, gate or rule decided.
    pub fn explain<'a>(
        &'a self,
        action: impl ActionName + Send + Sync + 'a,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Explanation> + Send + 'a {
        let arguments = arguments.erase();
        async move {
            let question = Question::new(action.action_name(), &arguments);
            let verdict = self.asking().ask(question).await;
            self.asking().explain(&question, &verdict)
        }
    }

    /// Whether some action gets the answer `wanted`; `None` if there is none to ask about.
    async fn find(
        &self,
        wanted: bool,
        actions: impl Iterator<Item: ActionName>,
        arguments: Args<'_>,
    ) -> Result<Option<bool>, Refusal> {
        let mut found = None;
        for action in actions {
            if is_allowed(self.asking(), action.action_name(), &arguments).await? == wanted {
                return Ok(Some(true));
            }
            found = Some(false);
        }
        Ok(found)
    }
}

impl fmt::Debug for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gate").finish_non_exhaustive()
    }
}

pub(super) async fn is_allowed(
    asking: Asking<'_>,
    action: &str,
    arguments: &Args<'_>,
) -> Result<bool, Refusal> {
    let verdict = asking.ask(Question::new(action, arguments)).await;
    Ok(verdict.outcome?.is_allowed())
}
