//! The HTTP answers and guard order that were recorded from NestJS.

mod apps;

use serde::Deserialize;
use serde_json::Value;

use crate::fixtures::*;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Case {
    id: String,
    request: Sent,
    status: u16,
    content_type: String,
    body: String,
    calls: Vec<String>,
}

#[derive(Deserialize)]
struct Sent {
    method: String,
    path: String,
    #[serde(default)]
    headers: std::collections::BTreeMap<String, String>,
    body: Option<String>,
}

pub fn recorded(kind: &str) -> Value {
    let text = include_str!("../../../vectors/nest/behaviour.json");
    serde_json::from_str::<Value>(text).unwrap()[kind].take()
}

/// Ids, or their beginnings, with the reason why Rust has no such case and how many there are.
const IMPOSSIBLE: [(&str, &str, usize); 3] = [
    ("outcome/returns-undefined", "a guard returns a `bool`", 1),
    ("roles/empty/", "`#[roles()]` does not compile", 5),
    ("roles/class-admin-handler-empty/", "nor does it here", 5),
];

/// Applies the differences that `vectors/README.md` lists. `false` if the body is actix's own.
fn adapt(case: &mut Case) -> bool {
    let calls = |names: &str| names.split(' ').map(str::to_owned).collect();
    match case.id.split_once('/').unwrap() {
        (_, "unknown-route" | "wrong-method" | "options") => return false,
        // Guards run before the body is parsed.
        ("handler-allow", "malformed-json") => {
            case.calls = calls("allow");
            return false;
        }
        (_, "malformed-json") => {
            (case.status, case.body, case.calls) = (403, FORBIDDEN.to_owned(), calls("deny"));
        }
        // `web::Path` answers 404 where `ParseIntPipe` answers 400. Both come after the guard.
        ("handler-allow", "invalid-int") => {
            case.status = 404;
            return false;
        }
        // Stacked guards run top to bottom.
        ("order", "stacked") => {
            case.calls = calls(
                "classTop1 classTop2 classBottom1 classBottom2 \
                 methodTop1 methodTop2 methodBottom1 methodBottom2 handler",
            );
        }
        ("order", "stacked-deny") => {
            case.calls = calls("classTop1 classTop2 classBottom1 classBottom2 methodTop1");
        }
        ("roles", _) if case.status == 500 => {
            (case.status, case.body) = (401, UNAUTHORIZED.to_owned());
        }
        _ => {}
    }
    true
}

#[actix_web::test]
async fn statuses_bodies_and_guard_order_are_those_of_nestjs() {
    let mut cases: Vec<Case> = serde_json::from_value(recorded("http")).unwrap();
    assert_eq!(cases.len(), 91);
    for (id, reason, count) in IMPOSSIBLE {
        let left_out = cases.extract_if(.., |case| case.id.starts_with(id));
        assert_eq!(left_out.count(), count, "{id}: {reason}");
    }
    assert_eq!(cases.len(), 80);

    for mut case in cases {
        let body_is_ours = adapt(&mut case);
        let (id, sent) = (case.id, case.request);
        let mut request = request(&format!("{} {}", sent.method, sent.path));
        for header in sent.headers {
            request = request.insert_header(header);
        }
        let request = request.set_payload(sent.body.unwrap_or_default());
        let reply = apps::send_to_app_of(&id, request).await;

        // Where only the method is wrong, actix may say so.
        let wrong_method = id.ends_with("/wrong-method") || id.ends_with("/options");
        let status = if wrong_method && reply.status == 405 {
            404
        } else {
            reply.status
        };
        assert_eq!(status, case.status, "{id}");
        assert_eq!(reply.trail, case.calls, "{id}");
        // The server drops the body of a `HEAD`, further out than this test reaches.
        if body_is_ours && sent.method != "HEAD" {
            let json = |text| serde_json::from_str::<Value>(text).unwrap();
            assert_eq!(json(&reply.body), json(&case.body), "{id}");
        }
        if body_is_ours && case.status >= 400 {
            let content_type = reply.header("content-type");
            assert_eq!(content_type, Some(&*case.content_type), "{id}");
        }
    }
}
