use std::fmt;

use super::arguments::{Arg, Parameter};
use crate::decision::Stakes;
use crate::listed::Listed;
use crate::type_info::TypeInfo;

/// "May the user do this, to that?" A `before` or `after` hook can take it in place of the name.
///
/// ```
/// use nestguard::{Question, prelude::*};
///
/// #[derive(Principal)]
/// struct User { #[principal(roles)] roles: Vec<String> }
///
/// struct Invoice { locked: bool }
///
/// let builder = Guards::builder().before(|user: &User, question: &Question| {
///     let locked = question.argument::<Invoice>().is_some_and(|invoice| invoice.locked);
///     (user.is("super_admin") && !locked).then_some(true)
/// });
/// ```
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub(crate) action: &'a str,
    pub(crate) arguments: &'a [Arg<'a>],
    /// The policy that must answer, where the question was written as `Policy::method`.
    pub(crate) policy: Option<TypeInfo>,
    pub(crate) stakes: Stakes,
}

impl<'a> Question<'a> {
    /// What is asked, such as `update`. For a policy's method, it is the method's own spelling.
    #[must_use]
    pub fn name(&self) -> &'a str {
        self.action
    }

    /// The first argument of this type, which may be `str`. A question about a type has none.
    #[must_use]
    pub fn argument<T: Parameter + ?Sized>(&self) -> Option<&'a T> {
        self.arguments.iter().copied().find_map(T::read)
    }

    /// Whether the first argument is a `T`, or that type itself.
    #[must_use]
    pub fn is_about<T: 'static>(&self) -> bool {
        self.arguments
            .first()
            .is_some_and(|it| it.info == TypeInfo::of::<T>())
    }

    pub(super) fn named(self, action: &'a str) -> Self {
        Self { action, ..self }
    }

    pub(crate) fn new(action: &'a str, arguments: &'a [Arg<'a>]) -> Self {
        Self {
            action,
            arguments,
            policy: None,
            stakes: Stakes::Asked,
        }
    }
}

impl fmt::Debug for Question<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Question({self})")
    }
}

/// Types only: the values may be private.
impl fmt::Display for Question<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.action)?;
        if !self.arguments.is_empty() {
            write!(f, " {}", Listed(self.arguments))?;
        }
        Ok(())
    }
}
