//! Abilities, through the public API.

mod as_stored;
mod bad_json;
mod conditions;
mod derives;
mod export;
mod fields;
mod fixtures;
mod generate;
mod mistakes;
mod model;
mod patterns;
mod preload;
mod redacting;
mod rows;
mod rules;
mod stock_casl;
mod stored;
mod unjudged;
mod updates;
