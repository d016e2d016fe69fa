//! A catalog's JSON. It is a stored format: what loads today must load for good.

use std::fmt;

use serde::de::{Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::builder::RoleCatalogBuilder;
use super::definition::{Definition, MAX_ROLES, too_many};
use super::error::{CatalogError, in_role};
use super::roles::RoleCatalog;
use crate::ability::strict::Strict;
use crate::encoding::decode;

const VERSION: u8 = 1;
const MAX_BYTES: usize = 16 << 20;

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object with \"version\" and \"roles\""
)]
struct File {
    version: Value,
    roles: Roles,
}

/// In their order, and with any that is repeated.
struct Roles(Vec<(String, Value)>);

impl RoleCatalog {
    /// Reads `{"version": 1, "roles": {..}}`, in UTF-8 or UTF-16. One bad role refuses them all.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, CatalogError> {
        if json.as_ref().len() > MAX_BYTES {
            return Err(CatalogError::new(format!(
                "a catalog takes at most {} MiB",
                MAX_BYTES >> 20
            )));
        }
        let text = decode(json.as_ref()).map_err(CatalogError::new)?;
        serde_json::from_str::<File>(&text)
            .map_err(CatalogError::new)?
            .load()
    }
}

impl File {
    fn load(self) -> Result<RoleCatalog, CatalogError> {
        if self.version.as_f64() != Some(VERSION.into()) {
            return Err(CatalogError::new(format!(
                "the version is {}, and only {VERSION} is known",
                self.version
            )));
        }
        let mut builder = RoleCatalog::builder();
        for (name, role) in self.roles.0 {
            add(builder.role(&name), &name, role)
                .map_err(|cause| CatalogError::of(&name, cause))?;
        }
        builder.build()
    }
}

fn add(builder: &mut RoleCatalogBuilder, name: &str, role: Value) -> Result<(), String> {
    let role = match role {
        Value::Object(role) => role,
        // PHP writes an empty object so.
        Value::Array(none) if none.is_empty() => return Ok(()),
        other => return Err(format!("expected an object, not {other}")),
    };
    for (key, value) in role {
        let add = match (key.as_str(), &value) {
            ("includes" | "permissions" | "rules", Value::Null) => continue,
            ("includes", _) => RoleCatalogBuilder::include,
            ("permissions", _) => RoleCatalogBuilder::permission,
            ("rules", _) => {
                builder.parsed_rules(name, value);
                continue;
            }
            _ => {
                return Err(format!(
                    "unknown key {key:?}; use includes, permissions, rules"
                ));
            }
        };
        for item in
            Vec::<String>::deserialize(value).map_err(|cause| format!("{key:?}: {cause}"))?
        {
            add(builder, name, &item);
        }
    }
    Ok(())
}

impl<'de> Deserialize<'de> for Roles {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Roles {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object with a key for each role")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut roles: A) -> Result<Self, A::Error> {
        while let Some(name) = roles.next_key::<String>()? {
            if self.0.len() == MAX_ROLES {
                return Err(Error::custom(too_many()));
            }
            let role = roles.next_value_seed(Strict::default());
            let role = role.map_err(|cause| Error::custom(in_role(&name, cause)))?;
            self.0.push((name, role));
        }
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut none: A) -> Result<Self, A::Error> {
        match none.next_element::<IgnoredAny>()? {
            None => Ok(self),
            Some(_) => Err(Error::custom(
                "\"roles\" is an object with a key for each role, not a list",
            )),
        }
    }
}

impl<'de> Deserialize<'de> for RoleCatalog {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        File::deserialize(deserializer)?
            .load()
            .map_err(Error::custom)
    }
}

struct ByName<'a>(&'a [Definition]);

impl Serialize for ByName<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|it| (&it.name, it)))
    }
}

/// Whether names are trusted is not stored, so that no file can ask for it.
impl Serialize for RoleCatalog {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut file = serializer.serialize_struct("RoleCatalog", 2)?;
        file.serialize_field("version", &VERSION)?;
        file.serialize_field("roles", &ByName(&self.inner.definitions))?;
        file.end()
    }
}
