//! Values chosen to tell Rust and SQL apart. `tests/orms` fills its own row with them.

use fastrand::Rng;
use uuid::Uuid;

use crate::row::{Rank, Row, Stage, UserId};

pub const IDS: &[i64] = &[i64::MIN, -1, 0, 1, 2, 1 << 53, (1 << 53) + 1, i64::MAX];
pub const LEVELS: &[i32] = &[i32::MIN, -2, -1, 0, 1, 2, i32::MAX];
pub const TEXTS: &[&str] = &[
    "",
    " ",
    "cafe",
    "Cafe",
    "CAFE",
    "café",
    "cafe\u{301}",
    "cafe ",
    "straße",
    "strasse",
    "z",
    "Z",
    "1",
    "01",
    "%",
    "it's \"$1\" ? \\",
    "😀",
    "😁",
    "\u{ffe0}",
];
pub const RATINGS: &[f64] = &[-1.5, 0.0, 0.1, 0.5, 2.0, 9_007_199_254_740_992.0, 1e300];
pub const WEIGHTS: &[f32] = &[-0.1, 0.0, 0.1, 0.3, 2.0, 16_777_216.0];
pub const STAGES: &[Stage] = &[Stage::Draft, Stage::Live, Stage::HeldBack];
pub const RANKS: &[Rank] = &[Rank::Low, Rank::High];
pub const TOKENS: &[Uuid] = &[Uuid::nil(), Uuid::from_u128(0xab << 120), Uuid::max()];
pub const DATES: &[&str] = &["1999-12-31", "2024-02-28", "2024-02-29"];
pub const TIMES: &[&str] = &[
    "2023-12-31T23:59:59.999999",
    "2024-01-01T00:00:00",
    "2024-01-01T00:00:00.000001",
    "2024-01-01T00:00:00.500",
    "2024-01-01T00:00:01",
];

pub fn pick<T: Copy>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())]
}

fn maybe<T: Copy>(rng: &mut Rng, values: &[T]) -> Option<T> {
    (rng.u8(..4) > 0).then(|| pick(rng, values))
}

impl Row {
    pub fn random(id: i64, rng: &mut Rng) -> Self {
        Self {
            id,
            owner_id: maybe(rng, IDS).map(UserId),
            level: maybe(rng, LEVELS),
            title: pick(rng, TEXTS).to_owned(),
            note: maybe(rng, TEXTS).map(str::to_owned),
            pinned: maybe(rng, &[true, false]),
            rating: maybe(rng, RATINGS),
            weight: maybe(rng, WEIGHTS),
            stage: maybe(rng, STAGES),
            rank: maybe(rng, RANKS),
            token: maybe(rng, TOKENS),
            due: maybe(rng, DATES).map(|date| date.parse().unwrap()),
            seen: maybe(rng, TIMES).map(|time| time.parse().unwrap()),
            created: maybe(rng, TIMES).map(|time| format!("{time}Z").parse().unwrap()),
        }
    }
}
