//! The route audit, acting as a user, and OpenAPI.

mod acting;
mod clients;
mod door;
mod doubt;
mod fixtures;
mod openapi;
mod openapi_json;
mod openapi_matching;
mod plain;
mod table;
