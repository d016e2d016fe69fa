//! The user that a test acts as. It travels in the request's extensions, as a type that is private
//! to this crate, so no client can make one.

use std::sync::Arc;

use actix_web::HttpMessage;
use actix_web::dev::ServiceRequest;

use super::{NO_AUTHENTICATOR, RequestState};
use crate::Principal;
use crate::gate::{Asker, Member};
use crate::http::Rejection;
use crate::type_info::TypeInfo;

/// The user of a request, in place of the authenticator's answer.
#[derive(Clone)]
pub(crate) struct Acting(TypeInfo, Arc<dyn Asker>);

impl Acting {
    pub fn new<U: Principal>(user: U) -> Self {
        Self(TypeInfo::of::<U>(), Arc::new(Member::new(user)))
    }

    pub(crate) fn sign_in(request: &ServiceRequest, state: &RequestState) {
        let acting = request.extensions().get::<Self>().cloned();
        if let Some(acting) = acting {
            acting.act(state);
        }
    }

    pub(crate) fn act(self, state: &RequestState) {
        let Self(given, user) = self;
        let found = match state.authenticator.as_ref().map(|it| it.user().info) {
            Some(expected) if expected == given => Ok(Some(user)),
            Some(expected) => Err(Rejection::internal(format!(
                "`acting_as` was given a `{given}`, but the authenticator returns a `{expected}`"
            ))),
            None => Err(Rejection::internal(NO_AUTHENTICATOR)),
        };
        state.remember(found.into());
    }
}
