//! Stock `@casl/ability`, given our export, answers as we do. `.ci/casl.sh` runs this.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use nestguard::ability::JsonSubject;
use nestguard::{Ability, Subject};
use serde_json::{Value, json};

use crate::fixtures::{Article, as_sent, loaded};
use crate::generate::{self, ACTIONS, FIELDS, pick};

/// One line for `check.mjs`, or `None` if the rules cannot be exported.
fn line(ability: &Ability, checks: Vec<Value>) -> Option<Value> {
    let (rules, packed) = (ability.to_json().ok()?, ability.to_packed().unwrap());
    Some(json!({"rules": rules, "packed": packed, "checks": checks}))
}

fn typed_rules(seed: u64) -> Option<Value> {
    let rng = &mut Rng::with_seed(seed);
    let count = rng.usize(1..4);
    let (ability, _) = generate::rules(rng, count);
    let check = |n| {
        let article = (n > 2).then(|| generate::article(rng));
        let (action, field) = (pick(rng, &ACTIONS), pick(rng, &FIELDS));
        let rule = match &article {
            Some(article) => ability.deciding_rule(action, article, field),
            None => ability.deciding_rule(action, Article::TYPE, field),
        };
        let can = rule.is_some_and(|rule| rule.allows());
        json!({"action": action, "subjectType": "Article", "object": article.as_ref().map(as_sent), "field": field, "can": can})
    };
    line(&ability, (0..30).map(check).collect())
}

/// The recorded rule sets, under names that no Rust type has, so that nothing is known of a field.
fn untyped_rules(case: &str) -> Option<Value> {
    let renamed = case
        .replace("\"Article\"", "\"Page\"")
        .replace("\"Comment\"", "\"Remark\"");
    let case: Value = serde_json::from_str(&renamed).unwrap();
    let ability = loaded(&case["rules"]);
    let mut checks = case["checks"].as_array().unwrap().clone();
    for check in &mut checks {
        let text = |key: &str| check[key].as_str().map(str::to_owned);
        let (action, name, field) = (text("action")?, text("subjectType")?, text("field"));
        let rule = match check.get("object").cloned() {
            Some(object) => {
                ability.deciding_rule(action, JsonSubject::new(name, object), field.as_deref())
            }
            None => ability.deciding_rule(action, name, field.as_deref()),
        };
        check["can"] = rule.is_some_and(|rule| rule.allows()).into();
    }
    line(&ability, checks)
}

#[test]
#[ignore = "needs Node.js and `npm install` in tests/casl"]
fn stock_casl_answers_as_we_do() {
    let typed: Vec<_> = (0..4000).filter_map(typed_rules).collect();
    let cases = include_str!("../../vectors/casl/cases.jsonl");
    let untyped: Vec<_> = cases.lines().filter_map(untyped_rules).collect();
    assert!(
        typed.len() > 3000 && untyped.len() > 280,
        "{} and {}",
        typed.len(),
        untyped.len()
    );

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/casl/check.mjs");
    let mut node = Command::new("node")
        .arg(script)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = node.stdin.take().unwrap();
    for line in typed.iter().chain(&untyped) {
        input.write_all(format!("{line}\n").as_bytes()).unwrap();
    }
    drop(input);
    assert!(node.wait().unwrap().success());
}
