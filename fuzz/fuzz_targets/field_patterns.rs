//! The first line is a pattern and the others are fields. A regular expression is the reference.
#![no_main]

use nestguard::Ability;
use regex_lite::Regex;

fn reference(pattern: &str) -> Regex {
    let (mut source, mut done) = (String::from("(?s)^"), 0);
    for wildcard in Regex::new(r"\.?\*+\.?").unwrap().find_iter(pattern) {
        let text = wildcard.as_str();
        let dot = |present| if present { r"\." } else { "" };
        let (before, after) = (text.starts_with('.'), text.ends_with('.'));
        let class = if text.contains("**") { "." } else { "[^.]" };
        let times = if pattern.starts_with('*') || (before && after) {
            "+"
        } else {
            "*"
        };
        let optional = if wildcard.end() == pattern.len() {
            "?"
        } else {
            ""
        };
        source += &regex_lite::escape(&pattern[done..wildcard.start()]);
        source += &format!("(?:{}{class}{times}{}){optional}", dot(before), dot(after));
        done = wildcard.end();
    }
    Regex::new(&(source + &regex_lite::escape(&pattern[done..]) + "$")).unwrap()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut lines = text.split('\n');
    let pattern = lines.next().unwrap_or_default();
    let mut rules = Ability::builder();
    rules.can("read", "Note").fields([pattern]);
    let ability = rules.build();
    if ability.error().is_none() {
        let reference = reference(pattern);
        for field in lines {
            let matches = ability.can_field("read", "Note", field);
            assert_eq!(
                matches,
                reference.is_match(field),
                "{pattern:?} on {field:?}"
            );
        }
    }
});
