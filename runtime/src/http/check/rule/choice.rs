//! `#[any_rule]`: one of several branches, each of rules that must all hold.

use std::fmt;

use actix_web::http::StatusCode;

use super::{Binding, Stop};
use crate::decision::{Stakes, would_publish};
use crate::http::{ExecutionContext, Rejection};

/// What a branch is made of. A choice is such a rule itself.
pub(crate) trait Branching: fmt::Display {
    fn needs_a_record(&self) -> bool;

    /// Whether it can be refused with no record at hand.
    fn foresee(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection>;

    async fn check_with(
        &self,
        ctx: &ExecutionContext<'_>,
        bindings: &[Binding],
    ) -> Result<(), Stop>;
}

#[derive(Clone)]
pub(crate) struct Choice<R>(pub Vec<Vec<R>>);

impl<R: Branching> Choice<R> {
    /// Tries the branches as written. The handler's records are loaded when one first needs them.
    pub async fn check(
        &self,
        ctx: &ExecutionContext<'_>,
        bindings: &[Binding],
    ) -> Result<(), Stop> {
        let assumed = ctx.state.trial.as_ref().map(|trial| &trial.assumed);
        let before = assumed.is_some_and(|it| it.replace(false));
        let (mut refusals, mut may_pass) = (Vec::new(), false);
        for branch in &self.0 {
            let result = pass(branch, ctx, bindings).await;
            // In a trial, a later branch may pass with nothing assumed.
            let is_assumed = assumed.is_some_and(|it| it.replace(false));
            match result {
                Ok(()) if is_assumed => may_pass = true,
                Ok(()) => {
                    assumed.inspect(|it| it.set(before));
                    if would_publish(true, Stakes::Enforced, ctx.state.rulebook.listener()) {
                        ctx.chosen.borrow_mut().push(All(branch).to_string());
                    }
                    return Ok(());
                }
                Err(Ended::Request(stop)) => return Err(stop),
                Err(Ended::Branch(rule, stop)) => refusals.push((rule, stop)),
            }
        }
        if may_pass {
            assumed.inspect(|it| it.set(true));
            return Ok(());
        }
        Err(answer(refusals))
    }
}

enum Ended<'a, R> {
    Branch(&'a R, Stop),
    /// A check could not be made, or the handler's record is missing.
    Request(Stop),
}

async fn pass<'a, R: Branching>(
    branch: &'a [R],
    ctx: &ExecutionContext<'_>,
    bindings: &[Binding],
) -> Result<(), Ended<'a, R>> {
    let ended = |rule, stop: Stop| {
        if stop.rejection.is_failure() {
            Ended::Request(stop)
        } else {
            Ended::Branch(rule, stop)
        }
    };
    for rule in branch {
        rule.foresee(ctx).map_err(|it| ended(rule, it.into()))?;
    }
    for rule in branch {
        if rule.needs_a_record() {
            for binding in bindings {
                binding.load(ctx).await.map_err(Ended::Request)?;
            }
        }
        rule.check_with(ctx, bindings)
            .await
            .map_err(|it| ended(rule, it))?;
    }
    Ok(())
}

/// A branch that hides the record decides, or another's 403 would show that it exists. Next comes
/// one with something to say.
fn answer<R: fmt::Display>(refusals: Vec<(&R, Stop)>) -> Stop {
    let reasons = refusals.iter().map(|(rule, stop)| match &stop.detail {
        Some(detail) => format!("no by {rule} ({detail})"),
        None => format!("no by {rule}"),
    });
    let detail = Some(reasons.collect::<Vec<_>>().join("; "));
    let rejections = refusals.into_iter().map(|(_, stop)| stop.rejection);
    let rejection = rejections.min_by_key(|it| {
        (
            it.status() != StatusCode::NOT_FOUND,
            it.is_bare_no() && it.0.reply().is_none(),
        )
    });
    Stop {
        rejection: rejection.unwrap_or_else(Rejection::forbidden_resource),
        detail,
    }
}

struct All<'a, R>(&'a [R]);

impl<R: fmt::Display> fmt::Display for All<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules: Vec<_> = self.0.iter().map(R::to_string).collect();
        write!(f, "({})", rules.join(" and "))
    }
}

impl<R: fmt::Display> fmt::Display for Choice<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let branches: Vec<_> = self.0.iter().map(|it| All(it).to_string()).collect();
        f.write_str(&branches.join(" or "))
    }
}
