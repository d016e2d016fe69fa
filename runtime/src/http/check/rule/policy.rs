use std::fmt;
use std::sync::Arc;

use super::Stop;
use crate::ability::{Ability, watching};
use crate::http::{ExecutionContext, Inject, Rejection};

/// A check on the user's [`Ability`], for `#[check_policies]`. Any `Fn(&Ability) -> bool` is one.
///
/// ```
/// use nestguard::prelude::*;
///
/// struct ReadAll;
///
/// impl PolicyHandler for ReadAll {
///     fn handle(&self, ability: &Ability) -> bool {
///         ability.can(Action::Read, All)
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a policy handler",
    label = "expected a policy handler",
    note = "implement `PolicyHandler` for it, or write a closure such as `|ability| ability.can(..)`"
)]
pub trait PolicyHandler: 'static {
    /// Whether the ability passes.
    fn handle(&self, ability: &Ability) -> bool;
}

#[diagnostic::do_not_recommend]
impl<F: Fn(&Ability) -> bool + 'static> PolicyHandler for F {
    fn handle(&self, ability: &Ability) -> bool {
        self(ability)
    }
}

/// A policy handler, or the place to find one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a policy handler",
    label = "expected a policy handler",
    note = "implement `PolicyHandler` for it, or write a closure such as `|ability| ability.can(..)`"
)]
pub trait HandlesPolicy: Send + Sync + 'static {
    fn handler<'a>(
        &'a self,
        ctx: &'a ExecutionContext<'_>,
    ) -> Result<&'a dyn PolicyHandler, Rejection>;
}

#[diagnostic::do_not_recommend]
impl<H: PolicyHandler + Send + Sync> HandlesPolicy for H {
    fn handler<'a>(
        &'a self,
        _: &'a ExecutionContext<'_>,
    ) -> Result<&'a dyn PolicyHandler, Rejection> {
        Ok(self)
    }
}

impl<H: PolicyHandler> HandlesPolicy for Inject<H> {
    fn handler<'a>(
        &'a self,
        ctx: &'a ExecutionContext<'_>,
    ) -> Result<&'a dyn PolicyHandler, Rejection> {
        Ok(ctx.data::<H>()?)
    }
}

#[derive(Clone)]
pub(crate) struct PolicyRule {
    pub name: String,
    pub source: Arc<dyn HandlesPolicy>,
}

impl PolicyRule {
    pub async fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Stop> {
        // An empty ability would pass a handler such as `|ability| ability.cannot(..)`.
        if !(ctx.is_public() && ctx.state.rulebook.guests_have_abilities()) {
            ctx.signed_in()?;
        }
        let handler = self.source.handler(ctx)?;
        let ability = ctx.ability().await?;
        let allowed = watching(|| handler.handle(ability)).map_err(Rejection)?;
        Ok(ctx.require(allowed)?)
    }
}

impl fmt::Display for PolicyRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
