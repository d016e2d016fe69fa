//! A `Model` as a handler's argument.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};

use super::extracting::Extracting;
use crate::containment::{Established, Known};
use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::check::PLAIN;
use crate::http::request::{Bindable, ExecutionContext, LoadModel, Model, RequestState};
use crate::type_info::TypeInfo;

impl<T: LoadModel> FromRequest for Model<T> {
    type Error = Rejection;
    type Future = Extracting<Self>;

    /// Only for arguments that the macros did not see.
    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        Extracting::later(request, async |request, state, identity| {
            let param = T::PARAM.ok_or_else(|| {
                Rejection::internal(format!(
                    "`Model<{0}>` does not know its path parameter; write the argument as \
                     `name: Model<{0}>` on a handler with a nestguard attribute, or set \
                     `LoadModel::PARAM`",
                    TypeInfo::of::<T>()
                ))
            })?;
            let ctx =
                ExecutionContext::new(request, state, PLAIN.destination(), identity.admit(true)?);
            let model = ctx.model::<T>(param).await;
            let held = model.and_then(|model| {
                let parent = Established::Record(model.clone().into_record());
                ctx.add_argument(Known {
                    kind: TypeInfo::of::<T>(),
                    name: param,
                    parent,
                })
                .map(|()| model)
            });
            held.map_err(|it| it.by(Decider::Model))
        })
    }
}

/// Hands a handler the very record that `#[can]` was asked about: its `Model` number `INDEX`.
pub struct Bound<M, const INDEX: usize>(pub M);

impl<M: Bindable, const INDEX: usize> FromRequest for Bound<M, INDEX> {
    type Error = Rejection;
    type Future = Ready<Result<Self, Rejection>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(RequestState::of(request).and_then(|state| {
            let model = state.bound.borrow().get(INDEX).and_then(Model::of_record);
            let missing = || Rejection::internal("a `Model` argument was not loaded");
            model.map(|model| Self(M::of(model))).ok_or_else(missing)
        }))
    }
}
