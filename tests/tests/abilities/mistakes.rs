//! Mistakes that only show at run time refuse, and do not look like an ordinary refusal.

use nestguard::ability::{AbilityBuilder, JsonSubject};
use nestguard::{Action, All, Subject};
use nestguard_tests::take_log;
use serde_json::json;

use crate::fixtures::{Article, ability, loaded};

fn assert_spoils(message: &str, mistake: impl FnOnce(&mut AbilityBuilder)) {
    let ability = ability(|rules| {
        rules.can(Action::Manage, All);
        mistake(rules);
    });
    let error = ability.error().unwrap().to_string();
    assert!(error.starts_with(message), "{error}");
    assert!(ability.cannot(Action::Read, All));
    assert!(
        ability
            .permitted_fields(Action::Read, Article::TYPE)
            .is_empty()
    );
    assert!(
        ability
            .authorize(Action::Read, All)
            .unwrap_err()
            .is_failure()
    );
    assert!(
        ability
            .authorize_fields("read", All, ["id"])
            .unwrap_err()
            .is_failure()
    );
    assert!(
        ability
            .explain(Action::Read, All)
            .reason()
            .ends_with(&error)
    );
    assert_eq!(ability.to_json().err().as_ref(), ability.error());
}

#[test]
fn a_misspelt_or_empty_field_list_spoils_the_ability() {
    for field in [
        "titel",
        "is_published",
        "org.tear",
        "orc.*",
        "x*",
        "title.length",
    ] {
        assert_spoils(
            &format!("rule 1: Article has no field {field:?}"),
            |rules| {
                rules.cannot(Action::Update, Article::TYPE).fields([field]);
            },
        );
    }
    assert_spoils("rule 1: the field list is empty", |rules| {
        rules.can(Action::Update, Article::TYPE).fields([""; 0]);
    });
}

#[test]
fn a_broken_pattern_or_a_nan_spoils_the_ability_wherever_it_stands() {
    assert_spoils("rule 1: pattern \"(\"", |rules| {
        rules
            .cannot("read", Article::TYPE)
            .when(|a| a.id.eq(1).or(!a.title.matches("(")));
    });
    assert_spoils("rule 1: an operand is NaN", |rules| {
        rules
            .cannot("read", Article::TYPE)
            .when(|a| a.rating.gt(f64::NAN));
    });
    assert_spoils("rule 1: an operand is NaN", |rules| {
        rules
            .cannot("read", Article::TYPE)
            .when(|a| a.weight.is_in([1.0, f32::NAN]));
    });
}

#[test]
fn a_circular_or_reserved_alias_spoils_the_ability() {
    assert_spoils("alias \"a\" stands for itself", |rules| {
        rules.alias("a", "b").alias("b", ["c", "a"]);
    });
    assert_spoils("alias \"a\": `manage` is reserved", |rules| {
        rules.alias("a", Action::Manage);
    });
}

#[test]
fn a_sound_alias_does_not_hide_an_earlier_mistake() {
    assert_spoils("rule 1", |rules| {
        rules.cannot(Action::Read, Article::TYPE).fields(["titel"]);
        rules.alias("modify", Action::Update);
    });
}

#[test]
fn json_that_is_no_object_is_not_taken_for_the_type() {
    let ability = loaded(&json!([["read", "Note", {"owner": 7}]]));
    for value in [json!(null), json!([{"owner": 7}]), json!("Note")] {
        let refusal = ability
            .authorize("read", JsonSubject::new("Note", value))
            .unwrap_err();
        assert!(refusal.is_failure());
    }
}

#[test]
fn a_question_that_fails_says_no_and_logs_an_error() {
    let ability = loaded(&json!([["read", "Note", {"owner": 7}]]));
    take_log();
    assert!(!ability.can("read", JsonSubject::new("Note", json!({"owner": 8}))));
    assert!(!take_log().contains("ERROR"));
    assert!(!ability.can("read", JsonSubject::new("Note", json!(null))));
    let log = take_log();
    assert!(log.contains("ERROR") && log.contains("must hold a JSON object"));
}

mod billing {
    #[derive(nestguard::Subject)]
    pub struct Account {
        pub frozen: bool,
    }
}

mod login {
    #[derive(nestguard::Subject)]
    pub struct Account {
        pub id: i64,
    }
}

#[test]
fn types_that_share_a_name_by_chance_do_not_share_typed_rules() {
    let one = ability(|rules| {
        rules.can(Action::Read, billing::Account::TYPE);
    });
    assert!(one.can("read", billing::Account { frozen: false }));
    assert!(one.cannot("read", login::Account { id: 1 }));

    let both = ability(|rules| {
        rules.can(Action::Read, (billing::Account::TYPE, login::Account::TYPE));
    });
    assert!(
        both.to_json()
            .unwrap_err()
            .to_string()
            .contains("two types are named Account")
    );
}

#[test]
fn a_loaded_rule_fails_on_a_namesake_that_lacks_its_field() {
    let ability = loaded(&json!([["read", "Account"], ["read", "Account", {"frozen": true}, 1]]));
    assert!(ability.can("read", billing::Account { frozen: false }));
    let refusal = ability
        .authorize("read", login::Account { id: 1 })
        .unwrap_err();
    assert!(refusal.is_failure());
    assert!(
        refusal
            .cause()
            .unwrap()
            .to_string()
            .starts_with("rule 1 does not fit this type: Account has no field")
    );
}

#[test]
fn a_renamed_view_shares_the_rules_that_it_has_the_fields_for() {
    #[derive(Subject)]
    struct Invoice {
        paid: bool,
        total: i64,
    }
    #[derive(Subject)]
    #[subject(rename = "Invoice")]
    struct Summary {
        paid: bool,
    }
    let ability = ability(|rules| {
        rules
            .can(Action::Manage, Invoice::TYPE)
            .when(|i| i.paid.eq(true));
        rules
            .cannot(Action::Delete, Invoice::TYPE)
            .when(|i| i.total.gt(0));
    });
    assert!(
        ability.can("read", Summary { paid: true })
            && ability.cannot("read", Summary { paid: false })
    );
    assert!(
        ability
            .authorize("delete", Summary { paid: true })
            .unwrap_err()
            .is_failure()
    );
}
