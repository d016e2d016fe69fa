//! What keeps a slip from opening access. Each module is a set-up of its own.

mod access;
mod any_rule;
mod early;
mod fixtures;
mod hooks;
mod lists;
mod strict;
mod unheld;
mod within;
