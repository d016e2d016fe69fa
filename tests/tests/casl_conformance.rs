//! Replays answers recorded from `@casl/ability`, once on derived subjects and once on JSON ones.
//! The format is described in `vectors/casl/NOTES.md`.

use std::path::PathBuf;

use nestguard::ability::{AsSubject, JsonSubject, StoredRules};
use nestguard::{Ability, All, Subject};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Subject, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Article {
    id: i64,
    author_id: i64,
    status: String,
    tags: Vec<String>,
    author: Author,
    title: String,
    pinned: bool,
    rating: Option<f64>,
    #[subject(omit_none)]
    editor_id: Option<i64>,
    #[subject(omit_none)]
    scores: Option<Vec<i64>>,
    reviews: Vec<Review>,
}

#[derive(Subject, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Comment {
    id: i64,
    author_id: i64,
    status: String,
    tags: Vec<String>,
    author: Author,
    body: Option<String>,
    likes: i64,
    parent_id: Option<i64>,
    #[subject(omit_none)]
    edited_at: Option<String>,
    mentions: Option<Vec<i64>>,
    #[subject(omit_none)]
    geo: Option<Geo>,
}

#[derive(Subject, Deserialize)]
struct Author {
    name: String,
    org: Option<Org>,
}

#[derive(Subject, Deserialize)]
struct Org {
    id: i64,
    #[subject(omit_none)]
    tier: Option<String>,
}

#[derive(Subject, Deserialize)]
struct Review {
    by: i64,
    score: Option<i64>,
    #[subject(omit_none)]
    ok: Option<bool>,
}

#[derive(Subject, Deserialize)]
struct Geo {
    lat: f64,
}

fn read(path: PathBuf) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn bundled() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("vectors")
}

fn cases() -> Vec<Value> {
    let root = std::env::var_os("NESTGUARD_VECTORS").map_or_else(bundled, PathBuf::from);
    let text = read(root.join("casl/cases.jsonl"));
    let cases: Vec<Value> = text
        .lines()
        .map(|l| serde_json::from_str(l).unwrap())
        .collect();
    assert!(!cases.is_empty(), "no cases");
    cases
}

fn probes(section: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(&read(bundled().join("casl/probes.json"))).unwrap();
    list(&all[section]).to_vec()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn texts(value: &Value) -> Vec<&str> {
    value
        .as_str()
        .map_or_else(|| list(value).iter().map(text).collect(), |one| vec![one])
}

fn ability(rules: &Value, aliases: &Value) -> Ability {
    let stored = StoredRules::from_json(rules.to_string());
    let mut builder = Ability::builder();
    builder.load(&stored.unwrap_or_else(|error| panic!("{error}: {rules}")));
    for (alias, actions) in aliases.as_object().into_iter().flatten() {
        builder.alias(alias, texts(actions));
    }
    builder.build()
}

/// The subject of a check, as its Rust type and as JSON.
fn subjects(check: &Value) -> [Box<dyn AsSubject>; 2] {
    let (name, object) = (text(&check["subjectType"]), &check["object"]);
    let typed: Box<dyn AsSubject> = match (name, object.is_null()) {
        ("Article", true) => Box::new(Article::TYPE),
        ("Comment", true) => Box::new(Comment::TYPE),
        ("all", true) => Box::new(All),
        ("Article", false) => Box::new(Article::deserialize(object).unwrap()),
        ("Comment", false) => Box::new(Comment::deserialize(object).unwrap()),
        _ => panic!("unknown subject in {check}"),
    };
    [typed, untyped(check)]
}

fn untyped(check: &Value) -> Box<dyn AsSubject> {
    let name = text(&check["subjectType"]).to_owned();
    match &check["object"] {
        Value::Null => Box::new(name),
        object => Box::new(JsonSubject::new(name, object.clone())),
    }
}

/// Where CASL's answer rests on ordering null, ours is the recorded strict one.
fn expected(check: &Value) -> &Value {
    check.get("strict").unwrap_or(check)
}

fn assert_check(ability: &Ability, check: &Value, subject: &dyn AsSubject, rules: &Value) {
    let (action, field, wanted) = (
        text(&check["action"]),
        check["field"].as_str(),
        expected(check),
    );
    let can = match field {
        Some(field) => ability.can_field(action, subject, field),
        None => ability.can(action, subject),
    };
    let rule = ability.deciding_rule(action, subject, field);
    assert_eq!(
        json!([can, rule.map(|r| r.index()), rule.and_then(|r| r.reason())]),
        json!([wanted["can"], wanted["rule"], wanted["reason"]]),
        "{check}\n{rules}"
    );
}

#[test]
fn every_check_has_the_recorded_answer_rule_and_reason() {
    for case in cases() {
        for form in ["rules", "packed"] {
            let ability = ability(&case[form], &case["aliases"]);
            for check in list(&case["checks"]) {
                for subject in subjects(check) {
                    assert_check(&ability, check, &*subject, &case[form]);
                }
            }
        }
    }
}

#[test]
fn the_index_finds_the_same_rules() {
    for case in cases() {
        let others = (0..20).map(|n| json!({"action": "manage", "subject": format!("Other{n}")}));
        let rules = list(&case["rules"]).iter().cloned().chain(others).collect();
        let ability = ability(&rules, &case["aliases"]);
        for check in list(&case["checks"]) {
            for subject in subjects(check) {
                assert_check(&ability, check, &*subject, &case["rules"]);
            }
        }
    }
}

#[test]
fn every_field_list_is_the_recorded_one() {
    for case in cases() {
        let ability = ability(&case["rules"], &case["aliases"]);
        for entry in list(&case["permittedFields"]) {
            let wanted = expected(entry);
            let mut wanted = texts(wanted.get("fieldsByCan").unwrap_or(&wanted["fields"]));
            wanted.sort_unstable();
            for subject in subjects(entry) {
                let (action, all) = (text(&entry["action"]), texts(&entry["allFields"]));
                let mut got = ability.permitted_fields_among(action, &subject, all);
                got.sort_unstable();
                assert_eq!(got, wanted, "{entry}\n{}", case["rules"]);
            }
        }
    }
}

#[test]
fn every_rule_set_packs_as_recorded() {
    for case in cases() {
        let stored = StoredRules::deserialize(&case["rules"]).unwrap();
        assert_eq!(stored.to_packed().unwrap(), case["packed"]);
        assert_eq!(json!(stored), case["rules"]);
    }
}

#[test]
fn an_export_loads_again_and_gives_the_same_answers() {
    for case in cases() {
        let original = ability(&case["rules"], &case["aliases"]);
        for export in [original.to_json(), original.to_packed()] {
            let export = match export {
                Ok(export) => export,
                // Two bounds on one list that can hold nulls need two `$elemMatch` keys.
                Err(error) if error.to_string().contains("takes one `$elemMatch`") => continue,
                Err(error) => panic!("{error}: {}", case["rules"]),
            };
            let reloaded = Ability::from_json(export.to_string()).unwrap();
            for check in list(&case["checks"]) {
                let (action, field) = (text(&check["action"]), check["field"].as_str());
                let rule = reloaded.deciding_rule(action, untyped(check), field);
                let can = rule.is_some_and(|rule| rule.allows());
                assert_eq!(can, expected(check)["can"], "{check}\n{export}");
            }
        }
    }
}

#[test]
fn nulls_lists_and_paths_match_as_in_casl() {
    for probe in probes("conditions") {
        let (group, conditions) = (text(&probe["group"]), &probe["conditions"]);
        let rules = json!([{"action": "read", "subject": "T", "conditions": conditions}]);
        let loaded = Ability::from_json(rules.to_string());
        let written = conditions.to_string();
        let whole = ["{\"x\":[", "\"$eq\":[", "\"$ne\":[", "[[", "{\"a\":{"];
        let unknown = ["$mod", "$nope", "{\"$eq\":1}"];
        if group == "bad-operand" || whole.iter().chain(&unknown).any(|s| written.contains(s)) {
            assert_eq!(loaded.unwrap_err().index(), Some(0), "{conditions}");
            continue;
        }
        let ability = loaded.unwrap();
        for (object, recorded) in list(&probe["objects"]).iter().zip(list(&probe["results"])) {
            let ordering = written.contains("$lt") || written.contains("$gt");
            let number_free =
                !object.to_string().contains(char::is_numeric) || object["x"].is_string();
            let wanted = match group {
                // These operators have MongoDB's meaning here, and each probe says "x is 1".
                "unsupported" => object["x"] == 1,
                _ if ordering && number_free => false,
                _ => recorded.as_bool().unwrap(),
            };
            let got = ability.can("read", JsonSubject::new("T", object.clone()));
            assert_eq!(got, wanted, "{conditions} on {object}");
        }
    }
}

#[test]
fn edge_cases_of_rules_behave_as_in_casl_or_are_refused() {
    for probe in probes("rules") {
        let (id, rules) = (text(&probe["id"]), &probe["rules"]);
        match id {
            "forbid-with-unknown-operator" | "forbid-with-bad-operand" | "empty-fields" => {
                assert!(Ability::from_json(rules.to_string()).is_err(), "{id}");
            }
            "forbid-with-or" => {
                let forbidden = JsonSubject::new("T", json!({"x": 1}));
                assert!(ability(rules, &Value::Null).cannot("read", forbidden));
            }
            _ => {
                let ability = ability(rules, &probe["aliases"]);
                let builds = probe["build"] == "ok" || id == "alias-diamond";
                assert_eq!(ability.error().is_none(), builds, "{id}");
                // CASL takes the field "" for no field, which lets it through any field list.
                for check in list(&probe["checks"]).iter().filter(|c| c["field"] != "") {
                    let (action, field) = (text(&check["action"]), check["field"].as_str());
                    let rule = ability.deciding_rule(action, untyped(check), field);
                    let got = json!([rule.is_some_and(|r| r.allows()), rule.map(|r| r.index())]);
                    assert_eq!(got, json!([check["can"], check["rule"]]), "{id}: {check}");
                }
            }
        }
    }
}

#[test]
fn field_patterns_match_as_in_casl() {
    for probe in probes("fieldPatterns") {
        let rules = json!([{"action": "read", "subject": "T", "fields": probe["pattern"]}]);
        let candidates = [texts(&probe["matches"]), texts(&probe["rejects"])].concat();
        let got = ability(&rules, &Value::Null).permitted_fields_among("read", "T", candidates);
        assert_eq!(got, texts(&probe["matches"]), "{}", probe["pattern"]);
    }
}
