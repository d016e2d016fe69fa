use crate::containment::{IdReader, Surroundings, read_id};
use crate::principal::Tenant;
use crate::subject::{Datum, Scalar};
use crate::type_info::TypeInfo;

/// The one tenant whose records a rule is about.
#[derive(Debug)]
pub(crate) struct Held {
    kind: TypeInfo,
    id: Datum<'static>,
    read_id: IdReader,
    /// Whether the rule has no condition besides.
    pub is_whole: bool,
}

impl Held {
    pub fn to<T: Tenant<Id: Scalar>>(id: Datum<'static>, is_whole: bool) -> Self {
        Self {
            kind: TypeInfo::of::<T>(),
            id,
            read_id: read_id::<T>,
            is_whole,
        }
    }

    pub fn is_to_the_same(&self, other: &Self) -> bool {
        self.kind == other.kind && self.id.equals(&other.id)
    }

    /// `None` if the request has established no such tenant. Among several, a `can` must be for all
    /// of them, and a `cannot` for any.
    pub fn is_in(&self, surroundings: &Surroundings, allows: bool) -> Option<bool> {
        let tenants = surroundings.of_kind(self.kind);
        let each = (tenants.iter()).map(|it| (self.read_id)(&it.parent));
        each.map(|id| id.is_some_and(|id| id.equals(&self.id)))
            .reduce(|one, other| if allows { one && other } else { one || other })
    }
}
