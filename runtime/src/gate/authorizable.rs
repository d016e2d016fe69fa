use std::sync::OnceLock;

use super::handle::is_allowed;
use super::{Arguments, Asking, Gate};
use crate::ability::ActionName;
use crate::decision::Refusal;
use crate::principal::{Principal, downcast};

/// Asks from the user's side: `user.can(&gate, "update", &post)`. Every [`Principal`] has it.
///
/// The gate lends its rules; its own user plays no part.
pub trait Authorizable: Principal + Sized {
    /// Whether the gate allows this user the action.
    fn can<'a>(
        &'a self,
        gate: &'a Gate,
        action: impl ActionName + Send + Sync + 'a,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<bool, Refusal>> + Send + 'a {
        let arguments = arguments.erase();
        async move {
            let built = OnceLock::new();
            let own = gate.asking();
            // The request's own user keeps the ability that was built for them.
            let same = own.user.is_some_and(|user| {
                downcast::<Self>(user).is_ok_and(|user| std::ptr::eq(user, self))
            });
            let asking = Asking {
                user: Some(self),
                ability: if same { own.ability } else { &built },
                ..own
            };
            is_allowed(asking, action.action_name(), &arguments).await
        }
    }

    /// Whether the gate denies this user the action.
    fn cannot<'a>(
        &'a self,
        gate: &'a Gate,
        action: impl ActionName + Send + Sync + 'a,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<bool, Refusal>> + Send + 'a {
        let can = self.can(gate, action, arguments);
        async move { Ok(!can.await?) }
    }
}

impl<U: Principal> Authorizable for U {}
