//! Field lists. Each field is put to the engine, so a list always agrees with `can_field`.

use foldhash::HashSet;

use super::action::ActionName;
use super::engine::Ability;
use super::mistake;
use super::rule::Part;
use super::ruling::Ruling;
use crate::subject::{AsSubject, Asked, Kind, Node, Record, Schema, schemas_named};

#[allow(
    clippy::needless_pass_by_value,
    reason = "callers pass `All` and `&record` alike"
)]
impl Ability {
    /// The fields on which the action is allowed, by their JSON names.
    ///
    /// It considers the subject's fields, those of nested structs (`author.name`), and any other
    /// of its fields that a rule names. A field about which no check can be made is left out, and
    /// that is a logged error.
    #[must_use]
    pub fn permitted_fields(
        &self,
        action: impl ActionName,
        subject: impl AsSubject,
    ) -> Vec<String> {
        let (verb, asked) = (action.__verb(), subject.__asked());
        let mut fields = own_fields(&asked);
        self.find_covering(&verb, &asked, Part::Any, |deciding, _| {
            let named = deciding.rule.fields.iter().filter(|pattern| {
                pattern.is_plain() && asked.schema.is_none_or(|schema| pattern.fits(schema))
            });
            fields.extend(named.map(|pattern| pattern.as_str().to_owned()));
            None::<()>
        });
        let mut seen = HashSet::default();
        fields.retain(|field| seen.insert(field.clone()));
        self.permitted_fields_among(&action, &subject, fields)
    }

    /// Those of `fields` on which the action is allowed, in their order.
    #[must_use]
    pub fn permitted_fields_among<F: AsRef<str>>(
        &self,
        action: impl ActionName,
        subject: impl AsSubject,
        fields: impl IntoIterator<Item = F>,
    ) -> Vec<F> {
        let (verb, asked) = (action.__verb(), subject.__asked());
        let mut is_reported = false;
        let permitted = |field: &F| {
            let ruling = self.decide(&verb, &asked, Part::Field(field.as_ref()));
            is_reported = is_reported || mistake::report(ruling);
            ruling.is_some_and(Ruling::allows)
        };
        let permitted: Vec<_> = fields.into_iter().filter(permitted).collect();
        // A subject that is no object has no fields to fail on.
        if asked.malformed && !is_reported {
            mistake::report(Some(Ruling::NotAnObject));
        }
        permitted
    }
}

fn own_fields(asked: &Asked<'_>) -> Vec<String> {
    let mut paths = Vec::new();
    match (asked.schema, asked.record, schemas_named(asked.name)) {
        (Some(schema), _, _) | (None, None, &[schema]) => declared(&[schema], "", &mut paths),
        (None, Some(record), _) => present(record, "", &mut paths),
        (None, None, _) => {}
    }
    paths
}

/// `trail` ends in the type to list. A type that contains itself is not entered again.
fn declared(trail: &[&'static Schema], prefix: &str, paths: &mut Vec<String>) {
    for member in trail.last().into_iter().flat_map(|schema| schema.visible()) {
        let path = format!("{prefix}{}", member.name);
        paths.push(path.clone());
        if let Some((Kind::Record(nested), _)) = member.kind.map(Kind::required)
            && !trail.iter().any(|outer| outer.is(nested()))
        {
            declared(&[trail, &[nested()]].concat(), &(path + "."), paths);
        }
    }
}

fn present(record: &dyn Record, prefix: &str, paths: &mut Vec<String>) {
    for name in record.names() {
        let path = format!("{prefix}{name}");
        paths.push(path.clone());
        if let Node::Record(nested) = record.field(name) {
            present(nested, &(path + "."), paths);
        }
    }
}
