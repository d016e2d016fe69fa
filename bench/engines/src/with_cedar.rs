//! cedar-policy, with its policies, entities and requests all built in advance.

use std::collections::{HashMap, HashSet};

use bench_harness::articles::{ARTICLES, Asker, USER, Verb, other_types};
use cedar_policy::{
    Authorizer, Context, Decision, Entities, Entity, EntityUid, PolicySet, Request,
    RestrictedExpression,
};

const POLICIES: &str = r#"
permit (principal, action == Action::"read", resource);
permit (principal, action == Action::"create", resource is Article);
forbid (principal, action == Action::"read", resource is Article) when { resource.archived };
"#;

fn owner_policy(kind: &str) -> String {
    format!(
        r#"permit (principal, action == Action::"update", resource is {kind})
           when {{ resource.author == principal }};"#
    )
}

fn uid(kind: &str, id: impl std::fmt::Display) -> EntityUid {
    format!(r#"{kind}::"{id}""#).parse().expect("a valid id")
}

fn article(place: usize) -> Entity {
    let facts = ARTICLES[place];
    let author = RestrictedExpression::new_entity_uid(uid("User", facts.author_id));
    let archived = RestrictedExpression::new_bool(facts.is_archived);
    let attributes = HashMap::from([("author".into(), author), ("archived".into(), archived)]);
    Entity::new(uid("Article", place), attributes, HashSet::new()).expect("a valid entity")
}

fn request(verb: Verb, place: usize) -> Request {
    let (user, action) = (uid("User", USER), uid("Action", verb.name()));
    Request::new(user, action, uid("Article", place), Context::empty(), None)
        .expect("a valid request")
}

pub fn run(work: &str) {
    let mut text = owner_policy("Article") + POLICIES;
    text.extend(other_types(work).map(|kind| owner_policy(&kind)));
    let policies: PolicySet = text.parse().expect("valid policies");
    let places = [0, 1, 2, 3];
    let entities = Entities::from_entities(places.map(article), None).expect("distinct entities");
    let requests = Verb::ALL.map(|verb| places.map(|place| request(verb, place)));
    let authorizer = Authorizer::new();
    bench_harness::measure(Asker(|verb, article| {
        let request = &requests[verb as usize][article];
        let response = authorizer.is_authorized(request, &policies, &entities);
        response.decision() == Decision::Allow
    }));
}
