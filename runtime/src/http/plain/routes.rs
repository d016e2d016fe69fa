use std::collections::HashSet;

use actix_web::HttpRequest;
use actix_web::http::Method;

use super::PublicPath;
use crate::http::Rejection;
use crate::http::check::rule::Rule;
use crate::http::check::{PLAIN, Pipeline};
use crate::http::request::RequestState;

/// What the set-up says about plain routes.
#[derive(Default)]
pub(crate) struct PlainRoutes {
    pub globals: Vec<Rule>,
    /// A guest who gets this far was let in at the door, bad credentials or not.
    pub behind_door: bool,
    pub public_paths: Vec<PublicPath>,
    /// Only ever used to add a check: a name does not tell which handler will run.
    pub enrolled_names: HashSet<&'static str>,
}

impl PlainRoutes {
    /// `path` is decoded, as the router reads it.
    pub fn is_public_path(&self, path: &str) -> bool {
        self.public_paths.iter().any(|prefix| prefix.covers(path))
    }

    /// Whether a plain route here has global guards to pass.
    #[inline] // This saves 30 instructions in a request.
    pub fn are_guarded(&self, request: &HttpRequest) -> bool {
        !self.globals.is_empty() && !self.is_public_path(request.match_info().as_str())
    }

    /// Runs the global guards with empty metadata.
    pub async fn check(
        &self,
        request: &HttpRequest,
        state: &RequestState,
    ) -> Result<(), Rejection> {
        let pipeline = self.pipeline(request, state);
        pipeline.run_admitting(self.behind_door).await
    }

    pub(super) fn pipeline<'a>(
        &'a self,
        request: &'a HttpRequest,
        state: &'a RequestState,
    ) -> Pipeline<'a> {
        Pipeline {
            request,
            state,
            globals: &self.globals,
            plan: &PLAIN,
        }
    }
}

pub(super) fn is_read(request: &HttpRequest) -> bool {
    matches!(
        *request.method(),
        Method::GET | Method::HEAD | Method::OPTIONS
    )
}
