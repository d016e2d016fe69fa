//! What a route enforces, worked out without a request. The audit and OpenAPI both show this.

use std::any::TypeId;

use serde::Serialize;

use super::config::Config;
use super::plan::Plan;
use super::rule::Rule;
use super::{Guards, PermissionsGuard, PoliciesGuard, Require, RolesGuard};
use crate::metadata::Target;

/// What a route does with a request that has no credentials.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Guests {
    Admitted,
    /// A custom guard, a policy or an ability decides.
    Checked,
    Refused,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Summary {
    pub public: bool,
    pub guests: Guests,
    pub globals: Vec<String>,
    /// Those of each `Require` from the outside in, then the controller's and the handler's.
    pub rules: Vec<String>,
    /// The user needs one role of each list.
    pub roles: Vec<Vec<String>>,
    pub permissions: Vec<String>,
    /// The custom guards that meet guests on a route that is not public.
    pub custom_guards: Vec<TypeId>,
}

impl Summary {
    /// A plain route has the empty target as its handler.
    pub fn of(guards: Option<&Guards>, path: &str, requires: &[Require], handler: Target) -> Self {
        let config = guards.map(|guards| &*guards.0);
        let plan = Plan::of(handler);
        let exempt = handler.is_empty() && guards.is_some_and(|it| it.is_public_path(path));
        let globals = config.filter(|_| !exempt).map_or(&[][..], |it| &it.globals);
        let mut summary = Self {
            public: (plan.public || exempt) && requires.is_empty(),
            guests: Guests::Admitted,
            globals: globals.iter().map(Rule::to_string).collect(),
            rules: Vec::new(),
            roles: Vec::new(),
            permissions: Vec::new(),
            custom_guards: Vec::new(),
        };
        for rule in globals {
            summary.add(rule, plan.public, config);
        }
        for plan in requires.iter().map(|require| &*require.0).chain([&plan]) {
            let origin = if plan.handler.is_empty() {
                "Require "
            } else {
                ""
            };
            for rule in plan.listed() {
                summary.rules.push(format!("{origin}{rule}"));
                summary.add(rule, plan.public, config);
            }
        }
        summary
    }

    fn add(&mut self, rule: &Rule, public: bool, config: Option<&Config>) {
        let rulebook = config.filter(|_| public).map(|config| &config.rulebook);
        let guests = match rule {
            Rule::SignedIn if public => Guests::Admitted,
            Rule::Model(_) => Guests::Admitted,
            Rule::Guard(guard) if only_moves_a_rule(guard.id()) => Guests::Admitted,
            Rule::Guard(guard) => {
                self.custom_guards.extend((!public).then_some(guard.id()));
                Guests::Checked
            }
            Rule::Policy(_) if rulebook.is_some_and(|it| it.guests_have_abilities()) => {
                Guests::Checked
            }
            Rule::Can(can) if rulebook.is_some_and(|it| can.hears_guests(it).unwrap_or(false)) => {
                Guests::Checked
            }
            Rule::Roles(roles) => {
                self.roles.push(roles.0.clone());
                Guests::Refused
            }
            Rule::Permissions(need) => {
                self.permissions.push(need.to_string());
                Guests::Refused
            }
            _ => Guests::Refused,
        };
        self.guests = self.guests.max(guests);
    }
}

fn only_moves_a_rule(guard: TypeId) -> bool {
    let movers = [
        TypeId::of::<RolesGuard>(),
        TypeId::of::<PermissionsGuard>(),
        TypeId::of::<PoliciesGuard>(),
    ];
    movers.contains(&guard)
}

impl Guards {
    /// The enrolled handlers that this set-up is for: all, or those of `discover_in`.
    pub(crate) fn handlers(&self) -> &[Target] {
        &self.0.handlers
    }

    pub(crate) fn is_public_path(&self, path: &str) -> bool {
        self.0.public_paths.iter().any(|prefix| prefix.covers(path))
    }
}
