//! Regular expressions, in the syntax that JavaScript and Rust share and with JavaScript's meaning.

use std::iter::Peekable;
use std::str::Chars;

use regex_lite::{Regex, RegexBuilder};

const MAX_SOURCE_BYTES: usize = 4096;
const MAX_COMPILED_BYTES: usize = 256 * 1024;

const ANY_BUT_LINE_END: &str = r"[^\n\r\u2028\u2029]";
const SPACE: &str = r"\t-\r \u00A0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000\uFEFF";
const NOT_SPACE: &str = r"\x00-\x08\x0E-\x1F!-\x9F\u00A1-\u167F\u1681-\u1FFF\u200B-\u2027\u202A-\u202E\u2030-\u205E\u2060-\u2FFF\u3001-\uFEFE\uFF00-\x{10FFFF}";

#[derive(Debug)]
pub(crate) struct Pattern {
    pub source: String,
    pub flags: String,
    /// Whether counted repetition made it far larger than its source.
    pub is_large: bool,
    regex: Regex,
}

impl Pattern {
    pub fn new(source: &str, flags: &str) -> Result<Self, String> {
        if source.len() > MAX_SOURCE_BYTES {
            return Err(format!("a pattern is longer than {MAX_SOURCE_BYTES} bytes"));
        }
        let known = "ims".chars().filter(|flag| flags.contains(*flag)).count();
        if known != flags.len() {
            return Err(format!("options {flags:?}: use i, m and s, once each"));
        }
        let broken = |cause: &dyn std::fmt::Display| format!("pattern {source:?}: {cause}");
        let translated = translate(source, flags).map_err(|cause| broken(&cause))?;
        let compile = |limit| {
            RegexBuilder::new(&translated)
                .case_insensitive(flags.contains('i'))
                .multi_line(flags.contains('m'))
                .dot_matches_new_line(true)
                .crlf(true)
                .size_limit(limit)
                .build()
        };
        let small = compile(MAX_COMPILED_BYTES.min(2048 + 128 * source.len()));
        Ok(Self {
            source: source.to_owned(),
            flags: flags.to_owned(),
            is_large: small.is_err(),
            regex: (small.or_else(|_| compile(MAX_COMPILED_BYTES))).map_err(|e| broken(&e))?,
        })
    }

    /// Reads flags from a leading group, as in `(?i)^rust`.
    pub fn with_inline_flags(source: &str) -> Result<Self, String> {
        match source.strip_prefix("(?").and_then(|s| s.split_once(')')) {
            Some((flags, rest)) if flags.chars().all(char::is_alphabetic) => Self::new(rest, flags),
            _ => Self::new(source, ""),
        }
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.regex.is_match(text)
    }
}

/// Refuses whatever the two dialects read differently, so that an exported rule keeps its meaning.
fn translate(source: &str, flags: &str) -> Result<String, &'static str> {
    let mut out = String::with_capacity(source.len());
    let mut chars = source.chars().peekable();
    let (mut in_class, mut quantifiers) = (false, 0);
    while let Some(c) = chars.next() {
        quantifiers = match c {
            _ if in_class => 0,
            '*' | '+' | '{' if quantifiers > 0 => return Err("a repetition is repeated"),
            '?' if quantifiers > 1 => return Err("a repetition is repeated"),
            '*' | '+' | '?' | '}' => quantifiers + 1,
            _ => 0,
        };
        match c {
            '\\' => escape(&mut chars, in_class, flags, &mut out)?,
            '[' | '&' | '~' if in_class => out.extend(['\\', c]),
            '-' if in_class && chars.peek() == Some(&'-') => return Err("escape `--` in a class"),
            '[' => {
                out.push(c);
                out.extend(chars.next_if_eq(&'^'));
                if chars.peek() == Some(&']') {
                    return Err("a class is empty; write `\\]` for a bracket");
                }
                in_class = true;
            }
            ']' if in_class => {
                out.push(c);
                in_class = false;
            }
            '.' if !in_class && !flags.contains('s') => out.push_str(ANY_BUT_LINE_END),
            '{' if !in_class => {
                out.push(c);
                out.extend(std::iter::from_fn(|| {
                    chars.next_if(|c| c.is_ascii_digit() || *c == ',')
                }));
                if chars.peek() != Some(&'}') {
                    return Err("write `\\{` for a brace");
                }
            }
            '(' if !in_class && chars.next_if_eq(&'?').is_some() => {
                if chars.next() != Some(':') {
                    return Err("look-around, named groups and inner flags are not supported");
                }
                out.push_str("(?:");
            }
            // Nothing is captured, so a group need not cost a slot.
            '(' if !in_class => out.push_str("(?:"),
            _ => literal(c, in_class, flags, &mut out)?,
        }
    }
    Ok(out)
}

fn escape(
    chars: &mut Peekable<Chars<'_>>,
    in_class: bool,
    flags: &str,
    out: &mut String,
) -> Result<(), &'static str> {
    match chars.next().ok_or("it ends in a backslash")? {
        c @ ('s' | 'S') => {
            let ranges = if c == 's' { SPACE } else { NOT_SPACE };
            out.extend(if in_class {
                ["", ranges, ""]
            } else {
                ["[", ranges, "]"]
            });
        }
        'b' | 'B' if chars.peek() == Some(&'{') => return Err("a boundary is repeated"),
        c @ ('d' | 'D' | 'w' | 'W' | 'b' | 'B' | 'n' | 'r' | 't' | 'f' | 'v') => {
            out.extend(['\\', c]);
        }
        c @ ('x' | 'u') => {
            let width = if c == 'x' { 2 } else { 4 };
            let digits: String = chars.take(width).filter(char::is_ascii_hexdigit).collect();
            let code = u32::from_str_radix(&digits, 16).ok();
            match code
                .filter(|_| digits.len() == width)
                .and_then(char::from_u32)
            {
                Some(named) if named.is_ascii() => out.extend([format!("\\{c}{digits}")]),
                Some(named) => literal(named, in_class, flags, out)?,
                None => return Err("write a character code as `\\x41` or `\\u00e9`"),
            }
        }
        c @ ('<' | '>' | ' ') => out.push(c),
        c if c.is_ascii_punctuation() => out.extend(['\\', c]),
        _ => return Err("back-references and this escape are not supported"),
    }
    Ok(())
}

/// The engine folds the case of ASCII only, so other letters are spelt in both cases.
fn literal(c: char, in_class: bool, flags: &str, out: &mut String) -> Result<(), &'static str> {
    if c.is_ascii() || !flags.contains('i') {
        out.push(c);
        return Ok(());
    }
    let only = |cases: Vec<char>| match cases[..] {
        [case] if !case.is_ascii() => case,
        _ => c,
    };
    let upper = only(c.to_uppercase().collect());
    let lower = only(upper.to_lowercase().collect());
    match (upper == lower, in_class) {
        (true, _) => out.push(c),
        (false, true) => return Err("with option i, a class cannot hold letters outside ASCII"),
        // Greek has a second lower-case sigma.
        (false, false) if upper == 'Σ' => out.push_str("[Σσς]"),
        (false, false) => out.extend(['[', c, upper, lower, ']']),
    }
    Ok(())
}
