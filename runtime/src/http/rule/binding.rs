use std::fmt;

use crate::http::pipeline::Stop;
use crate::http::{ExecutionContext, LoadModel, LocalFuture, param};
use crate::type_info::TypeInfo;

/// A handler's `Model` argument, to be loaded before `#[can]` is asked.
#[derive(Clone)]
pub(crate) struct Binding {
    model: TypeInfo,
    argument: &'static str,
    load: for<'a> fn(&'a ExecutionContext<'_>, &'static str) -> LocalFuture<'a, Result<(), Stop>>,
}

impl Binding {
    pub fn new<T: LoadModel>(argument: &'static str) -> Self {
        Self {
            model: TypeInfo::of::<T>(),
            argument,
            load: load::<T>,
        }
    }

    pub fn load<'a>(&self, ctx: &'a ExecutionContext<'_>) -> LocalFuture<'a, Result<(), Stop>> {
        (self.load)(ctx, self.argument)
    }
}

fn load<'a, T: LoadModel>(
    ctx: &'a ExecutionContext<'_>,
    argument: &'static str,
) -> LocalFuture<'a, Result<(), Stop>> {
    Box::pin(async move {
        let has = |name: &&str| param::exists(ctx.request(), name);
        let name = Some(argument).filter(has).or(T::PARAM.filter(has));
        let model = ctx.model::<T>(name.unwrap_or(argument)).await?;
        ctx.state.bound.borrow_mut().push(model.into_record());
        Ok(())
    })
}

impl fmt::Display for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} as {}", self.model, self.argument)
    }
}
