//! Papers with every kind of relation: the rows, the records that they load as, and random rules.

use fastrand::Rng;
use nestguard::ability::{Condition, Fields, Preload, StoredRules};
use nestguard::{Ability, Action, Subject};
use serde_json::{Value, json};

use crate::values::pick;

#[derive(Subject)]
#[subject(table = "rel_papers")]
pub struct Paper {
    pub id: i64,
    score: Option<i64>,
    #[subject(belongs_to(table = "rel_teams", key = "team_id"))]
    pub team: Preload<Option<Team>>,
    #[subject(belongs_to(table = "rel_people", key = "author_id"))]
    author: Preload<Box<Person>>,
    #[subject(has_many(table = "rel_reviews", foreign_key = "paper_id"))]
    pub reviews: Preload<Vec<Review>>,
    #[subject(many_to_many(
        table = "rel_people",
        through = "rel_editors",
        foreign_key = "paper_id",
        other_key = "person_id"
    ))]
    editors: Preload<Vec<Person>>,
}

#[derive(Subject)]
pub struct Team {
    id: i64,
    score: Option<i64>,
    #[subject(omit_none, belongs_to(table = "rel_teams", key = "parent_id"))]
    pub parent: Preload<Option<Box<Team>>>,
    #[subject(has_one(table = "rel_people", foreign_key = "leads"))]
    lead: Preload<Option<Box<Person>>>,
}

#[derive(Subject)]
pub struct Person {
    id: i64,
    #[subject(omit_none)]
    score: Option<i64>,
    #[subject(has_many(table = "rel_papers", foreign_key = "author_id"))]
    papers: Preload<Vec<Paper>>,
}

#[derive(Subject)]
pub struct Review {
    id: i64,
    pub score: Option<i64>,
    #[subject(belongs_to(table = "rel_people", key = "reviewer_id"))]
    reviewer: Preload<Option<Person>>,
}

/// The id, the score, and up to two keys.
type Row = [Option<i64>; 4];

pub struct World {
    papers: Vec<Row>,
    teams: Vec<Row>,
    people: Vec<Row>,
    reviews: Vec<Row>,
    editors: Vec<Row>,
}

pub const TABLES: [&str; 5] = [
    "rel_papers",
    "rel_teams",
    "rel_people",
    "rel_reviews",
    "rel_editors",
];

impl World {
    /// Some keys are null, and some name no row.
    pub fn new() -> Self {
        let mut rng = Rng::with_seed(2);
        let mut table = |count: i64, first: i64, second: i64| -> Vec<Row> {
            let mut some = |below| (rng.u8(..5) > 0).then(|| rng.i64(0..below));
            (0..count)
                .map(|id| [Some(id), some(4), some(first), some(second)])
                .collect()
        };
        let mut world = Self {
            papers: table(24, 7, 12),
            teams: table(6, 6, 1),
            people: table(12, 1, 1),
            reviews: table(36, 24, 13),
            editors: table(30, 24, 12),
        };
        for paper in &mut world.papers {
            paper[3].get_or_insert(0);
        }
        for person in &mut world.people {
            person[2] = person[0].filter(|id| *id < 4);
        }
        world
    }

    /// Statements that every database takes.
    pub fn script(&self) -> Vec<String> {
        let tables = [
            (&self.papers, "team_id", "author_id"),
            (&self.teams, "parent_id", "unused"),
            (&self.people, "leads", "unused"),
            (&self.reviews, "paper_id", "reviewer_id"),
            (&self.editors, "paper_id", "person_id"),
        ];
        let each = TABLES.iter().zip(tables).flat_map(|(name, (rows, first, second))| {
            let values = json!(rows).to_string().replace('[', "(").replace(']', ")");
            [
                format!("DROP TABLE IF EXISTS {name}"),
                format!("CREATE TABLE {name} (id BIGINT PRIMARY KEY, score BIGINT, {first} BIGINT, {second} BIGINT)"),
                format!("INSERT INTO {name} VALUES {}", &values[1..values.len() - 1]),
            ]
        });
        each.collect()
    }

    /// With relations loaded five deep.
    pub fn load(&self) -> Vec<Paper> {
        self.papers.iter().map(|row| self.paper(row, 5)).collect()
    }

    fn paper(&self, &[id, score, team, author]: &Row, depth: u8) -> Paper {
        let person = |key, depth| with(&self.people, 0, key).map(move |it| self.person(it, depth));
        Paper {
            id: id.unwrap(),
            score,
            team: load(depth, |depth| {
                with(&self.teams, 0, team)
                    .next()
                    .map(|it| self.team(it, depth))
            }),
            author: load(depth, |depth| {
                Box::new(person(author, depth).next().unwrap())
            }),
            reviews: load(depth, |depth| {
                let review = |&[id, score, _, by]: &Row| Review {
                    id: id.unwrap(),
                    score,
                    reviewer: load(depth, |depth| person(by, depth).next()),
                };
                with(&self.reviews, 2, id).map(review).collect()
            }),
            editors: load(depth, |depth| {
                with(&self.editors, 2, id)
                    .flat_map(|it| person(it[3], depth))
                    .collect()
            }),
        }
    }

    fn team(&self, &[id, score, parent, _]: &Row, depth: u8) -> Team {
        Team {
            id: id.unwrap(),
            score,
            parent: load(depth, |depth| {
                with(&self.teams, 0, parent)
                    .next()
                    .map(|it| self.team(it, depth).into())
            }),
            lead: load(depth, |depth| {
                with(&self.people, 2, id)
                    .next()
                    .map(|it| self.person(it, depth).into())
            }),
        }
    }

    fn person(&self, &[id, score, ..]: &Row, depth: u8) -> Person {
        let papers = load(depth, |depth| {
            with(&self.papers, 3, id)
                .map(|it| self.paper(it, depth))
                .collect()
        });
        Person {
            id: id.unwrap(),
            score,
            papers,
        }
    }
}

fn with(rows: &[Row], column: usize, key: Option<i64>) -> impl Iterator<Item = &Row> {
    rows.iter()
        .filter(move |row| key.is_some() && row[column] == key)
}

fn load<T>(depth: u8, value: impl FnOnce(u8) -> T) -> Preload<T> {
    depth
        .checked_sub(1)
        .map_or(Preload::unloaded(), |rest| Preload::loaded(value(rest)))
}

pub fn ability(rng: &mut Rng) -> Ability {
    let mut rules = Ability::builder();
    if rng.u8(..4) == 0 {
        rules.can(Action::Read, Paper::TYPE);
    }
    for position in 0..pick(rng, &[1, 1, 2, 3, 4, 30]) {
        let allows = position == 0 || rng.bool();
        match (rng.u8(..3), allows) {
            (0, true) => drop(
                rules
                    .can(Action::Read, Paper::TYPE)
                    .when(|it| typed(it, rng, 2)),
            ),
            (0, false) => drop(
                rules
                    .cannot(Action::Read, Paper::TYPE)
                    .when(|it| typed(it, rng, 2)),
            ),
            _ => {
                let subject = pick(rng, &["Paper", "Paper", "all"]);
                let rule = json!([["read", subject, query(rng, "Paper", 3), u8::from(!allows)]]);
                rules.load(&StoredRules::from_json(rule.to_string()).unwrap());
            }
        }
    }
    rules.build()
}

fn typed(paper: Fields<Paper>, rng: &mut Rng, depth: u8) -> Condition<Paper> {
    let value = rng.i64(0..4);
    match rng.u8(..if depth == 0 { 8 } else { 12 }) {
        0 => paper.team.is_null(),
        1 => paper
            .team
            .has(|team| team.score.ne(value).and(team.id.gt(0))),
        2 => paper.team.has(|team| {
            team.parent
                .has(|it| it.parent.exists().or(it.score.is_null()))
        }),
        3 => paper
            .team
            .has(|team| !team.lead.has(|it| it.score.gte(value))),
        4 => paper.author.has(|it| it.score.ne(value)),
        5 => paper
            .reviews
            .any(|it| it.score.ne(value).and(it.reviewer.exists())),
        6 => paper.reviews.size(rng.usize(..3)),
        7 => paper
            .editors
            .any(|it| it.score.eq(value).or(it.score.is_null())),
        8 => paper
            .author
            .has(|it| it.papers.any(|other| typed(other, rng, 0))),
        9 => typed(paper, rng, depth - 1).and(typed(paper, rng, depth - 1)),
        10 => typed(paper, rng, depth - 1).or(typed(paper, rng, depth - 1)),
        _ => !typed(paper, rng, depth - 1),
    }
}

/// A condition that goes through at most `depth` relations.
fn query(rng: &mut Rng, mut kind: &str, mut depth: u8) -> Value {
    if depth > 0 && rng.u8(..5) == 0 {
        let operator = pick(rng, &["$and", "$or", "$nor"]);
        return json!({operator: [query(rng, kind, depth - 1), query(rng, kind, depth - 1)]});
    }
    let (mut path, mut is_gathered) = (String::new(), false);
    while depth > 0 && rng.u8(..6) > 0 {
        let relations: &[_] = match kind {
            "Paper" => &[
                ("team", "Team"),
                ("author", "Person"),
                ("reviews", "Review"),
                ("editors", "Person"),
            ],
            "Team" => &[("parent", "Team"), ("lead", "Person")],
            "Person" => &[("papers", "Paper")],
            _ => &[("reviewer", "Person")],
        };
        let (name, next) = pick(rng, relations);
        (kind, depth, path) = (next, depth - 1, path + name);
        let is_many = name.ends_with('s');
        match rng.u8(..12) {
            0 => return json!({path: null}),
            1 => return json!({path: {"$exists": rng.bool()}}),
            2 if is_many => return json!({path: {"$size": rng.u8(..3)}}),
            3..7 if is_many => return json!({path: {"$elemMatch": query(rng, kind, depth)}}),
            _ => path.push('.'),
        }
        is_gathered |= is_many;
    }
    let value = rng.u8(..4);
    let test = match rng.u8(..if is_gathered { 10 } else { 9 }) {
        0 => json!(null),
        1 => json!({"$ne": null}),
        2 => json!({"$ne": value}),
        3 => json!({"$in": [value, null]}),
        4 => json!({"$nin": [value, 1]}),
        5 => json!({"$gt": 0, "$lte": value}),
        6 => json!({"$exists": rng.bool()}),
        7 => json!({"$not": {"$lt": value}}),
        8 => json!(value),
        _ => json!({"$all": [value, pick(rng, &[Some(1), None])]}),
    };
    json!({path + "score": test})
}
