//! The demo, tested from outside. Each test has its own database in memory.

#![cfg(test)]

mod accounts;
mod articles;
mod audit;
mod client;
mod comments;
mod malformed;
mod pages;
mod roles;
mod start_up;
mod storage;
mod tenants;
