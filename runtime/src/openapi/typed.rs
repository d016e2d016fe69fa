//! The same for utoipa 6's types.
//!
//! utoipa cannot read back every schema that it writes, so only what was added is read back.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use utoipa::openapi::OpenApi;
use utoipa::openapi::path::{Operation, PathItem};
use utoipa::openapi::security::SecurityScheme;

use super::operations::{self, elements};
use super::write::SCHEMA;
use super::{Security, Undocumented};
use crate::Guards;

impl Security {
    /// For an app whose users sign in by this scheme. One of that name in the document is kept.
    pub fn new(guards: &Guards, name: &str, scheme: SecurityScheme) -> Self {
        Self::new_json(guards, name, json!(scheme)).with_typed(name, scheme)
    }

    /// Adds another way to sign in.
    pub fn or(self, name: &str, scheme: SecurityScheme) -> Self {
        self.or_json(name, json!(scheme)).with_typed(name, scheme)
    }

    fn with_typed(mut self, name: &str, scheme: SecurityScheme) -> Self {
        self.typed.entry(name.to_owned()).or_insert(scheme);
        self
    }

    /// Writes into the document. On an error, the other operations have still been filled in.
    pub fn apply(&self, document: &mut OpenApi) -> Result<(), Undocumented> {
        let mut written = serde_json::to_value(&*document).map_err(Undocumented::whole)?;
        let outcome = self.apply_json(&mut written);

        let components = document.components.get_or_insert_default();
        let schema = written.pointer(&format!("/components/schemas/{SCHEMA}"));
        components
            .schemas
            .insert(SCHEMA.to_owned(), read(schema.unwrap_or(&Value::Null))?);
        for (name, scheme) in &self.schemes {
            if !components.security_schemes.contains_key(name) {
                let typed = self.typed.get(name).cloned();
                components.add_security_scheme(name, typed.map_or_else(|| read(scheme), Ok)?);
            }
        }
        for located in operations::of(&written) {
            let item = document.paths.paths.get_mut(located.path);
            if let Some(operation) = item.and_then(|item| operation_in(item, &located.method)) {
                take_additions(operation, located.operation)?;
            }
        }
        outcome
    }
}

fn take_additions(operation: &mut Operation, written: &Value) -> Result<(), Undocumented> {
    let Some(extension) = written.get("x-nestguard") else {
        return Ok(());
    };
    let extensions = operation.extensions.get_or_insert_default();
    extensions.insert("x-nestguard".to_owned(), extension.clone());
    operation.security = written.get("security").map(read).transpose()?;
    let known = operation.parameters.as_ref().map_or(0, Vec::len);
    for parameter in elements(written.get("parameters")).skip(known) {
        operation
            .parameters
            .get_or_insert_default()
            .push(read(parameter)?);
    }
    let responses = &mut operation.responses.responses;
    for status in ["401", "403", "404"] {
        let response = written.get("responses").and_then(|all| all.get(status));
        if let Some(response) = response.filter(|_| !responses.contains_key(status)) {
            responses.insert(status.to_owned(), read(response)?);
        }
    }
    Ok(())
}

fn operation_in<'a>(item: &'a mut PathItem, method: &str) -> Option<&'a mut Operation> {
    match method {
        "GET" => item.get.as_mut(),
        "HEAD" => item.head.as_mut(),
        "OPTIONS" => item.options.as_mut(),
        "POST" => item.post.as_mut(),
        "PUT" => item.put.as_mut(),
        "PATCH" => item.patch.as_mut(),
        "DELETE" => item.delete.as_mut(),
        "TRACE" => item.trace.as_mut(),
        "QUERY" => item.query.as_mut(),
        other => item.additional_operations.get_mut(other),
    }
}

fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Undocumented> {
    T::deserialize(value).map_err(Undocumented::whole)
}
