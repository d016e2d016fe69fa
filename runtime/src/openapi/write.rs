//! What goes into the document.

use serde_json::{Map, Value, json};

use super::operations::{Located, elements};
use crate::http::pattern::parameters;
use crate::listed::Listed;
use crate::route_table::{Guests, Summary};

pub(super) const SCHEMA: &str = "NestguardRejection";

type Schemes = [(String, Value)];

pub(super) fn components(document: &mut Map<String, Value>, schemes: &Schemes) -> Option<()> {
    let body = json!({
        "type": "object",
        "description": "The body of a refusal.",
        "required": ["statusCode", "message"],
        "properties": {
            "statusCode": { "type": "integer" },
            "message": { "type": "string" },
            "error": { "type": "string" },
        },
    });
    let components = object(document, "components")?;
    object(components, "schemas")?.insert(SCHEMA.to_owned(), body);
    let known = object(components, "securitySchemes")?;
    for (name, scheme) in schemes {
        known.entry(name).or_insert_with(|| scheme.clone());
    }
    Some(())
}

/// The operation with what its route enforces. `None` if it is not shaped like one.
pub(super) fn operation(
    document: &Value,
    located: &Located<'_>,
    summary: &Summary,
    schemes: &Schemes,
) -> Option<Value> {
    let mut operation = located.operation.as_object()?.clone();
    operation.insert(
        "security".to_owned(),
        security(document, located, summary, schemes),
    );
    let rules: Vec<_> = summary.globals.iter().chain(&summary.rules).collect();
    let mut extension = json!({
        "guests": summary.guests,
        "permissions": summary.permissions,
        "roles": summary.roles,
        "rules": rules,
    });
    if !summary.scopes.is_empty() {
        extension
            .as_object_mut()?
            .insert("scopes".to_owned(), json!(summary.scopes));
    }
    operation.insert("x-nestguard".to_owned(), extension);

    for parameter in missing_parameters(document, located, summary) {
        let list = operation.entry("parameters").or_insert_with(|| json!([]));
        list.as_array_mut()?.push(parameter);
    }
    for (status, description) in refusals(summary) {
        let schema = json!({ "$ref": format!("#/components/schemas/{SCHEMA}") });
        let response = json!({ "description": description, "content": { "application/json": { "schema": schema } } });
        object(&mut operation, "responses")?
            .entry(status)
            .or_insert(response);
    }
    Some(operation.into())
}

/// What the author wrote may hold OAuth scopes, so it stays. Only what it says of guests is ours.
fn security(
    document: &Value,
    located: &Located<'_>,
    summary: &Summary,
    schemes: &Schemes,
) -> Value {
    let anybody = json!({});
    let written = |place: &Value| -> Vec<_> {
        elements(place.get("security"))
            .filter(|it| **it != anybody)
            .cloned()
            .collect()
    };
    let mut signed_in = written(located.operation);
    if signed_in.is_empty() && summary.guests != Guests::Admitted {
        signed_in = written(document);
        if signed_in.is_empty() {
            signed_in.extend(schemes.iter().map(|(name, _)| json!({ name: [] })));
        }
        signed_in = signed_in
            .iter()
            .flat_map(|it| with_scopes(it, document, summary, schemes))
            .collect();
    }
    let guests = (summary.guests != Guests::Refused).then(|| anybody.clone());
    guests.into_iter().chain(signed_in).collect()
}

/// Only OAuth's schemes may list scopes.
fn with_scopes(
    requirement: &Value,
    document: &Value,
    summary: &Summary,
    schemes: &Schemes,
) -> Vec<Value> {
    let is_oauth = |name: &str| {
        let written = document
            .pointer("/components/securitySchemes")
            .and_then(|it| it.get(name));
        let scheme = written.or_else(|| schemes.iter().find(|it| it.0 == name).map(|it| &it.1));
        matches!(
            scheme.and_then(|it| it.get("type")?.as_str()),
            Some("oauth2" | "openIdConnect")
        )
    };
    let each = summary.scope_sets.iter().map(|set| {
        let mut requirement = requirement.clone();
        for (name, listed) in requirement.as_object_mut().into_iter().flatten() {
            if let Some(listed) = listed.as_array_mut().filter(|_| is_oauth(name)) {
                let missing: Vec<_> = set
                    .iter()
                    .map(|it| json!(it))
                    .filter(|it| !listed.contains(it))
                    .collect();
                listed.extend(missing);
            }
        }
        requirement
    });
    let mut all: Vec<_> = each.collect();
    all.dedup();
    all
}

/// A generator sees no path parameter in a `Model` or a tenant rule, and a document needs each.
fn missing_parameters(document: &Value, located: &Located<'_>, summary: &Summary) -> Vec<Value> {
    let lists = [located.operation, located.item].map(|place| elements(place.get("parameters")));
    let mut declared = Vec::new();
    for parameter in lists.into_iter().flatten() {
        let resolved = match parameter.get("$ref").and_then(Value::as_str) {
            Some(reference) => reference
                .strip_prefix('#')
                .and_then(|it| document.pointer(it)),
            None => Some(parameter),
        };
        // One from another file could be any of them.
        let Some(parameter) = resolved.filter(|it| it.get("$ref").is_none()) else {
            return Vec::new();
        };
        if parameter.get("in").is_some_and(|place| place == "path") {
            declared.extend(parameter.get("name").and_then(Value::as_str));
        }
    }
    let missing = parameters(located.path)
        .into_iter()
        .filter(|name| !declared.contains(name));
    let described = missing.map(|name| {
        let is_integer = summary.models.contains(&(name, true));
        let kind = if is_integer { "integer" } else { "string" };
        json!({ "name": name, "in": "path", "required": true, "schema": { "type": kind } })
    });
    described.collect()
}

fn refusals(summary: &Summary) -> Vec<(&'static str, String)> {
    let mut all = Vec::new();
    if summary.guests != Guests::Admitted {
        all.push((
            "401",
            "The credentials are missing or not accepted.".to_owned(),
        ));
        all.push(("403", forbidden(summary)));
    }
    if !summary.models.is_empty() {
        all.push(("404", "There is no such record.".to_owned()));
    }
    all
}

/// Viewers hide extensions, so the roles and permissions are also here in words.
fn forbidden(summary: &Summary) -> String {
    let roles = summary.roles.iter();
    let roles = roles.map(|any| format!(" Roles: needs one of [{}].", Listed(any)));
    let permissions = summary.permissions.iter();
    let permissions = permissions.map(|need| format!(" Permissions: needs {need}."));
    let start = ["The request is not allowed.".to_owned()].into_iter();
    let scopes = summary
        .scopes
        .iter()
        .map(|need| format!(" Scopes: needs {need}."));
    let choices = summary
        .choices
        .iter()
        .map(|choice| format!(" Needs {choice}."));
    start
        .chain(roles)
        .chain(permissions)
        .chain(scopes)
        .chain(choices)
        .collect()
}

fn object<'a>(parent: &'a mut Map<String, Value>, key: &str) -> Option<&'a mut Map<String, Value>> {
    parent
        .entry(key)
        .or_insert_with(|| json!({}))
        .as_object_mut()
}
