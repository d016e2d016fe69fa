use nestguard::ability::JsonSubject;
use nestguard::{Action, Subject};
use serde_json::json;

use crate::fixtures::{Article, ability, loaded};

#[test]
fn permitted_fields_expand_patterns_and_agree_with_can_field() {
    let ability = ability(|rules| {
        rules
            .can(Action::Read, Article::TYPE)
            .fields(["t*", "org.*", "reviews.0.by"]);
        rules
            .cannot(Action::Read, Article::TYPE)
            .fields(["token", "*.tier"]);
        rules
            .can(Action::Read, Article::TYPE)
            .fields(["views"])
            .when(|a| a.is_published.eq(true));
    });
    let article = Article::default();
    let permitted = ability.permitted_fields(Action::Read, &article);
    assert_eq!(
        permitted,
        ["title", "tags", "org", "org.id", "reviews.0.by"]
    );
    assert!(
        permitted
            .iter()
            .all(|field| ability.can_field(Action::Read, &article, field))
    );
    assert!(
        ability
            .permitted_fields(Action::Read, Article::TYPE)
            .contains(&"views".to_owned())
    );
}

#[test]
fn a_json_subject_lists_the_fields_that_it_has() {
    let ability = loaded(&json!([
        ["read", "Note"],
        ["read", "Note", 0, 1, "by.email"]
    ]));
    let note = JsonSubject::new("Note", json!({"by": {"email": "", "name": ""}, "text": ""}));
    assert_eq!(
        ability.permitted_fields("read", note),
        ["by", "by.name", "text"]
    );
}

#[test]
fn an_empty_or_odd_field_name_gets_past_no_field_list() {
    let ability = loaded(&json!([
        ["update", "Note", 0, 0, "text"],
        ["read", "Note"],
        ["read", "Note", 0, 1, "**"]
    ]));
    for field in ["", "*", "text\n", "Text"] {
        assert!(!ability.can_field("update", "Note", field), "{field:?}");
        assert!(!ability.can_field("read", "Note", field), "{field:?}");
    }
}

#[test]
fn a_star_between_dots_stands_for_one_name_under_that_parent() {
    let ability = loaded(&json!([["read", "Note", 0, 0, "tags.*.name"]]));
    assert!(ability.can_field("read", "Note", "tags.a.name"));
    for field in ["owner.a.name", "tags..name", "tags.a.b.name", "a.name"] {
        assert!(!ability.can_field("read", "Note", field), "{field}");
    }
}

#[test]
fn a_pattern_with_many_stars_does_not_backtrack() {
    let ability = loaded(&json!([["read", "Note", 0, 0, "a*".repeat(100) + "b"]]));
    assert!(!ability.can_field("read", "Note", &"a".repeat(5000)));
    assert!(ability.can_field("read", "Note", &("a".repeat(5000) + "b")));
}

#[test]
fn a_skipped_field_can_be_named_in_a_field_list() {
    #[derive(Subject)]
    struct Profile {
        name: String,
        #[subject(skip, rename = "avatar")]
        _avatar: (),
    }
    let ability = ability(|rules| {
        rules.can(Action::Update, Profile::TYPE);
        rules
            .cannot(Action::Update, Profile::TYPE)
            .fields(["avatar"]);
    });
    assert_eq!(
        ability.permitted_fields_among("update", Profile::TYPE, ["avatar", "name"]),
        ["name"]
    );
}
