//! What `#[derive(Within)]` registers: how to tell that a record belongs to a parent.

use std::any::{Any, TypeId};
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::decision::Refusal;
use crate::principal::Tenant;
use crate::subject::{Datum, Primitive, Scalar, Schema};
use crate::type_info::TypeInfo;

/// A record or a tenant's id, whose type only the registry knows.
pub(crate) type Record = Arc<dyn Any + Send + Sync>;

/// Gives a tenant's id as conditions see it.
pub(crate) type IdReader = fn(&Established) -> Option<Datum<'static>>;

#[doc(hidden)]
pub struct Containment {
    pub child: TypeInfo,
    pub parent: TypeInfo,
    /// The child's field, as Rust spells it.
    pub field: &'static str,
    /// Whether that is compared with another field than the parent's id.
    pub has_key: bool,
    pub holds: fn(&dyn Any, &Established) -> Result<bool, Refusal>,
    /// `None` unless the parent is a tenant whose id is a `Scalar`.
    pub id_reader: fn() -> Option<IdReader>,
}

#[doc(hidden)]
#[linkme::distributed_slice]
pub static NESTGUARD_WITHIN: [Containment];

pub(crate) fn containments(child: TypeId) -> impl Iterator<Item = &'static Containment> {
    NESTGUARD_WITHIN
        .iter()
        .filter(move |it| it.child.id == child)
}

impl Containment {
    /// The name by which rules know the child's field.
    pub(crate) fn field_in(&self, schema: &'static Schema) -> Result<&'static str, String> {
        let Self {
            child,
            parent,
            field,
            ..
        } = self;
        let member = schema
            .visible()
            .find(|it| it.ident == *field && !self.has_key);
        member.map(|it| it.name).ok_or_else(|| {
            format!(
                "`{child}::{field}` cannot be compared with the id of a `{parent}`; remove its \
                 `#[subject(skip)]` or the `key` of its `#[within]`"
            )
        })
    }
}

/// A parent, as far as the route knows it.
#[derive(Clone)]
pub enum Established {
    Record(Record),
    /// A tenant's id. `None` names no tenant, and so holds nothing.
    Id(Option<Record>),
}

/// What a request has established so far. Its gates share it, so the order of arguments is no matter.
#[derive(Default)]
pub(crate) struct Surroundings(Mutex<Vec<Known>>);

#[derive(Clone)]
pub(crate) struct Known {
    pub kind: TypeInfo,
    /// Its path parameter.
    pub name: &'static str,
    pub parent: Established,
}

impl Known {
    pub fn is_an_id(&self) -> bool {
        matches!(self.parent, Established::Id(_))
    }
}

impl Surroundings {
    pub fn add(&self, known: Known) {
        let key = |it: &Known| (it.kind, it.name, it.is_an_id());
        let mut all = self.all();
        if all.iter().all(|it| key(it) != key(&known)) {
            all.push(known);
        }
    }

    /// A tenant that a rule checks goes before any argument.
    pub fn of_kind(&self, kind: TypeInfo) -> Vec<Known> {
        let mut found: Vec<_> = self
            .all()
            .iter()
            .filter(|it| it.kind == kind)
            .cloned()
            .collect();
        if found.iter().any(Known::is_an_id) {
            found.retain(Known::is_an_id);
        }
        found
    }

    pub fn all(&self) -> MutexGuard<'_, Vec<Known>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Generated code calls `(&Probe::<C, P>::NEW).holds(..)`. Method look-up finds [`InTenant`] if `P`
/// is a tenant, and else, one reference further, [`InRecord`]. Likewise for `id_reader`.
#[doc(hidden)]
pub struct Probe<C, P>(PhantomData<(C, P)>);

impl<C, P> Probe<C, P> {
    pub const NEW: Self = Self(PhantomData);
}

/// Gives a tenant's id the name `id`, whatever its field is called.
pub struct Keyed<Id> {
    pub id: Id,
}

#[doc(hidden)]
pub trait InTenant<C: Any, P: Tenant> {
    fn holds(
        &self,
        child: &dyn Any,
        parent: &Established,
        same: fn(&C, &Keyed<P::Id>) -> bool,
    ) -> Result<bool, Refusal> {
        let child = typed(child)?;
        Ok(id_of::<P>(parent).is_some_and(|id| same(child, &Keyed { id: id.clone() })))
    }
}

impl<C: Any, P: Tenant> InTenant<C, P> for Probe<C, P> {}

#[doc(hidden)]
pub trait InRecord<C: Any, P: Any> {
    fn holds(
        &self,
        child: &dyn Any,
        parent: &Established,
        same: fn(&C, &P) -> bool,
    ) -> Result<bool, Refusal> {
        let Established::Record(parent) = parent else {
            return Err(Refusal::failure(only_an_id(
                TypeInfo::of::<C>(),
                TypeInfo::of::<P>(),
            )));
        };
        Ok(same(typed(child)?, typed(&**parent)?))
    }
}

impl<C: Any, P: Any> InRecord<C, P> for &Probe<C, P> {}

#[doc(hidden)]
pub trait ReadsId {
    fn id_reader(&self) -> Option<IdReader>;
}

impl<C, P: Tenant<Id: Scalar>> ReadsId for Probe<C, P> {
    fn id_reader(&self) -> Option<IdReader> {
        Some(read_id::<P>)
    }
}

impl<C, P> ReadsId for &Probe<C, P> {
    fn id_reader(&self) -> Option<IdReader> {
        None
    }
}

pub(crate) fn read_id<P: Tenant<Id: Scalar>>(parent: &Established) -> Option<Datum<'static>> {
    Some(Primitive::datum(id_of::<P>(parent)?.stored()).into_owned())
}

fn id_of<P: Tenant>(parent: &Established) -> Option<&P::Id> {
    match parent {
        Established::Record(record) => <dyn Any>::downcast_ref(&**record).map(P::tenant_id),
        Established::Id(id) => id.as_ref()?.downcast_ref(),
    }
}

fn typed<T: Any>(record: &dyn Any) -> Result<&T, Refusal> {
    let mistake = || Refusal::failure(format!("a record is not a `{}`", TypeInfo::of::<T>()));
    record.downcast_ref().ok_or_else(mistake)
}

pub(crate) fn only_an_id(child: TypeInfo, parent: TypeInfo) -> String {
    format!(
        "a tenant rule knows only the id of a `{parent}`; remove `key` from the `#[within]` of \
         `{child}`"
    )
}

pub(crate) fn too_many_parents(child: TypeInfo, parent: TypeInfo) -> String {
    format!(
        "a `{child}` is within one `{parent}`, but the route has several; keep the one that holds \
         it, and check the others in the handler"
    )
}
