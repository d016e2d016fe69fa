use serde::Serialize;

use crate::ability::RuleTemplate;

pub(super) const MAX_ROLES: usize = 100_000;
const MAX_NAME_BYTES: usize = 200;

/// One role, as it was written.
#[derive(Debug, Default, Serialize)]
pub(super) struct Definition {
    #[serde(skip)]
    pub name: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub includes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub permissions: Vec<String>,
    #[serde(skip_serializing_if = "RuleTemplate::is_empty")]
    pub rules: RuleTemplate,
}

pub(super) fn too_many() -> String {
    format!("there are more than {MAX_ROLES} roles")
}

/// For a role or a permission.
pub(super) fn check_name(name: &str) -> Result<(), String> {
    if name.len() > MAX_NAME_BYTES {
        return Err(format!("a name is longer than {MAX_NAME_BYTES} bytes"));
    }
    if name.is_empty() || name.trim() != name || name.contains(char::is_control) {
        return Err(format!(
            "{name:?} is empty, or has space around it or a control character"
        ));
    }
    Ok(())
}
