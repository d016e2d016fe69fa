//! What a question is about, with the types erased so that a name can choose the callback.

use std::any::Any;
use std::fmt;
use std::ops::Deref;

use super::wrapper::Wrapper;
use crate::subject::Erased;
use crate::type_info::TypeInfo;
use crate::{All, TypeOf};

/// What a gate question is about: nothing (`()`), one argument, or a tuple of up to four. Sealed.
///
/// An argument is a reference, a `&str`, a type (`Post::TYPE` or `type_of::<Post>()`) or `All`. The
/// first one picks the policy. A `&Model<T>` or a `&CurrentUser<T>` stands for its `T`.
/// A type is not passed on to the callback.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the subject of a gate question",
    note = "pass `()`, a reference such as `&post`, a type such as `type_of::<Post>()`, or a tuple of those"
)]
pub trait Arguments<'a> {
    #[doc(hidden)]
    fn erase(self) -> Args<'a>;
}

#[derive(Clone, Copy)]
pub struct Arg<'a> {
    pub(crate) info: TypeInfo,
    held: Held<'a>,
}

#[derive(Clone, Copy)]
enum Held<'a> {
    Value(&'a (dyn Any + Send + Sync)),
    /// A pointer of ours. It stands for what it points to, unless a callback takes it as it is.
    Wrapped(&'a (dyn Any + Send + Sync), &'static Wrapper),
    Text(&'a str),
    Type,
    /// A record that is not loaded yet. It is enough to tell who would answer.
    Pending,
    /// Each record of the type. The flag is raised if a hook asks to see it.
    #[cfg(feature = "sql")]
    Every(&'a std::sync::atomic::AtomicBool),
}

impl<'a> Arg<'a> {
    #[must_use]
    pub fn value<T: Any + Send + Sync>(value: &'a T) -> Self {
        match Wrapper::of::<T>() {
            Some(wrapper) => Self {
                info: wrapper.inner,
                held: Held::Wrapped(value, wrapper),
            },
            None => Self::erased(TypeInfo::of::<T>(), value),
        }
    }

    #[must_use]
    pub fn text(text: &'a str) -> Self {
        Self {
            info: TypeInfo::of::<str>(),
            held: Held::Text(text),
        }
    }

    #[must_use]
    pub const fn of_type(info: TypeInfo) -> Self {
        Self {
            info,
            held: Held::Type,
        }
    }

    pub(crate) fn erased(info: TypeInfo, value: &'a (dyn Any + Send + Sync)) -> Self {
        Self {
            info,
            held: Held::Value(value),
        }
    }

    pub(crate) fn pending(info: TypeInfo) -> Self {
        Self {
            info,
            held: Held::Pending,
        }
    }

    #[cfg(feature = "sql")]
    pub(super) fn every(info: TypeInfo, is_wanted: &'a std::sync::atomic::AtomicBool) -> Self {
        Self {
            info,
            held: Held::Every(is_wanted),
        }
    }

    pub(crate) fn is_type(self) -> bool {
        matches!(self.held, Held::Type)
    }

    pub(crate) fn is_pending(self) -> bool {
        matches!(self.held, Held::Pending)
    }

    /// Whether a parameter of this type can take the argument.
    pub(super) fn fits(self, parameter: TypeInfo) -> bool {
        let lends_text =
            || parameter == TypeInfo::of::<str>() && self.info == TypeInfo::of::<String>();
        let is_wrapper = || matches!(self.held, Held::Wrapped(_, it) if it.outer == parameter);
        !self.is_type() && (self.info == parameter || lends_text() || is_wrapper())
    }

    pub(super) fn subject(self) -> Option<Erased<'a>> {
        match self.held {
            Held::Value(record) => Erased::of_record(record),
            Held::Wrapped(value, wrapper) => Erased::of_record((wrapper.open)(value)),
            Held::Text(_) => None,
            _ => Erased::of_type(self.info.id),
        }
    }
}

impl fmt::Display for Arg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_type() && self.info != TypeInfo::of::<All>() {
            f.write_str("type ")?;
        }
        self.info.fmt(f)
    }
}

/// The type behind a callback's `&` parameter.
pub trait Parameter: Sync + 'static {
    fn read(argument: Arg<'_>) -> Option<&Self>;
}

impl<T: Any + Sync> Parameter for T {
    fn read(argument: Arg<'_>) -> Option<&T> {
        match argument.held {
            Held::Value(value) => value.downcast_ref(),
            Held::Wrapped(value, wrapper) => {
                ((wrapper.open)(value).downcast_ref()).or_else(|| value.downcast_ref())
            }
            #[cfg(feature = "sql")]
            Held::Every(is_wanted) if argument.info == TypeInfo::of::<T>() => {
                is_wanted.store(true, std::sync::atomic::Ordering::Relaxed);
                None
            }
            _ => None,
        }
    }
}

impl Parameter for str {
    fn read(argument: Arg<'_>) -> Option<&str> {
        match argument.held {
            Held::Text(text) => Some(text),
            _ => String::read(argument).map(String::as_str),
        }
    }
}

/// Arguments on the stack, so that asking allocates nothing.
#[derive(Clone, Copy)]
pub struct Args<'a> {
    items: [Arg<'a>; Args::MAX],
    len: usize,
}

impl<'a> Args<'a> {
    pub(crate) const MAX: usize = 4;

    /// Callers give at most [`MAX`](Self::MAX) items.
    pub(crate) fn new(given: impl IntoIterator<Item = Arg<'a>>) -> Self {
        let mut items = [Arg::of_type(TypeInfo::of::<()>()); Args::MAX];
        let mut len = 0;
        for (slot, item) in items.iter_mut().zip(given) {
            *slot = item;
            len += 1;
        }
        Self { items, len }
    }
}

impl<'a> Deref for Args<'a> {
    type Target = [Arg<'a>];

    fn deref(&self) -> &[Arg<'a>] {
        self.items.get(..self.len).unwrap_or_default()
    }
}

pub trait Argument<'a> {
    fn erase_one(self) -> Arg<'a>;
}

macro_rules! single {
    ($([$($generics:tt)*] $argument:ty => $erase:expr;)*) => {$(
        impl<'a, $($generics)*> Argument<'a> for $argument {
            fn erase_one(self) -> Arg<'a> {
                $erase(self)
            }
        }

        impl<'a, $($generics)*> Arguments<'a> for $argument {
            fn erase(self) -> Args<'a> {
                Args::new([self.erase_one()])
            }
        }
    )*};
}

single! {
    [T: Any + Send + Sync] &'a T => Arg::value;
    [] &'a str => Arg::text;
    [T: 'static] TypeOf<T> => |_| Arg::of_type(TypeInfo::of::<T>());
    [] All => |_| Arg::of_type(TypeInfo::of::<All>());
}

macro_rules! tuples {
    ($(($($element:ident $index:tt),*))*) => {$(
        impl<'a, $($element: Argument<'a>),*> Arguments<'a> for ($($element,)*) {
            fn erase(self) -> Args<'a> {
                Args::new([$(self.$index.erase_one()),*])
            }
        }
    )*};
}
tuples!(() (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));
