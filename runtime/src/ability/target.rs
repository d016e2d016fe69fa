use std::sync::Arc;

use super::field_pattern::FieldPattern;
use crate::subject::{All, Asked, Schema, Subject, TypeOf, schemas_named};

/// The subjects of a rule: `Article::TYPE`, [`All`], the name of a type, or a tuple, array or `Vec`
/// of those. Sealed.
#[diagnostic::on_unimplemented(
    message = "a rule cannot be about `{Self}`",
    note = "use the `TYPE` of a struct that has `#[derive(Subject)]`, `All`, or a tuple of those"
)]
pub trait Subjects {
    #[doc(hidden)]
    fn __targets(self) -> Targets;
}

/// One subject of a rule.
#[derive(Clone, Debug)]
pub enum Target {
    All,
    Type(&'static Schema),
    /// From a string, with a type of that name that the rule's condition is known to fit.
    Named(Arc<str>, Option<&'static Schema>),
}

pub type Targets = smallvec::SmallVec<[Target; 1]>;

/// How a rule's subject relates to the one asked about.
#[derive(Clone, Copy)]
pub(crate) enum Coverage {
    Yes,
    /// Another Rust type with the same name, whose fields the condition may not fit.
    Namesake,
}

impl Target {
    pub(crate) fn named(name: &str) -> Self {
        match (name, schemas_named(name)) {
            (All::NAME, _) => Self::All,
            (_, [only]) => Self::Named(name.into(), Some(only)),
            _ => Self::Named(name.into(), None),
        }
    }

    pub(crate) fn name(&self) -> &str {
        match self {
            Self::All => All::NAME,
            Self::Type(schema) => schema.name,
            Self::Named(name, _) => name,
        }
    }

    pub(crate) fn schema(&self) -> Option<&'static Schema> {
        match self {
            Self::All => None,
            Self::Type(schema) => Some(schema),
            Self::Named(_, schema) => *schema,
        }
    }

    /// Whether it may have such a field. Of a subject without a type, nothing says otherwise.
    pub(crate) fn has(&self, field: &FieldPattern) -> bool {
        let schemas = self.schemas();
        schemas.is_empty() || schemas.iter().any(|schema| field.fits(schema))
    }

    /// Every type that this can stand for.
    pub(crate) fn schemas(&self) -> &[&'static Schema] {
        match self {
            Self::All => &[],
            Self::Type(schema) => std::slice::from_ref(schema),
            Self::Named(name, _) => schemas_named(name),
        }
    }

    #[inline] // With the others in this file, it saves 27 instructions in a check.
    pub(crate) fn covers(&self, asked: &Asked<'_>) -> Option<Coverage> {
        match (self, asked.schema) {
            (Self::All, _) => Some(Coverage::Yes),
            (Self::Type(own), Some(other)) if std::ptr::eq(*own, other) => Some(Coverage::Yes),
            _ => self.covers_by_name(asked),
        }
    }

    fn covers_by_name(&self, asked: &Asked<'_>) -> Option<Coverage> {
        if self.name() != asked.name {
            return None;
        }
        match (self, asked.schema) {
            (_, None) => Some(Coverage::Yes),
            (_, Some(other)) if self.schema().is_some_and(|own| own.is(other)) => {
                Some(Coverage::Yes)
            }
            // `billing::Account` and `auth::Account` share a name by chance, and must not share rules.
            (Self::Type(own), Some(other)) if !own.renamed && !other.renamed => None,
            (_, Some(_)) => Some(Coverage::Namesake),
        }
    }
}

impl Subjects for All {
    #[inline]
    fn __targets(self) -> Targets {
        Targets::from_buf([Target::All])
    }
}

impl<T: Subject> Subjects for TypeOf<T> {
    #[inline]
    fn __targets(self) -> Targets {
        Targets::from_buf([Target::Type(T::SCHEMA)])
    }
}

macro_rules! names {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Subjects for $type {
            fn __targets(self) -> Targets {
                Targets::from_buf([Target::named(self.as_ref())])
            }
        }
    )*};
}

names!(&str, String, &String);

#[diagnostic::do_not_recommend]
impl<T: Subjects, const N: usize> Subjects for [T; N] {
    fn __targets(self) -> Targets {
        self.into_iter().flat_map(T::__targets).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Subjects> Subjects for Vec<T> {
    fn __targets(self) -> Targets {
        self.into_iter().flat_map(T::__targets).collect()
    }
}

macro_rules! tuples {
    ($last:ident) => {};
    ($first:ident $($rest:ident)+) => {
        #[diagnostic::do_not_recommend]
        impl<$first: Subjects, $($rest: Subjects),+> Subjects for ($first, $($rest),+) {
            #[expect(non_snake_case, reason = "each value is named for its type")]
            fn __targets(self) -> Targets {
                let ($first, $($rest),+) = self;
                let mut targets = $first.__targets();
                $(targets.extend($rest.__targets());)+
                targets
            }
        }
        tuples!($($rest)+);
    };
}

tuples!(A B C D E F G H I J K L);
