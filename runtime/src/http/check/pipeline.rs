//! Runs a route's checks in order, and stops at the first refusal.

use std::fmt;

use actix_web::HttpRequest;

use super::plan::Plan;
use super::rule::{Rule, Stop};
use crate::decision::{Decider, Explanation, Stakes, publish, would_publish};
use crate::http::request::{ExecutionContext, RequestState, Trial};
use crate::http::{LocalFuture, Rejection};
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

type Rules<'a> = [&'a [Rule]; 2];
type Rest<'a> = LocalFuture<'a, Result<(), Rejection>>;

impl<'a> Pipeline<'a> {
    pub fn run(&self) -> impl Future<Output = Result<(), Rejection>> {
        self.run_admitting(self.plan.public)
    }

    /// Where `guests` may enter, bad credentials make one.
    pub async fn run_admitting(&self, guests: bool) -> Result<(), Rejection> {
        self.state.authenticate(self.request).await;
        match self.start(guests)? {
            Some(rest) => rest.await,
            None => Ok(()),
        }
    }

    /// Once authentication is over, runs the rules that cannot wait, which is most often all. The
    /// others are left to a future.
    #[inline] // With the others in this file, it saves 42 instructions in a request.
    pub fn start(&self, guests: bool) -> Result<Option<Rest<'a>>, Rejection> {
        let mut rules = [self.globals, &self.plan.rules];
        // Those that the user meets by who they are need no context, which saves about 200 instructions.
        let has_met_all = self.state.user_is(|user| {
            rules.iter_mut().all(|rules| {
                while let [first, rest @ ..] = rules
                    && first.is_met_by(user)
                {
                    *rules = rest;
                }
                rules.is_empty()
            })
        });
        if has_met_all && !self.is_heard() {
            return Ok(None);
        }
        self.start_with(guests, rules)
    }

    fn start_with(
        &self,
        guests: bool,
        mut rules: Rules<'a>,
    ) -> Result<Option<Rest<'a>>, Rejection> {
        let asker = self
            .state
            .admit(guests)
            .map_err(|it| self.refuse(None, None, it.into()))?;
        let ctx = ExecutionContext::new(self.request, self.state, self.plan.destination(), asker);
        let waiting = self.advance(&ctx, &mut rules)?;
        Ok(waiting.map(|rule| Box::pin(self.finish(ctx, rule, rules)) as _))
    }

    fn is_heard(&self) -> bool {
        would_publish(true, Stakes::Enforced, self.state.rulebook.listener())
    }

    async fn finish(
        self,
        ctx: ExecutionContext<'a>,
        first: &'a Rule,
        mut rules: Rules<'a>,
    ) -> Result<(), Rejection> {
        let mut waiting = Some(first);
        while let Some(rule) = waiting {
            let result = rule.check(&ctx).await;
            // User code ran, and may have taken a mistake for a guest.
            let result = self.state.take_fault().map_err(Stop::from).and(result);
            let culprit = ctx.culprit.take();
            let is_excused = self.state.trial.as_ref().is_some_and(Trial::excuses);
            if let (Err(stop), false) = (result, is_excused) {
                let culprit = culprit.and_then(|index| self.plan.rules.get(index));
                return Err(self.refuse(ctx.principal(), culprit.or(Some(rule)), stop));
            }
            waiting = self.advance(&ctx, &mut rules)?;
        }
        Ok(())
    }

    /// Runs rules up to the first that may have to wait, and leaves the rest in `remaining`. With
    /// none left, the request has passed.
    #[inline]
    fn advance(
        &self,
        ctx: &ExecutionContext<'_>,
        remaining: &mut Rules<'a>,
    ) -> Result<Option<&'a Rule>, Rejection> {
        for rules in remaining {
            while let Some(rule) = rules.split_off_first() {
                if rule.movable().is_some_and(|kind| ctx.has_passed(kind)) {
                    continue;
                }
                match rule.check_at_once(ctx) {
                    Some(Ok(())) => {}
                    Some(Err(rejection)) => {
                        return Err(self.refuse(ctx.principal(), Some(rule), rejection.into()));
                    }
                    None => return Ok(Some(rule)),
                }
            }
        }
        if self.is_heard() {
            let passed = Passed(*self, &ctx.chosen.borrow());
            self.report(true, ctx.principal(), Decider::Route, &passed);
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
