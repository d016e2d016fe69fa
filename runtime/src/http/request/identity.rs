//! What came of authenticating a request.

use std::sync::Arc;

use actix_web::http::StatusCode;

use crate::decision::Decider;
use crate::gate::{Asker, Guest};
use crate::http::Rejection;
use crate::principal::Principal;

pub(crate) type Found = Result<Option<Arc<dyn Asker>>, Rejection>;

#[derive(Clone)]
pub(crate) struct Identity {
    asker: Arc<dyn Asker>,
    rejection: Option<Rejection>,
}

impl From<Found> for Identity {
    #[inline] // With the others in this file, it saves 52 instructions in a request.
    fn from(found: Found) -> Self {
        let (user, rejection) = match found {
            Ok(user) => (user, None),
            Err(rejection) => (None, Some(rejection.by(Decider::Authentication))),
        };
        let asker = user.unwrap_or_else(|| Arc::new(Guest::default()));
        Self { asker, rejection }
    }
}

impl Identity {
    /// Whether the authenticator gave an answer that no route may take for a guest, such as a ban.
    pub fn is_unwelcome(&self) -> bool {
        (self.rejection.as_ref()).is_some_and(|it| it.status() != StatusCode::UNAUTHORIZED)
    }

    #[inline]
    pub fn user(&self) -> Option<&dyn Principal> {
        self.asker.user()
    }

    pub fn is_signed_in(&self) -> bool {
        self.asker.user().is_some()
    }

    /// Where guests may enter, bad credentials make one. A failure never does.
    #[inline]
    pub fn admit(&self, guests: bool) -> Result<Arc<dyn Asker>, Rejection> {
        match &self.rejection {
            Some(rejection) if !guests || rejection.status() != StatusCode::UNAUTHORIZED => {
                Err(rejection.clone())
            }
            _ => Ok(Arc::clone(&self.asker)),
        }
    }
}
