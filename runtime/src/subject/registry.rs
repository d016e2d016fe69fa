//! Every derived subject in the program, so that loaded rules can be checked against their types
//! and the gate can ask about a record whose type it does not know.

use std::any::{Any, TypeId};
use std::sync::LazyLock;

use foldhash::HashMap;

use super::asked::{All, AsSubject, Asked};
use super::attribute::Subject;
use super::json::JsonSubject;
use super::schema::Schema;
#[cfg(feature = "minijinja")]
use crate::type_info::TypeInfo;

type View = for<'a> fn(&'a dyn Any) -> Option<Asked<'a>>;

/// What the derive submits for a subject.
pub struct Registration {
    schema: &'static Schema,
    view: View,
    #[cfg(feature = "minijinja")]
    info: TypeInfo,
}

#[doc(hidden)]
#[linkme::distributed_slice]
pub static NESTGUARD_SUBJECTS: [Registration];

impl Registration {
    /// The entry for `T`.
    #[must_use]
    pub const fn of<T: Subject>() -> Self {
        Self {
            schema: T::SCHEMA,
            view: view::<T>,
            #[cfg(feature = "minijinja")]
            info: TypeInfo::of::<T>(),
        }
    }
}

fn view<T: AsSubject + 'static>(record: &dyn Any) -> Option<Asked<'_>> {
    record.downcast_ref().map(T::__asked)
}

#[derive(Default)]
struct Registry {
    by_id: HashMap<TypeId, &'static Registration>,
    by_name: HashMap<&'static str, Vec<&'static Schema>>,
}

static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
    let mut registry = Registry::default();
    for entry in NESTGUARD_SUBJECTS {
        let schema = entry.schema;
        registry.by_id.insert((schema.id)(), entry);
        registry
            .by_name
            .entry(schema.name)
            .or_default()
            .push(schema);
    }
    registry
});

/// The derived subjects with this name. Modules may each have their own.
pub(crate) fn schemas_named(name: &str) -> &'static [&'static Schema] {
    REGISTRY.by_name.get(name).map_or(&[], Vec::as_slice)
}

pub(crate) fn all_schemas() -> impl Iterator<Item = &'static Schema> {
    NESTGUARD_SUBJECTS.iter().map(|entry| entry.schema)
}

/// The known name that `name` differs from only in case, if it is not known itself.
pub(crate) fn miscased(name: &str) -> Option<&'static str> {
    if name == All::NAME || REGISTRY.by_name.contains_key(name) {
        return None;
    }
    let mut known = REGISTRY.by_name.keys().copied().chain([All::NAME]);
    known.find(|known| known.eq_ignore_ascii_case(name))
}

/// The types of the subjects with this name, or `All`.
#[cfg(feature = "minijinja")]
pub(crate) fn types_named(name: &str) -> Vec<TypeInfo> {
    if name == All::NAME {
        return vec![TypeInfo::of::<All>()];
    }
    let ids = schemas_named(name).iter().map(|schema| (schema.id)());
    ids.filter_map(|id| Some(REGISTRY.by_id.get(&id)?.info))
        .collect()
}

/// A subject whose type is known only at run time. Unlike [`Asked`], it is `Send`.
#[derive(Clone, Copy)]
pub(crate) enum Erased<'a> {
    All,
    Type(&'static Schema),
    Record(&'a (dyn Any + Send + Sync), View),
}

impl<'a> Erased<'a> {
    pub(crate) fn of_record(record: &'a (dyn Any + Send + Sync)) -> Option<Self> {
        let id = (*record).type_id();
        if id == TypeId::of::<All>() {
            Some(Self::All)
        } else if id == TypeId::of::<JsonSubject>() {
            Some(Self::Record(record, view::<JsonSubject>))
        } else {
            Some(Self::Record(record, REGISTRY.by_id.get(&id)?.view))
        }
    }

    pub(crate) fn of_type(id: TypeId) -> Option<Self> {
        if id == TypeId::of::<All>() {
            return Some(Self::All);
        }
        Some(Self::Type(REGISTRY.by_id.get(&id)?.schema))
    }

    pub(crate) fn asked(self) -> Option<Asked<'a>> {
        match self {
            Self::All => Some(Asked::named(All::NAME)),
            Self::Type(schema) => Some(Asked::typed(schema)),
            Self::Record(record, view) => view(record),
        }
    }
}
