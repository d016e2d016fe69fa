use std::collections::{BTreeSet, HashSet, VecDeque};
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::asked::{AsSubject, Asked};
use super::datum::Datum;
use super::node::{List, Node, Record};
use super::scalar::{Primitive, Scalar};
use super::schema::{Kind, Schema};
use super::type_of::{TypeOf, type_of};

/// A kind of record that rules can be about. Derive it; it cannot be implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a subject",
    note = "add `#[derive(Subject)]` to it"
)]
pub trait Subject: Attribute + AsSubject + Sized + 'static {
    /// The type itself, for rules and for questions about some record of the type.
    const TYPE: TypeOf<Self> = type_of();

    #[doc(hidden)]
    const SCHEMA: &'static Schema;

    #[doc(hidden)]
    fn __field(&self, name: &str) -> Node<'_>;
}

/// A type that a field of a subject can have.
#[diagnostic::on_unimplemented(
    message = "a subject cannot have a field of type `{Self}`",
    note = "derive `nestguard::ability::Scalar` for a unit enum or a newtype, `Subject` for a nested struct, or mark the field `#[subject(skip)]`"
)]
pub trait Attribute: 'static {
    /// The type without its `Option` or pointer.
    type Value: 'static;
    /// What a condition's closure is given: a struct of [`Field`]s, or the one for a plain value.
    type Fields;

    /// The value of that argument.
    const __FIELDS: Self::Fields;
    /// What rules may assume about the type.
    const __KIND: Kind;
    /// Whether it could hold a `Preload`. Any nested subject could.
    const __MAY_BE_UNLOADED: bool = false;

    /// The value, as conditions see it.
    fn __node(&self) -> Node<'_>;
}

/// The [`Field`]s of the subject `T`, for a function that makes a condition to use in several rules.
pub type Fields<T> = <T as Attribute>::Fields;

/// A field of type `T` in the subject `S`, from which conditions are made.
///
/// The closure of [`when`](crate::ability::RuleBuilder::when) is given one for each field.
pub struct Field<S, T> {
    /// Empty for the element of a list of plain values.
    pub(crate) name: &'static str,
    types: PhantomData<fn(S) -> T>,
}

/// The handle of the field with this JSON name.
#[must_use]
pub const fn field<S, T>(name: &'static str) -> Field<S, T> {
    Field {
        name,
        types: PhantomData,
    }
}

impl<S, T> Clone for Field<S, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S, T> Copy for Field<S, T> {}

impl<S, T> fmt::Debug for Field<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Field").field(&self.name).finish()
    }
}

/// A function, where a constant would make a recursive subject a cycle.
#[must_use]
pub fn schema_of<T: Subject>() -> &'static Schema {
    T::SCHEMA
}

/// For an `Option` that JSON leaves out when it is `None`.
#[must_use]
pub fn omit_null(node: Node<'_>) -> Node<'_> {
    match node {
        Node::Datum(Datum::Null) => Node::Missing,
        node => node,
    }
}

impl<'a> Asked<'a> {
    /// A question about one record.
    pub fn record<T: Subject>(record: &'a T) -> Self {
        Self {
            record: Some(record),
            ..Self::typed(T::SCHEMA)
        }
    }
}

impl<T: Subject> AsSubject for TypeOf<T> {
    fn __asked(&self) -> Asked<'_> {
        Asked::typed(T::SCHEMA)
    }
}

impl<T: Subject> Record for T {
    fn field(&self, name: &str) -> Node<'_> {
        self.__field(name)
    }

    fn names(&self) -> Vec<&str> {
        T::SCHEMA.visible().map(|member| member.name).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Attribute for T {
    type Value = T;
    type Fields = Field<T, T>;

    const __FIELDS: Self::Fields = field("");
    const __KIND: Kind = T::KIND;

    fn __node(&self) -> Node<'_> {
        Node::Datum(Primitive::datum(self.stored()))
    }
}

impl<T: Attribute> Attribute for Option<T> {
    type Value = T::Value;
    type Fields = T::Fields;

    const __FIELDS: Self::Fields = T::__FIELDS;
    const __KIND: Kind = Kind::Nullable(&T::__KIND);
    const __MAY_BE_UNLOADED: bool = T::__MAY_BE_UNLOADED;

    fn __node(&self) -> Node<'_> {
        self.as_ref().map_or(Node::NULL, T::__node)
    }
}

impl<T: Attribute> Attribute for Arc<T> {
    type Value = T::Value;
    type Fields = T::Fields;

    const __FIELDS: Self::Fields = T::__FIELDS;
    const __KIND: Kind = T::__KIND;
    const __MAY_BE_UNLOADED: bool = T::__MAY_BE_UNLOADED;

    fn __node(&self) -> Node<'_> {
        T::__node(self)
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $type:ty, ordered: $ordered:literal;)*) => {$(
        impl<T: Attribute, $($generics)*> Attribute for $type {
            type Value = Vec<T>;
            type Fields = Field<Vec<T>, Vec<T>>;

            const __FIELDS: Self::Fields = field("");
            const __KIND: Kind = Kind::List(&T::__KIND);
            const __MAY_BE_UNLOADED: bool = T::__MAY_BE_UNLOADED;

            fn __node(&self) -> Node<'_> {
                Node::List(self)
            }
        }

        impl<T: Attribute, $($generics)*> List for $type {
            fn items(&self) -> usize {
                self.len()
            }

            fn is_ordered(&self) -> bool {
                $ordered
            }

            fn item(&self, index: usize) -> Node<'_> {
                self.iter().nth(index).map_or(Node::Missing, T::__node)
            }

            fn any<'a>(&'a self, test: &mut dyn FnMut(Node<'a>) -> bool) -> bool {
                self.iter().any(|item| test(item.__node()))
            }
        }
    )*};
}

lists! {
    [] Vec<T>, ordered: true;
    [] VecDeque<T>, ordered: true;
    [] BTreeSet<T>, ordered: true;
    [H: 'static] HashSet<T, H>, ordered: false;
    [const N: usize] [T; N], ordered: true;
}
