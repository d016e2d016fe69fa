use std::cell::Cell;
use std::rc::Rc;

use actix_web::{HttpMessage, HttpRequest};

use crate::http::Rejection;
use crate::metadata::Target;

/// A handler, with the pattern of the resource that it is mounted at.
type Place = (Target, Option<String>);

/// In the extensions of an audit's probe, which stops at an enrolled handler before any check.
#[derive(Clone, Default)]
pub(crate) struct Reached(pub Rc<Cell<Option<Place>>>);

impl Reached {
    pub(super) fn note(handler: Target, request: &HttpRequest) -> Result<(), Rejection> {
        let Some(Self(slot)) = request.extensions().get().cloned() else {
            return Ok(());
        };
        slot.set(Some((handler, request.match_pattern())));
        Err(Self::stop())
    }

    pub fn stop() -> Rejection {
        Rejection::forbidden().with_message("Stopped for a route audit")
    }
}
