//! What generated code calls. Not public API: it changes together with the macros.

pub use actix_web::HttpRequest;
pub use actix_web::dev::{AppService, HttpServiceFactory};
pub use actix_web::guard::fn_guard;
pub use linkme;
pub use nestguard_macros::{__enroll, __mark};

pub use crate::ability::NESTGUARD_ACTIONS;
pub use crate::containment::NESTGUARD_WITHIN;
pub use crate::decision::{NESTGUARD_ERRORS, Responding};
pub use crate::gate::{Create, Discovered, Methods, NESTGUARD_POLICIES, Probe};
pub use crate::http::check::describe::role;
pub use crate::http::check::rule::{CanArgument, Need};
pub use crate::http::extract::{
    At, Bound, Declares, Endpoint, Guarded, Handler, TenantArgument, is_public_in, respond,
};
pub use crate::http::refusal::responding;
pub use crate::metadata::{Controller, Declaration, Enrolled, NESTGUARD_HANDLERS};
pub use crate::principal::Holding;
pub use crate::principal::fields::{PermissionField, RoleField, are_text, read_as};
pub use crate::subject::NESTGUARD_SUBJECTS;
pub use crate::type_info::TypeInfo;

/// What `#[derive(Subject)]` and `#[derive(Scalar)]` call.
pub mod subject {
    pub use crate::subject::{
        Asked, Attribute, Kind, Link, Member, NameKey, Node, Registration, Relation, Schema,
        Spelling, Variant, field, omit_null, schema_of,
    };
}

/// What `#[derive(Within)]` calls.
pub mod within {
    pub use crate::containment::{Containment, InRecord, InTenant, Probe, ReadsId};
}
