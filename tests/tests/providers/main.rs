//! OpenID providers: a real one, and mocks on loopback for what a real one does not do.

mod api;
mod faults;
mod real;
