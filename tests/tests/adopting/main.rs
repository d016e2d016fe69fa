//! An app that was written without nestguard in mind, before and after adopting it.

mod after;
mod before;

use actix_web::App;
use actix_web::test::init_service;
use nestguard_tests::{Reply, request, send};
use similar::{ChangeTag, TextDiff};

const BEFORE: &str = include_str!("before.rs");
const AFTER: &str = include_str!("after.rs");

fn seen(reply: Reply) -> (u16, Vec<String>, String) {
    let mut headers: Vec<_> = reply.headers.iter().map(|it| format!("{it:?}")).collect();
    headers.sort();
    (reply.status, headers, reply.body)
}

#[actix_web::test]
async fn statuses_headers_and_bodies_stay_the_same() {
    let before = init_service(App::new().service(before::api())).await;
    let after = init_service(App::new().service(after::api())).await;
    let mut statuses = Vec::new();
    for line in ["POST /api/login", "GET /api/user", "DELETE /api/tags/old"] {
        for token in [
            "",
            "Bearer admin",
            "Token old",
            "Token down",
            "Token reader",
            "Token admin",
        ] {
            let request = || request(line).insert_header(("authorization", token));
            let (old, new) = (
                seen(send(&before, request()).await),
                seen(send(&after, request()).await),
            );
            // The one difference, which the manual states.
            if (line, token) == ("POST /api/login", "Token down") {
                assert_eq!((old.0, new.0), (200, 503));
                continue;
            }
            assert_eq!(old, new, "{line} with {token:?}");
            statuses.push(new.0);
        }
    }
    assert!([200, 401, 403, 503].iter().all(|it| statuses.contains(it)));
}

#[test]
fn it_takes_at_most_30_changed_lines_and_the_manual_shows_them() {
    let diff = TextDiff::from_lines(BEFORE, AFTER);
    // A line that replaces another is one changed line.
    let changed = diff
        .ops()
        .iter()
        .filter(|it| it.tag() != similar::DiffTag::Equal);
    let changed: usize = changed
        .map(|it| it.old_range().len().max(it.new_range().len()))
        .sum();
    assert!(changed <= 30, "{changed} lines");

    let lines = diff.iter_all_changes().map(|change| match change.tag() {
        ChangeTag::Equal if change.value() == "\n" => "\n".to_owned(),
        tag => format!("{tag}{}", change.value()),
    });
    let block = format!("```diff\n{}```", lines.collect::<String>());
    assert!(
        include_str!("../../../docs/adopting.md").contains(&block),
        "docs/adopting.md needs:\n{block}"
    );
}
