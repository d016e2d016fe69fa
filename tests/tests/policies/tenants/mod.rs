//! Panels, memberships and tenant roles.

mod filters;
mod ids;
mod isolation;
mod look_up;
mod own_roles;
mod panels;
mod roles;
mod world;
