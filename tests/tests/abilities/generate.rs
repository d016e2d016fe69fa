//! Random articles, and random conditions that come with their meaning in plain Rust.

use chrono::{DateTime, NaiveDate, Utc};
use fastrand::Rng;
use nestguard::ability::{Condition, Fields};
use nestguard::{Ability, Action, All, Subject};
use uuid::Uuid;

use crate::fixtures::{Article, Org, Review, Stage, UserId};

pub const ACTIONS: [&str; 4] = ["manage", "read", "update", "publish"];
pub const FIELDS: [Option<&str>; 3] = [None, Some("title"), Some("views")];

pub fn pick<T: Copy>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())]
}

fn small(rng: &mut Rng) -> i32 {
    rng.i32(-2..=2)
}

fn word(rng: &mut Rng) -> String {
    pick(rng, &["", "-1", "rust", "Rust", "rüst", "web"]).to_owned()
}

fn stage(rng: &mut Rng) -> Stage {
    pick(rng, &[Stage::Draft, Stage::InReview, Stage::Live])
}

fn date(rng: &mut Rng) -> NaiveDate {
    pick(rng, &["1999-12-31", "2024-02-29"]).parse().unwrap()
}

fn time(rng: &mut Rng) -> DateTime<Utc> {
    let nanos = pick(rng, &[0, 0, 500_000_000, 500_001_000, 500_001_001]);
    DateTime::from_timestamp(rng.i64(0..2), nanos).unwrap()
}

fn maybe<T>(rng: &mut Rng, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..3) > 0).then(|| make(rng))
}

fn some<T>(rng: &mut Rng, mut make: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.u8(..3)).map(|_| make(rng)).collect()
}

pub fn article(rng: &mut Rng) -> Article {
    Article {
        id: 1,
        author_id: UserId(small(rng).into()),
        title: word(rng),
        is_published: rng.bool(),
        stage: stage(rng),
        views: rng.u64(..3),
        rating: maybe(rng, |rng| f64::from(small(rng)) / 2.0),
        weight: pick(rng, &[0.1, 0.3]),
        editor_id: maybe(rng, |rng| small(rng).into()),
        summary: maybe(rng, word),
        token: Uuid::from_u128(rng.u128(9..12)),
        due: maybe(rng, date),
        created: maybe(rng, time),
        tags: some(rng, word),
        scores: maybe(rng, |rng| some(rng, |rng| maybe(rng, small))),
        reviews: some(rng, |rng| Review {
            by: rng.i64(..).signum(),
            score: maybe(rng, small),
        }),
        org: maybe(rng, |rng| Org {
            id: small(rng).into(),
            tier: maybe(rng, small),
        }),
    }
}

type Meaning<T> = Box<dyn Fn(&T) -> bool>;
type Pair<T> = (Condition<T>, Meaning<T>);

/// A test of `$field`, whose value `$get` reads as an `Option`, against operands from `$make`.
macro_rules! compare {
    (equal $rng:ident, $field:expr, $get:expr, $make:expr) => {{
        let (x, xs, get) = ($make($rng), some($rng, $make), $get);
        let pair: Pair<_> = match $rng.u8(..4) {
            0 => ($field.eq(&x), Box::new(move |r| get(r).is_some_and(|v| v == x))),
            1 => ($field.ne(&x), Box::new(move |r| get(r).is_none_or(|v| v != x))),
            2 => ($field.is_in(&xs), Box::new(move |r| get(r).is_some_and(|v| xs.contains(&v)))),
            _ => ($field.not_in(&xs), Box::new(move |r| get(r).is_none_or(|v| !xs.contains(&v)))),
        };
        pair
    }};
    ($rng:ident, $field:expr, $get:expr, $make:expr) => {{
        let (x, get) = ($make($rng), $get);
        let pair: Pair<_> = match $rng.u8(..7) {
            0 => ($field.lt(&x), Box::new(move |r| get(r).is_some_and(|v| v < x))),
            1 => ($field.lte(&x), Box::new(move |r| get(r).is_some_and(|v| v <= x))),
            2 => ($field.gt(&x), Box::new(move |r| get(r).is_some_and(|v| v > x))),
            3 => ($field.gte(&x), Box::new(move |r| get(r).is_some_and(|v| v >= x))),
            _ => compare!(equal $rng, $field, $get, $make),
        };
        pair
    }};
}

fn combined<T: 'static>(rng: &mut Rng, depth: u8, leaf: &dyn Fn(&mut Rng) -> Pair<T>) -> Pair<T> {
    if depth == 0 || rng.u8(..5) < 2 {
        return leaf(rng);
    }
    let ((a, p), (b, q)) = (
        combined(rng, depth - 1, leaf),
        combined(rng, depth - 1, leaf),
    );
    match rng.u8(..3) {
        0 => (a.and(b), Box::new(move |r| p(r) && q(r))),
        1 => (a.or(b), Box::new(move |r| p(r) || q(r))),
        _ => (!a, Box::new(move |r| !p(r))),
    }
}

fn leaf(a: Fields<Article>, rng: &mut Rng) -> Pair<Article> {
    let wide = |rng: &mut Rng| i64::from(small(rng));
    let (tag, tags, size) = (word(rng), some(rng, word), rng.usize(..3));
    match rng.u8(..22) {
        0 => {
            compare!(equal rng, a.author_id, |r: &Article| Some(r.author_id), |rng: &mut Rng| UserId(wide(rng)))
        }
        1 => compare!(rng, a.title, |r: &Article| Some(r.title.clone()), word),
        2 => compare!(equal rng, a.is_published, |r: &Article| Some(r.is_published), Rng::bool),
        3 => compare!(equal rng, a.stage, |r: &Article| Some(r.stage), stage),
        4 => compare!(
            rng,
            a.rating,
            |r: &Article| r.rating,
            |rng: &mut Rng| f64::from(small(rng)) / 2.0
        ),
        5 => compare!(
            rng,
            a.weight,
            |r: &Article| Some(r.weight),
            |rng: &mut Rng| pick(rng, &[0.1_f32, 0.3])
        ),
        6 => compare!(rng, a.editor_id, |r: &Article| r.editor_id, wide),
        7 => compare!(rng, a.summary, |r: &Article| r.summary.clone(), word),
        8 => {
            compare!(equal rng, a.token, |r: &Article| Some(r.token), |rng: &mut Rng| Uuid::from_u128(rng.u128(9..12)))
        }
        9 => compare!(rng, a.due, |r: &Article| r.due, date),
        10 => compare!(rng, a.created, |r: &Article| r.created, time),
        11 => (a.editor_id.exists(), Box::new(|r| r.editor_id.is_some())),
        12 => (a.org.is_null(), Box::new(|r| r.org.is_none())),
        13 => (a.scores.is_null(), Box::new(|r| r.scores.is_none())),
        14 => (
            a.title.matches("(?i)^r.st$"),
            Box::new(|r| r.title.ends_with("st")),
        ),
        15 => (
            a.tags.contains(&tag),
            Box::new(move |r| r.tags.contains(&tag)),
        ),
        16 => (
            a.tags.contains_all(&tags),
            Box::new(move |r| tags.iter().all(|t| r.tags.contains(t))),
        ),
        17 => (a.tags.size(size), Box::new(move |r| r.tags.len() == size)),
        _ => nested(a, rng),
    }
}

fn nested(a: Fields<Article>, rng: &mut Rng) -> Pair<Article> {
    let mut kept = (None, None, None);
    match rng.u8(..3) {
        0 => {
            let condition = a.org.has(|o| {
                let leaf = |rng: &mut Rng| match rng.u8(..4) {
                    0 => (o.tier.is_null(), Box::new(|r: &Org| r.tier.is_none()) as _),
                    _ => compare!(rng, o.tier, |r: &Org| r.tier, small),
                };
                keep(combined(rng, 1, &leaf), &mut kept.0)
            });
            let inner = kept.0.unwrap();
            (
                condition,
                Box::new(move |r| r.org.as_ref().is_some_and(&inner)),
            )
        }
        1 => {
            let condition = a.reviews.any(|v| {
                let leaf = |rng: &mut Rng| match rng.bool() {
                    true => (v.by.eq(1), Box::new(|r: &Review| r.by == 1) as _),
                    false => compare!(rng, v.score, |r: &Review| r.score, small),
                };
                keep(combined(rng, 1, &leaf), &mut kept.1)
            });
            let inner = kept.1.unwrap();
            (condition, Box::new(move |r| r.reviews.iter().any(&inner)))
        }
        _ => {
            let condition = a.scores.any(|score| {
                let leaf = |rng: &mut Rng| compare!(rng, score, |r: &i32| Some(*r), small);
                let (condition, meaning) = combined(rng, 1, &leaf);
                kept.2 = Some(meaning);
                condition.and(score.is_in(-2..=2))
            });
            let inner = kept.2.unwrap();
            (
                condition,
                Box::new(move |r| r.scores.iter().flatten().flatten().any(&inner)),
            )
        }
    }
}

fn keep<T>((condition, meaning): Pair<T>, place: &mut Option<Meaning<T>>) -> Condition<T> {
    *place = Some(meaning);
    condition
}

/// A rule as a naive reader sees it.
pub struct PlainRule {
    pub allows: bool,
    pub actions: Vec<&'static str>,
    pub field: Option<&'static str>,
    pub meaning: Option<Meaning<Article>>,
}

/// An ability, and its rules by position. A rule about another type is `None`.
pub fn rules(rng: &mut Rng, count: usize) -> (Ability, Vec<Option<PlainRule>>) {
    let (mut builder, mut plain) = (Ability::builder(), Vec::new());
    for position in 0..count {
        let actions: Vec<_> = (0..rng.u8(1..3)).map(|_| pick(rng, &ACTIONS)).collect();
        let (allows, mut field, mut meaning) = (position == 0 || rng.bool(), None, None);
        match (rng.u8(..12), allows) {
            (0, _) => {
                builder.can(Action::Manage, Review::TYPE);
                plain.push(None);
                continue;
            }
            (1, true) => _ = builder.can(&actions, All),
            (1, false) => _ = builder.cannot(&actions, (Org::TYPE, Article::TYPE)),
            _ => {
                let rule = match allows {
                    true => builder.can(&actions, Article::TYPE),
                    false => builder.cannot(&actions, Article::TYPE),
                };
                let rule = rule.when(|a| keep(combined(rng, 2, &|rng| leaf(a, rng)), &mut meaning));
                field = (rng.u8(..5) == 0).then_some("title");
                if field.is_some() {
                    rule.fields(field);
                }
            }
        }
        plain.push(Some(PlainRule {
            allows,
            actions,
            field,
            meaning,
        }));
    }
    (builder.build(), plain)
}
