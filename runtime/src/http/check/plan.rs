//! A handler's effective rules, in the order in which they run. Worked out once.

use std::fmt;

use super::rule::{
    Binding, Can, PanelRule, PolicyRule, RequiredPermissions, RequiredRoles, Rule, TenantRule,
};
use crate::http::request::{Destination, EarlyRules, ExecutionContext, Movable};
use crate::http::{LocalFuture, Rejection};
use crate::metadata::{Metadata, Reflector, Target};

/// The metadata of `#[public]`. For the effective answer, ask [`ExecutionContext::is_public`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Public;

/// The metadata of `#[guarded]`.
pub(super) struct Guarded;

/// The index of a `Model` argument in `#[unchecked]`.
#[derive(Clone)]
pub(super) struct Unchecked(pub usize);

/// An argument such as `Option<Model<T>>`, which no rule can name and `#[unchecked]` does not.
#[derive(Clone)]
pub(super) struct Unbound(pub &'static str);

/// All rules of one type on a handler or a controller, as metadata.
pub(crate) struct Declared<T>(pub Vec<T>);

#[derive(Clone)]
pub(crate) struct UsedGuard(pub Rule);

pub(crate) struct Plan {
    pub handler: Target,
    /// Where rules that belong to no handler run, for the log.
    place: &'static str,
    pub public: bool,
    pub rules: Vec<Rule>,
}

/// The plan of a plain route: the global guards alone.
pub(crate) static PLAIN: Plan = Plan::alone("plain route", Vec::new());

impl Plan {
    /// Rules that belong to no handler.
    pub const fn alone(place: &'static str, rules: Vec<Rule>) -> Self {
        Self {
            handler: Target::EMPTY,
            place,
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
        let roles = roles.into_iter().flat_map(|required| &required.0);
        let permissions = reflector.get_all::<RequiredPermissions>(ruling);
        let permissions = permissions.into_iter().flatten().flat_map(|it| &it.0);
        let of_members: Vec<_> = (declared::<PanelRule>(ruling).map(Rule::Panel))
            .chain(roles.cloned().map(Rule::Roles))
            .chain(permissions.cloned().map(Rule::Permissions))
            .chain(declared(ruling).map(Rule::Scopes))
            .chain(declared::<TenantRule>(ruling).map(Rule::Tenant))
            .collect();
        let bindings: Vec<Binding> = declared([Target::EMPTY, handler]).collect();
        let numbered = bindings.iter().enumerate();
        let bindings: Vec<_> = numbered
            .map(|(index, it)| it.among(index, &bindings))
            .collect();
        let mut choices: Vec<_> = declared(ruling)
            .map(|it| Rule::AnyOf(it, bindings.clone()))
            .collect();
        // One who is refused with no record must not learn which exist.
        choices.sort_by_key(Rule::asks_about_a_record);
        let public = !of_members.iter().chain(&choices).any(Rule::is_for_members)
            && ruling.into_iter().any(marked_public);

        let leaves = of_members.iter().chain(&choices).flat_map(Rule::leaves);
        let mut tenants: Vec<_> = leaves.filter_map(Rule::current_tenant).collect();
        tenants.dedup();

        // A `#[can]` may hide its record, which an earlier 403 of a choice would give away.
        let can_hide = declared::<Can>(ruling).any(|it| it.records().next().is_some());
        let late = choices.extract_if(.., |it| can_hide && it.asks_about_a_record());
        let late: Vec<_> = late.collect();

        let guards = declared::<UsedGuard>([controller, handler]).map(|used| used.0);
        let in_order = (tenants
            .into_iter()
            .map(Rule::FindTenant)
            .chain(guards)
            .chain(of_members))
        .chain(declared::<PolicyRule>(ruling).map(Rule::Policy))
        .chain(declared::<Can>(ruling).map(Rule::MayAsk))
        .chain(choices)
        .chain(bindings.into_iter().map(Rule::Model))
        .chain(declared::<Can>(ruling).map(Rule::Can))
        .chain(late)
        .collect();
        Self {
            handler,
            place: "",
            public,
            rules: in_order,
        }
    }

    pub fn destination(&self) -> Destination<'_> {
        Destination {
            handler: self.handler,
            public: self.public,
            rules: self,
        }
    }

    /// Every rule that is no choice, those inside choices included.
    pub fn leaves(&self) -> impl Iterator<Item = &Rule> {
        self.listed().flat_map(Rule::leaves)
    }

    /// Whether somebody has said who may enter.
    pub fn is_deliberate(&self) -> bool {
        let targets = [self.handler, self.handler.controller()];
        self.public
            || Reflector::new()
                .get_all_and_override::<Guarded>(targets)
                .is_some()
            || self
                .rules
                .iter()
                .any(|rule| !matches!(rule, Rule::Model(_)))
    }

    /// Whether guests enter although the nearest word on it is `#[guarded]`.
    pub fn is_public_against_its_word(&self) -> bool {
        let says_public = Reflector::new().get::<Public>(self.handler).is_some();
        let is_guarded = |target| Reflector::new().get::<Guarded>(target).is_some();
        self.public
            && (is_guarded(self.handler) || (!says_public && is_guarded(self.handler.controller())))
    }

    pub fn is_said_to_be_unchecked(&self, binding: &Binding) -> bool {
        declared([Target::EMPTY, self.handler]).any(|Unchecked(index)| index == binding.index)
    }

    pub fn unbound(&self) -> impl Iterator<Item = &'static str> {
        declared([Target::EMPTY, self.handler]).map(|Unbound(name)| name)
    }

    /// The rules as a person wrote them.
    pub fn listed(&self) -> impl Iterator<Item = &Rule> + Clone {
        let rules = self.rules.iter();
        rules.filter(|rule| !matches!(rule, Rule::MayAsk(_) | Rule::FindTenant(_)))
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.handler.is_empty() {
            f.write_str(self.place)
        } else {
            self.handler.fmt(f)
        }
    }
}

impl EarlyRules for Plan {
    fn enforce<'a>(
        &'a self,
        kind: Movable,
        ctx: &'a ExecutionContext<'_>,
    ) -> LocalFuture<'a, Result<(), Rejection>> {
        Box::pin(async move {
            let rules = self.rules.iter().enumerate();
            for (index, rule) in rules.filter(|(_, rule)| rule.movable() == Some(kind)) {
                let result = rule.check(ctx).await.map_err(|stop| stop.rejection);
                result.inspect_err(|_| ctx.culprit.set(Some(index)))?;
            }
            Ok(())
        })
    }
}

/// The rules of one branch of a choice, in the order of a plan's.
pub(super) fn branch_of(branch: &Metadata) -> Vec<Rule> {
    fn each<T: Clone + 'static>(branch: &Metadata) -> impl Iterator<Item = T> {
        branch
            .get::<Declared<T>>()
            .into_iter()
            .flat_map(|it| it.0.clone())
    }
    let roles = branch
        .get::<RequiredRoles>()
        .into_iter()
        .flat_map(|it| it.0.clone());
    let needs = branch
        .get::<RequiredPermissions>()
        .into_iter()
        .flat_map(|it| it.0.clone());
    let mut all: Vec<_> = (each(branch).map(Rule::Panel))
        .chain(roles.map(Rule::Roles))
        .chain(needs.map(Rule::Permissions))
        .chain(each(branch).map(Rule::Scopes))
        .chain(each(branch).map(Rule::Tenant))
        .chain(each(branch).map(Rule::Policy))
        .chain(each(branch).map(|it| Rule::AnyOf(it, Vec::new())))
        .chain(each(branch).map(Rule::Can))
        .collect();
    all.sort_by_key(Rule::asks_about_a_record);
    all
}

fn declared<T: Clone + 'static>(targets: [Target; 2]) -> impl Iterator<Item = T> {
    let lists = Reflector::new().get_all::<Declared<T>>(targets);
    let lists = lists.into_iter().flatten();
    lists.flat_map(|list| list.0.iter().cloned())
}
