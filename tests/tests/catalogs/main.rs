//! Roles as data: catalogs, rule templates, `may_grant` and the current tenant.

mod about_types;
mod crossed;
mod granting;
mod loading;
mod routes;
mod templates;
mod world;
