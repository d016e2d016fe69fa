//! Loads a record once a request, and holds it to the parents that its route establishes.

use super::param::{self, Source};
use super::within::{Established, NESTGUARD_WITHIN, containments};
use super::{ExecutionContext, LoadModel, Model, Record};
use crate::http::{LocalFuture, Rejection};
use crate::metadata::{Reflector, Target};
use crate::type_info::TypeInfo;

type Loading<'a> = LocalFuture<'a, Result<Record, Rejection>>;

/// What a tenant rule or a `Model` argument makes known.
#[derive(Clone, Copy)]
pub(crate) struct Parent {
    pub kind: TypeInfo,
    pub source: Source,
    /// `None` for a tenant rule.
    fetch: Option<for<'a> fn(&'a ExecutionContext<'_>, &'static str) -> Loading<'a>>,
}

/// Those of a handler or a controller, as metadata.
pub(crate) struct Parents(pub Vec<Parent>);

impl Parent {
    pub fn tenant(kind: TypeInfo, name: &'static str) -> Self {
        Self {
            kind,
            source: Source {
                name,
                fallback: None,
            },
            fetch: None,
        }
    }

    pub fn argument<T: LoadModel>(name: &'static str) -> Self {
        Self {
            kind: TypeInfo::of::<T>(),
            source: Source {
                name,
                fallback: T::PARAM,
            },
            fetch: Some(fetch::<T>),
        }
    }

    /// The handler's parents of one type. A tenant that a rule checks goes before any argument.
    pub fn all(handler: Target, kind: TypeInfo) -> Vec<Self> {
        let lists = Reflector::new().get_all::<Parents>([handler.controller(), handler]);
        let mut all = Vec::<Self>::new();
        for parent in lists.into_iter().flatten().flat_map(|it| &it.0) {
            let is_same = |known: &Self| {
                known.source == parent.source && known.is_tenant() == parent.is_tenant()
            };
            if parent.kind == kind && !all.iter().any(is_same) {
                all.push(*parent);
            }
        }
        if all.iter().any(Self::is_tenant) {
            all.retain(Self::is_tenant);
        }
        all
    }

    pub fn is_tenant(&self) -> bool {
        self.fetch.is_none()
    }
}

pub(crate) fn too_many_parents(child: TypeInfo, parent: TypeInfo) -> String {
    format!(
        "a `{child}` is within one `{parent}`, but the route has several; keep the one that holds \
         it, and check the others in the handler"
    )
}

/// Boxed, so that a loader may load a parent of its own type.
fn fetch<'a, T: LoadModel>(ctx: &'a ExecutionContext<'_>, name: &'static str) -> Loading<'a> {
    Box::pin(async move {
        let records = &ctx.state.records;
        let is_wanted = |(own, record): &&(&str, Record)| *own == name && record.is::<T>();
        if let Some((_, known)) = records.borrow().iter().find(is_wanted) {
            return Ok(Record::clone(known));
        }
        let loaded = T::load(ctx.param(name)?, ctx).await?;
        let record: Record = std::sync::Arc::new(loaded.ok_or_else(Rejection::not_found)?);
        records.borrow_mut().push((name, Record::clone(&record)));
        Ok(record)
    })
}

impl ExecutionContext<'_> {
    /// The record that a path parameter names. It is loaded once a request.
    ///
    /// A missing one is 404, and so is one that is not [`Within`](crate::Within) the route's parents.
    pub async fn model<T: LoadModel>(&self, param: &'static str) -> Result<Model<T>, Rejection> {
        let record = fetch::<T>(self, param).await?;
        let model = Model::of_record(&record);
        // Upwards, so that a comment under a post of another store is not found either.
        let mut line = vec![(TypeInfo::of::<T>(), param, record)];
        let mut next = 0;
        while let Some((kind, name, record)) = line.get(next).cloned() {
            for containment in containments(kind) {
                let Some((parent, at)) = self.parent_of((kind, name), containment.parent)? else {
                    continue;
                };
                let loaded = match parent.fetch {
                    Some(fetch) => Some(fetch(self, at).await?),
                    None => None,
                };
                let established = match &loaded {
                    Some(record) => Established::Record(&**record),
                    None => Established::Id(self.request(), at),
                };
                if !(containment.holds)(&*record, established)? {
                    return Err(Rejection::not_found());
                }
                let is_new = line
                    .iter()
                    .all(|(kind, name, _)| (*kind, *name) != (parent.kind, at));
                line.extend(loaded.filter(|_| is_new).map(|it| (parent.kind, at, it)));
            }
            next += 1;
        }
        model.ok_or_else(|| Rejection::internal("a record is not of its own type"))
    }

    /// With its path parameter.
    fn parent_of(
        &self,
        (child, own): (TypeInfo, &str),
        kind: TypeInfo,
    ) -> Result<Option<(Parent, &'static str)>, Rejection> {
        let has = |name: &str| param::exists(self.request(), name);
        let all = Parent::all(self.state.handler.get(), kind).into_iter();
        let mut all = all.map(|it| (it, it.source.param(has)));
        if child == kind {
            // In a tree, a record's parent is the one before it in the path.
            let place = |name: &str| {
                self.request()
                    .match_info()
                    .iter()
                    .position(|(key, _)| key == name)
            };
            return Ok(all
                .filter(|(_, name)| place(name) < place(own))
                .max_by_key(|(_, name)| place(name)));
        }
        match (all.next(), all.next()) {
            (only, None) => Ok(only),
            _ => Err(Rejection::internal(too_many_parents(child, kind))),
        }
    }

    /// Holds an argument that the macros did not see, as on a plain route, to the other arguments,
    /// and them to it.
    pub(crate) fn add_argument<T: LoadModel>(&self, model: &Model<T>) -> Result<(), Rejection> {
        let own = model.clone().into_record();
        let mut arguments = self.state.bound.borrow_mut();
        for other in arguments.iter().filter(|it| !it.is::<T>()) {
            for (child, parent) in [(&own, other), (other, &own)] {
                let types = ((**child).type_id(), (**parent).type_id());
                let between = NESTGUARD_WITHIN
                    .iter()
                    .find(|it| (it.child.id, it.parent.id) == types);
                if let Some(containment) = between
                    && !(containment.holds)(&**child, Established::Record(&**parent))?
                {
                    return Err(Rejection::not_found());
                }
            }
        }
        arguments.push(own);
        Ok(())
    }
}
