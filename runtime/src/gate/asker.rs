//! A user or a guest, with the ability that was built for them.

use std::any::Any;
use std::sync::OnceLock;

use crate::{Ability, Principal};

pub(crate) trait Asker: Any + Send + Sync {
    fn user(&self) -> Option<&dyn Principal>;

    /// Filled on first use, and gone with the asker: nothing is cached across requests.
    fn ability(&self) -> &OnceLock<Ability>;
}

pub(crate) struct Member<U> {
    pub user: U,
    ability: OnceLock<Ability>,
}

impl<U> Member<U> {
    pub fn new(user: U) -> Self {
        Self {
            user,
            ability: OnceLock::new(),
        }
    }
}

impl<U: Principal> Asker for Member<U> {
    fn user(&self) -> Option<&dyn Principal> {
        Some(&self.user)
    }

    fn ability(&self) -> &OnceLock<Ability> {
        &self.ability
    }
}

#[derive(Default)]
pub(crate) struct Guest(OnceLock<Ability>);

impl Asker for Guest {
    fn user(&self) -> Option<&dyn Principal> {
        None
    }

    fn ability(&self) -> &OnceLock<Ability> {
        &self.0
    }
}
