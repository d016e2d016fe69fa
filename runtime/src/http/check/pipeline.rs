//! Runs a route's checks in order, and stops at the first refusal.

use std::fmt;

use actix_web::HttpRequest;

use super::plan::Plan;
use super::rule::{Checking, Rule, Stop, Waiting};
use crate::decision::{Decider, Explanation, Stakes, publish, would_publish};
use crate::http::Rejection;
use crate::http::request::{ExecutionContext, RequestState, Trial};
use crate::listed::Listed;
use crate::principal::Principal;

/// The guards that every enrolled handler runs before its own rules.
#[derive(Default)]
pub(crate) struct Globals(pub Vec<Rule>);

/// One run of the checks.
#[derive(Clone, Copy)]
pub(crate) struct Pipeline<'a> {
    pub request: &'a HttpRequest,
    pub state: &'a RequestState,
    pub globals: &'a [Rule],
    pub plan: &'a Plan,
}

impl Pipeline<'_> {
    pub fn run(&self) -> impl Future<Output = Result<(), Rejection>> {
        self.run_admitting(self.plan.public)
    }

    /// Where `guests` may enter, bad credentials make one.
    pub async fn run_admitting(&self, guests: bool) -> Result<(), Rejection> {
        let identity = self.state.identity(self.request).await;
        let admitted = identity.admit(guests);
        let asker = admitted.map_err(|rejection| self.refuse(None, None, rejection.into()))?;
        let ctx = ExecutionContext::new(self.request, self.state, self.plan.destination(), asker);

        let mut rules = [self.globals, &self.plan.rules];
        while let Some((rule, future)) = self.advance(&ctx, &mut rules)? {
            let result = future.await;
            // User code ran, and may have taken a mistake for a guest.
            let result = self.state.take_fault().map_err(Stop::from).and(result);
            let culprit = ctx.culprit.take();
            let is_excused = self.state.trial.as_ref().is_some_and(Trial::excuses);
            if let (Err(stop), false) = (result, is_excused) {
                let culprit = culprit.and_then(|index| self.plan.rules.get(index));
                return Err(self.refuse(ctx.principal(), culprit.or(Some(rule)), stop));
            }
        }

        if would_publish(true, Stakes::Enforced, self.state.rulebook.listener()) {
            self.report(
                true,
                ctx.principal(),
                Decider::Route,
                &Passed(*self, &ctx.chosen.borrow()),
            );
        }
        Ok(())
    }

    /// Runs rules up to the first that has to be awaited, and leaves the rest in `remaining`.
    #[inline]
    fn advance<'c>(
        &self,
        ctx: &'c ExecutionContext<'_>,
        remaining: &mut [&'c [Rule]; 2],
    ) -> Result<Option<(&'c Rule, Waiting<'c>)>, Rejection> {
        for rules in remaining {
            while let Some(rule) = rules.split_off_first() {
                if rule.movable().is_some_and(|kind| ctx.has_passed(kind)) {
                    continue;
                }
                match rule.check(ctx) {
                    Checking::Now(Ok(())) => {}
                    Checking::Now(Err(rejection)) => {
                        return Err(self.refuse(ctx.principal(), Some(rule), rejection.into()));
                    }
                    Checking::Later(future) => return Ok(Some((rule, future))),
                }
            }
        }
        Ok(None)
    }

    /// With no rule, it was the authenticator that refused.
    #[cold]
    fn refuse(self, user: Option<&dyn Principal>, rule: Option<&Rule>, stop: Stop) -> Rejection {
        let decider = rule.map_or(Decider::Authentication, Rule::decider);
        let reason = Refused {
            rule,
            stop: &stop,
            guest: user.is_none(),
        };
        self.report(false, user, decider, &reason);
        let refusal = stop.rejection.0.by(decider);
        if refusal.cause().is_none() {
            return Rejection(refusal);
        }
        let check: &dyn fmt::Display = rule.map_or(&"authentication", |rule| rule);
        let cause = format!("{self}, `{check}`: {}", refusal.take_over());
        Rejection(refusal.caused_by(cause).due())
    }

    pub fn report(
        self,
        allowed: bool,
        user: Option<&dyn Principal>,
        decider: Decider,
        reason: &dyn fmt::Display,
    ) {
        publish(
            allowed,
            Stakes::Enforced,
            self.state.rulebook.listener(),
            || {
                Explanation::new(allowed, self, decider, reason)
                    .asked_by(user.and_then(Principal::audit_id))
            },
        );
    }
}

/// The route's pattern rather than the request's path, which may hold a secret.
impl fmt::Display for Pipeline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let request = self.request;
        let decoded = || {
            request
                .resource_map()
                .match_pattern(request.match_info().as_str())
        };
        let pattern = request.match_pattern().or_else(decoded);
        let route = pattern.as_deref().unwrap_or("<no route>");
        write!(f, "{} {route} ({})", request.method(), self.plan)
    }
}

struct Refused<'a> {
    rule: Option<&'a Rule>,
    stop: &'a Stop,
    guest: bool,
}

impl fmt::Display for Refused<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rule {
            Some(rule) => rule.fmt(f)?,
            None => f.write_str("authentication: the credentials were not accepted")?,
        }
        let refusal = &self.stop.rejection.0;
        match (&self.stop.detail, refusal.message(), refusal.status()) {
            (Some(detail), ..) => write!(f, "; {detail}"),
            _ if refusal.cause().is_some() => write!(f, "; failed: {}", refusal.detail()),
            (_, Some(message), _) => write!(f, "; {message}"),
            (_, _, Some(401)) if self.guest && self.rule.is_some() => {
                f.write_str("; not signed in")
            }
            (_, _, Some(status)) => write!(f, "; status {status}"),
            _ => Ok(()),
        }
    }
}

/// With the branches that passed.
struct Passed<'a>(Pipeline<'a>, &'a [String]);

impl fmt::Display for Passed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Pipeline { globals, plan, .. } = self.0;
        let public = if plan.public { "public; " } else { "" };
        write!(
            f,
            "{public}passed [{}]",
            Listed(globals.iter().chain(plan.listed()))
        )?;
        self.1
            .iter()
            .try_for_each(|branch| write!(f, "; by {branch}"))
    }
}
