//! The SQL filter selects exactly the rows that `can` accepts.
//!
//! SQLite always runs. PostgreSQL and MySQL run when `NESTGUARD_POSTGRES_URL` and
//! `NESTGUARD_MYSQL_URL` are set.

mod agreement;
mod database;
mod generate;
mod row;
mod scale;
mod text;
