use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};

use super::ExecutionContext;
use crate::containment::Record;
use crate::gate::see_through;
use crate::http::Rejection;
use crate::subject::{AsSubject, Asked};

/// How a [`Model`] is loaded from its path parameter.
///
/// To make a child under the wrong parent 404, derive [`Within`](crate::Within) for it.
///
/// ```
/// use nestguard::prelude::*;
/// # #[derive(Clone)] struct Comment { id: i64 }
/// # struct Db(Vec<Comment>);
///
/// impl LoadModel for Comment {
///     type Key = i64;
///
///     async fn load(id: i64, ctx: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
///         let Db(comments) = ctx.data()?;
///         Ok(comments.iter().find(|it| it.id == id).cloned())
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be loaded from a path",
    note = "implement `LoadModel` for it"
)]
pub trait LoadModel: Sized + Any + Send + Sync {
    /// What the path parameter is parsed as. A value that does not parse is 404.
    type Key: DeserializeOwned;

    /// The path parameter to use where the route has none with the argument's name, such as
    /// `Some("id")`. A plain route's arguments have no names, so there it is required.
    ///
    /// It is a logged 500 if that makes two `Model` arguments of an enrolled handler read one
    /// parameter. That is not checked on a plain route, or for an `Option<Model<_>>`.
    const PARAM: Option<&'static str> = None;

    /// Finds the record. `None` is 404.
    fn load(
        key: Self::Key,
        ctx: &ExecutionContext<'_>,
    ) -> impl Future<Output = Result<Option<Self>, Rejection>>;
}

/// A record from the path, as a handler's argument: `post: Model<Post>` reads `{post}`.
///
/// It is loaded once a request, through [`LoadModel`], after the cheaper rules have passed and
/// before `#[can]`. To ask the gate about it, pass `&post`.
pub struct Model<T>(Arc<T>);

impl<T> Model<T> {
    /// The record itself, cloned if it is still shared.
    #[must_use]
    pub fn into_inner(self) -> T
    where
        T: Clone,
    {
        Arc::unwrap_or_clone(self.0)
    }
}

impl<T: LoadModel> Model<T> {
    pub(crate) fn into_record(self) -> Record {
        self.0
    }

    pub(crate) fn of_record(record: &Record) -> Option<Self> {
        see_through::<Self>();
        Arc::clone(record).downcast().ok().map(Self)
    }
}

impl<T> Deref for Model<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: AsSubject> AsSubject for Model<T> {
    fn __asked(&self) -> Asked<'_> {
        T::__asked(self)
    }
}

impl<T> Clone for Model<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: fmt::Debug> fmt::Debug for Model<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Serialize> Serialize for Model<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a record from the path",
    label = "expected `Model<T>`, where `T` implements `LoadModel`",
    note = "`#[can]` can ask about a `Model<T>` argument, a type or a literal; for anything else, ask the `Gate` in the handler"
)]
pub trait Bindable: Sized {
    type Record: LoadModel;

    fn of(model: Model<Self::Record>) -> Self;
}

impl<T: LoadModel> Bindable for Model<T> {
    type Record = T;

    fn of(model: Self) -> Self {
        model
    }
}
