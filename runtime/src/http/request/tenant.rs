//! The tenant that a request is for, where the path does not name it.

use std::marker::PhantomData;
use std::sync::Arc;

use super::{ExecutionContext, installed};
use crate::containment::Record;
use crate::decision::Decider;
use crate::http::{LocalFuture, Rejection};
use crate::principal::{Tenant, Tenants};
use crate::type_info::TypeInfo;

/// What `.current_tenant(..)` was given, for each kind.
#[derive(Default)]
pub(crate) struct TenantFinders(Vec<(TypeInfo, Box<dyn Finder>)>);

trait Finder: Send + Sync {
    fn find<'a>(
        &'a self,
        ctx: &'a ExecutionContext<'_>,
    ) -> LocalFuture<'a, Result<Option<Record>, Rejection>>;
}

struct Typed<F, Id>(F, PhantomData<Id>);

impl<F, Id: Send + Sync + 'static> Finder for Typed<F, Id>
where
    F: AsyncFn(&ExecutionContext<'_>) -> Result<Option<Id>, Rejection> + Send + Sync,
{
    fn find<'a>(
        &'a self,
        ctx: &'a ExecutionContext<'_>,
    ) -> LocalFuture<'a, Result<Option<Record>, Rejection>> {
        Box::pin(async move { Ok((self.0)(ctx).await?.map(|id| Arc::new(id) as Record)) })
    }
}

impl TenantFinders {
    pub fn add<T: Tenant>(
        &mut self,
        find: impl AsyncFn(&ExecutionContext<'_>) -> Result<Option<T::Id>, Rejection>
        + Send
        + Sync
        + 'static,
    ) {
        self.0
            .push((TypeInfo::of::<T>(), Box::new(Typed(find, PhantomData))));
    }

    pub fn has(&self, kind: TypeInfo) -> bool {
        self.0.iter().any(|it| it.0 == kind)
    }
}

pub(crate) fn no_finder(kind: TypeInfo) -> String {
    format!("nothing finds the current `{kind}`; add `.current_tenant::<{kind}>(..)`")
}

impl ExecutionContext<'_> {
    /// The id of the request's tenant. None, or one in which the user has no role, is a refusal.
    pub async fn current_tenant<T: Tenant>(&self) -> Result<T::Id, Rejection> {
        let tenants = self.tenants::<T>()?;
        let found = self.find_tenant(TypeInfo::of::<T>()).await?;
        let id = found.as_ref().and_then(|it| it.downcast_ref::<T::Id>());
        let joined = id.filter(|id| tenants.get(id).can_view()).cloned();
        joined.ok_or_else(|| Rejection::forbidden_resource().by(Decider::TenantRoles))
    }

    pub(crate) fn tenants<T: Tenant>(&self) -> Result<Tenants<'_, T>, Rejection> {
        let user = self.signed_in()?;
        if user.memberships().is_none() {
            return Err(Rejection::internal(
                "the user type has no memberships; give it a field `#[principal(memberships)]`",
            ));
        }
        Ok(Tenants::of(user))
    }

    /// Once a request, and whether or not the user has joined it.
    pub(crate) async fn find_tenant(&self, kind: TypeInfo) -> Result<Option<Record>, Rejection> {
        if self.state.trial.is_some() {
            return Ok(None);
        }
        let found = self.state.tenant(kind);
        let find = async || {
            let finders = &installed::<Arc<TenantFinders>>(self.request())?.0;
            let finder = finders.iter().find(|it| it.0 == kind);
            finder
                .ok_or_else(|| Rejection::internal(no_finder(kind)))?
                .1
                .find(self)
                .await
        };
        found.get_or_init(find).await.clone()
    }

    /// `None` until [`find_tenant`](Self::find_tenant) has been through.
    #[expect(clippy::option_option, reason = "it may have found none")]
    pub(crate) fn found_tenant(&self, kind: TypeInfo) -> Option<Option<Record>> {
        self.state.tenant(kind).get()?.clone().ok()
    }
}
