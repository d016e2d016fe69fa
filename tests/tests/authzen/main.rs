//! An outside decision service.

mod app;
mod cerbos;
mod mocked;
