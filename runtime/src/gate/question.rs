use std::fmt;

use super::Arg;
use crate::decision::Stakes;
use crate::listed::Listed;
use crate::type_info::TypeInfo;

/// "May the user do this, to that?"
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub ability: &'a str,
    pub arguments: &'a [Arg<'a>],
    /// The policy that must answer, where the question was written as `Policy::method`.
    pub policy: Option<TypeInfo>,
    pub stakes: Stakes,
}

impl<'a> Question<'a> {
    pub fn new(ability: &'a str, arguments: &'a [Arg<'a>]) -> Self {
        Self {
            ability,
            arguments,
            policy: None,
            stakes: Stakes::Asked,
        }
    }
}

/// Types only: the values may be private.
impl fmt::Display for Question<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.ability)?;
        if !self.arguments.is_empty() {
            write!(f, " {}", Listed(self.arguments))?;
        }
        Ok(())
    }
}
