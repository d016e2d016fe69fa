use std::any::Any;

use crate::type_info::TypeInfo;

/// The values on one handler or controller, keyed by type. There are few, so a list is fastest.
#[derive(Default)]
pub struct Metadata {
    entries: Vec<(TypeInfo, Box<dyn Any + Send + Sync>)>,
}

impl Metadata {
    /// Of two values of one type, the one written first stays, as in NestJS.
    pub fn insert<T: Any + Send + Sync>(&mut self, value: T) {
        if self.get::<T>().is_none() {
            self.entries.push((TypeInfo::of::<T>(), Box::new(value)));
        }
    }

    /// Changes the value of a type, starting from `empty`. Rules add up this way, so that a second
    /// one cannot be lost.
    pub(crate) fn update<T: Any + Send + Sync>(&mut self, empty: T, change: impl FnOnce(&mut T)) {
        self.insert(empty);
        let mut values = self.entries.iter_mut();
        if let Some(value) = values.find_map(|(_, value)| value.downcast_mut()) {
            change(value);
        }
    }

    pub(crate) fn get<T: Any>(&self) -> Option<&T> {
        self.entries
            .iter()
            .find_map(|(_, value)| value.downcast_ref())
    }

    pub(super) fn types(&self) -> impl Iterator<Item = TypeInfo> {
        self.entries.iter().map(|(info, _)| *info)
    }
}
