use std::fmt;

use actix_web::HttpRequest;

use crate::http::pipeline::Stop;
use crate::http::{ExecutionContext, LoadModel, LocalFuture, Rejection, param};
use crate::type_info::TypeInfo;

/// A handler's `Model` argument, to be loaded before `#[can]` is asked.
#[derive(Clone)]
pub(crate) struct Binding {
    model: TypeInfo,
    argument: &'static str,
    fallback: Option<&'static str>,
    load: for<'a> fn(&'a ExecutionContext<'_>, &'static str) -> LocalFuture<'a, Result<(), Stop>>,
}

impl Binding {
    pub fn new<T: LoadModel>(argument: &'static str) -> Self {
        Self {
            model: TypeInfo::of::<T>(),
            argument,
            fallback: T::PARAM,
            load: load::<T>,
        }
    }

    /// `all` are the handler's bindings, this one included.
    pub fn load<'a, 'b>(
        &self,
        ctx: &'a ExecutionContext<'_>,
        all: impl Iterator<Item = &'b Self>,
    ) -> Result<LocalFuture<'a, Result<(), Stop>>, Rejection> {
        let request = ctx.request();
        let name = self.param(request);
        // With `{id}` and `{comment_id}`, a `comment` would else be loaded by its post's id.
        if name != self.argument && all.filter(|it| it.param(request) == name).count() > 1 {
            return Err(Rejection::internal(format!(
                "two `Model` arguments would both read `{{{name}}}`; name each argument after its \
                 own path parameter"
            )));
        }
        Ok((self.load)(ctx, name))
    }

    fn param(&self, request: &HttpRequest) -> &'static str {
        let has = |name: &str| param::exists(request, name);
        match self.fallback {
            Some(fallback) if !has(self.argument) && has(fallback) => fallback,
            _ => self.argument,
        }
    }
}

fn load<'a, T: LoadModel>(
    ctx: &'a ExecutionContext<'_>,
    param: &'static str,
) -> LocalFuture<'a, Result<(), Stop>> {
    Box::pin(async move {
        let model = ctx.model::<T>(param).await?;
        ctx.state.bound.borrow_mut().push(model.into_record());
        Ok(())
    })
}

impl fmt::Display for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} as {}", self.model, self.argument)
    }
}
