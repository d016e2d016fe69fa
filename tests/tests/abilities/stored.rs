//! Rule JSON is a stored format. `rules.json` is a file of the first release, and must always load.

use nestguard::ability::{JsonSubject, StoredRules};
use nestguard::{Ability, Action};
use serde_json::{Value, json};

use crate::fixtures::{Article, ability, loaded};

const FILE: &str = include_str!("rules.json");

fn assert_is_the_file(ability: &Ability) {
    let rule = |action: &str, page: Value, field| {
        let page = JsonSubject::new("Page", page);
        ability
            .deciding_rule(action, page, field)
            .map(|rule| (rule.index(), rule.allows()))
    };
    assert_eq!(rule("read", json!({}), None), Some((0, true)));
    assert_eq!(
        rule("update", json!({"owner": {"id": 7}}), Some("meta.a.b")),
        Some((1, true))
    );
    assert_eq!(
        rule("update", json!({"owner": {"id": 7}}), Some("slug")),
        None
    );
    assert_eq!(
        rule("read", json!({"title": "CAFÉ menu"}), None),
        Some((2, false))
    );
    assert_eq!(
        rule("rate", json!({"stars": 2.5, "state": "live"}), None),
        Some((3, true))
    );
    assert_eq!(
        rule("rate", json!({"stars": null, "state": "live"}), None),
        None
    );
    assert_eq!(
        rule(
            "tag",
            json!({"tags": ["b", "a"], "votes": [{"up": true}]}),
            None
        ),
        Some((4, true))
    );
    assert_eq!(rule("move", json!({"depth": 1}), None), Some((5, true)));
    assert_eq!(
        rule("move", json!({"depth": 1, "locked": true}), None),
        None
    );
    assert_eq!(
        rule("delete", json!({"state": "live"}), Some("slug")),
        Some((6, false))
    );

    let secret = JsonSubject::new("Page", json!({"title": "café"}));
    assert_eq!(
        ability.authorize("read", secret).unwrap_err().message(),
        Some("Réservé")
    );
}

#[test]
fn the_first_format_loads_raw_and_packed() {
    assert_is_the_file(&Ability::from_json(FILE).unwrap());
    let stored = StoredRules::from_json(FILE).unwrap();
    assert_is_the_file(&loaded(&stored.to_packed().unwrap()));
    assert_is_the_file(&loaded(&json!(stored)));
}

#[test]
fn a_byte_order_mark_crlf_and_utf_16_change_nothing() {
    for text in [
        FILE.to_owned(),
        format!("\u{feff}{}", FILE.replace('\n', "\r\n")),
    ] {
        assert_is_the_file(&Ability::from_json(&text).unwrap());
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = text.encode_utf16().flat_map(unit).collect();
            assert_is_the_file(&Ability::from_json(bytes).unwrap());
        }
    }
}

#[test]
fn another_encoding_is_named() {
    let error = |bytes: Vec<u8>| Ability::from_json(bytes).unwrap_err().to_string();
    let latin_1 = error(FILE.chars().map(|c| c as u8).collect());
    assert!(
        latin_1.starts_with("line 4 is not UTF-8, and may be in a code page"),
        "{latin_1}"
    );
    for unit in [u32::to_le_bytes, u32::to_be_bytes] {
        assert!(error(FILE.chars().map(u32::from).flat_map(unit).collect()).contains("UTF-32"));
    }
    assert!(error(b"\xff\xfe[\0]".to_vec()).contains("broken UTF-16"));
}

#[test]
fn absent_null_and_empty_conditions_all_match_every_record() {
    for conditions in ["", r#", "conditions": null"#, r#", "conditions": {}"#] {
        let json =
            format!(r#"[["read", "Note"], {{"action": "read", "inverted": true{conditions}}}]"#);
        let ability = Ability::from_json(json).unwrap();
        assert!(ability.cannot("read", "Note"));
        assert!(ability.cannot("read", JsonSubject::new("Note", json!({}))));
    }
}

#[test]
fn rules_ride_in_a_token_and_mix_with_typed_ones_in_order() {
    #[derive(serde::Deserialize)]
    struct Claims {
        rules: StoredRules,
    }
    let claims: Claims = serde_json::from_str(r#"{"rules": [["modify", "Note"]]}"#).unwrap();
    let ability = ability(|rules| {
        rules.cannot(Action::Update, "Note");
        rules
            .alias("modify", [Action::Update, Action::Delete])
            .load(&claims.rules);
        rules.cannot(Action::Delete, "Note");
    });
    assert!(ability.can(Action::Update, "Note") && ability.cannot(Action::Delete, "Note"));
}

#[test]
fn a_hundred_thousand_rules_load() {
    let rule = |n| {
        format!(
            r#"{{"action":"act{}","subject":"Type{}","conditions":{{"id":{n}}}}}"#,
            n % 7,
            n % 1000
        )
    };
    let json = format!("[{}]", (0..100_000).map(rule).collect::<Vec<_>>().join(","));
    let ability = Ability::from_json(json).unwrap();
    let record = JsonSubject::new("Type3", json!({"id": 7003}));
    assert_eq!(
        ability
            .deciding_rule("act3", &record, None)
            .unwrap()
            .index(),
        7003
    );
    assert!(ability.cannot("act4", &record));
}

#[test]
fn a_float_loads_to_the_last_bit() {
    for rating in (1..2000).map(|n| f64::from(n) / 7.0) {
        let article = Article {
            rating: Some(rating),
            ..Article::default()
        };
        assert!(
            loaded(&json!([["read", "Article", {"rating": rating}]])).can("read", article),
            "{rating}"
        );
    }
}
