use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::parse_condition::{self, Budget};
use super::stored::StoredRules;
use super::{load, parse_rule, placeholder, strict};
use crate::ability::error::RuleError;
use crate::ability::held::Held;
use crate::ability::rule::Rule;
use crate::ability::target::{Target, Targets};
use crate::condition::{Path, Test, Tree};
use crate::containment::containments;
use crate::principal::Tenant;
use crate::subject::{Primitive, Scalar};
use crate::type_info::TypeInfo;

/// Stored rules whose conditions may have placeholders, such as `"${user.id}"`.
///
/// A placeholder is a whole operand, or a whole list for `$in`, `$nin` and `$all`. One that is
/// missing, null or an object is an error.
///
/// ```
/// use nestguard::ability::{JsonSubject, RuleTemplate};
/// use nestguard::{Ability, Action};
/// use serde_json::json;
///
/// let template = RuleTemplate::from_json(r#"[["update", "Note", {"owner": "${user.id}"}]]"#)?;
///
/// let mut rules = Ability::builder();
/// rules.load(&template.bind(&json!({"user": {"id": 7}}))?);
/// assert!(rules.build().can(Action::Update, &JsonSubject::new("Note", json!({"owner": 7}))));
/// # Ok::<(), nestguard::ability::RuleError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RuleTemplate(pub(super) Vec<Arc<Entry>>);

#[derive(Debug)]
pub(super) struct Entry {
    pub raw: Value,
    /// It has its condition only if that has no placeholder.
    pub rule: Rule,
    unbound: Option<Tree>,
}

impl RuleTemplate {
    /// Reads what [`StoredRules::from_json`] reads, and checks it against the subjects' fields.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, RuleError> {
        let text = load::text(json.as_ref())?;
        Self::read(
            strict::parse(&text, 0).map_err(RuleError::new)?,
            &mut Budget::default(),
        )
    }

    pub(crate) fn read(rules: Value, budget: &mut Budget) -> Result<Self, RuleError> {
        let Value::Array(rules) = rules else {
            return Err(RuleError::new("expected an array of rules"));
        };
        load::check_count(rules.len())?;
        let entry = |(index, raw)| {
            Entry::new(raw, budget)
                .map(Arc::new)
                .map_err(|cause| RuleError::at(index, cause))
        };
        rules
            .into_iter()
            .enumerate()
            .map(entry)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    pub(crate) fn joined<'a>(all: impl Iterator<Item = &'a Self>) -> Self {
        Self(all.flat_map(|it| it.0.iter().cloned()).collect())
    }

    pub(crate) fn append(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The rules, with each placeholder replaced by what `values` holds at its path.
    ///
    /// They hold wherever their conditions do. For a role in a tenant, use [`bind_in`](Self::bind_in).
    pub fn bind(&self, values: &Value) -> Result<StoredRules, RuleError> {
        let each = self.0.iter().enumerate();
        let rules =
            each.map(|(index, it)| it.bind(values).map_err(|cause| RuleError::at(index, cause)));
        rules.collect::<Result<_, _>>().map(StoredRules::bound)
    }

    /// Like [`bind`](Self::bind), but each `can` and `cannot` holds only for this tenant's records.
    /// Where a route establishes another tenant, the gate leaves them out of a question about the type.
    ///
    /// A rule about `all`, or about a type that is not [`Within`](crate::Within) a `T`, is an error.
    #[expect(
        clippy::needless_pass_by_value,
        reason = "as `Memberships::insert` takes it"
    )]
    pub fn bind_in<T: Tenant<Id: Scalar>>(
        &self,
        id: T::Id,
        values: &Value,
    ) -> Result<StoredRules, RuleError> {
        let id = Primitive::datum(id.stored()).into_owned();
        let mut rules = Vec::with_capacity(self.len());
        for (index, entry) in self.0.iter().enumerate() {
            let at = |cause| RuleError::at(index, cause);
            // Each subject has a field of its own for the tenant.
            for target in &entry.rule.targets {
                let field = tenant_field(target, TypeInfo::of::<T>()).map_err(at)?;
                let mut rule = entry.rule.clone();
                if rule.targets.len() > 1 {
                    rule.targets = Targets::from_buf([target.clone()]);
                }
                let own = entry.condition(values).map_err(at)?;
                let held = Held::to::<T>(id.clone(), own.is_true());
                let condition = Tree::Test(Path::field(field), Test::Eq(id.clone())).and(own);
                parse_rule::set_held_condition(&mut rule, condition, Some(held)).map_err(at)?;
                rules.push(rule);
            }
        }
        Ok(StoredRules::bound(rules))
    }
}

impl Entry {
    fn new(raw: Value, budget: &mut Budget) -> Result<Self, String> {
        let raw = load::object(raw)?;
        let mut object = raw.clone();
        for (key, value) in &mut object {
            placeholder::prepare(key, value, key == "conditions")?;
        }
        let conditions = object.remove("conditions").filter(|it| !it.is_null());
        let mut rule = parse_rule::rule(&object, budget)?;
        let mut unbound = None;
        if let Some(conditions) = conditions {
            let tree = parse_condition::query(&conditions, budget)?;
            if conditions.to_string().contains("${") {
                parse_rule::set_condition(&mut rule.clone(), placeholder::bind(&tree, None)?)?;
                unbound = Some(tree);
            } else {
                parse_rule::set_condition(&mut rule, tree)?;
            }
        }
        Ok(Self {
            raw: raw.into(),
            rule,
            unbound,
        })
    }

    fn condition(&self, values: &Value) -> Result<Tree, String> {
        match &self.unbound {
            Some(tree) => placeholder::bind(tree, Some(values)),
            None => Ok(self.rule.condition().clone()),
        }
    }

    fn bind(&self, values: &Value) -> Result<Rule, String> {
        let mut rule = self.rule.clone();
        if self.unbound.is_some() {
            parse_rule::set_condition(&mut rule, self.condition(values)?)?;
        }
        Ok(rule)
    }
}

/// A rule covers every type with its subject's name, so all of them must be held by one field.
fn tenant_field(target: &Target, tenant: TypeInfo) -> Result<&'static str, String> {
    let unheld = || {
        format!(
            "{:?} cannot be held to a `{tenant}`; name a type that has a field with `#[within({tenant})]`",
            target.name()
        )
    };
    let mut found = None;
    for schema in target.schemas() {
        let containment = containments((schema.id)()).find(|it| it.parent == tenant);
        let field = containment.ok_or_else(unheld)?.field_in(schema)?;
        if *found.get_or_insert(field) != field {
            return Err(unheld());
        }
    }
    found.ok_or_else(unheld)
}

/// As raw rules, with their placeholders.
impl Serialize for RuleTemplate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|it| &it.raw))
    }
}
