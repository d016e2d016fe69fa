use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

/// Metadata that [`Reflector::get_all_and_merge`](crate::Reflector::get_all_and_merge) can combine.
///
/// As in NestJS, lists are joined, a later map's entries replace an earlier one's, and single
/// values are collected in a list.
///
/// ```
/// struct Scopes(Vec<&'static str>);
///
/// impl nestguard::Merge for Scopes {
///     type Merged = Vec<&'static str>;
///
///     fn merge_into(&self, merged: &mut Self::Merged) {
///         merged.extend(&self.0);
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "values of `{Self}` cannot be merged",
    note = "implement `nestguard::Merge` for it, or use `get_all` or `get_all_and_override`"
)]
pub trait Merge: Any {
    /// The result. Its default is the answer when no target has a value.
    type Merged: Default;

    /// Adds this value to the result so far.
    fn merge_into(&self, merged: &mut Self::Merged);
}

impl<T: Clone + 'static> Merge for Vec<T> {
    type Merged = Self;

    fn merge_into(&self, merged: &mut Self) {
        merged.extend_from_slice(self);
    }
}

impl<K: Clone + Ord + 'static, V: Clone + 'static> Merge for BTreeMap<K, V> {
    type Merged = Self;

    fn merge_into(&self, merged: &mut Self) {
        merged.extend(self.clone());
    }
}

impl<K, V, S> Merge for HashMap<K, V, S>
where
    K: Clone + Eq + Hash + 'static,
    V: Clone + 'static,
    S: BuildHasher + Clone + Default + 'static,
{
    type Merged = Self;

    fn merge_into(&self, merged: &mut Self) {
        merged.extend(self.clone());
    }
}

macro_rules! collected {
    ($($single:ty),*) => {$(
        impl Merge for $single {
            type Merged = Vec<Self>;

            fn merge_into(&self, merged: &mut Vec<Self>) {
                merged.push(Clone::clone(self));
            }
        }
    )*};
}
collected!(&'static str, String, bool, char, f32, f64);
collected!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);
