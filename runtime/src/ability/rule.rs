use std::borrow::Cow;
use std::mem;
use std::sync::Arc;

use super::action::{Verb, Verbs};
use super::field_path::FieldPath;
use super::field_pattern::{Extent, FieldPattern};
use super::fitted::{self, Fitted};
use super::held::Held;
use super::target::{Coverage, Target, Targets};
use crate::condition::{Lacking, Tree};
use crate::subject::{Asked, Schema};

/// One `can` or `cannot`, as plain data.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub allows: bool,
    verbs: Verbs,
    /// The union of their [`Verb::reach`], which turns most rules away in one step.
    reach: u8,
    pub targets: Targets,
    /// `None` rather than `Tree::TRUE`, which takes a call to drop.
    condition: Option<Tree>,
    /// For a condition that the compiler has not seen.
    fitted: Option<Arc<Fitted>>,
    /// Empty where the rule covers every field.
    pub fields: Vec<FieldPattern>,
    pub reason: Option<Cow<'static, str>>,
}

/// A rule's condition, as it is for one type.
pub(crate) enum Fit<'a> {
    Fits(Cow<'a, Tree>),
    /// The rule is for `all`, and an operand does not fit this type's field.
    Unjudged(Cow<'a, str>),
    /// The rule is for another type with this name, or else it would not have loaded.
    Misfit(Cow<'a, str>),
}

/// The part of a record that a question is about.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    /// Some field, no matter which.
    Any,
    Field(&'a str),
    /// A value that an update changes, which also changes every field that holds it.
    Changed(&'a FieldPath),
    /// The same, where nobody can see what the value held.
    Wiped(&'a FieldPath),
    /// A value in a response.
    Shown(&'a FieldPath),
}

impl<'a> Part<'a> {
    pub fn field(self) -> Option<&'a str> {
        match self {
            Self::Any => None,
            Self::Field(field) => Some(field),
            Self::Changed(path) | Self::Wiped(path) | Self::Shown(path) => Some(path.as_str()),
        }
    }
}

impl Rule {
    #[inline] // With the others in this file, it saves 87 instructions in a check.
    pub fn new(allows: bool, verbs: Verbs, targets: Targets) -> Self {
        Self {
            allows,
            reach: verbs.iter().fold(0, |bits, verb| bits | verb.reach()),
            verbs,
            targets,
            condition: None,
            fitted: None,
            fields: Vec::new(),
            reason: None,
        }
    }

    pub fn verbs(&self) -> &[Verb<'static>] {
        &self.verbs
    }

    #[inline]
    pub fn condition(&self) -> &Tree {
        static ALWAYS: Tree = Tree::TRUE;
        self.condition.as_ref().unwrap_or(&ALWAYS)
    }

    /// Adds a condition that must hold too.
    #[inline]
    pub fn narrow(&mut self, added: Tree) {
        match &mut self.condition {
            Some(earlier) => *earlier = mem::replace(earlier, Tree::FALSE).and(added),
            none => *none = Some(added),
        }
    }

    /// Sets a condition from JSON.
    pub fn load(&mut self, condition: Tree, held: Option<Held>) {
        let is_for_all = self.targets.iter().any(|it| matches!(it, Target::All));
        let lacking = if is_for_all {
            Lacking::Absent
        } else {
            Lacking::Mistake
        };
        self.fitted = Some(Arc::new(Fitted::new(&condition, lacking, held)));
        self.condition = Some(condition);
    }

    /// The tenant that `bind_in` has held it to.
    pub fn held(&self) -> Option<&Held> {
        self.fitted.as_ref()?.held.as_ref()
    }

    /// Whether the compiler has checked the condition against the type that it covers.
    #[inline]
    pub fn is_typed(&self, coverage: Coverage) -> bool {
        self.fitted.is_none() && matches!(coverage, Coverage::Yes)
    }

    pub fn may_have_a_bound(&self) -> bool {
        self.fitted.as_ref().is_none_or(|it| it.has_a_bound)
    }

    pub fn fit(&self, schema: &'static Schema, coverage: Coverage) -> Fit<'_> {
        let condition = self.condition();
        match (&self.fitted, coverage) {
            (None, Coverage::Yes) => Fit::Fits(Cow::Borrowed(condition)),
            (None, Coverage::Namesake) => match fitted::fit(condition, schema, Lacking::Mistake) {
                Ok(respelt) => Fit::Fits(respelt.map_or(Cow::Borrowed(condition), Cow::Owned)),
                Err(cause) => Fit::Misfit(cause.into()),
            },
            (Some(fitted), _) => match fitted.to(schema, condition) {
                Ok(respelt) => Fit::Fits(Cow::Borrowed(respelt.as_ref().unwrap_or(condition))),
                Err(cause) if fitted.lacking == Lacking::Absent => Fit::Unjudged(cause.into()),
                Err(cause) => Fit::Misfit(cause.into()),
            },
        }
    }

    pub fn add_verb(&mut self, verb: &Verb<'static>) {
        if !self.verbs.contains(verb) {
            self.reach |= verb.reach();
            self.verbs.push(verb.clone());
        }
    }

    /// Whether the rule speaks of this action, subject and part, whatever its condition.
    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "a hint is not taken, which costs a check 70 instructions"
    )]
    pub fn covers(&self, verb: &Verb<'_>, asked: &Asked<'_>, part: Part<'_>) -> Option<Coverage> {
        let acts = match verb {
            Verb::Usual(action) => self.reach & action.bit() != 0,
            Verb::Other(name) => self.verbs.iter().any(|own| own.covers_other(name)),
        };
        if !acts {
            return None;
        }
        let coverage = self.targets.iter().find_map(|own| own.covers(asked))?;
        (self.fields.is_empty() || self.lists(part)).then_some(coverage)
    }

    fn lists(&self, part: Part<'_>) -> bool {
        let (path, extent) = match part {
            // Forbidding some fields leaves the others.
            Part::Any => return self.allows,
            Part::Field(field) => return self.fields.iter().any(|it| it.matches(field)),
            Part::Shown(path) if self.allows => (path, Extent::Itself),
            Part::Wiped(path) if !self.allows => (path, Extent::AndBelow),
            Part::Changed(path) | Part::Wiped(path) | Part::Shown(path) => (path, Extent::AndAbove),
        };
        self.fields.iter().any(|it| it.covers(path, extent))
    }

    /// Adds to the field list. A field that none of the rule's types has is a mistake.
    pub fn add_fields(
        &mut self,
        fields: impl Iterator<Item = Cow<'static, str>>,
    ) -> Result<(), String> {
        let before = self.fields.len();
        for field in fields {
            let pattern = FieldPattern::new(field)?;
            let fits = |target: &Target| target.has(&pattern);
            if !self.targets.is_empty() && !self.targets.iter().any(fits) {
                let names: Vec<_> = self.targets.iter().map(Target::name).collect();
                let (names, field) = (names.join(" or "), pattern.as_str());
                return Err(format!("{names} has no field {field:?}"));
            }
            self.fields.push(pattern);
        }
        if self.fields.len() == before {
            return Err("the field list is empty; leave it out to cover every field".to_owned());
        }
        Ok(())
    }
}
