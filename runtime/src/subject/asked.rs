use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::name_key::NameKey;
use super::node::Record;
use super::schema::Schema;

/// Every subject. A rule about `All` covers every type; a question about it is answered by such
/// rules alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct All;

impl All {
    pub(crate) const NAME: &'static str = "all";
}

/// What an ability can be asked about: a record, `Article::TYPE`, [`All`], a
/// [`JsonSubject`](crate::ability::JsonSubject) or the name of a type. Sealed.
#[diagnostic::on_unimplemented(
    message = "an ability cannot be asked about `{Self}`",
    note = "pass a record whose type has `#[derive(Subject)]`, its `TYPE`, or `All`"
)]
pub trait AsSubject {
    #[doc(hidden)]
    fn __asked(&self) -> Asked<'_>;
}

/// The subject of one question.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub(crate) name: &'a str,
    pub(crate) schema: Option<&'static Schema>,
    /// `None` in a question about the type.
    pub(crate) record: Option<&'a dyn Record>,
    /// A JSON subject that is no object must not pass for a question about the type.
    pub(crate) malformed: bool,
}

impl<'a> Asked<'a> {
    pub(crate) fn typed(schema: &'static Schema) -> Self {
        Self {
            schema: Some(schema),
            ..Self::named(schema.name)
        }
    }

    pub(crate) fn named(name: &'a str) -> Self {
        Self {
            name,
            schema: None,
            record: None,
            malformed: false,
        }
    }

    pub(crate) fn key(&self) -> NameKey {
        (self.schema).map_or_else(|| NameKey::of(self.name), |schema| schema.key)
    }
}

impl fmt::Display for Asked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl AsSubject for All {
    fn __asked(&self) -> Asked<'_> {
        Asked::named(Self::NAME)
    }
}

impl AsSubject for str {
    fn __asked(&self) -> Asked<'_> {
        Asked::named(self)
    }
}

impl AsSubject for String {
    fn __asked(&self) -> Asked<'_> {
        Asked::named(self)
    }
}

macro_rules! pointers {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: AsSubject + ?Sized> AsSubject for $type {
            fn __asked(&self) -> Asked<'_> {
                T::__asked(self)
            }
        }
    )*};
}

pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);
