//! Regular expressions mean what they mean in JavaScript, or are refused.

use nestguard::Ability;
use nestguard::ability::{JsonSubject, RuleError};
use serde_json::json;

fn matches(pattern: &str, options: &str, text: &str) -> Result<bool, RuleError> {
    let rules = json!([["read", "Note", {"text": {"$regex": pattern, "$options": options}}]]);
    let note = JsonSubject::new("Note", json!({"text": text}));
    Ok(Ability::from_json(rules.to_string())?.can("read", note))
}

#[test]
fn where_the_dialects_differ_javascript_wins() {
    for (pattern, options, text, wanted) in [
        ("^é", "i", "École", true),
        (r"^\u00c9", "i", "école", true),
        ("^é", "", "École", false),
        ("a.b", "", "a\rb", false),
        ("a.b", "", "a\u{2028}b", false),
        ("a.b", "s", "a\nb", true),
        (r"\s", "", "\u{a0}", true),
        (r"[^\S]", "", "\u{a0}", true),
        (r"\S", "", "\u{a0} ", false),
        (r"^\w+$", "", "é", false),
        (r"\d", "", "٣", false),
        ("a$", "", "a\n", false),
        ("^b", "m", "a\rb", true),
        (r"\<a\/", "", "<a/", true),
        ("[a&&b[]", "", "&", true),
        ("^(a|b){2,3}?$", "", "aba", true),
    ] {
        assert_eq!(
            matches(pattern, options, text),
            Ok(wanted),
            "/{pattern}/{options} on {text:?}"
        );
    }
}

#[test]
fn syntax_that_only_one_dialect_has_is_refused() {
    let patterns = r"(?=a) (?<n>a) (?i)a (a)\1 \Aa a\z \p{L} []a] a++ a{2}{3} a{,2} \u{41} \b{start} a\ [a--b]";
    for pattern in patterns.split(' ') {
        assert_eq!(
            matches(pattern, "", "a").unwrap_err().index(),
            Some(0),
            "{pattern}"
        );
    }
    assert!(matches("[é]", "i", "É").is_err());
    for options in ["x", "g", "ii", "u"] {
        assert!(matches("a", options, "a").is_err(), "{options}");
    }
}

#[test]
fn a_pattern_that_would_backtrack_for_ever_is_answered() {
    assert_eq!(
        matches("^(a+)+$", "", &("a".repeat(10_000) + "b")),
        Ok(false)
    );
}
