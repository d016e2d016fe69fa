//! What each attribute adds to its item's metadata. Generated code calls these.

use std::sync::Arc;

use super::CanActivate;
use super::plan::{Declared, Guarded, Public, Unbound, Unchecked, UsedGuard, branch_of};
use super::rule::{
    AnyRole, Binding, Can, CanArgument, Choice, HandlesPolicy, Need, PanelRule, PolicyRule,
    RequiredPermissions, RequiredRoles, Rule, ScopeRule, TenantNeed, TenantRule,
};
use crate::http::request::Bindable;
use crate::http::request::load::{Parent, Parents, StandsAlone};
use crate::metadata::Metadata;
use crate::type_info::TypeInfo;
use crate::{Ability, Panel, Policy, Role, Tenant};

#[expect(clippy::needless_pass_by_value, reason = "roles are written as values")]
#[doc(hidden)]
pub fn role(role: impl Role) -> String {
    role.name().to_owned()
}

impl Metadata {
    pub fn public(&mut self) {
        self.insert(Public);
        self.insert(StandsAlone);
    }

    pub fn guarded(&mut self) {
        self.insert(Guarded);
    }

    pub fn unchecked(&mut self, argument: usize) {
        self.declare(Unchecked(argument));
    }

    pub fn unbound(&mut self, argument: &'static str) {
        self.declare(Unbound(argument));
    }

    pub fn any_rule(&mut self, branches: &[fn(&mut Self)]) {
        let mut choice = Choice(Vec::new());
        for fill in branches {
            let mut branch = Self::default();
            fill(&mut branch);
            for parent in branch.get::<Parents>().into_iter().flat_map(|it| &it.0) {
                self.establish(*parent);
            }
            choice.0.push(branch_of(&branch));
        }
        self.declare(choice);
    }

    pub fn roles(&mut self, names: &[String]) {
        let roles = AnyRole(names.to_vec());
        self.update(RequiredRoles(Vec::new()), |all| all.0.push(roles));
    }

    pub fn permissions(&mut self, need: Need) {
        let need = need.simplified();
        self.update(RequiredPermissions(Vec::new()), |all| all.0.push(need));
    }

    pub fn scopes(&mut self, need: Need) {
        self.declare(ScopeRule(need.simplified()));
    }

    pub fn panel(&mut self, panel: impl Panel) {
        self.declare(PanelRule::new(panel));
    }

    pub fn tenant_roles<T: Tenant>(&mut self, param: Option<&'static str>, names: &[String]) {
        self.tenant_rule::<T>(param, TenantNeed::Roles(AnyRole(names.to_vec())));
    }

    pub fn tenant_permissions<T: Tenant>(&mut self, param: Option<&'static str>, need: Need) {
        self.tenant_rule::<T>(param, TenantNeed::Permissions(need.simplified()));
    }

    pub(crate) fn tenant_rule<T: Tenant>(&mut self, param: Option<&'static str>, need: TenantNeed) {
        self.establish(param.map_or(
            Parent::current_tenant(TypeInfo::of::<T>()),
            Parent::tenant::<T>,
        ));
        self.declare(TenantRule::new::<T>(param, need));
    }

    pub fn with(&mut self, fill: fn(&mut Self)) {
        fill(self);
    }

    pub fn guard(&mut self, guard: impl CanActivate + Send + Sync) {
        self.declare(UsedGuard(Rule::guard(guard)));
    }

    pub fn policy_handler<H: HandlesPolicy>(&mut self, handler: H) {
        self.declare(PolicyRule {
            name: TypeInfo::of::<H>().to_string(),
            source: Arc::new(handler),
        });
    }

    /// A closure in an attribute has nothing to capture. As a `fn`, it needs no parameter type, and
    /// no code is compiled for it but its own.
    pub fn policy_closure(&mut self, name: &str, handler: fn(&Ability) -> bool) {
        self.declare(PolicyRule {
            name: name.to_owned(),
            source: Arc::new(handler),
        });
    }

    pub fn bind<M: Bindable>(&mut self, argument: &'static str) {
        self.establish(Parent::argument::<M::Record>(argument));
        self.declare(Binding::new::<M::Record>(argument));
    }

    pub fn can(&mut self, action: &str, arguments: &[CanArgument]) {
        self.declare(Can {
            action: action.to_owned(),
            policy: None,
            arguments: arguments.to_vec(),
        });
    }

    /// `method` is there so that a misspelt one does not compile.
    pub fn can_by<P: Policy, F>(&mut self, _method: F, name: &str, arguments: &[CanArgument]) {
        let mut arguments = arguments.to_vec();
        if arguments.first().map(CanArgument::info) != Some(TypeInfo::of::<P::Model>()) {
            arguments.insert(0, CanArgument::of_type::<P::Model>());
        }
        self.declare(Can {
            action: name.to_owned(),
            policy: Some(TypeInfo::of::<P>()),
            arguments,
        });
    }

    fn establish(&mut self, parent: Parent) {
        self.update(Parents(Vec::new()), |all| all.0.push(parent));
    }

    fn declare<T: Send + Sync + 'static>(&mut self, rule: T) {
        self.update(Declared(Vec::new()), |all| all.0.push(rule));
    }
}
