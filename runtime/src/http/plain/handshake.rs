//! A WebSocket handshake is a read that brings a stream of messages with it. A plain handler starts
//! a task for those before its response meets the global guards, so they have to wait.

use std::time::Duration;

use actix_web::HttpMessage;
use actix_web::dev::{Payload, ServiceRequest};
use actix_web::error::PayloadError;
use actix_web::http::header::UPGRADE;
use actix_web::rt::time::timeout;
use futures_util::TryFutureExt;

use super::routes::{PlainRoutes, is_read};
use crate::http::request::RequestState;

/// A handler that wants the messages before it answers would otherwise wait for ever.
const PATIENCE: Duration = Duration::from_secs(10);

impl PlainRoutes {
    /// If the request is never covered, its stream ends with an error and no message.
    pub fn hold_back_messages(&self, request: &mut ServiceRequest, state: &RequestState) {
        let is_handshake = request.headers().contains_key(UPGRADE) && is_read(request.request());
        if !(is_handshake && asks_for_websocket(request) && self.are_guarded(request.request())) {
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
}

fn asks_for_websocket(request: &ServiceRequest) -> bool {
    let mut values = request.headers().get_all(UPGRADE);
    values.any(|it| {
        String::from_utf8_lossy(it.as_bytes())
            .to_lowercase()
            .contains("websocket")
    })
}
