use std::borrow::Cow;
use std::fmt;

/// The usual actions. Any [`ActionName`] can stand in their place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// In a rule, every action. In a question, only rules for `Manage` answer.
    Manage,
    /// `"create"`.
    Create,
    /// `"read"`.
    Read,
    /// `"update"`.
    Update,
    /// `"delete"`.
    Delete,
}

/// An action: an [`Action`], a string, or your own enum, for which it can be derived.
///
/// Actions with the same name are the same action.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an action",
    note = "use an `Action` or a string, or derive `nestguard::ability::ActionName` for your enum"
)]
pub trait ActionName {
    /// The name, as rule JSON spells it.
    fn action_name(&self) -> &str;

    /// Lets an [`Action`] skip the way through its name.
    #[doc(hidden)]
    #[inline] // With the others in this file, it saves 162 instructions in an ability of four rules.
    fn __verb(&self) -> Verb<'_> {
        Verb::new(self.action_name())
    }
}

/// The actions of a rule: one [`ActionName`], or an array, slice or `Vec` of them. Sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an action or a list of actions",
    note = "use an `Action` or a string, or derive `nestguard::ability::ActionName` for your enum"
)]
pub trait Actions {
    #[doc(hidden)]
    fn __verbs(self) -> Verbs;
}

/// An action's name. The usual ones are matched as numbers, and stored without an allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Verb<'a> {
    Usual(Action),
    Other(Cow<'a, str>),
}

pub type Verbs = smallvec::SmallVec<[Verb<'static>; 1]>;

impl<'a> Verb<'a> {
    pub(crate) const MANAGE: Self = Self::Usual(Action::Manage);

    #[inline]
    pub(crate) fn new(name: &'a str) -> Self {
        Self::Usual(match name {
            "manage" => Action::Manage,
            "create" => Action::Create,
            "read" => Action::Read,
            "update" => Action::Update,
            "delete" => Action::Delete,
            _ => return Self::Other(Cow::Borrowed(name)),
        })
    }

    #[inline]
    pub(crate) fn owned(name: &str) -> Verb<'static> {
        match Verb::new(name) {
            Verb::Usual(action) => Verb::Usual(action),
            Verb::Other(name) => Verb::Other(name.into_owned().into()),
        }
    }

    /// The usual actions that it covers, as bits.
    #[inline]
    pub(super) fn reach(&self) -> u8 {
        match self {
            Self::Usual(Action::Manage) => u8::MAX,
            Self::Usual(action) => action.bit(),
            Self::Other(_) => 0,
        }
    }

    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Usual(action) => action.action_name(),
            Self::Other(name) => name,
        }
    }

    /// Whether a rule for this action answers a question about an action that is not a usual one.
    #[inline]
    pub(super) fn covers_other(&self, asked: &str) -> bool {
        match self {
            Self::Usual(own) => *own == Action::Manage,
            Self::Other(own) => own == asked,
        }
    }
}

impl Action {
    #[inline]
    pub(super) fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl ActionName for Action {
    #[inline]
    fn __verb(&self) -> Verb<'_> {
        Verb::Usual(*self)
    }

    #[inline]
    fn action_name(&self) -> &str {
        match self {
            Self::Manage => "manage",
            Self::Create => "create",
            Self::Read => "read",
            Self::Update => "update",
            Self::Delete => "delete",
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.action_name())
    }
}

impl AsRef<str> for Action {
    fn as_ref(&self) -> &str {
        self.action_name()
    }
}

impl ActionName for str {
    #[inline]
    fn action_name(&self) -> &str {
        self
    }
}

impl ActionName for String {
    #[inline]
    fn action_name(&self) -> &str {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: ActionName + ?Sized> ActionName for &T {
    #[inline]
    fn action_name(&self) -> &str {
        T::action_name(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: ActionName> Actions for T {
    #[inline]
    fn __verbs(self) -> Verbs {
        Verbs::from_buf([Verb::owned(self.action_name())])
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ActionName, $($generics)*> Actions for $type {
            fn __verbs(self) -> Verbs {
                self.iter().map(|action| Verb::owned(action.action_name())).collect()
            }
        }
    )*};
}

lists! {
    [const N: usize] [T; N];
    [] &[T];
    [] Vec<T>;
    [] &Vec<T>;
}

/// The names of each enum with `#[derive(ActionName)]`.
#[doc(hidden)]
#[linkme::distributed_slice]
pub static NESTGUARD_ACTIONS: [&[&str]];

/// Whether an [`Action`] or a derived action has this name.
pub(crate) fn is_known_action(name: &str) -> bool {
    matches!(Verb::new(name), Verb::Usual(_))
        || NESTGUARD_ACTIONS.iter().any(|all| all.contains(&name))
}
