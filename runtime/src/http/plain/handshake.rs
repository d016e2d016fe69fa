//! A WebSocket handshake is a read that brings a stream of messages with it. A plain handler starts
//! a task for those before its response meets the global guards, so they have to wait.

use std::time::Duration;

use actix_web::HttpMessage;
use actix_web::dev::{Payload, ServiceRequest};
use actix_web::error::PayloadError;
use actix_web::http::header::UPGRADE;
use actix_web::rt::time::timeout;
use futures_util::TryFutureExt;

use super::routes::is_read;
use crate::http::request::RequestState;

/// A handler that wants the messages before it answers would otherwise wait for ever.
const PATIENCE: Duration = Duration::from_secs(10);

/// For a request that has global guards to pass. If it is never covered, its stream ends with an
/// error and no message.
pub(crate) fn hold_back_messages(request: &mut ServiceRequest, state: &RequestState) {
    if !(is_read(request.request()) && asks_for_websocket(request)) {
        return;
    }
    let (messages, covered) = (request.take_payload(), state.once_checked());
    let held = async move {
        match timeout(PATIENCE, covered).await {
            Ok(Ok(())) => Ok(messages),
            _ => Err(PayloadError::Incomplete(None)),
        }
    };
    request.set_payload(Payload::Stream {
        payload: Box::pin(held.try_flatten_stream()),
    });
}

fn asks_for_websocket(request: &ServiceRequest) -> bool {
    let mut values = request.headers().get_all(UPGRADE);
    values.any(|it| {
        String::from_utf8_lossy(it.as_bytes())
            .to_lowercase()
            .contains("websocket")
    })
}
