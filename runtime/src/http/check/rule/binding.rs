use std::fmt;

use super::Stop;
use crate::http::request::param::Source;
use crate::http::request::{ExecutionContext, LoadModel, param};
use crate::http::{LocalFuture, Rejection};
use crate::type_info::TypeInfo;

/// A handler's `Model` argument, to be loaded before `#[can]` is asked.
#[derive(Clone)]
pub(crate) struct Binding {
    pub model: TypeInfo,
    pub source: Source,
    /// Its place among the handler's.
    pub index: usize,
    #[cfg_attr(
        not(any(feature = "testing", feature = "openapi")),
        expect(dead_code, reason = "the route table reads it")
    )]
    pub has_integer_key: fn() -> bool,
    /// Those of all the handler's bindings, this one included.
    sources: Vec<Source>,
    load: for<'a> fn(&'a ExecutionContext<'_>, &'static str) -> LocalFuture<'a, Result<(), Stop>>,
}

impl Binding {
    pub fn new<T: LoadModel>(argument: &'static str) -> Self {
        Self {
            model: TypeInfo::of::<T>(),
            source: Source {
                name: argument,
                fallback: T::PARAM,
            },
            index: 0,
            has_integer_key: param::is_integer::<T::Key>,
            sources: Vec::new(),
            load: load::<T>,
        }
    }

    /// This binding as one of a handler's.
    pub fn among(&self, index: usize, all: &[Self]) -> Self {
        Self {
            index,
            sources: all.iter().map(|binding| binding.source).collect(),
            ..self.clone()
        }
    }

    /// The path parameter that it reads, on a route that `has` some.
    pub fn param(&self, has: impl Fn(&str) -> bool) -> Result<&'static str, String> {
        let name = self.source.param(&has);
        let readers = self.sources.iter().filter(|it| it.param(&has) == name);
        // With `{id}` and `{comment_id}`, a `comment` would else be loaded by its post's id.
        if name != self.source.name && readers.count() > 1 {
            return Err(format!(
                "two `Model` arguments would both read `{{{name}}}`; name each argument after its \
                 own path parameter"
            ));
        }
        Ok(name)
    }

    pub async fn load(&self, ctx: &ExecutionContext<'_>) -> Result<(), Stop> {
        // An `#[any_rule]` may have needed it already.
        if ctx.state.bound.borrow().len() > self.index || ctx.state.trial.is_some() {
            return Ok(());
        }
        let name = self.param(|name| param::exists(ctx.request(), name));
        (self.load)(ctx, name.map_err(Rejection::internal)?).await
    }
}

fn load<'a, T: LoadModel>(
    ctx: &'a ExecutionContext<'_>,
    param: &'static str,
) -> LocalFuture<'a, Result<(), Stop>> {
    Box::pin(async move {
        let record = ctx.record::<T>(param).await?;
        ctx.state.bound.borrow_mut().push(record);
        Ok(())
    })
}

impl fmt::Display for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} as {}", self.model, self.source.name)
    }
}
