//! The entries of a rule's field list: names, and patterns with `*` and `**`, read as CASL reads them.

use std::borrow::Cow;

use smallvec::{SmallVec, smallvec};

use crate::subject::{Place, Schema};

const MAX_BYTES: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct FieldPattern {
    text: Cow<'static, str>,
    /// `None` for a plain name.
    glob: Option<Box<Glob>>,
}

#[derive(Clone, Debug)]
struct Glob {
    steps: Vec<Step>,
    /// A final star is optional together with its dots, so a match may also end before this step.
    optional_from: usize,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Byte(u8),
    One { dots: bool },
    Many { dots: bool },
}

impl FieldPattern {
    pub fn new(text: Cow<'static, str>) -> Result<Self, String> {
        if text.len() > MAX_BYTES {
            return Err(format!("a field is longer than {MAX_BYTES} bytes"));
        }
        if text.trim() != text || text.split('.').any(str::is_empty) || text.contains("***") {
            return Err(format!("{text:?} is not a field or a field pattern"));
        }
        let glob = text.contains('*').then(|| Box::new(Glob::new(&text)));
        Ok(Self { text, glob })
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn is_plain(&self) -> bool {
        self.glob.is_none()
    }

    pub fn matches(&self, field: &str) -> bool {
        match &self.glob {
            None => self.text == field,
            Some(glob) => glob.matches(field),
        }
    }

    /// Whether the type has the fields that this names before its first star.
    pub fn fits(&self, schema: &'static Schema) -> bool {
        let known = match self.text.split_once('*') {
            None => &self.text,
            Some((head, _)) => match head.rsplit_once('.') {
                Some((parents, _)) => parents,
                None => return schema.members.iter().any(|m| m.name.starts_with(head)),
            },
        };
        let first = known.split('.').next().and_then(|name| schema.member(name));
        // Nothing is known about the inside of a skipped field.
        first.is_some_and(|m| m.kind.is_none() || Place::Subject(schema).follow(known).is_some())
    }
}

impl Glob {
    fn new(pattern: &str) -> Self {
        let mut steps = Vec::new();
        let mut optional_from = None;
        let mut rest = pattern;
        while let Some((head, tail)) = rest.split_once('*') {
            let (literal, dot_before) = head.strip_suffix('.').map_or((head, false), |h| (h, true));
            let (tail, dots) = tail.strip_prefix('*').map_or((tail, false), |t| (t, true));
            let (tail, dot_after) = tail.strip_prefix('.').map_or((tail, false), |t| (t, true));

            steps.extend(literal.bytes().map(Step::Byte));
            optional_from = tail.is_empty().then_some(steps.len());
            steps.extend(dot_before.then_some(Step::Byte(b'.')));
            if pattern.starts_with('*') || (dot_before && dot_after) {
                steps.push(Step::One { dots });
            }
            steps.push(Step::Many { dots });
            steps.extend(dot_after.then_some(Step::Byte(b'.')));
            rest = tail;
        }
        steps.extend(rest.bytes().map(Step::Byte));
        Self {
            optional_from: optional_from.unwrap_or(steps.len()),
            steps,
        }
    }

    /// Tracks every step that the field can have reached, so no input makes it backtrack.
    fn matches(&self, field: &str) -> bool {
        let mut reached: SmallVec<[bool; 64]> = smallvec![false; self.steps.len() + 1];
        self.advance(&mut reached, None);
        for byte in field.bytes() {
            self.advance(&mut reached, Some(byte));
        }
        reached.last() == Some(&true) || reached.get(self.optional_from) == Some(&true)
    }

    /// Moves on by one byte, or with `None` to the start.
    fn advance(&self, reached: &mut [bool], byte: Option<u8>) {
        let takes = |dots: bool| byte.is_some_and(|byte| dots || byte != b'.');
        let mut arriving = byte.is_none();
        for (at, here) in reached.iter_mut().enumerate() {
            let before = std::mem::replace(here, arriving);
            arriving = match self.steps.get(at) {
                Some(Step::Byte(wanted)) => before && byte == Some(*wanted),
                Some(Step::One { dots }) => before && takes(*dots),
                Some(Step::Many { dots }) => {
                    *here |= before && takes(*dots);
                    *here
                }
                None => false,
            };
        }
    }
}
