//! CASL's rule JSON, raw and packed. It is a stored format: what loads today must load for good.

mod export;
mod load;
mod packed;
mod parse_condition;
mod parse_rule;
mod placeholder;
mod row;
mod site;
mod stock;
mod stock_order;
mod stored;
pub(crate) mod strict;
mod subsume;
mod template;
mod term;

pub(crate) use parse_condition::Budget;
pub use stored::StoredRules;
pub use template::RuleTemplate;
