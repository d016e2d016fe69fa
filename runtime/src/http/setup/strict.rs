//! What can be meant, but is most often a slip.

use crate::http::check::Plan;
use crate::http::check::rule::{NO_SCOPES, Rule};
use crate::http::middleware::Config;
use crate::http::request::Movable;
use crate::principal::Holding;

pub(super) fn slips(plan: &Plan, config: &Config) -> Vec<String> {
    let silent = (!plan.is_deliberate()).then(|| {
        "nothing says who may enter; add a rule, `#[public]`, or `#[guarded]` for anybody who is \
         signed in"
            .to_owned()
    });
    let open = plan.is_public_against_its_word().then(|| {
        "`#[guarded]` does not undo `#[public]`, so guests enter; remove one, or mark only the \
         handlers that are for guests `#[public]`"
            .to_owned()
    });
    // The route's pattern is not known here. A parameter that no rule names may have a fallback.
    let is_named = |name: &str| {
        plan.leaves()
            .any(|it| matches!(it, Rule::Tenant(it) if it.param == Some(name)))
    };
    let unchecked = plan.unchecked(&is_named).map(|binding| {
        let name = binding.source.name;
        format!(
            "no rule is about `{binding}`, so anybody who enters gets any record; name `{name}` in \
             a `#[can]`, make it `Within` a tenant that the route checks, or add `#[unchecked({name})]`"
        )
    });
    let unbound = plan.unbound().map(|name| {
        format!(
            "no rule can be about `{name}`, whose `Model` is inside another type; ask the `Gate` in \
             the handler, and add `#[unchecked({name})]`"
        )
    });
    let of_rules = plan
        .leaves()
        .filter_map(|it| Some(format!("`{it}`: {}", rule(it, config)?)));
    silent
        .into_iter()
        .chain(open)
        .chain(unchecked)
        .chain(unbound)
        .chain(of_rules)
        .collect()
}

fn rule(rule: &Rule, config: &Config) -> Option<&'static str> {
    if let Rule::Can(can) = rule {
        if can.loses_its_record(&config.rulebook) {
            return Some("that method takes no record, so none is checked; name the type instead");
        }
        return can.may_be_misspelt(&config.rulebook).then_some(
            "no policy method, gate or action has this name, so `Manage` would allow it; correct \
             it, or give it to a variant of an enum with `#[derive(ActionName)]`",
        );
    }
    let user = config.authenticator.as_ref()?.user();
    let could_hold = |holding| move |name: &str| (user.could_hold)(holding, name);
    match rule {
        Rule::Roles(roles) if !roles.names().any(could_hold(Holding::Roles)) => Some(
            "no user can have such a role; correct its name, or mark a field that can hold it \
             `#[principal(roles)]`",
        ),
        Rule::Permissions(need) if !need.is_met_with(&could_hold(Holding::Permissions)) => Some(
            "no user can have those permissions; give them to a role, or mark a field \
             `#[principal(permissions)]`",
        ),
        Rule::Scopes(_) if !user.could_have_scopes => Some(NO_SCOPES),
        Rule::Tenant(_) if !user.could_join => {
            Some("the user type has no memberships; give it a field `#[principal(memberships)]`")
        }
        _ => None,
    }
}

/// Each `any_of` that has a guard for a kind of rule which the handler lacks.
pub(super) fn open_choices(plan: &Plan, config: &Config) -> Vec<String> {
    let kinds = [
        (Movable::Roles, "RolesGuard", "roles"),
        (
            Movable::Permissions,
            "PermissionsGuard",
            "require_permissions",
        ),
        (Movable::Policies, "PoliciesGuard", "check_policies"),
    ];
    // A public handler may well admit everybody, whatever is global.
    let globals = config.globals.0.iter().filter(|_| !plan.public);
    let mut slips = Vec::new();
    for rule in globals.chain(&plan.rules) {
        for (kind, guard, attribute) in kinds {
            if matches!(rule, Rule::Guard(it) if it.relies_on & kind as u8 != 0)
                && plan.rules.iter().all(|it| it.movable() != Some(kind))
            {
                slips.push(format!(
                    "`{rule}` admits everybody, since `{guard}` passes where there is no \
                     `#[{attribute}]`; for one of several rules, use `#[any_rule(..)]`"
                ));
            }
        }
    }
    slips
}
