use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};

use super::extracting::Extracting;
use crate::containment::{Established, Known};
use crate::http::check::PLAIN;
use crate::http::check::rule::TenantNeed;
use crate::http::request::load::CURRENT;
use crate::http::{ExecutionContext, Rejection};
use crate::metadata::Metadata;
use crate::principal::Tenant;
use crate::type_info::TypeInfo;

/// The id of the request's tenant, as a handler's argument. It is one in which the user has a role.
///
/// [`GuardsBuilder::current_tenant`](crate::GuardsBuilder::current_tenant) says how it is found. The
/// handler's records and its gate's questions are held to it, where they are [`Within`](crate::Within) a `T`.
pub struct CurrentTenant<T: Tenant>(T::Id);

impl<T: Tenant> CurrentTenant<T> {
    /// The id itself.
    pub fn into_inner(self) -> T::Id {
        self.0
    }
}

impl<T: Tenant> FromRequest for CurrentTenant<T> {
    type Error = Rejection;
    type Future = Extracting<Self>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        Extracting::later(request, async |request, state, identity| {
            let ctx =
                ExecutionContext::new(request, state, PLAIN.destination(), identity.admit(false)?);
            let id = ctx.current_tenant::<T>().await?;
            let parent = Established::Id(Some(Arc::new(id.clone())));
            ctx.add_argument(Known {
                kind: TypeInfo::of::<T>(),
                name: CURRENT,
                parent,
            })?;
            Ok(Self(id))
        })
    }
}

impl<T: Tenant> Deref for CurrentTenant<T> {
    type Target = T::Id;

    fn deref(&self) -> &T::Id {
        &self.0
    }
}

impl<T: Tenant> Clone for CurrentTenant<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Tenant> fmt::Debug for CurrentTenant<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// For an argument whose type is called `CurrentTenant`, generated code calls
/// `(&TenantArgument::<A>::NEW).declare(..)`. Method look-up finds the first `impl` if the type is
/// ours, and else, one reference further, the second.
#[doc(hidden)]
pub struct TenantArgument<A>(PhantomData<A>);

impl<A> TenantArgument<A> {
    pub const NEW: Self = Self(PhantomData);
}

#[doc(hidden)]
pub trait Declares {
    fn declare(&self, _: &mut Metadata) {}
}

impl<T: Tenant> Declares for TenantArgument<CurrentTenant<T>> {
    fn declare(&self, metadata: &mut Metadata) {
        metadata.tenant_rule::<T>(None, TenantNeed::AnyRole);
    }
}

impl<A> Declares for &TenantArgument<A> {}
