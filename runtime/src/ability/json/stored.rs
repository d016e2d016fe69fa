use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::Value;

use super::load::Loader;
use super::packed;
use crate::ability::builder::AbilityBuilder;
use crate::ability::engine::Ability;
use crate::ability::error::RuleError;
use crate::ability::rule::Rule;

/// Rules from a file, a database or a token, checked and ready to [`load`](AbilityBuilder::load).
///
/// It deserializes from CASL's raw or packed form, and serializes as the raw rules that it was
/// given. For a browser use [`Ability::to_json`], which rewrites them for stock CASL.
///
/// ```
/// use nestguard::{Ability, Action, ability::StoredRules};
///
/// let editors = StoredRules::from_json(r#"[["read,update", "Note"]]"#)?;
///
/// let mut rules = Ability::builder();
/// rules.load(&editors);
/// rules.cannot(Action::Update, "Note").because("The site is read-only tonight");
/// assert!(rules.build().can(Action::Read, "Note"));
/// # Ok::<(), nestguard::ability::RuleError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct StoredRules {
    rules: Vec<Rule>,
    /// `None` for those of a template.
    raw: Option<Vec<Value>>,
}

impl StoredRules {
    /// Reads a JSON array of raw or packed rules, in UTF-8 or UTF-16.
    ///
    /// One bad rule refuses them all. A rule about a derived subject is checked against its fields.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, RuleError> {
        (Loader::keeping_raw().read_bytes(json.as_ref())).map(Self::new)
    }

    /// Reads a JSON array of rows, as a table of permissions holds them.
    ///
    /// Other columns are ignored, but one that seems meant as ours, such as `condition` or
    /// `is_inverted`, is an error. `conditions` may be JSON text, and is absent if it is `[]` or `""`.
    /// `action`, `subject` and `fields` may be JSON text or names with commas between them, and
    /// `fields` is absent if it is `""`. Each row needs a `subject`.
    ///
    /// ```
    /// use nestguard::ability::StoredRules;
    ///
    /// let rows = r#"[{"id": 1, "action": "read", "subject": "Note", "conditions": "{\"owner\": 7}"}]"#;
    /// let rules = serde_json::to_value(StoredRules::from_rows(rows)?)?;
    /// assert_eq!(rules[0]["conditions"]["owner"], 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_rows(json: impl AsRef<[u8]>) -> Result<Self, RuleError> {
        Loader::of_rows().read_bytes(json.as_ref()).map(Self::new)
    }

    /// The same rules in the shorter form of CASL's `packRules`. A name with a comma is an error.
    pub fn to_packed(&self) -> Result<Value, RuleError> {
        let pack = |(index, rule)| packed::pack(rule).map_err(|cause| RuleError::at(index, cause));
        match &self.raw {
            Some(raw) => raw.iter().enumerate().map(pack).collect(),
            None => Ability::new(self.rules.clone()).to_packed(),
        }
    }

    pub(super) fn bound(rules: Vec<Rule>) -> Self {
        Self { rules, raw: None }
    }

    fn new(loader: Loader) -> Self {
        Self {
            rules: loader.rules,
            raw: loader.raw,
        }
    }
}

impl Serialize for StoredRules {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.raw {
            Some(raw) => raw.serialize(serializer),
            None => (Ability::new(self.rules.clone())
                .to_json()
                .map_err(ser::Error::custom)?)
            .serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for StoredRules {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let loaded = Loader::keeping_raw().read(deserializer);
        loaded.map(Self::new).map_err(de::Error::custom)
    }
}

impl AbilityBuilder {
    /// Adds stored rules after those so far.
    pub fn load(&mut self, stored: &StoredRules) -> &mut Self {
        self.rules.extend_from_slice(&stored.rules);
        self
    }
}

impl Ability {
    /// The ability that these rules describe. It reads what [`StoredRules::from_json`] reads.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, RuleError> {
        let loaded = Loader::default().read_bytes(json.as_ref())?;
        Ok(Self::new(loaded.rules))
    }
}
