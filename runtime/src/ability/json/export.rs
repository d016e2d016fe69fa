//! Rules for stock `@casl/ability`. A condition with alternatives becomes one rule for each.

use serde_json::{Map, Value};

use super::packed;
use super::stock::alternatives;
use crate::ability::action::Verb;
use crate::ability::engine::Ability;
use crate::ability::error::RuleError;
use crate::ability::field_pattern::FieldPattern;
use crate::ability::rule::Rule;
use crate::ability::target::Target;
use crate::subject::{Place, all_schemas};

impl Ability {
    /// The rules as a JSON array for CASL's `createMongoAbility`, where they mean what they mean here.
    ///
    /// Aliases are expanded, and conditions that stock CASL would misread are rewritten, so one
    /// rule can become several. One that cannot be rewritten is an error. Only a `can` that needs
    /// `in_tenants` of a user who has none is left out.
    pub fn to_json(&self) -> Result<Value, RuleError> {
        self.export(Ok)
    }

    /// [`to_json`](Self::to_json) in the shorter form that CASL's `unpackRules` reads.
    pub fn to_packed(&self) -> Result<Value, RuleError> {
        self.export(|raw| packed::pack(&raw))
    }

    fn export(&self, finish: fn(Value) -> Result<Value, String>) -> Result<Value, RuleError> {
        if let Some(error) = self.error() {
            return Err(error.clone());
        }
        self.names_are_distinct()?;
        let mut exported = Vec::with_capacity(self.rules.len());
        for (index, rule) in self.rules.iter().enumerate() {
            let at = |cause| RuleError::at(index, format!("cannot be exported: {cause}"));
            for raw in raw_rules(rule).map_err(at)? {
                exported.push(finish(raw).map_err(at)?);
            }
        }
        Ok(Value::Array(exported))
    }

    /// JSON knows a type only by its name.
    fn names_are_distinct(&self) -> Result<(), RuleError> {
        let mut seen = foldhash::HashMap::default();
        for (index, rule) in self.rules.iter().enumerate() {
            for target in &rule.targets {
                if let Target::Type(schema) = target
                    && !schema.renamed
                    && !seen.entry(schema.name).or_insert(*schema).is(schema)
                {
                    let (name, fix) = (schema.name, "give one a `#[subject(rename = \"..\")]`");
                    let cause = format!("cannot be exported: two types are named {name}; {fix}");
                    return Err(RuleError::at(index, cause));
                }
            }
        }
        Ok(())
    }
}

fn raw_rules(rule: &Rule) -> Result<Vec<Value>, String> {
    rule.condition().check_depth()?;
    // It allows nothing, but to CASL it would count for the type.
    if rule.allows && rule.condition().needs_a_tenant() {
        return Ok(Vec::new());
    }
    let mut raw = Map::new();
    let mut set = |key: &str, value| raw.insert(key.to_owned(), value);
    set("action", one_or_many(rule.verbs().iter().map(Verb::name)));
    set(
        "subject",
        one_or_many(rule.targets.iter().map(Target::name)),
    );
    if !rule.fields.is_empty() {
        let fields = rule.fields.iter().map(FieldPattern::as_str);
        set("fields", fields.collect());
    }
    if !rule.allows {
        set("inverted", true.into());
    }
    if let Some(reason) = &rule.reason {
        set("reason", reason.as_ref().into());
    }
    if rule.condition().is_true() {
        return Ok(vec![raw.into()]);
    }

    // What is safe to write depends on the fields' types, and so on the subject.
    let place = |target: &Target| match (target.schema(), target) {
        (Some(schema), Target::Type(_)) => Place::Subject(schema),
        (Some(schema), _) if target.schemas().len() == 1 => Place::Subject(schema),
        _ => Place::UNKNOWN,
    };
    let mut groups = Vec::<(Vec<&Target>, Vec<Value>)>::new();
    for target in &rule.targets {
        // A browser compares times as text, so each must be spelt as the records spell it.
        let places: Vec<_> = match target {
            Target::All => all_schemas().map(Place::Subject).collect(),
            _ => target
                .schemas()
                .iter()
                .copied()
                .map(Place::Subject)
                .collect(),
        };
        let respelt = rule.condition().respelt(&places)?;
        let conditions = alternatives(respelt.as_ref().unwrap_or(rule.condition()), place(target))?;
        match groups.iter_mut().find(|(_, other)| *other == conditions) {
            Some((subjects, _)) => subjects.push(target),
            None => groups.push((vec![target], conditions)),
        }
    }
    if groups.is_empty() {
        return Ok(vec![raw.into()]);
    }
    let mut rules = Vec::new();
    for (subjects, conditions) in groups {
        // Parted from the subject that has it, a field would keep the export from loading again.
        let is_stray = |field: &&FieldPattern| !subjects.iter().any(|target| target.has(field));
        if let Some(field) = rule.fields.iter().find(is_stray).map(FieldPattern::as_str) {
            return Err(format!(
                "its subjects need a rule each, and only some have {field:?}"
            ));
        }
        raw.insert(
            "subject".to_owned(),
            one_or_many(subjects.into_iter().map(Target::name)),
        );
        for condition in conditions {
            let mut rule = raw.clone();
            rule.insert("conditions".to_owned(), condition);
            rules.push(rule.into());
        }
    }
    Ok(rules)
}

fn one_or_many<'a>(mut names: impl ExactSizeIterator<Item = &'a str>) -> Value {
    match names.len() {
        1 => names.next().into(),
        _ => names.collect(),
    }
}
