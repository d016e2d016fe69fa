//! The JSON that a browser gets. `stock_casl` checks its meaning against CASL itself.

use nestguard::ability::{Condition, Fields};
use nestguard::{Action, All, Subject};
use serde_json::{Value, json};

use crate::fixtures::{Article, Stage, UserId, ability, loaded, reading};

fn conditions(condition: impl FnOnce(Fields<Article>) -> Condition<Article>) -> Value {
    let rules = reading(condition).to_json().unwrap();
    rules
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| rule["conditions"].clone())
        .collect()
}

fn error(condition: impl FnOnce(Fields<Article>) -> Condition<Article>) -> String {
    reading(condition).to_json().unwrap_err().to_string()
}

#[test]
fn plain_rules_export_as_casl_writes_them() {
    let ability = ability(|rules| {
        rules.alias("modify", Action::Update).can(Action::Read, All);
        rules
            .can("modify", Article::TYPE)
            .fields(["title"])
            .when(|a| a.author_id.eq(UserId(7)));
        rules
            .cannot(Action::Delete, Article::TYPE)
            .when(|a| a.stage.ne(Stage::InReview))
            .because("No");
    });
    assert_eq!(
        ability.to_json().unwrap(),
        json!([
            {"action": "read", "subject": "all"},
            {"action": ["modify", "update"], "subject": "Article", "fields": ["title"], "conditions": {"authorId": 7}},
            {"action": "delete", "subject": "Article", "inverted": true, "conditions": {"stage": {"$ne": "in-review"}}, "reason": "No"},
        ])
    );
    assert_eq!(
        ability.to_packed().unwrap(),
        json!([
            ["read", "all"],
            ["modify,update", "Article", {"authorId": 7}, 0, "title"],
            ["delete", "Article", {"stage": {"$ne": "in-review"}}, 1, 0, "No"],
        ])
    );
}

#[test]
fn or_becomes_several_rules_and_not_moves_to_the_operators() {
    assert_eq!(
        conditions(|a| a.id.eq(1).or(a.views.gt(2))),
        json!([{"id": 1}, {"views": {"$gt": 2}}])
    );
    assert_eq!(
        conditions(|a| !a.id.is_in([1]).or(a.views.gt(2))),
        json!([{"id": {"$nin": [1]}, "views": {"$lte": 2}}])
    );
}

#[test]
fn a_bound_shuts_null_out_only_where_null_can_occur() {
    assert_eq!(conditions(|a| a.id.lt(5)), json!([{"id": {"$lt": 5}}]));
    assert_eq!(
        conditions(|a| a.rating.lt(0.5)),
        json!([{"rating": {"$lt": 0.5, "$ne": null}}])
    );
    assert_eq!(
        conditions(|a| !a.rating.lt(0.5)),
        json!([{"rating": {"$gte": 0.5}}, {"rating": null}])
    );
}

#[test]
fn a_rule_that_matches_nothing_is_still_exported() {
    assert_eq!(
        conditions(|_| Condition::any([])),
        json!([{"id": {"$in": []}}])
    );
}

#[test]
fn what_stock_casl_cannot_say_is_an_error_that_names_the_rule() {
    assert_eq!(
        error(|a| !a.title.matches("x")),
        "rule 0: cannot be exported: stock CASL cannot negate this test of \"title\""
    );
    assert!(error(|a| a.title.matches("x").and(a.title.matches("y"))).contains("one `$regex`"));
    assert!(error(|a| a.title.matches("x").and(a.title.matches("(?i)x"))).contains("takes one"));
    assert!(error(|a| a.id.eq(1 << 53)).contains("JavaScript cannot hold"));
    assert!(error(|a| a.rating.lt(f64::INFINITY)).contains("JavaScript cannot hold"));
    assert!(error(|a| a.title.lt("😀")).contains("orders strings"));
    let choices =
        |a: Fields<Article>| Condition::all((0..40).map(|n| a.id.ne(n).or(a.views.eq(1))));
    assert!(error(choices).contains("more than 1024 rules"));
}

#[test]
fn a_name_with_a_comma_does_not_pack() {
    let ability = loaded(&json!([{"action": "a,b", "subject": "Note"}]));
    assert!(ability.to_json().is_ok());
    assert_eq!(ability.to_packed().unwrap_err().index(), Some(0));
}

#[test]
fn a_rule_is_split_by_subject_only_where_each_part_loads_again() {
    let rule = |field| loaded(&json!([["read", "Note,Article", {"id": {"$lt": 5}}, 0, field]]));
    let split = rule("title").to_json().unwrap();
    assert_eq!(split[2]["subject"], "Article");
    assert!(loaded(&split).can_field("read", Article::default(), "title"));

    let error = rule("text").to_json().unwrap_err().to_string();
    assert!(error.ends_with("its subjects need a rule each, and only some have \"text\""));
}
