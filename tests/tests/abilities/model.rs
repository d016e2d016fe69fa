//! The engine against a naive model, on generated rules.

use fastrand::Rng;
use nestguard::Subject;
use nestguard::ability::AsSubject;

use crate::fixtures::{Article, as_json, loaded};
use crate::generate::{self, ACTIONS, FIELDS, PlainRule, pick};

fn naive(
    rules: &[Option<PlainRule>],
    action: &str,
    record: Option<&Article>,
    field: Option<&str>,
) -> Option<usize> {
    rules.iter().rposition(|rule| {
        let Some(rule) = rule else { return false };
        let for_action = rule.actions.contains(&action) || rule.actions.contains(&"manage");
        let for_field = match (rule.field, field) {
            (None, _) => true,
            (Some(_), None) => rule.allows,
            (own, asked) => own == asked,
        };
        let for_record = match (&rule.meaning, record) {
            (None, _) => true,
            (Some(_), None) => rule.allows,
            (Some(meaning), Some(record)) => meaning(record),
        };
        for_action && for_field && for_record
    })
}

#[test]
fn the_deciding_rule_is_the_last_that_matches() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let count = pick(rng, &[1, 2, 4, 8, 9, 30]);
        let (ability, plain) = generate::rules(rng, count);
        for _ in 0..12 {
            let (article, action) = (generate::article(rng), pick(rng, &ACTIONS));
            let (json, field) = (as_json(&article), pick(rng, &FIELDS));
            let subjects: [(&dyn AsSubject, _); 3] = [
                (&article, Some(&article)),
                (&json, Some(&article)),
                (&Article::TYPE, None),
            ];
            for (subject, record) in subjects {
                let got = ability
                    .deciding_rule(action, subject, field)
                    .map(|rule| rule.index());
                assert_eq!(
                    got,
                    naive(&plain, action, record, field),
                    "seed {seed}: {record:?} {ability:?}"
                );
            }
        }
    }
}

#[test]
fn an_export_that_is_loaded_again_gives_the_same_answers() {
    let mut exported = 0;
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let (ability, _) = generate::rules(rng, 2);
        let Ok(export) = ability.to_json() else {
            continue;
        };
        exported += 1;
        let reloaded = loaded(&export);
        for _ in 0..12 {
            let (article, action) = (generate::article(rng), pick(rng, &ACTIONS));
            let wanted = ability.can(action, &article);
            assert_eq!(
                reloaded.can(action, &article),
                wanted,
                "seed {seed}: {export}"
            );
        }
    }
    assert!(
        exported > 750,
        "only {exported} abilities could be exported"
    );
}
