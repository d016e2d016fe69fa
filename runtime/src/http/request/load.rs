//! Loads a record once a request, and holds it to the parents that its route establishes.

use std::sync::Arc;

use actix_web::HttpRequest;

use super::param::{self, Source};
use super::{ExecutionContext, LoadModel, Model};
use crate::containment::{
    Established, Known, NESTGUARD_WITHIN, Record, Surroundings, containments, too_many_parents,
};
use crate::gate::Gate;
use crate::http::{LocalFuture, Rejection};
use crate::metadata::{Reflector, Target};
use crate::principal::Tenant;
use crate::type_info::TypeInfo;

type Loading<'a> = LocalFuture<'a, Result<Record, Rejection>>;

/// Stands for the current tenant among path parameters, none of which can have this name.
pub(crate) const CURRENT: &str = "{current}";

/// What a tenant rule or a `Model` argument makes known.
#[derive(Clone, Copy)]
pub(crate) struct Parent {
    pub kind: TypeInfo,
    pub source: Source,
    by: By,
}

#[derive(Clone, Copy)]
enum By {
    Rule(fn(&HttpRequest, &str) -> Result<Option<Record>, Rejection>),
    CurrentTenant,
    Argument(for<'a> fn(&'a ExecutionContext<'_>, &'static str) -> Loading<'a>),
}

/// Those of a handler or a controller, as metadata.
pub(crate) struct Parents(pub Vec<Parent>);

/// The metadata of a handler that drops its controller's rules, and so what they establish.
pub(crate) struct StandsAlone;

impl Parent {
    pub fn tenant<T: Tenant>(name: &'static str) -> Self {
        Self {
            kind: TypeInfo::of::<T>(),
            source: Source {
                name,
                fallback: None,
            },
            by: By::Rule(|request, name| {
                Ok(param::parse::<T::Id>(request, name)?.map(|id| Arc::new(id) as Record))
            }),
        }
    }

    pub fn current_tenant(kind: TypeInfo) -> Self {
        Self {
            kind,
            source: Source {
                name: CURRENT,
                fallback: None,
            },
            by: By::CurrentTenant,
        }
    }

    pub fn argument<T: LoadModel>(name: &'static str) -> Self {
        Self {
            kind: TypeInfo::of::<T>(),
            source: Source {
                name,
                fallback: T::PARAM,
            },
            by: By::Argument(|ctx, name| Box::pin(fetch::<T>(ctx, name))),
        }
    }

    fn all(handler: Target) -> impl Iterator<Item = &'static Self> {
        let inherited = match Reflector::new().get::<StandsAlone>(handler) {
            Some(_) => Target::EMPTY,
            None => handler.controller(),
        };
        let lists = Reflector::new().get_all::<Parents>([inherited, handler]);
        lists.into_iter().flatten().flat_map(|it| &it.0)
    }

    /// The handler's parents of one type that could hold a `child`. A tenant that a rule checks goes
    /// before any argument, except in a tree, where each holds the next.
    pub fn holding(handler: Target, child: TypeInfo, kind: TypeInfo) -> Vec<Self> {
        let mut all = Vec::<Self>::new();
        for parent in Self::all(handler).filter(|it| it.kind == kind) {
            let is_same = |known: &Self| {
                known.source == parent.source && known.is_tenant() == parent.is_tenant()
            };
            if !all.iter().any(is_same) {
                all.push(*parent);
            }
        }
        if child != kind && all.iter().any(Self::is_tenant) {
            all.retain(Self::is_tenant);
        }
        all
    }

    pub fn is_tenant(&self) -> bool {
        !matches!(self.by, By::Argument(_))
    }
}

async fn fetch<T: LoadModel>(
    ctx: &ExecutionContext<'_>,
    name: &'static str,
) -> Result<Record, Rejection> {
    if let Some(known) = ctx.loaded(TypeInfo::of::<T>(), name) {
        return Ok(known);
    }
    let loaded = T::load(ctx.param(name)?, ctx).await?;
    let record: Record = Arc::new(loaded.ok_or_else(Rejection::not_found)?);
    ctx.state
        .records
        .borrow_mut()
        .push((name, Record::clone(&record)));
    Ok(record)
}

impl ExecutionContext<'_> {
    /// The record that a path parameter names. It is loaded once a request.
    ///
    /// A missing one is 404, and so is one that is not [`Within`](crate::Within) the route's parents.
    pub async fn model<T: LoadModel>(&self, param: &'static str) -> Result<Model<T>, Rejection> {
        // Boxed, so that a loader may load a parent of its own type.
        let record = Box::pin(self.record::<T>(param)).await?;
        Model::of_record(&record)
            .ok_or_else(|| Rejection::internal("a record is not of its own type"))
    }

    pub(crate) async fn record<T: LoadModel>(
        &self,
        param: &'static str,
    ) -> Result<Record, Rejection> {
        let (record, kind) = (fetch::<T>(self, param).await?, TypeInfo::of::<T>());
        if containments(kind.id).next().is_some() {
            Box::pin(self.hold(kind, param, Record::clone(&record))).await?;
        }
        Ok(record)
    }

    /// The gate, asking for this request's user.
    #[must_use]
    pub fn gate(&self) -> Gate {
        let gate = Gate::new(Arc::clone(&self.state.rulebook), Arc::clone(&self.asker));
        // Only a type that is `Within` another has any use for them.
        if NESTGUARD_WITHIN.is_empty() {
            return gate;
        }
        gate.within(self.surroundings())
    }

    fn surroundings(&self) -> Arc<Surroundings> {
        let surroundings = self.state.surroundings();
        self.known_parents().for_each(|it| surroundings.add(it));
        surroundings
    }

    /// For a question about a type, which may come before the tenant that holds it is loaded.
    pub(crate) async fn surroundings_of(
        &self,
        kind: TypeInfo,
    ) -> Result<Arc<Surroundings>, Rejection> {
        let tenants = containments(kind.id).filter(|it| (it.id_reader)().is_some());
        for parent in
            tenants.flat_map(|it| Parent::holding(self.state.handler.get(), kind, it.parent))
        {
            let By::Argument(fetch) = parent.by else {
                continue;
            };
            let name = parent
                .source
                .param(|name| param::exists(self.request(), name));
            match fetch(self, name).await {
                // Its 404 waits, since one who is refused must not learn which exist.
                Err(missing) if missing.status() == 404 => self.state.surroundings().add(Known {
                    kind: parent.kind,
                    name,
                    parent: Established::Id(None),
                }),
                other => drop(other?),
            }
        }
        Ok(self.surroundings())
    }

    fn loaded(&self, kind: TypeInfo, name: &str) -> Option<Record> {
        let is_wanted = |(own, record): &&(&str, Record)| {
            *own == name && std::any::Any::type_id(&**record) == kind.id
        };
        let records = self.state.records.borrow();
        records
            .iter()
            .find(is_wanted)
            .map(|(_, it)| Record::clone(it))
    }

    /// Upwards, so that a comment under a post of another store is not found either.
    async fn hold(
        &self,
        kind: TypeInfo,
        param: &'static str,
        record: Record,
    ) -> Result<(), Rejection> {
        let mut line = vec![(kind, param, record)];
        let mut next = 0;
        while let Some((kind, name, record)) = line.get(next).cloned() {
            for containment in containments(kind.id) {
                let Some((parent, at)) = self.parent_of((kind, name), containment.parent)? else {
                    continue;
                };
                let established = match parent.by {
                    By::Rule(id) => Established::Id(id(self.request(), at)?),
                    By::CurrentTenant => Established::Id(self.find_tenant(parent.kind).await?),
                    By::Argument(fetch) => Established::Record(fetch(self, at).await?),
                };
                if !(containment.holds)(&*record, &established)? {
                    return Err(Rejection::not_found());
                }
                if let Established::Record(record) = established
                    && line
                        .iter()
                        .all(|(kind, name, _)| (*kind, *name) != (parent.kind, at))
                {
                    line.push((parent.kind, at, record));
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// With its path parameter.
    fn parent_of(
        &self,
        (child, own): (TypeInfo, &str),
        kind: TypeInfo,
    ) -> Result<Option<(Parent, &'static str)>, Rejection> {
        let has = |name: &str| param::exists(self.request(), name);
        let all = Parent::holding(self.state.handler.get(), child, kind).into_iter();
        let mut all = all.map(|it| (it, it.source.param(has)));
        if child == kind {
            // In a tree, a record's parent is the one before it in the path.
            let params = self.request().match_info();
            let place = |name: &str| params.iter().position(|(key, _)| key == name);
            return Ok(all
                .filter(|(_, name)| place(name) < place(own))
                .max_by_key(|(it, name)| (place(name), !it.is_tenant())));
        }
        match (all.next(), all.next()) {
            (only, None) => Ok(only),
            _ => Err(Rejection::internal(too_many_parents(child, kind))),
        }
    }

    /// Holds an argument that the macros did not see, as on a plain route, to the other arguments,
    /// and them to it.
    pub(crate) fn add_argument(&self, own: Known) -> Result<(), Rejection> {
        let surroundings = self.state.surroundings();
        let mut others = surroundings.all().clone();
        others.extend(self.known_parents().filter(|it| !it.is_an_id()));
        for other in others.iter().filter(|it| it.kind != own.kind) {
            for (child, parent) in [(&own, other), (other, &own)] {
                if let Established::Record(record) = &child.parent
                    && let Some(it) =
                        containments(child.kind.id).find(|it| it.parent == parent.kind)
                    && !(it.holds)(&**record, &parent.parent)?
                {
                    return Err(Rejection::not_found());
                }
            }
        }
        surroundings.add(own);
        Ok(())
    }

    /// The handler's tenants, and those of its records that have been loaded.
    fn known_parents(&self) -> impl Iterator<Item = Known> {
        Parent::all(self.state.handler.get()).filter_map(|it| {
            let name = it.source.param(|name| param::exists(self.request(), name));
            let parent = match it.by {
                By::Rule(id) => Established::Id(
                    (id(self.request(), name).map_err(|mistake| self.state.note(mistake)))
                        .unwrap_or(None),
                ),
                By::CurrentTenant => Established::Id(self.found_tenant(it.kind)?),
                By::Argument(_) => Established::Record(self.loaded(it.kind, name)?),
            };
            Some(Known {
                kind: it.kind,
                name,
                parent,
            })
        })
    }
}
