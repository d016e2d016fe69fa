//! A handler's effective rules, in the order in which they run. Worked out once.

use super::rule::{Binding, Can, Declared, PanelRule, PolicyRule, Rule, TenantRule, UsedGuard};
use super::{Public, RequiredPermissions, RequiredRoles};
use crate::metadata::{Reflector, Target};

pub(crate) struct Plan {
    pub handler: Target,
    pub public: bool,
    pub rules: Vec<Rule>,
}

/// The plan of a plain route: the global guards alone.
pub(super) static PLAIN: Plan = Plan::alone(Vec::new());

impl Plan {
    /// Rules that belong to no handler.
    pub const fn alone(rules: Vec<Rule>) -> Self {
        Self {
            handler: Target::EMPTY,
            public: false,
            rules,
        }
    }

    pub fn of(handler: Target) -> Self {
        let reflector = Reflector::new();
        let controller = handler.controller();
        let marked_public = |target| reflector.get::<Public>(target).is_some();
        // A public handler drops its controller's rules, but not its guards.
        let inherited = if marked_public(handler) {
            Target::EMPTY
        } else {
            controller
        };
        let ruling = [inherited, handler];

        let roles = reflector.get_all_and_override::<RequiredRoles>([handler, inherited]);
        let permissions = reflector.get_all::<RequiredPermissions>(ruling);
        let of_members: Vec<_> = (declared::<PanelRule>(ruling).map(Rule::Panel))
            .chain(roles.into_iter().flat_map(RequiredRoles::rules))
            .chain((permissions.into_iter().flatten()).flat_map(RequiredPermissions::rules))
            .chain(declared::<TenantRule>(ruling).map(Rule::Tenant))
            .collect();
        let public = of_members.is_empty() && ruling.into_iter().any(marked_public);

        let guards = declared::<UsedGuard>([controller, handler]).map(|used| used.0);
        let in_order = (guards.chain(of_members))
            .chain(declared::<PolicyRule>(ruling).map(Rule::Policy))
            .chain(declared::<Can>(ruling).map(Rule::MayAsk))
            .chain(declared::<Binding>([Target::EMPTY, handler]).map(Rule::Model))
            .chain(declared::<Can>(ruling).map(Rule::Can))
            .collect();
        Self {
            handler,
            public,
            rules: in_order,
        }
    }

    /// The rules as a person wrote them.
    pub fn listed(&self) -> impl Iterator<Item = &Rule> + Clone {
        let rules = self.rules.iter();
        rules.filter(|rule| !matches!(rule, Rule::MayAsk(_)))
    }
}

fn declared<T: Clone + 'static>(targets: [Target; 2]) -> impl Iterator<Item = T> {
    let lists = Reflector::new().get_all::<Declared<T>>(targets);
    let lists = lists.into_iter().flatten();
    lists.flat_map(|list| list.0.iter().cloned())
}
