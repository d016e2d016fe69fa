use std::any::TypeId;
use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use super::scopes::{both, sets_for};
use crate::http::check::Plan;
use crate::http::check::rule::Rule;
use crate::http::middleware::Config;
use crate::http::pattern::parameters;
use crate::http::{PermissionsGuard, PoliciesGuard, RolesGuard};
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
    pub scopes: Vec<String>,
    /// The sets of scopes of which a token needs one. It may be the empty set.
    pub scope_sets: Vec<BTreeSet<String>>,
    /// Each `#[any_rule]`.
    pub choices: Vec<String>,
    /// Why a rule cannot work at this path.
    pub mistakes: Vec<String>,
    /// The path parameter of each `Model`, and whether it is a whole number.
    pub models: Vec<(&'static str, bool)>,
    /// The custom guards that meet guests on a route that is not public.
    pub custom_guards: Vec<TypeId>,
}

impl Summary {
    /// A plain route has the empty target as its handler. `open` is whether `.open(..)` names it.
    pub fn of(
        config: Option<&Config>,
        path: &str,
        open: bool,
        requires: &[Arc<Plan>],
        handler: Target,
    ) -> Self {
        let plan = Plan::of(handler);
        let exempt = handler.is_empty() && config.is_some_and(|it| it.plain.is_public_path(path));
        let public = plan.public || exempt || (open && handler.is_empty());
        let mut summary = Self {
            public: public && requires.is_empty(),
            guests: Guests::Admitted,
            globals: Vec::new(),
            rules: Vec::new(),
            roles: Vec::new(),
            permissions: Vec::new(),
            scopes: Vec::new(),
            scope_sets: vec![BTreeSet::new()],
            choices: Vec::new(),
            mistakes: mistakes(&plan, path, config.is_some_and(|it| it.strict)),
            models: models(&plan, path),
            custom_guards: Vec::new(),
        };
        if let Some(Config { door, plain, .. }) = config {
            for rule in &door.guards {
                summary.globals.push(format!("before routing {rule}"));
                summary.add(rule, false, config);
            }
            let at_door = (door.deny_guests && !public).then_some(&Rule::NoGuests);
            for rule in at_door
                .into_iter()
                .chain(plain.globals.iter().filter(|_| !exempt))
            {
                summary.globals.push(rule.to_string());
                summary.add(rule, plan.public, config);
            }
        }
        for plan in requires.iter().map(Arc::as_ref).chain([&plan]) {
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
        match rule {
            Rule::Guard(guard) if !public && !only_moves_a_rule(guard.id()) => {
                self.custom_guards.push(guard.id());
            }
            Rule::Roles(roles) => self.roles.push(roles.0.clone()),
            Rule::Permissions(need) => self.permissions.push(need.to_string()),
            Rule::Scopes(scopes) => self.scopes.push(scopes.to_string()),
            Rule::AnyOf(choice, _) => self.choices.push(choice.to_string()),
            _ => {}
        }
        self.scope_sets = both(&self.scope_sets, &sets_for(rule));
        self.guests = self.guests.max(guests(rule, public, config));
    }
}

fn guests(rule: &Rule, public: bool, config: Option<&Config>) -> Guests {
    let rulebook = config.filter(|_| public).map(|config| &config.rulebook);
    match rule {
        Rule::SignedIn if public => Guests::Admitted,
        Rule::Model(_) => Guests::Admitted,
        Rule::Guard(guard) if only_moves_a_rule(guard.id()) => Guests::Admitted,
        Rule::Guard(_) => Guests::Checked,
        Rule::Policy(_) if rulebook.is_some_and(|it| it.guests_have_abilities()) => Guests::Checked,
        Rule::Can(can) if rulebook.is_some_and(|it| can.hears_guests(it).unwrap_or(false)) => {
            Guests::Checked
        }
        Rule::AnyOf(choice, _) => {
            let hardest = |all: &Vec<Rule>| all.iter().map(|it| guests(it, public, config)).max();
            choice
                .0
                .iter()
                .filter_map(hardest)
                .min()
                .unwrap_or(Guests::Refused)
        }
        _ => Guests::Refused,
    }
}

fn models(plan: &Plan, path: &str) -> Vec<(&'static str, bool)> {
    let has = |name: &str| parameters(path).contains(&name);
    plan.bindings()
        .map(|it| (it.source.param(has), (it.has_integer_key)()))
        .collect()
}

fn mistakes(plan: &Plan, path: &str, strict: bool) -> Vec<String> {
    let names = parameters(path);
    let has = |name: &str| names.contains(&name);
    let of_rules = plan.leaves().filter_map(|rule| {
        let name = match rule {
            Rule::Model(binding) => binding.param(has),
            Rule::Tenant(tenant) => Ok(tenant.param?),
            _ => return None,
        };
        match name {
            Ok(name) if names.iter().filter(|it| **it == name).count() == 1 => None,
            Ok(name) => Some(format!(
                "`{rule}` needs exactly one path parameter `{{{name}}}`; rename one side"
            )),
            Err(mistake) => Some(mistake),
        }
    });
    // `build` had to guess which parameter an argument with a fallback reads.
    let unchecked = plan.unchecked(&has).filter(|_| strict);
    let unchecked = unchecked
        .map(|it| format!("`{it}` is not the tenant that the route checks; add a rule about it"));
    of_rules.chain(unchecked).collect()
}

fn only_moves_a_rule(guard: TypeId) -> bool {
    let movers = [
        TypeId::of::<RolesGuard>(),
        TypeId::of::<PermissionsGuard>(),
        TypeId::of::<PoliciesGuard>(),
    ];
    movers.contains(&guard)
}
