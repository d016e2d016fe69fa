//! The SQL filter selects exactly the rows that `can` accepts.
//!
//! SQLite always runs. The others run when `NESTGUARD_POSTGRES_URL`, `NESTGUARD_MYSQL_URL` and
//! `NESTGUARD_MARIADB_URL` are set.

mod agreement;
mod database;
mod doubted_relations;
mod generate;
mod long_lists;
mod papers;
mod relations;
mod row;
mod scale;
mod text;
mod unrecognised;
mod values;
