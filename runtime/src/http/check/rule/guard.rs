use std::fmt;
use std::sync::Arc;

use super::Stop;
use crate::http::{CanActivate, ExecutionContext, LocalFuture, Rejection};
use crate::type_info::TypeInfo;

#[derive(Clone)]
pub(crate) struct GuardRule {
    /// Its type names it. Its source text or its value could hold a key.
    name: TypeInfo,
    guard: Arc<dyn Erased>,
    /// The kinds of rule, as bits, without which one of its choices passes everybody.
    pub relies_on: u8,
}

trait Erased: Send + Sync {
    fn check<'a>(&'a self, ctx: &'a ExecutionContext<'_>) -> LocalFuture<'a, Result<(), Stop>>;
}

impl<G: CanActivate + Send + Sync> Erased for G {
    fn check<'a>(&'a self, ctx: &'a ExecutionContext<'_>) -> LocalFuture<'a, Result<(), Stop>> {
        Box::pin(async move {
            if self.can_activate(ctx).await? {
                Ok(())
            } else {
                Err(Rejection::forbidden_resource().into())
            }
        })
    }
}

impl GuardRule {
    pub fn new<G: CanActivate + Send + Sync>(guard: G) -> Self {
        Self {
            name: TypeInfo::of::<G>(),
            guard: Arc::new(guard),
            relies_on: if G::__IS_CHOICE { G::__ENFORCES } else { 0 },
        }
    }

    #[cfg(any(feature = "testing", feature = "openapi"))]
    pub fn id(&self) -> std::any::TypeId {
        self.name.id
    }

    pub fn check<'a>(&'a self, ctx: &'a ExecutionContext<'_>) -> LocalFuture<'a, Result<(), Stop>> {
        self.guard.check(ctx)
    }
}

impl fmt::Display for GuardRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
