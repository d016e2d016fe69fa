//! What goes into the document.

use serde_json::json;
use utoipa::openapi::path::Operation;
use utoipa::openapi::schema::{ObjectBuilder, Type};
use utoipa::openapi::security::{SecurityRequirement, SecurityScheme};
use utoipa::openapi::{Components, Content, Ref, ResponseBuilder};

use crate::listed::Listed;
use crate::route_table::{Guests, Summary};

const SCHEMA: &str = "NestguardRejection";

pub(super) type Schemes = [(String, SecurityScheme)];

pub(super) fn components(components: &mut Components, schemes: &Schemes) {
    let of = |kind: Type| ObjectBuilder::new().schema_type(kind);
    let body = of(Type::Object)
        .description(Some("The body of a refusal."))
        .property("statusCode", of(Type::Integer))
        .required("statusCode")
        .property("message", of(Type::String))
        .required("message")
        .property("error", of(Type::String));
    components.schemas.insert(SCHEMA.to_owned(), body.into());
    for (name, scheme) in schemes {
        if !components.security_schemes.contains_key(name) {
            components.add_security_scheme(name, scheme.clone());
        }
    }
}

pub(super) fn operation(operation: &mut Operation, summary: &Summary, schemes: &Schemes) {
    let anybody = SecurityRequirement::default();
    // What the author wrote may hold OAuth scopes, so it stays. Only what it says of guests is ours.
    let mut signed_in = operation.security.take().unwrap_or_default();
    signed_in.retain(|requirement| *requirement != anybody);
    if signed_in.is_empty() && summary.guests != Guests::Admitted {
        let each = schemes
            .iter()
            .map(|(name, _)| SecurityRequirement::new(name, [""; 0]));
        signed_in.extend(each);
    }
    let guests = (summary.guests != Guests::Refused).then_some(anybody);
    operation.security = Some(guests.into_iter().chain(signed_in).collect());

    let rules: Vec<_> = summary.globals.iter().chain(&summary.rules).collect();
    let extension = json!({
        "guests": summary.guests,
        "permissions": summary.permissions,
        "roles": summary.roles,
        "rules": rules,
    });
    let extensions = operation.extensions.get_or_insert_default();
    extensions.insert("x-nestguard".to_owned(), extension);

    if summary.guests != Guests::Admitted {
        refusal(
            operation,
            "401",
            "The credentials are missing or not accepted.".to_owned(),
        );
        refusal(operation, "403", forbidden(summary));
    }
}

/// Viewers hide extensions, so the roles and permissions are also here in words.
fn forbidden(summary: &Summary) -> String {
    let roles = summary.roles.iter();
    let roles = roles.map(|any| format!(" Roles: needs one of [{}].", Listed(any)));
    let permissions = summary.permissions.iter();
    let permissions = permissions.map(|need| format!(" Permissions: needs {need}."));
    let start = ["The request is not allowed.".to_owned()].into_iter();
    start.chain(roles).chain(permissions).collect()
}

fn refusal(operation: &mut Operation, status: &str, description: String) {
    let body = Content::new(Some(Ref::from_schema_name(SCHEMA)));
    let response = ResponseBuilder::new()
        .description(description)
        .content("application/json", body);
    let responses = &mut operation.responses.responses;
    responses
        .entry(status.to_owned())
        .or_insert(response.into());
}
