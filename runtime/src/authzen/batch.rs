//! Which questions go in one request, and how it is written.

use std::collections::HashMap;

use serde::Serialize;

use super::entity::Described;

/// Cerbos takes no more.
const MAX_ITEMS: usize = 50;

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Asked<'a> {
    pub action: &'a str,
    pub resource: Described,
}

/// The places of the questions in each request. No request names an id twice: Cerbos would judge
/// both by the first one's properties.
pub(super) fn split(questions: &[&Asked<'_>]) -> Vec<Vec<usize>> {
    if have_one_resource(questions) {
        let all: Vec<_> = (0..questions.len()).collect();
        return all.chunks(MAX_ITEMS).map(<[usize]>::to_vec).collect();
    }
    let (mut batches, mut next_for_id) = (Vec::<Vec<usize>>::new(), HashMap::new());
    let mut full = 0;
    for (place, question) in questions.iter().enumerate() {
        let next = next_for_id.entry(&question.resource.id).or_insert(0);
        let with_room = (full.max(*next)..batches.len())
            .find(|at| batches.get(*at).is_some_and(|it| it.len() < MAX_ITEMS));
        *next = with_room.unwrap_or(batches.len()) + 1;
        match with_room.and_then(|at| batches.get_mut(at)) {
            Some(batch) => batch.push(place),
            None => batches.push(vec![place]),
        }
        while batches.get(full).is_some_and(|it| it.len() == MAX_ITEMS) {
            full += 1;
        }
    }
    batches
}

fn have_one_resource(questions: &[&Asked<'_>]) -> bool {
    questions
        .windows(2)
        .all(|pair| matches!(pair, [a, b] if a.resource == b.resource))
}

/// A request, or one of its items. What a request has is the default for its items.
#[derive(Default, Serialize)]
pub(super) struct Request<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    subject: Option<&'a Described>,
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<Action<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    resource: Option<&'a Described>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub evaluations: Vec<Self>,
}

#[derive(Serialize)]
struct Action<'a> {
    name: &'a str,
}

impl<'a> Request<'a> {
    pub fn new(subject: &'a Described, questions: &[&'a Asked<'a>]) -> Self {
        let shared = questions
            .first()
            .filter(|_| have_one_resource(questions))
            .map(|it| &it.resource);
        let item = |question: &&'a Asked<'a>| Self {
            action: Some(Action {
                name: question.action,
            }),
            resource: shared.is_none().then_some(&question.resource),
            ..Self::default()
        };
        let request = match questions {
            [only] => item(only),
            _ => Self {
                evaluations: questions.iter().map(item).collect(),
                ..Self::default()
            },
        };
        Self {
            subject: Some(subject),
            resource: shared,
            ..request
        }
    }
}
