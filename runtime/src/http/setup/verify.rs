//! The mistakes that show at start-up: rules that this set-up could never satisfy.

use crate::http::check::Plan;
use crate::http::check::rule::Rule;
use crate::http::middleware::Config;
use crate::http::request::NO_AUTHENTICATOR;
use crate::metadata::Target;

pub(super) fn globals(config: &Config) -> impl Iterator<Item = String> {
    let problems = config
        .globals
        .0
        .iter()
        .filter_map(|it| rule(it, false, config));
    problems.map(|problem| format!("global {problem}"))
}

pub(super) fn handler(handler: Target, config: &Config) -> Vec<String> {
    let plan = Plan::of(handler);
    let (file, line) = (handler.file(), handler.line());
    let rules = plan.listed();
    let problems = rules.filter_map(|it| rule(it, plan.public, config));
    problems
        .map(|problem| format!("{handler} ({file}:{line}), {problem}"))
        .collect()
}

fn rule(rule: &Rule, public: bool, config: &Config) -> Option<String> {
    let problem = match rule {
        Rule::Guard(_) | Rule::Model(_) => None,
        _ if !public && config.authenticator.is_none() => Some(NO_AUTHENTICATOR.to_owned()),
        Rule::Policy(_) if !config.rulebook.has_abilities() => {
            Some("there is no ability to check; add `.abilities(..)`".to_owned())
        }
        Rule::Panel(panel) => config
            .user()
            .filter(|user| *user != panel.user())
            .map(|user| {
                format!(
                    "the panel admits a `{}`, but the user is a `{user}`",
                    panel.user()
                )
            }),
        Rule::Can(can) => can.verify(&config.rulebook).err().map(|it| it.to_string()),
        _ => None,
    };
    problem.map(|problem| format!("`{rule}`: {problem}"))
}
