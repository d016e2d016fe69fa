//! The entries of a rule's field list: names, and patterns with `*` and `**`, read as CASL reads them.

use std::borrow::Cow;

use smallvec::{SmallVec, smallvec};

use super::field_path::FieldPath;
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

/// For each step of a [`Glob`], and for its end, whether the text so far can have come there.
type Reached = SmallVec<[bool; 64]>;

/// What a pattern must match to count for a path.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Extent {
    Itself,
    /// Or a field that holds it.
    AndAbove,
    /// Or one that it might hold.
    AndBelow,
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

    /// Like `matches`, with or without each of the path's indexes.
    pub fn covers(&self, path: &FieldPath, extent: Extent) -> bool {
        match &self.glob {
            Some(glob) => glob.covers(path, extent),
            // Most names differ at once, and need no steps.
            None if self.text.as_bytes().first() != path.as_str().as_bytes().first() => false,
            None => Glob::literal(&self.text).covers(path, extent),
        }
    }

    /// Whether it spells out this field, alone or as the start of a longer path.
    pub fn names(&self, path: &FieldPath) -> bool {
        let ends = self.text.match_indices('.').map(|(at, _)| at);
        let mut starts = (ends.chain([self.text.len()])).filter_map(|end| self.text.get(..end));
        starts.any(|start| Glob::literal(start).covers(path, Extent::Itself))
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
    fn literal(text: &str) -> Self {
        Self {
            steps: text.bytes().map(Step::Byte).collect(),
            optional_from: text.len(),
        }
    }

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
        let mut reached = self.start();
        for byte in field.bytes() {
            self.advance(&mut reached, Some(byte));
        }
        self.accepts(&reached)
    }

    fn covers(&self, path: &FieldPath, extent: Extent) -> bool {
        let mut reached = self.start();
        // What was reached before the index at hand, for a rule that leaves it out.
        let mut without = Reached::new();
        let rejoin = |reached: &mut Reached, without: &mut Reached| {
            for (own, other) in reached.iter_mut().zip(without.drain(..)) {
                *own |= other;
            }
        };
        for (at, byte) in path.as_str().bytes().enumerate() {
            if byte == b'.' {
                rejoin(&mut reached, &mut without);
                if extent >= Extent::AndAbove && self.accepts(&reached) {
                    return true;
                }
                if path.has_an_index_after(at) {
                    let each = reached.iter().enumerate();
                    without = each
                        .map(|(step, it)| *it && !self.awaits_an_index(step))
                        .collect();
                }
            }
            self.advance(&mut reached, Some(byte));
        }
        rejoin(&mut reached, &mut without);
        let is_matched = self.accepts(&reached);
        self.advance(&mut reached, Some(b'.'));
        is_matched || (extent == Extent::AndBelow && reached.contains(&true))
    }

    /// Whether a bare star or a number comes next, which is the index's own place. Else `lines.*.id`
    /// would take in `lines.0.product.id`.
    fn awaits_an_index(&self, step: usize) -> bool {
        let Some([Step::Byte(b'.'), rest @ ..]) = self.steps.get(step..) else {
            return false;
        };
        let mut segment = rest.iter().take_while(|it| !matches!(it, Step::Byte(b'.')));
        segment.all(|it| !matches!(it, Step::Byte(byte) if !byte.is_ascii_digit()))
    }

    fn start(&self) -> Reached {
        let mut reached = smallvec![false; self.steps.len() + 1];
        self.advance(&mut reached, None);
        reached
    }

    fn accepts(&self, reached: &[bool]) -> bool {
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
