//! What `#[derive(Within)]` registers: how to tell that a record belongs to a parent.

use std::any::Any;
use std::marker::PhantomData;

use actix_web::HttpRequest;

use super::param;
use crate::http::Rejection;
use crate::principal::Tenant;
use crate::type_info::TypeInfo;

#[doc(hidden)]
pub struct Containment {
    pub child: TypeInfo,
    pub parent: TypeInfo,
    pub holds: fn(&dyn Any, Established<'_>) -> Result<bool, Rejection>,
}

#[doc(hidden)]
#[linkme::distributed_slice]
pub static NESTGUARD_WITHIN: [Containment];

pub(crate) fn containments(child: TypeInfo) -> impl Iterator<Item = &'static Containment> {
    NESTGUARD_WITHIN.iter().filter(move |it| it.child == child)
}

/// A parent, as far as the route knows it.
#[derive(Clone, Copy)]
pub enum Established<'a> {
    Record(&'a dyn Any),
    /// A tenant whose id is in this path parameter.
    Id(&'a HttpRequest, &'a str),
}

/// Generated code calls `(&Probe::<C, P>::NEW).holds(..)`. Method look-up finds [`InTenant`] if `P`
/// is a tenant, and else, one reference further, [`InRecord`].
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
        parent: Established<'_>,
        same: fn(&C, &Keyed<P::Id>) -> bool,
    ) -> Result<bool, Rejection> {
        let id = match parent {
            Established::Record(record) => Some(typed::<P>(record)?.tenant_id().clone()),
            Established::Id(request, name) => param::parse(request, name)?,
        };
        let child = typed(child)?;
        Ok(id.is_some_and(|id| same(child, &Keyed { id })))
    }
}

impl<C: Any, P: Tenant> InTenant<C, P> for Probe<C, P> {}

#[doc(hidden)]
pub trait InRecord<C: Any, P: Any> {
    fn holds(
        &self,
        child: &dyn Any,
        parent: Established<'_>,
        same: fn(&C, &P) -> bool,
    ) -> Result<bool, Rejection> {
        let Established::Record(parent) = parent else {
            return Err(Rejection::internal(format!(
                "a tenant rule knows only the id of a `{}`; remove `key` from the `#[within]` of `{}`",
                TypeInfo::of::<P>(),
                TypeInfo::of::<C>(),
            )));
        };
        Ok(same(typed(child)?, typed(parent)?))
    }
}

impl<C: Any, P: Any> InRecord<C, P> for &Probe<C, P> {}

fn typed<T: Any>(record: &dyn Any) -> Result<&T, Rejection> {
    let mistake = || Rejection::internal(format!("a record is not a `{}`", TypeInfo::of::<T>()));
    record.downcast_ref().ok_or_else(mistake)
}
