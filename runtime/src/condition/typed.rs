//! Conditions as users write them, checked by the compiler.

use std::marker::PhantomData;
use std::sync::Arc;
use std::{fmt, ops};

use super::operand::Operand;
use super::pattern::Pattern;
use super::set::Set;
use super::tree::{Order, Path, Test, Tree};
use crate::principal::TenantIds;
use crate::subject::{Attribute, Datum, Field, Kind, Ordered, Preload, Scalar, Subject, field};

const NAN: &str = "an operand is NaN, which no value equals";

/// A condition on records of type `S`, made from their [`Field`]s. `!` negates it.
#[must_use = "a condition does nothing until a rule is given it"]
pub struct Condition<S> {
    /// A mistake that only shows at run time travels along, and spoils the ability that gets it.
    pub(crate) tree: Result<Tree, String>,
    subject: PhantomData<fn(S)>,
}

impl<S> Condition<S> {
    fn new(tree: Result<Tree, String>) -> Self {
        Self {
            tree,
            subject: PhantomData,
        }
    }

    /// Both hold.
    pub fn and(self, other: Self) -> Self {
        Self::new(self.tree.and_then(|tree| Ok(tree.and(other.tree?))))
    }

    /// At least one holds.
    pub fn or(self, other: Self) -> Self {
        Self::new(self.tree.and_then(|tree| Ok(tree.or(other.tree?))))
    }

    /// Every one holds. With none, every record matches.
    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        (conditions.into_iter()).fold(Self::new(Ok(Tree::TRUE)), Self::and)
    }

    /// At least one holds. With none, no record matches.
    pub fn any(conditions: impl IntoIterator<Item = Self>) -> Self {
        (conditions.into_iter()).fold(Self::new(Ok(Tree::FALSE)), Self::or)
    }
}

impl<S> ops::Not for Condition<S> {
    type Output = Self;

    fn not(self) -> Self {
        Self::new(self.tree.map(Tree::negated))
    }
}

impl<S> Clone for Condition<S> {
    fn clone(&self) -> Self {
        Self::new(self.tree.clone())
    }
}

impl<S> fmt::Debug for Condition<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Condition").field(&self.tree).finish()
    }
}

fn datum<T>(operand: impl Operand<T>) -> Result<Datum<'static>, String> {
    match operand.__datum() {
        datum if datum.is_nan() => Err(NAN.to_owned()),
        datum => Ok(datum),
    }
}

fn set<T>(operands: impl IntoIterator<Item: Operand<T>>) -> Result<Set, String> {
    Set::new(operands.into_iter().map(Operand::__datum).collect()).ok_or_else(|| NAN.to_owned())
}

macro_rules! orderings {
    ($($(#[$doc:meta])* $name:ident: $order:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(self, bound: impl Operand<T::Value>) -> Condition<S>
        where
            T::Value: Scalar<Stored: Ordered>,
        {
            self.test(datum(bound).map(|bound| Test::Order(Order::$order, bound)))
        }
    )*};
}

#[allow(clippy::wrong_self_convention, reason = "a handle is `Copy`")]
impl<S, T: Attribute> Field<S, T> {
    fn test(self, test: Result<Test, String>) -> Condition<S> {
        Condition::new(test.map(|test| Tree::Test(Path::field(self.name), test)))
    }

    /// The field has this value. `None` equals nothing.
    pub fn eq(self, value: impl Operand<T::Value>) -> Condition<S> {
        self.test(datum(value).map(Test::Eq))
    }

    /// The field does not have this value. That is true of `None`.
    pub fn ne(self, value: impl Operand<T::Value>) -> Condition<S> {
        !self.eq(value)
    }

    /// The field has one of these values. With none, no record matches.
    pub fn is_in(self, values: impl IntoIterator<Item: Operand<T::Value>>) -> Condition<S> {
        self.test(set(values).map(Test::In))
    }

    /// The field has none of these values. That is true of `None`.
    pub fn not_in(self, values: impl IntoIterator<Item: Operand<T::Value>>) -> Condition<S> {
        !self.is_in(values)
    }

    /// The field is the id of one of these tenants. `None` belongs to no tenant.
    ///
    /// With no tenant, a `can` that needs this does not count in a question about the type either.
    pub fn in_tenants(self, tenants: TenantIds<impl Operand<T::Value>>) -> Condition<S> {
        match tenants {
            TenantIds::Only(ids) if ids.is_empty() => self.test(Ok(Test::InNoTenant)),
            TenantIds::Only(ids) => self.is_in(ids),
            TenantIds::All if T::__KIND.required().1 => !self.test(Ok(Test::Eq(Datum::Null))),
            TenantIds::All => Condition::all([]),
        }
    }

    orderings! {
        /// The field is less than `bound`. `None` never is.
        lt: Lt;
        /// The field is at most `bound`. `None` never is.
        lte: Lte;
        /// The field is greater than `bound`. `None` never is.
        gt: Gt;
        /// The field is at least `bound`. `None` never is.
        gte: Gte;
    }

    /// The regular expression matches somewhere in the field. A leading `(?ims)` sets flags.
    ///
    /// It is compiled here, and a broken one is the ability's [`error`](crate::Ability::error).
    pub fn matches(self, pattern: &str) -> Condition<S>
    where
        T::Value: Scalar<Stored = str>,
    {
        self.test(Pattern::with_inline_flags(pattern).map(|p| Test::Matches(Arc::new(p))))
    }

    /// The nested struct is there, and meets the condition.
    pub fn has(self, condition: impl FnOnce(T::Fields) -> Condition<T::Value>) -> Condition<S>
    where
        T::Value: Subject,
    {
        let nested = Condition::new(condition(T::__FIELDS).tree.map(|mut tree| {
            tree.nest_under(self.name);
            tree
        }));
        if T::__KIND.required().1 {
            (!self.test(Ok(Test::Eq(Datum::Null)))).and(nested)
        } else {
            nested
        }
    }

    /// The list holds this value.
    pub fn contains<E: Attribute>(self, value: impl Operand<E::Value>) -> Condition<S>
    where
        T: Attribute<Value = Vec<E>>,
    {
        self.test(datum(value).map(Test::Eq))
    }

    /// The list holds every one of these values.
    pub fn contains_all<E: Attribute>(
        self,
        values: impl IntoIterator<Item: Operand<E::Value>>,
    ) -> Condition<S>
    where
        T: Attribute<Value = Vec<E>>,
    {
        self.test(set(values).map(Test::ContainsAll))
    }

    /// The list has exactly this many elements.
    pub fn size<E>(self, size: usize) -> Condition<S>
    where
        T: Attribute<Value = Vec<E>>,
    {
        self.test(Ok(Test::Size(size)))
    }

    /// One element of the list meets the whole condition.
    pub fn any<E: Attribute>(
        self,
        condition: impl FnOnce(E::Fields) -> Condition<E::Value>,
    ) -> Condition<S>
    where
        T: Attribute<Value = Vec<E>>,
    {
        let tree = condition(E::__FIELDS).tree;
        self.test(tree.map(|tree| Test::Element(Box::new(tree))))
    }
}

#[allow(clippy::wrong_self_convention, reason = "a handle is `Copy`")]
impl<S, T: Attribute> Field<S, Option<T>> {
    /// The field is `None`.
    pub fn is_null(self) -> Condition<S> {
        let null = self.test(Ok(Test::Eq(Datum::Null)));
        // To CASL, a list that holds a null is null too.
        match T::__KIND {
            Kind::List(element) if element.required().1 => {
                null.and(!self.test(Ok(Test::Element(Box::new(Tree::TRUE)))))
            }
            _ => null,
        }
    }

    /// The field is `Some`.
    pub fn exists(self) -> Condition<S> {
        !self.is_null()
    }
}

#[allow(clippy::wrong_self_convention, reason = "a handle is `Copy`")]
impl<S, T: Attribute> Field<S, Preload<Option<T>>> {
    /// The relation is loaded, and is `None`.
    pub fn is_null(self) -> Condition<S> {
        field::<S, Option<T>>(self.name).is_null()
    }

    /// The relation is loaded, and is `Some`.
    pub fn exists(self) -> Condition<S> {
        !self.is_null()
    }
}
