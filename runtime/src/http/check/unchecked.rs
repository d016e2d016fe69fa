//! The `Model` arguments that no rule of their handler is about.

use super::plan::Plan;
use super::rule::{Binding, Rule};
use crate::containment::containments;
use crate::http::request::load::Parent;
use crate::type_info::TypeInfo;

impl Plan {
    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        self.rules.iter().filter_map(|rule| match rule {
            Rule::Model(binding) => Some(binding),
            _ => None,
        })
    }

    /// `has` tells the route's path parameters.
    pub fn unchecked(&self, has: &dyn Fn(&str) -> bool) -> impl Iterator<Item = &Binding> {
        self.bindings().filter(move |binding| {
            let param = binding.source.param(has);
            let is_about_it = |rule: &Rule| match rule {
                Rule::Can(can) => can.records().any(|index| index == binding.index),
                Rule::Tenant(tenant) => (tenant.kind, tenant.param) == (binding.model, Some(param)),
                _ => false,
            };
            !(self.leaves().any(is_about_it)
                || self.is_said_to_be_unchecked(binding)
                || self.is_within_a_checked_tenant(&[binding.model]))
        })
    }

    /// `line` goes from a record up through the arguments that hold it.
    fn is_within_a_checked_tenant(&self, line: &[TypeInfo]) -> bool {
        let all = line.last().into_iter().flat_map(|it| containments(it.id));
        all.filter(|it| !line.contains(&it.parent))
            .any(|containment| {
                let parent = containment.parent;
                let is_argument = Parent::holding(self.handler, containment.child, parent)
                    .iter()
                    .any(|it| !it.is_tenant());
                self.leaves()
                    .any(|rule| matches!(rule, Rule::Tenant(it) if it.kind == parent))
                    || (is_argument && self.is_within_a_checked_tenant(&[line, &[parent]].concat()))
            })
    }
}
