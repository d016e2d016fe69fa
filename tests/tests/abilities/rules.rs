//! Which rule decides, and what the answer says.

use nestguard::ability::{ActionName, JsonSubject};
use nestguard::{Ability, Action, All, Decider, Subject};
use serde_json::json;

use crate::fixtures::{Article, Org, Review, UserId, ability, as_json};

fn authors() -> Ability {
    ability(|rules| {
        rules.can(Action::Read, All);
        rules
            .can([Action::Update, Action::Delete], Article::TYPE)
            .when(|a| a.author_id.eq(UserId(7)));
        rules
            .cannot(Action::Delete, Article::TYPE)
            .when(|a| a.is_published.eq(true))
            .because("Published articles cannot be deleted");
    })
}

fn by(author: i64, is_published: bool) -> Article {
    Article {
        author_id: UserId(author),
        is_published,
        ..Article::default()
    }
}

#[test]
fn the_default_ability_refuses_everything_and_can_be_shared() {
    fn shared<T: Send + Sync + Clone>(value: T) -> T {
        value
    }
    let ability = shared(Ability::default());
    assert!(ability.cannot(Action::Read, All));
    assert!(
        !ability
            .authorize(Action::Read, by(7, false))
            .unwrap_err()
            .is_failure()
    );
}

#[test]
fn a_record_is_checked_and_a_type_is_not_an_ownership_check() {
    assert!(authors().can(Action::Update, by(7, true)));
    assert!(authors().cannot(Action::Update, by(8, true)));
    assert!(authors().can(Action::Delete, Article::TYPE));
    assert!(authors().cannot(Action::Update, All));
    assert!(authors().cannot(Action::Manage, Article::TYPE));
}

#[test]
fn cannot_is_the_opposite_of_can() {
    assert!(authors().cannot(Action::Delete, by(8, false)));
    assert!(!authors().cannot(Action::Delete, by(7, false)));
}

#[test]
fn a_refusal_carries_the_reason_of_the_rule_that_made_it() {
    let message = |article| {
        authors()
            .authorize(Action::Delete, article)
            .map_err(|r| r.message().map(str::to_owned))
    };
    assert_eq!(message(by(7, false)), Ok(()));
    assert_eq!(message(by(8, false)), Err(None));
    assert_eq!(
        message(by(7, true)),
        Err(Some("Published articles cannot be deleted".into()))
    );
}

#[test]
fn an_explanation_names_the_rule_or_its_absence() {
    let refused = authors().explain(Action::Delete, by(7, true));
    assert_eq!(refused.decider(), Decider::Ability);
    assert_eq!(
        refused.to_string(),
        "refused delete Article: rule 2 (cannot delete Article, with a condition): \
         Published articles cannot be deleted"
    );
    assert_eq!(
        authors().explain("read", All).to_string(),
        "allowed read all: rule 0 (can read all)"
    );
    assert_eq!(authors().explain("pin", All).reason(), "no rule matches");
}

#[test]
fn a_rule_covers_each_of_its_subjects_and_no_other() {
    let ability = ability(|rules| {
        rules.can(Action::Read, (Article::TYPE, Review::TYPE, "Note"));
    });
    assert!(ability.can("read", Article::TYPE) && ability.can("read", Review::default()));
    assert!(ability.can("read", JsonSubject::new("Note", json!({}))));
    assert!(ability.cannot("read", Org::TYPE));
}

#[test]
fn a_cannot_holds_for_each_subject_of_an_array() {
    let ability = ability(|rules| {
        rules.can(Action::Read, All);
        rules.cannot(Action::Read, ["Note", "Memo"]);
    });
    let reads = ["Note", "Memo", "Letter"].map(|subject| ability.can("read", subject));
    assert_eq!(reads, [false, false, true]);
}

#[test]
fn a_rule_with_many_actions_and_subjects_is_found_in_a_large_ability() {
    let names = |prefix: &str| (0..20).map(|n| format!("{prefix}{n}")).collect::<Vec<_>>();
    let ability = ability(|rules| {
        for _ in 0..10 {
            rules.can(names("act"), names("Type"));
        }
    });
    assert!(ability.can("act19", "Type3"));
    assert!(ability.cannot("act20", "Type3") && ability.cannot("manage", "Type3"));
}

#[test]
fn actions_with_one_name_are_one_action() {
    #[derive(ActionName)]
    enum Editorial {
        SendBack,
        #[action(rename = "read")]
        View,
    }
    let ability = ability(|rules| {
        rules.can([Editorial::SendBack, Editorial::View], All);
    });
    assert!(ability.can("send_back", All) && ability.can(Action::Read, All));
    assert!(ability.cannot("Read", All));
}

#[test]
fn an_alias_expands_in_rules_on_either_side_of_it_and_not_in_questions() {
    let ability = ability(|rules| {
        rules.can("own", Article::TYPE);
        rules
            .alias("own", ["modify", "read"])
            .alias("modify", [Action::Update, Action::Delete]);
        rules.can([Action::Update, Action::Delete], Review::TYPE);
    });
    assert!(ability.can(Action::Delete, Article::TYPE) && ability.can("modify", Article::TYPE));
    assert!(ability.cannot("modify", Review::TYPE));
}

#[test]
fn a_second_when_narrows_the_first() {
    let ability = ability(|rules| {
        let rule = rules.can(Action::Read, Article::TYPE);
        rule.when(|a| a.author_id.eq(UserId(7)))
            .when(|a| a.is_published.eq(true));
    });
    let answers = [by(7, true), by(7, false), by(8, true)].map(|a| ability.can(Action::Read, a));
    assert_eq!(answers, [true, false, false]);
}

#[test]
fn a_typed_rule_covers_json_with_its_name() {
    assert!(authors().can(Action::Update, as_json(&by(7, true))));
    assert!(authors().cannot(Action::Delete, as_json(&by(7, true))));
}
