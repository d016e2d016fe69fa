use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use minijinja::value::{Enumerator, Object, Serde, Value};
use serde::Serialize;

use crate::gate::Arg;
use crate::type_info::TypeInfo;

/// A record for a template. It shows its serialized fields, and keeps its type for the gate.
///
/// The gate is asked about the Rust value, so fields that are not serialized count too.
pub struct Record<T> {
    value: Arc<T>,
    shown: Arc<Shown>,
}

impl<T: Serialize + Any + Send + Sync> Record<T> {
    /// Wraps a record.
    pub fn new(record: T) -> Self {
        let value = Arc::new(record);
        let shown = Arc::new(Shown {
            info: TypeInfo::of::<T>(),
            as_argument: |value| value.downcast_ref::<T>().map(Arg::value),
            fields: Serde(&*value).into(),
            value: Arc::clone(&value) as _,
        });
        Self { value, shown }
    }
}

impl<T> Record<T> {
    pub(super) fn shown(&self) -> &Arc<Shown> {
        &self.shown
    }
}

impl<T> Deref for Record<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// A clone is the same record, and keeps the answers that were resolved for it.
impl<T> Clone for Record<T> {
    fn clone(&self) -> Self {
        Self {
            value: Arc::clone(&self.value),
            shown: Arc::clone(&self.shown),
        }
    }
}

impl<T> From<Record<T>> for Value {
    fn from(record: Record<T>) -> Self {
        Self::from_dyn_object(record.shown)
    }
}

impl<T> fmt::Debug for Record<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shown.fmt(f)
    }
}

pub(super) struct Shown {
    info: TypeInfo,
    value: Arc<dyn Any + Send + Sync>,
    as_argument: fn(&dyn Any) -> Option<Arg<'_>>,
    fields: Value,
}

impl Shown {
    pub fn argument(&self) -> Arg<'_> {
        (self.as_argument)(&*self.value).unwrap_or_else(|| Arg::erased(self.info, &*self.value))
    }
}

impl Object for Shown {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.fields.as_object()?.get_value(key)
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        let keys = self.fields.try_iter();
        keys.map_or(Enumerator::NonEnumerable, |keys| {
            Enumerator::Values(keys.collect())
        })
    }

    fn is_true(self: &Arc<Self>) -> bool {
        true
    }
}

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fields.fmt(f)
    }
}
