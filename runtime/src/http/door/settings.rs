use super::Open;
use crate::http::check::rule::Rule;
use crate::http::pattern::are_alike;

/// What the set-up says is to happen before routing.
#[derive(Default)]
pub(crate) struct Door {
    pub deny_guests: bool,
    pub open: Vec<Open>,
    pub guards: Vec<Rule>,
}

impl Door {
    pub fn is_in_use(&self) -> bool {
        self.deny_guests || !self.guards.is_empty()
    }

    pub fn open_to(&self, method: &str) -> impl Iterator<Item = &Open> {
        self.open.iter().filter(move |open| open.method == method)
    }

    /// Whether `.open(..)` names this route.
    pub fn declares(&self, method: &str, pattern: &str) -> bool {
        self.open_to(method)
            .any(|open| are_alike(&open.pattern, pattern))
    }
}
