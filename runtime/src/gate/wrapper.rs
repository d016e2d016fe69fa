//! Our own smart pointers, such as `Model<Post>`, which a question sees through.
//!
//! An argument's type is erased as it is given, and Rust cannot single out a generic type there. So
//! each kind of pointer makes itself known when the first one is made.

use std::any::Any;
use std::ops::Deref;
use std::sync::OnceLock;

use crate::type_info::TypeInfo;

type Value = dyn Any + Send + Sync;

pub(super) struct Wrapper {
    pub outer: TypeInfo,
    pub inner: TypeInfo,
    pub open: fn(&Value) -> &Value,
    next: OnceLock<Box<Self>>,
}

/// A list that only grows, so that reading it takes no lock.
static KNOWN: OnceLock<Box<Wrapper>> = OnceLock::new();

pub(crate) fn see_through<W>()
where
    W: Deref<Target: Any + Send + Sync + Sized> + Any,
{
    let outer = TypeInfo::of::<W>();
    let create = || {
        Box::new(Wrapper {
            outer,
            inner: TypeInfo::of::<W::Target>(),
            open: |value| value.downcast_ref::<W>().map_or(value, |it| &**it),
            next: OnceLock::new(),
        })
    };
    let mut link = KNOWN.get_or_init(create);
    while link.outer != outer {
        link = link.next.get_or_init(create);
    }
}

impl Wrapper {
    pub fn of<T: 'static>() -> Option<&'static Self> {
        // Each is one pointer, so for most records the compiler drops the search.
        let first = KNOWN.get().filter(|_| size_of::<T>() == size_of::<usize>());
        let mut all = std::iter::successors(first, |it| it.next.get());
        all.find(|it| it.outer == TypeInfo::of::<T>())
            .map(Box::as_ref)
    }
}
