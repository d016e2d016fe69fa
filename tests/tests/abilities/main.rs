//! Abilities, through the public API.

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
mod rules;
mod stock_casl;
mod stored;
mod updates;
