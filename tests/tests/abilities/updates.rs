use std::collections::HashSet;
use std::ops::Range;

use nestguard::ability::JsonSubject;
use nestguard::{Ability, Action, Refusal, Subject};
use serde_json::{Value, json};

use crate::fixtures::{Article, Org, Review, UserId, ability, loaded};

fn own() -> Article {
    Article {
        author_id: UserId(7),
        ..Article::default()
    }
}

fn author_of(fields: &[&str]) -> Ability {
    ability(|rules| {
        rules
            .can(Action::Update, Article::TYPE)
            .fields(fields)
            .when(|a| a.author_id.eq(UserId(7)));
    })
}

fn refused(outcome: Result<(), Refusal>) -> Vec<String> {
    let refusal = outcome.unwrap_err();
    assert!(!refusal.is_failure());
    refusal.fields().to_vec()
}

#[test]
fn every_refused_field_is_named() {
    let ability = author_of(&["title", "summary"]);
    assert!(
        ability
            .authorize_fields(Action::Update, own(), ["title", "summary"])
            .is_ok()
    );

    let outcome = ability.authorize_fields(Action::Update, own(), ["id", "title", "isPublished"]);
    let message = outcome.clone().unwrap_err().to_string();
    assert_eq!(message, "You may not update these fields: id, isPublished");
    assert_eq!(refused(outcome), ["id", "isPublished"]);
}

#[test]
fn a_reason_takes_the_place_of_the_list_in_the_message() {
    let ability = ability(|rules| {
        rules
            .cannot(Action::Update, Article::TYPE)
            .fields(["views"])
            .because("Views are counted");
    });
    let refusal = ability
        .authorize_fields("update", own(), ["id", "views"])
        .unwrap_err();
    assert_eq!(refusal.message(), Some("Views are counted"));
    assert_eq!(refusal.fields(), ["id", "views"]);
}

#[test]
fn changing_nothing_still_needs_the_right_to_the_record() {
    let (ability, other) = (author_of(&["title"]), Article::default());
    assert!(ability.authorize_fields("update", own(), [""; 0]).is_ok());
    assert!(ability.authorize_update("update", &own(), &own()).is_ok());
    assert!(refused(ability.authorize_fields("update", &other, [""; 0])).is_empty());
    assert!(refused(ability.authorize_update("update", &other, &other)).is_empty());
}

#[test]
fn a_record_moves_neither_out_of_reach_nor_into_it() {
    let (ability, other) = (author_of(&["**"]), Article::default());
    assert_eq!(
        refused(ability.authorize_update("update", &own(), &other)),
        ["authorId"]
    );
    assert_eq!(
        refused(ability.authorize_update("update", &other, &own())),
        ["authorId"]
    );
}

#[test]
fn an_update_is_checked_on_the_fields_that_differ() {
    let ability = author_of(&["title"]);
    let old = Article {
        rating: Some(f64::NAN),
        ..own()
    };
    let retitled = Article {
        title: "New".into(),
        ..old.clone()
    };
    assert!(ability.authorize_update("update", &old, &retitled).is_ok());

    let more = Article {
        editor_id: Some(1),
        tags: vec!["a".into()],
        scores: Some(vec![]),
        ..retitled
    };
    let outcome = ability.authorize_update("update", &old, &more);
    assert_eq!(refused(outcome), ["editorId", "tags.0", "scores"]);
}

#[test]
fn a_nested_change_answers_to_rules_for_it_and_for_what_holds_it() {
    let ability = ability(|rules| {
        rules
            .can(Action::Update, Article::TYPE)
            .fields(["org", "reviews"]);
        rules
            .cannot(Action::Update, Article::TYPE)
            .fields(["org.id", "reviews.*.by"]);
    });
    let with = |id, tier| Article {
        org: Some(Org { id, tier }),
        ..own()
    };
    assert!(
        ability
            .authorize_update("update", &with(1, None), &with(1, Some(2)))
            .is_ok()
    );
    assert_eq!(
        refused(ability.authorize_update("update", &with(1, None), &with(2, None))),
        ["org.id"]
    );
    assert_eq!(
        refused(ability.authorize_update("update", &with(1, None), &own())),
        ["org.id"]
    );

    let reviewed = Article {
        reviews: vec![Review::default()],
        ..own()
    };
    assert_eq!(
        refused(ability.authorize_update("update", &own(), &reviewed)),
        ["reviews.0.by"]
    );
}

#[test]
fn in_json_a_new_key_and_a_new_type_are_changes() {
    let ability = loaded(&json!([["update", "Note", 0, 0, "a.b"]]));
    let update = |old: Value, new: Value| {
        let [old, new] = [old, new].map(|value| JsonSubject::new("Note", value));
        ability.authorize_update("update", &old, &new)
    };
    assert!(update(json!({"a": null}), json!({"a": {"b": 1}})).is_ok());
    assert_eq!(refused(update(json!({}), json!({"z": null}))), ["z"]);
    assert_eq!(
        refused(update(json!({"a": 1}), json!({"a": {"b": 1}}))),
        ["a"]
    );
    assert_eq!(refused(update(json!({"a": []}), json!({"a": {}}))), ["a"]);
}

#[test]
fn a_change_to_or_from_nan_is_a_change() {
    #[derive(nestguard::Subject)]
    struct Reading {
        label: String,
        value: f64,
    }

    let ability = loaded(&json!([["update", "Reading", 0, 0, "label"]]));
    let update = |old: f64, new: f64| {
        let [old, new] = [old, new].map(|value| Reading {
            label: String::new(),
            value,
        });
        ability.authorize_update("update", &old, &new)
    };
    assert!(update(f64::NAN, f64::NAN).is_ok());
    assert_eq!(refused(update(1.0, f64::NAN)), ["value"]);
    assert_eq!(refused(update(f64::NAN, 1.0)), ["value"]);
}

#[test]
fn an_update_of_types_is_a_failure() {
    let outcome = author_of(&["**"]).authorize_update("update", &Article::TYPE, &Article::TYPE);
    assert!(outcome.unwrap_err().is_failure());
}

#[test]
fn a_set_that_is_built_again_has_not_changed() {
    #[derive(Subject, PartialEq, Eq, Hash)]
    struct Tag {
        id: i64,
    }

    #[derive(Subject)]
    struct Tagged {
        ids: HashSet<i64>,
        tags: HashSet<Tag>,
        title: String,
    }

    let with = |ids: Range<i64>| Tagged {
        ids: (0..20).collect(),
        tags: ids.map(|id| Tag { id }).collect(),
        title: String::new(),
    };
    let ability = ability(|rules| {
        rules.can(Action::Update, Tagged::TYPE).fields(["title"]);
    });
    let update = |new| ability.authorize_update(Action::Update, &with(0..20), &with(new));
    update(0..20).unwrap();
    assert!(
        refused(update(1..21))
            .iter()
            .all(|it| it.starts_with("tags."))
    );
}
