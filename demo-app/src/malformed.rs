//! Gives actix's own errors the shape of every other refusal.

use actix_web::error::JsonPayloadError;
use actix_web::web::{self, FormConfig, JsonConfig, QueryConfig, ServiceConfig};
use actix_web::{Error, HttpRequest, HttpResponse};
use nestguard::Rejection;

/// Room for the longest article, even if every character is percent-encoded.
const MAX_BODY_BYTES: usize = 256 * 1024;

pub fn configure(config: &mut ServiceConfig) {
    config
        .app_data(
            JsonConfig::default()
                .limit(MAX_BODY_BYTES)
                .error_handler(reject_json),
        )
        .app_data(
            FormConfig::default()
                .limit(MAX_BODY_BYTES)
                .error_handler(reject),
        )
        .app_data(QueryConfig::default().error_handler(reject))
        .default_service(web::to(async || {
            Err::<HttpResponse, _>(Rejection::not_found())
        }));
}

fn reject(error: impl Into<Error>, _: &HttpRequest) -> Error {
    Rejection::from(error.into()).into()
}

fn reject_json(error: JsonPayloadError, request: &HttpRequest) -> Error {
    match error {
        // actix says only "Content type error", and this is the commonest slip with curl.
        JsonPayloadError::ContentType => Rejection::new(415)
            .with_message("Send `Content-Type: application/json`")
            .into(),
        error => reject(error, request),
    }
}
