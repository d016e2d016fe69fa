use std::any::Any;

use super::{Merge, NESTGUARD_HANDLERS, Target};

/// Reads the metadata of handlers and controllers, by type.
///
/// ```
/// use nestguard::prelude::*;
///
/// struct RateLimit(u32);
///
/// #[actix_web::get("/search")]
/// #[metadata(RateLimit(10))]
/// async fn search() -> &'static str {
///     "results"
/// }
///
/// # fn main() {
/// let reflector = Reflector::new();
/// let handler = reflector.handlers().find(|handler| handler.name() == "search").unwrap();
/// let limit = reflector.get_all_and_override::<RateLimit>([handler, handler.controller()]);
/// assert_eq!(limit.unwrap().0, 10);
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Reflector {}

impl Reflector {
    /// A reflector. A guard gets one from its context.
    #[must_use]
    pub fn new() -> Self {
        Self {}
    }

    /// The target's value of type `T`.
    #[must_use]
    pub fn get<T: Any>(self, target: Target) -> Option<&'static T> {
        target.get()
    }

    /// Each target's value, in the order given.
    pub fn get_all<T: Any>(
        self,
        targets: impl IntoIterator<Item = Target>,
    ) -> Vec<Option<&'static T>> {
        targets.into_iter().map(Target::get).collect()
    }

    /// The value of the first target that has one.
    pub fn get_all_and_override<T: Any>(
        self,
        targets: impl IntoIterator<Item = Target>,
    ) -> Option<&'static T> {
        targets.into_iter().find_map(Target::get)
    }

    /// The values of all targets, merged in the order given.
    pub fn get_all_and_merge<T: Merge>(
        self,
        targets: impl IntoIterator<Item = Target>,
    ) -> T::Merged {
        let mut merged = T::Merged::default();
        for value in targets.into_iter().filter_map(Target::get::<T>) {
            value.merge_into(&mut merged);
        }
        merged
    }

    /// Every enrolled handler in the program, mounted or not, by module and line.
    pub fn handlers(self) -> impl Iterator<Item = Target> {
        let enrolled = NESTGUARD_HANDLERS.iter();
        let mut handlers: Vec<_> = enrolled.map(|entry| Target::of(entry.0)).collect();
        handlers.sort_by_key(|handler| (handler.module(), handler.line(), handler.name()));
        handlers.into_iter()
    }
}
