//! Roles as data: catalogs, rule templates, `may_grant` and the current tenant.

mod granting;
mod loading;
mod routes;
mod templates;
mod world;
