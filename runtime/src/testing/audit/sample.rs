//! Paths that match a route's pattern.

use std::fmt::Write;

use regex_syntax::hir::{Class, ClassUnicodeRange, Hir, HirKind};

use crate::http::pattern::{Piece, pieces};

/// Several, since an earlier route may take some. Words come first: a plain handler that wants a
/// number or a UUID then does not run.
pub(super) fn paths(pattern: &str) -> impl Iterator<Item = String> {
    let styles = [("x", 1), ("0", 1), ("Z", 2), ("_", 3), ("9", 12), ("q", 40)];
    let filled = styles.into_iter().enumerate();
    filled.filter_map(move |(branch, (favourite, length))| {
        let style = Style {
            favourite,
            length,
            branch,
        };
        style.fill(pattern).as_deref().map(encode)
    })
}

struct Style {
    favourite: &'static str,
    /// How often to repeat what may be repeated.
    length: u32,
    /// Which alternative to take.
    branch: usize,
}

impl Style {
    fn fill(&self, pattern: &str) -> Option<String> {
        let mut path = String::new();
        for piece in pieces(pattern) {
            match piece {
                Piece::Text(text) => path.push_str(text),
                Piece::Parameter(regex) => {
                    let regex = regex_syntax::parse(regex).ok()?;
                    self.write(&regex, &mut path)?;
                }
            }
        }
        Some(path)
    }

    fn write(&self, regex: &Hir, path: &mut String) -> Option<()> {
        match regex.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => path.push_str(str::from_utf8(&literal.0).ok()?),
            HirKind::Class(class) => path.push(self.pick(class)?),
            HirKind::Capture(group) => self.write(&group.sub, path)?,
            HirKind::Concat(parts) => parts.iter().try_for_each(|it| self.write(it, path))?,
            HirKind::Alternation(all) => self.write(all.iter().cycle().nth(self.branch)?, path)?,
            HirKind::Repetition(repeat) => {
                let most = repeat.max.unwrap_or(u32::MAX);
                let times = self.length.min(most).max(repeat.min);
                (0..times).try_for_each(|_| self.write(&repeat.sub, path))?;
            }
        }
        Some(())
    }

    fn pick(&self, class: &Class) -> Option<char> {
        let class = match class {
            Class::Unicode(class) => class.clone(),
            Class::Bytes(class) => class.to_unicode_class()?,
        };
        let has = |it: &char| {
            class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(it))
        };
        let mut liked = self
            .favourite
            .chars()
            .chain('a'..='z')
            .chain('0'..='9')
            .chain('A'..='Z');
        liked
            .find(has)
            .or_else(|| class.iter().next().map(ClassUnicodeRange::start))
    }
}

fn encode(path: &str) -> String {
    let mut encoded = String::new();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~!$&'()*+,;=:@%".contains(&byte) {
            encoded.push(byte.into());
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}
