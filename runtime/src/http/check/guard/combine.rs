use std::fmt;
use std::marker::PhantomData;

use super::CanActivate;
use crate::http::{ExecutionContext, Rejection};
use crate::type_info::TypeInfo;

/// A guard that passes if `first` or else `second` does. In `#[use_guards]` it takes any number.
///
/// A failure (5xx) ends the request at once. If both refuse, the first [`Rejection`] is the answer.
pub fn any_of<A: CanActivate, B: CanActivate>(first: A, second: B) -> AnyOf<A, B> {
    AnyOf(first, second)
}

/// The guard that [`any_of`] returns.
#[derive(Clone, Copy, Debug)]
pub struct AnyOf<A, B>(A, B);

impl<A, B> AnyOf<A, B> {
    /// For `#[use_guards]`. With bounds, one mistaken guard would cause an error at each level.
    #[doc(hidden)]
    pub fn __of(first: A, second: B) -> Self {
        Self(first, second)
    }
}

impl<A: CanActivate, B: CanActivate> CanActivate for AnyOf<A, B> {
    const __ENFORCES: u8 = A::__ENFORCES | B::__ENFORCES;
    const __IS_CHOICE: bool = true;

    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let settles = |answer: &Result<bool, Rejection>| match answer {
            Ok(allowed) => *allowed,
            Err(rejection) => rejection.is_failure(),
        };
        let first = self.0.can_activate(ctx).await;
        if settles(&first) {
            return first;
        }
        let second = self.1.can_activate(ctx).await;
        if settles(&second) {
            second
        } else {
            first.and(second)
        }
    }
}

/// The guard or policy handler of type `T` in actix's app data, as `T` or `web::Data<T>`.
///
/// It is looked up for each request, and a missing one is a 500. In an attribute, write `inject(T)`.
#[must_use]
pub fn inject<T: 'static>() -> Inject<T> {
    Inject(PhantomData)
}

/// The guard that [`inject`] returns.
pub struct Inject<T>(PhantomData<fn() -> T>);

impl<T: CanActivate> CanActivate for Inject<T> {
    const __ENFORCES: u8 = T::__ENFORCES;
    const __IS_CHOICE: bool = T::__IS_CHOICE;

    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ctx.data::<T>()?.can_activate(ctx).await
    }
}

impl<T: 'static> fmt::Debug for Inject<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        TypeInfo::of::<Self>().fmt(f)
    }
}
