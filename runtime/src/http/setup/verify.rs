//! The mistakes that show at start-up: rules that this set-up could never satisfy.

use super::strict;
use crate::containment::{containments, only_an_id, too_many_parents};
use crate::http::check::Plan;
use crate::http::check::rule::Rule;
use crate::http::middleware::Config;
use crate::http::request::NO_AUTHENTICATOR;
use crate::http::request::load::{CURRENT, Parent};
use crate::http::request::tenant::no_finder;
use crate::metadata::Target;

pub(super) fn door(config: &Config) -> Option<String> {
    let door = &config.door;
    if !door.deny_guests {
        return door.open.first().map(|open| {
            let (method, path) = (&open.method, &open.pattern);
            format!("`.open({method}, {path:?})` has nothing to open; add `.deny_guests()`")
        });
    }
    for guard in &config.plain.globals {
        tracing::warn!(
            target: "nestguard",
            guard = guard.to_string(),
            "a global guard cannot run before a plain handler, whose writes are therefore \
             withheld; unless it needs a handler's metadata, add it with `.before_routing(..)`",
        );
    }
    (config.authenticator.is_none()).then(|| format!("`.deny_guests()`: {NO_AUTHENTICATOR}"))
}

pub(super) fn globals(config: &Config) -> impl Iterator<Item = String> {
    let all = config.door.guards.iter().chain(&config.plain.globals);
    let problems = all.filter_map(|it| rule(it, false, config));
    problems.map(|problem| format!("global {problem}"))
}

pub(super) fn handler(handler: Target, config: &Config) -> Vec<String> {
    let plan = Plan::of(handler);
    let (file, line) = (handler.file(), handler.line());
    let place = format!("{handler} ({file}:{line})");
    let mut problems: Vec<_> = plan
        .leaves()
        .filter_map(|it| rule(it, plan.public, config))
        .collect();
    problems.extend(unheld_records(&plan));
    problems.extend(unheld_tenants(&plan));
    problems.extend(crossed_tenants(&plan));
    let open_choices = strict::open_choices(&plan, config);
    if config.strict {
        problems.extend(open_choices);
        problems.extend(strict::slips(&plan, config));
    } else {
        for slip in open_choices {
            tracing::warn!(target: "nestguard", handler = place, "{slip}");
        }
    }
    problems
        .iter()
        .map(|problem| format!("{place}, {problem}"))
        .collect()
}

fn unheld_records(plan: &Plan) -> impl Iterator<Item = String> {
    let all = plan.bindings().flat_map(|it| containments(it.model.id));
    all.filter_map(
        |it| match *Parent::holding(plan.handler, it.child, it.parent) {
            [_, _, ..] if it.child != it.parent => Some(too_many_parents(it.child, it.parent)),
            [only] if it.has_key && only.is_tenant() => Some(only_an_id(it.child, it.parent)),
            _ => None,
        },
    )
}

/// One who passes by a branch about a company could otherwise name any company's store.
fn unheld_tenants(plan: &Plan) -> Vec<String> {
    let choices = plan.rules.iter().filter(|it| matches!(it, Rule::AnyOf(..)));
    let mut problems = Vec::new();
    for rule in choices.flat_map(Rule::leaves) {
        let Rule::Tenant(tenant) = rule else { continue };
        let (kind, has) = (tenant.kind, |name: &str| Some(name) == tenant.param);
        if plan
            .bindings()
            .any(|it| it.model == kind && has(it.source.param(has)))
        {
            continue;
        }
        for parent in containments(kind.id).map(|it| it.parent) {
            let holders = Parent::holding(plan.handler, kind, parent);
            let own = tenant.param.unwrap_or(CURRENT);
            if holders
                .iter()
                .any(|it| parent != kind || it.source.name != own)
            {
                problems.push(format!(
                    "`{rule}`: nothing shows that this `{kind}` is within the route's `{parent}`; \
                     add a `Model<{kind}>` argument for it"
                ));
            }
        }
    }
    problems
}

/// An owner of the store in the path could otherwise act in any store of which they are a member.
fn crossed_tenants(plan: &Plan) -> Option<String> {
    let rules = || {
        plan.leaves().filter_map(|it| match it {
            Rule::Tenant(tenant) => Some(tenant),
            _ => None,
        })
    };
    rules().filter(|it| it.is_an_argument()).find_map(|argument| {
        let kind = argument.kind;
        let mut checks = rules().filter(|it| it.kind == kind && !it.is_an_argument());
        let first = checks.next()?;
        (first.param.is_some() && checks.all(|it| it.param.is_some())).then(|| {
            format!(
                "`{first}`: its `CurrentTenant<{kind}>` may be another `{kind}`; write `current` in \
                 a rule, or take the id from the path"
            )
        })
    })
}

fn rule(rule: &Rule, public: bool, config: &Config) -> Option<String> {
    let problem = match rule {
        Rule::Guard(_) | Rule::Model(_) => None,
        _ if !public && config.authenticator.is_none() => Some(NO_AUTHENTICATOR.to_owned()),
        Rule::Policy(_) if !config.rulebook.has_abilities() => {
            Some("there is no ability to check; add `.abilities(..)`".to_owned())
        }
        Rule::Tenant(_) => rule
            .current_tenant()
            .filter(|it| !config.tenants.has(*it))
            .map(no_finder),
        Rule::Panel(panel) => config
            .user()
            .filter(|user| *user != panel.user())
            .map(|user| {
                format!(
                    "the panel admits a `{}`, but the user is a `{user}`",
                    panel.user()
                )
            }),
        Rule::Can(can) => can.verify(&config.rulebook).err().map(|it| it.take_over()),
        _ => None,
    };
    problem.map(|problem| format!("`{rule}`: {problem}"))
}
