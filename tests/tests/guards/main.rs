//! The request pipeline, through the public API. Each test is named for the promise that it holds.

mod authentication;
mod combinators;
mod connections;
mod controllers;
mod explain;
mod extractors;
mod faults;
mod fixtures;
mod messages;
mod model;
mod nest_http;
mod nest_reflector;
mod order;
mod other_middleware;
mod plain_routes;
mod preflights;
mod principals;
mod public_paths;
mod refusals;
mod require;
mod reuse;
mod routing;
mod script;
mod set_up;
mod signatures;
mod spellings;
