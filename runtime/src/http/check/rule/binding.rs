use std::fmt;

use super::Stop;
use crate::http::request::{ExecutionContext, LoadModel, param};
use crate::http::{LocalFuture, Rejection};
use crate::type_info::TypeInfo;

/// A handler's `Model` argument, to be loaded before `#[can]` is asked.
#[derive(Clone)]
pub(crate) struct Binding {
    model: TypeInfo,
    source: Source,
    #[cfg_attr(
        not(any(feature = "testing", feature = "openapi")),
        expect(dead_code, reason = "the route table reads it")
    )]
    pub has_integer_key: fn() -> bool,
    /// Those of all the handler's bindings, this one included.
    sources: Vec<Source>,
    load: for<'a> fn(&'a ExecutionContext<'_>, &'static str) -> LocalFuture<'a, Result<(), Stop>>,
}

/// The names that its path parameter may have.
#[derive(Clone, Copy)]
struct Source {
    argument: &'static str,
    fallback: Option<&'static str>,
}

impl Binding {
    pub fn new<T: LoadModel>(argument: &'static str) -> Self {
        Self {
            model: TypeInfo::of::<T>(),
            source: Source {
                argument,
                fallback: T::PARAM,
            },
            has_integer_key: param::is_integer::<T::Key>,
            sources: Vec::new(),
            load: load::<T>,
        }
    }

    /// This binding as one of a handler's.
    pub fn among(&self, all: &[Self]) -> Self {
        Self {
            sources: all.iter().map(|binding| binding.source).collect(),
            ..self.clone()
        }
    }

    /// The path parameter that it reads, on a route that `has` some.
    #[cfg(any(feature = "testing", feature = "openapi"))]
    pub fn param(&self, has: impl Fn(&str) -> bool) -> &'static str {
        self.source.param(has)
    }

    pub fn load<'a>(
        &self,
        ctx: &'a ExecutionContext<'_>,
    ) -> Result<LocalFuture<'a, Result<(), Stop>>, Rejection> {
        let has = |name: &str| param::exists(ctx.request(), name);
        let name = self.source.param(has);
        let readers = self.sources.iter().filter(|it| it.param(has) == name);
        // With `{id}` and `{comment_id}`, a `comment` would else be loaded by its post's id.
        if name != self.source.argument && readers.count() > 1 {
            return Err(Rejection::internal(format!(
                "two `Model` arguments would both read `{{{name}}}`; name each argument after its \
                 own path parameter"
            )));
        }
        Ok((self.load)(ctx, name))
    }
}

impl Source {
    fn param(self, has: impl Fn(&str) -> bool) -> &'static str {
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
        write!(f, "{} as {}", self.model, self.source.argument)
    }
}
