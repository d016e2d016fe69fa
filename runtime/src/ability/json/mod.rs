//! CASL's rule JSON, raw and packed. It is a stored format: what loads today must load for good.

mod export;
mod load;
mod packed;
mod parse_condition;
mod parse_rule;
mod row;
mod site;
mod stock;
mod stock_order;
mod stored;
mod strict;
mod term;

pub use stored::StoredRules;
