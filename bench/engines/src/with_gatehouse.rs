//! gatehouse, without its `tracing` feature and with one session for all checks. It has a checker
//! for each type, so rules on other types cannot slow it down.

use bench_harness::articles::{ARTICLES, Asker, Facts, USER, Verb, at_once};
use gatehouse::{EvaluationSession, PermissionChecker, PolicyBuilder, PolicyDomain};

struct Articles;

impl PolicyDomain for Articles {
    type Subject = i64;
    type Action = Verb;
    type Resource = Facts;
    type Context = ();
}

fn checker() -> PermissionChecker<Articles> {
    let rule = |name: &'static str, verb| {
        PolicyBuilder::<Articles>::new(name).actions(move |asked| *asked == verb)
    };
    let own = rule("Own", Verb::Update).when(|user, _, article, ()| article.author_id == *user);
    let archived = rule("Archived", Verb::Read).resources(|article| article.is_archived);
    let mut checker = PermissionChecker::new();
    // The first grant ends the search, so the rule that is timed goes first.
    checker.add_policy(own.build());
    checker.add_policy(rule("Read", Verb::Read).build());
    checker.add_policy(rule("Create", Verb::Create).build());
    checker.add_veto(archived.build_veto());
    checker
}

pub fn run(work: &str) {
    let session = EvaluationSession::empty();
    let ask = |checker: &PermissionChecker<Articles>, verb, article: usize| {
        let bound = checker.bind(&session, &USER, &verb, &());
        at_once(bound.check(&ARTICLES[article])).is_granted()
    };
    if work == "build" {
        bench_harness::measure(Asker(|verb, article| ask(&checker(), verb, article)));
    } else {
        let checker = checker();
        bench_harness::measure(Asker(|verb, article| ask(&checker, verb, article)));
    }
}
