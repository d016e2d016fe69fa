//! The edges of typed conditions. `model` covers the ordinary cases.

use chrono::{DateTime, FixedOffset, NaiveDate, Utc};
use nestguard::ability::{Condition, JsonSubject};
use nestguard::{Action, Subject};
use serde_json::json;

use crate::fixtures::{Article, Org, ability, holds, loaded, reading};

#[test]
fn integers_are_exact_at_both_ends() {
    let article = Article {
        id: i64::MIN,
        views: u64::MAX,
        ..Article::default()
    };
    assert!(holds(&article, |a| a
        .id
        .eq(i64::MIN)
        .and(a.views.gt(u64::MAX - 1))));
    assert!(!holds(&article, |a| a
        .id
        .eq(i64::MIN + 1)
        .or(a.views.eq(u64::MAX - 1))));

    let odd = Article {
        id: (1 << 53) + 1,
        ..Article::default()
    };
    let can = |test| loaded(&json!([["read", "Article", {"id": test}]])).can("read", &odd);
    assert!(can(json!({"$gt": 9_007_199_254_740_992.0})));
    assert!(!can(
        json!({"$in": [9_007_199_254_740_992.0, 9_007_199_254_740_992_i64]})
    ));
}

#[test]
fn none_is_unequal_to_everything_and_has_no_order() {
    let article = Article::default();
    assert!(holds(&article, |a| a
        .rating
        .ne(0.0)
        .and(a.editor_id.not_in([0]))));
    assert!(!holds(&article, |a| a
        .rating
        .lt(0.0)
        .or(a.rating.gte(0.0))
        .or(a.editor_id.lte(0))));
    assert!(!holds(&article, |a| a
        .rating
        .exists()
        .or(a.editor_id.exists())));
}

#[test]
fn nothing_holds_of_a_nested_struct_that_is_absent() {
    let with_org = Article {
        org: Some(Org::default()),
        ..Article::default()
    };
    assert!(holds(&with_org, |a| a.org.has(|org| org.tier.ne(1))));
    assert!(!holds(&Article::default(), |a| a
        .org
        .has(|org| org.tier.ne(1))));
}

#[test]
fn a_nan_in_a_record_matches_no_comparison() {
    let article = Article {
        rating: Some(f64::NAN),
        ..Article::default()
    };
    assert!(!holds(&article, |a| a
        .rating
        .is_in([0.0, 1.0])
        .or(a.rating.gte(0.0))
        .or(a.rating.lt(0.0))));
}

#[test]
fn a_list_of_100_000_ids_is_searched_and_an_empty_one_matches_nothing() {
    let ability = reading::<Article>(|a| a.id.is_in((0..100_000).rev().map(|n| n * 2)));
    for id in (-1..200_001).step_by(97) {
        let article = Article {
            id,
            ..Article::default()
        };
        assert_eq!(ability.can(Action::Read, &article), id % 2 == 0, "{id}");
    }
    assert!(!holds(&Article::default(), |a| a
        .id
        .is_in(Vec::<i64>::new())));
}

#[test]
fn a_long_chain_of_alternatives_does_not_nest() {
    let article = Article {
        id: 99_999,
        ..Article::default()
    };
    assert!(holds(&article, |a| Condition::any(
        (0..100_000).map(|id| a.id.eq(id))
    )));
}

#[test]
fn any_of_nothing_matches_no_record_and_all_of_nothing_every_one() {
    assert!(!holds(&Article::default(), |_| Condition::any([])));
    let ability = ability(|rules| {
        rules.can(Action::Read, Article::TYPE);
        rules
            .cannot(Action::Read, Article::TYPE)
            .when(|_| Condition::all([]));
    });
    assert!(ability.cannot(Action::Read, Article::TYPE));
}

#[test]
fn a_cannot_whose_condition_always_holds_forbids_the_type() {
    type Combine = fn(Condition<Article>) -> Condition<Article>;
    let always: [Combine; 4] = [
        |_| !Condition::any([]),
        |some| some.or(Condition::all([])),
        |some| !some.and(Condition::any([])),
        |some| !some.and(!Condition::all([])),
    ];
    for (index, combine) in always.into_iter().enumerate() {
        let ability = ability(|rules| {
            rules.can(Action::Read, Article::TYPE);
            let rule = rules.cannot(Action::Read, Article::TYPE);
            rule.when(|a| combine(a.title.eq("x")));
        });
        assert!(ability.cannot(Action::Read, Article::TYPE), "{index}");
    }
}

#[test]
fn an_element_test_tells_an_element_from_its_fields() {
    let matches = |test, element| {
        let ability = loaded(&json!([["read", "Note", {"items": {"$elemMatch": test}}]]));
        ability.can(
            "read",
            JsonSubject::new("Note", json!({"items": [element]})),
        )
    };
    assert!(matches(json!({"by": 1}), json!({"by": 1})));
    assert!(!matches(json!({"by": 1}), json!(1)));
    assert!(matches(json!({"$eq": 1}), json!(1)));
    assert!(!matches(json!({"$eq": 1}), json!({"": 1})));
}

#[test]
fn a_list_of_times_holds_no_number() {
    #[derive(Subject)]
    struct Booking {
        at: DateTime<Utc>,
    }

    let ability = ability(|rules| {
        let rule = rules.can(Action::Read, Booking::TYPE);
        rule.when(|booking| booking.at.is_in([DateTime::UNIX_EPOCH]));
    });
    let reads = |at| ability.can("read", JsonSubject::new("Booking", json!({"at": at})));
    assert!(reads(json!("1970-01-01T00:00:00Z")));
    assert!(!reads(json!(0)));
}

#[test]
fn times_compare_as_times_and_not_as_text() {
    #[derive(Subject)]
    struct Lease {
        ends: NaiveDate,
        signed: DateTime<FixedOffset>,
    }
    let lease = Lease {
        ends: NaiveDate::MAX,
        signed: "2024-01-01T01:00:00.5+01:00".parse().unwrap(),
    };
    assert!(holds(&lease, |l| l
        .ends
        .gt(DateTime::<Utc>::UNIX_EPOCH.date_naive())));

    let can = |test| loaded(&json!([["read", "Lease", {"signed": test}]])).can("read", &lease);
    assert!(can(json!({"$gt": "2024-01-01T00:00:00Z"})));
    assert!(can(json!({"$in": ["2024-01-01T00:00:00.500Z"]})));
    assert!(!can(json!({"$gt": "2024-01-01T00:00:01Z"})));
}
