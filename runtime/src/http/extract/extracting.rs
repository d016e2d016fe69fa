//! What the extractors share: finding the user first, on a plain route too.

use std::pin::Pin;
use std::task::{Context, Poll};

use actix_web::HttpRequest;

use crate::http::LocalFuture;
use crate::http::Rejection;
use crate::http::request::{Identity, RequestState};

/// An extractor's future. Behind guards, the user is known and nothing is allocated.
pub struct Extracting<T>(Progress<T>);

enum Progress<T> {
    Done(Option<Result<T, Rejection>>),
    Running(LocalFuture<'static, Result<T, Rejection>>),
}

impl<T: 'static> Extracting<T> {
    pub(crate) fn now(
        request: &HttpRequest,
        extract: fn(&HttpRequest, &RequestState, Identity) -> Result<T, Rejection>,
    ) -> Self {
        if let Ok(state) = RequestState::of(request)
            && let Some(identity) = state.known_identity()
        {
            let result = extract(request, state, identity).map_err(|it| state.note(it));
            return Self(Progress::Done(Some(result)));
        }
        Self::later(request, async move |request, state, identity| {
            extract(request, state, identity)
        })
    }

    pub(crate) fn later(
        request: &HttpRequest,
        extract: impl AsyncFnOnce(&HttpRequest, &RequestState, Identity) -> Result<T, Rejection>
        + 'static,
    ) -> Self {
        let request = request.clone();
        Self(Progress::Running(Box::pin(async move {
            // Logged here, since under an `Option` nobody else will see this error.
            let state = RequestState::of(&request).inspect_err(|it| it.0.log())?;
            let turn = state.turn.lock().await;
            let identity = state.identity(&request).await;
            drop(turn);
            state.note_unwelcome(&identity);
            let result = extract(&request, state, identity).await;
            result.map_err(|rejection| state.note(rejection))
        })))
    }
}

// The value is only ever moved out, never pinned.
impl<T> Unpin for Extracting<T> {}

impl<T> Future for Extracting<T> {
    type Output = Result<T, Rejection>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        match &mut self.get_mut().0 {
            Progress::Done(result) => result.take().map_or(Poll::Pending, Poll::Ready),
            Progress::Running(future) => future.as_mut().poll(cx),
        }
    }
}
