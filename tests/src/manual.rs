//! Runs the examples of the README and of the pages under `docs/`.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/abilities.md")]
mod abilities {}

#[doc = include_str!("../../docs/authentication.md")]
mod authentication {}

#[doc = include_str!("../../docs/guards.md")]
mod guards {}

#[doc = include_str!("../../docs/templates.md")]
mod templates {}

#[doc = include_str!("../../docs/from-casl.md")]
mod from_casl {}

#[doc = include_str!("../../docs/sql-filters.md")]
mod sql_filters {}

#[doc = include_str!("../../docs/testing-and-audit.md")]
mod testing_and_audit {}

#[doc = include_str!("../../docs/openapi.md")]
mod openapi {}

#[doc = include_str!("../../docs/gates-and-policies.md")]
mod gates_and_policies {}

#[doc = include_str!("../../docs/tenants.md")]
mod tenants {}

#[doc = include_str!("../../docs/from-laravel.md")]
mod from_laravel {}

#[doc = include_str!("../../docs/guests.md")]
mod guests {}

#[doc = include_str!("../../docs/errors.md")]
mod errors {}

#[doc = include_str!("../../docs/roles-as-data.md")]
mod roles_as_data {}

#[doc = include_str!("../../docs/tutorial.md")]
mod tutorial {}

#[cfg(feature = "authzen")]
#[doc = include_str!("../../docs/decision-services.md")]
mod decision_services {}

#[cfg(feature = "oidc")]
#[doc = include_str!("../../docs/providers.md")]
mod providers {}
