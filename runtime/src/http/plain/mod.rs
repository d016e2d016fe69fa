//! Plain routes, which have no nestguard attribute and so cannot run the global guards themselves.
//!
//! Middleware runs before routing, so it can only guess which handler is next. A guess is used to
//! add a check, and never to drop one: whatever was not checked is caught on its way out.

mod after;
mod before;
mod handshake;
mod public_path;
mod routes;

pub(crate) use handshake::hold_back_messages;
pub(crate) use public_path::PublicPath;
pub(crate) use routes::PlainRoutes;
