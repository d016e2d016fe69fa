//! A route's scopes as OpenAPI states them: sets, of which a token needs one.

use std::collections::BTreeSet;

use crate::http::check::rule::{Need, Rule};

type Sets = Vec<BTreeSet<String>>;

pub(super) fn sets_for(rule: &Rule) -> Sets {
    match rule {
        Rule::Scopes(scopes) => sets_of(&scopes.0),
        Rule::AnyOf(choice, _) => choice
            .0
            .iter()
            .flat_map(|it| all(it.iter().map(sets_for)))
            .collect(),
        _ => vec![BTreeSet::new()],
    }
}

fn sets_of(need: &Need) -> Sets {
    match need {
        Need::One(name) => vec![[name.clone()].into()],
        Need::Any(needs) => needs.iter().flat_map(sets_of).collect(),
        Need::All(needs) => all(needs.iter().map(sets_of)),
    }
}

fn all(each: impl Iterator<Item = Sets>) -> Sets {
    each.fold(vec![BTreeSet::new()], |so_far, next| both(&so_far, &next))
}

pub(super) fn both(first: &Sets, second: &Sets) -> Sets {
    let pairs = first
        .iter()
        .flat_map(|one| second.iter().map(move |other| one | other));
    pairs.collect::<BTreeSet<_>>().into_iter().collect()
}
