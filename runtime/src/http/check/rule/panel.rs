use std::fmt;
use std::sync::Arc;

use crate::decision::Refusal;
use crate::http::{ExecutionContext, Rejection};
use crate::principal::{Panel, Principal, downcast};
use crate::type_info::TypeInfo;

#[derive(Clone)]
pub(crate) struct PanelRule(Arc<dyn Erased>);

trait Erased: fmt::Debug + Send + Sync {
    fn user(&self) -> TypeInfo;
    fn lets_in(&self, user: &dyn Principal) -> Result<bool, Refusal>;
}

impl<P: Panel> Erased for P {
    fn user(&self) -> TypeInfo {
        TypeInfo::of::<P::User>()
    }

    fn lets_in(&self, user: &dyn Principal) -> Result<bool, Refusal> {
        downcast(user).map(|user| self.admits(user))
    }
}

impl PanelRule {
    pub fn new(panel: impl Panel) -> Self {
        Self(Arc::new(panel))
    }

    pub fn user(&self) -> TypeInfo {
        self.0.user()
    }

    pub fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        ctx.require(self.0.lets_in(ctx.signed_in()?)?)
    }
}

impl fmt::Display for PanelRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
