//! Collects hooks, gates and policies, and checks them as a whole.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use super::callback::{Abilities, After, Before, Callback, Check};
use super::delegate::Delegate;
use super::policy::{NESTGUARD_POLICIES, Policy, Registered};
use super::rulebook::Rulebook;
use crate::decision::Listener;
use crate::type_info::TypeInfo;

#[derive(Default)]
pub(crate) struct Definitions {
    rulebook: Rulebook,
    by_hand: Vec<Registered>,
    modules: Vec<String>,
    problems: Vec<String>,
}

impl Definitions {
    pub fn define<M>(&mut self, name: &str, gate: impl Callback<Check, M>) {
        if (self.rulebook.gates.insert(name.into(), gate.erase())).is_some() {
            self.problem(format!("the gate `{name}` is defined twice; remove one"));
        }
    }

    pub fn before<M>(&mut self, hook: impl Callback<Before, M>) {
        self.rulebook.before.push(hook.erase());
    }

    pub fn after<M>(&mut self, hook: impl Callback<After, M>) {
        self.rulebook.after.push(hook.erase());
    }

    pub fn abilities<M>(&mut self, factory: impl Callback<Abilities, M>) {
        if self.rulebook.abilities.replace(factory.erase()).is_some() {
            self.problem("`.abilities(..)` is called twice; build all rules in one factory");
        }
    }

    pub fn policy(&mut self, policy: impl Policy) {
        self.by_hand.push(Registered::new(policy));
    }

    #[cfg_attr(
        not(feature = "authzen"),
        expect(dead_code, reason = "that is the only kind of service")
    )]
    pub fn delegate(&mut self, delegate: Delegate) {
        let model = delegate.model;
        if self.rulebook.delegates.insert(model.id, delegate).is_some() {
            self.problem(format!("`{model}` is delegated twice; keep one service"));
        }
    }

    pub fn listen(&mut self, listener: Arc<Listener<'static>>) {
        self.rulebook.listener = Some(match self.rulebook.listener.take() {
            Some(earlier) => Arc::new(move |explanation| {
                earlier(explanation);
                listener(explanation);
            }),
            None => listener,
        });
    }

    pub fn discover_in(&mut self, module: &str) {
        self.modules.push(module.to_owned());
    }

    /// Whether the items of this module belong to this set-up.
    pub fn covers(&self, module: &str) -> bool {
        let within = |parent: &String| {
            let rest = module.strip_prefix(parent.as_str());
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
        };
        self.modules.is_empty() || self.modules.iter().any(within)
    }

    pub fn problem(&mut self, problem: impl Into<String>) {
        self.problems.push(problem.into());
    }

    /// `user` is the authenticator's type, if there is one.
    pub fn finish(mut self, user: Option<TypeInfo>) -> (Rulebook, Vec<String>) {
        self.discover();
        self.index_policies();
        self.check_callbacks(user);
        self.check_delegates(user);
        (self.rulebook, self.problems)
    }

    fn discover(&mut self) {
        let mut found: Vec<_> = NESTGUARD_POLICIES.iter().collect();
        found.retain(|entry| self.covers(entry.module));
        found.retain(|entry| {
            self.by_hand
                .iter()
                .all(|given| given.policy != entry.policy)
        });
        found.sort_by_key(|entry| entry.policy.full_name());
        for entry in found {
            match (entry.create)() {
                Some(policy) => self.by_hand.push(policy),
                // Left out, its questions would fall through to a gate or to the ability.
                None => self.problem(format!(
                    "`{}` is not `Default`, so it cannot be created for you; derive `Default`, or \
                     register it with `.policy(..)`",
                    entry.policy.full_name()
                )),
            }
        }
    }

    fn index_policies(&mut self) {
        let mut by_model = BTreeMap::new();
        for policy in std::mem::take(&mut self.by_hand) {
            match by_model.entry(policy.model.id) {
                Entry::Vacant(slot) => drop(slot.insert(policy)),
                Entry::Occupied(taken) => self.problem(format!(
                    "`{}` has two policies, `{}` and `{}`; keep one",
                    policy.model,
                    taken.get().policy.full_name(),
                    policy.policy.full_name()
                )),
            }
        }
        self.rulebook.policies = by_model;
    }

    /// What else could answer about a delegated type would never be asked, and might be trusted to.
    fn check_delegates(&mut self, user: Option<TypeInfo>) {
        let Rulebook {
            delegates,
            policies,
            gates,
            ..
        } = &self.rulebook;
        for Delegate {
            model, user: taken, ..
        } in delegates.values()
        {
            let policy = policies
                .get(&model.id)
                .map(|it| format!("the policy `{}`", it.policy));
            let about_it = gates
                .iter()
                .filter(|(_, it)| it.signature.parameters.first() == Some(model));
            for rival in about_it
                .map(|(name, _)| format!("the gate `{name}`"))
                .chain(policy)
            {
                self.problems.push(format!(
                    "`{model}` is delegated to a service, and also has {rival}; keep one"
                ));
            }
            if let Some(user) = user.filter(|it| it != taken) {
                self.problems.push(format!("`{model}` is delegated for a `{taken}`, but the user is a `{user}`; use one user type"));
            }
        }
    }

    fn check_callbacks(&mut self, mut user: Option<TypeInfo>) {
        let mut problems = Vec::new();
        for (name, signature) in self.rulebook.signatures() {
            let expected = *user.get_or_insert(signature.user);
            if signature.user != expected {
                problems.push(format!(
                    "{name} takes a `{}`, but the user is a `{}`; use one user type",
                    signature.user.full_name(),
                    expected.full_name()
                ));
            }
            if let Some(policy) = signature.receiver
                && self.rulebook.owner(signature).is_none()
            {
                problems.push(format!(
                    "{name} is a method of `{policy}`, which is not registered; add `.policy(..)`"
                ));
            }
        }
        self.problems.extend(problems);
    }
}
