//! What is sent, and services that misbehave.

use std::collections::BTreeSet;
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use actix_web::{App, HttpRequest, HttpResponse, HttpServer, web};
use nestguard::authzen::AuthZen;
use nestguard::prelude::*;
use nestguard::templates::{self, Checks, Record};
use nestguard::{Decider, Question};
use nestguard_tests::FORBIDDEN;
use serde_json::{Value, json};

use crate::app::*;

const TOKEN: &str = "the-services-token";

/// It allows owners, unless it has been given an answer. Status 0 never answers.
#[derive(Default)]
struct Mock {
    answer: Mutex<Option<(u16, String)>>,
    heard: Mutex<Vec<(String, Value)>>,
}

async fn serve(
    request: HttpRequest,
    body: web::Json<Value>,
    mock: web::Data<Mock>,
) -> HttpResponse {
    assert_eq!(
        request.headers().get("authorization").unwrap(),
        &format!("Bearer {TOKEN}")
    );
    mock.heard
        .lock()
        .unwrap()
        .push((request.path().to_owned(), body.clone()));
    let decide = |item: &Value| {
        let resource = item.get("resource").unwrap_or(&body["resource"]);
        let owns = resource["properties"]["owner"] == body["subject"]["properties"]["number"];
        json!({"decision": owns || resource["id"] == "*", "context": {"reason": format!("rule 7, for {TOKEN}")}})
    };
    let answer = mock.answer.lock().unwrap().clone();
    match (answer, body["evaluations"].as_array()) {
        (Some((0, _)), _) => std::future::pending().await,
        (Some((status, text)), _) => HttpResponse::build(status.try_into().unwrap())
            .insert_header(("location", "/"))
            .body(text),
        (None, Some(all)) => {
            HttpResponse::Ok().json(json!({"evaluations": Vec::from_iter(all.iter().map(decide))}))
        }
        (None, None) => HttpResponse::Ok().json(decide(&body)),
    }
}

impl Mock {
    fn start() -> (Arc<Self>, AuthZen) {
        let (mock, listener) = (
            Arc::<Self>::default(),
            TcpListener::bind("127.0.0.1:0").unwrap(),
        );
        let url = format!("http://{}/stores/1/", listener.local_addr().unwrap());
        let data = web::Data::from(Arc::clone(&mock));
        let server = HttpServer::new(move || {
            App::new()
                .app_data(data.clone())
                .default_service(web::to(serve))
        });
        actix_web::rt::spawn(
            server
                .workers(1)
                .disable_signals()
                .listen(listener)
                .unwrap()
                .run(),
        );
        let service = AuthZen::new(url).unwrap().bearer(format!("{TOKEN}\n"));
        (mock, service.timeout(Duration::from_secs(20)))
    }

    fn take(&self) -> Vec<(String, Value)> {
        std::mem::take(&mut self.heard.lock().unwrap())
    }
}

#[actix_web::test]
async fn a_question_has_only_the_specifications_fields_and_a_guest_causes_none() {
    let (mock, service) = Mock::start();
    let guards = builder(service).build().unwrap();
    assert_eq!(ask(&guards, "", "/edit/1").await.status, 401);
    assert_eq!(guards.gate().filter("edit", repeated()).await.unwrap(), []);
    assert_eq!(
        guards
            .gate()
            .for_user(User(1))
            .filter("edit", Vec::<Document>::new())
            .await
            .unwrap(),
        []
    );
    assert_eq!(mock.take(), []);

    assert_eq!(ask(&guards, "1", "/new").await.status, 200);
    let about_the_type = json!({
        "subject": {"type": "user", "id": "u1", "properties": {"number": 1, "cerbos.roles": ["member"]}},
        "action": {"name": "create"},
        "resource": {"type": "document", "id": "*"},
    });
    assert_eq!(
        mock.take()[0],
        ("/stores/1/access/v1/evaluation".to_owned(), about_the_type)
    );
}

#[actix_web::test]
async fn the_reason_goes_to_the_log_and_not_to_the_client() {
    let (_mock, service) = Mock::start();
    assert!(!format!("{service:?}").contains(TOKEN));
    let guards = builder(service).build().unwrap();
    let reply = ask(&guards, "1", "/edit/2").await;
    assert_eq!(reply.body, FORBIDDEN);
    assert!(
        reply.log.contains("the service at http://127.0.0.1") && reply.log.contains("rule 7"),
        "{}",
        reply.log
    );
    assert!(!reply.log.contains(TOKEN));

    let gate = guards.gate().for_user(User(1));
    assert_eq!(
        gate.explain("edit", &document(2, 2)).await.decider(),
        Decider::Service
    );
    assert_eq!(
        gate.inspect("edit", &document(2, 2)).await.unwrap(),
        false.into()
    );
}

#[actix_web::test]
async fn lists_go_in_batches_of_fifty_with_no_id_twice() {
    let (mock, service) = Mock::start();
    let gate = builder(service).build_gate().unwrap().for_user(User(1));
    let distinct = Vec::from_iter((0..500).map(|id| document(id, id % 4)));
    for (list, requests) in [(distinct, 10..=10), (repeated(), 6..=10)] {
        let own = Vec::from_iter(list.iter().filter(|it| it.owner == 1).cloned());
        assert_eq!(gate.filter("edit", list).await.unwrap(), own);
        let heard = mock.take();
        assert!(requests.contains(&heard.len()), "{}", heard.len());
        for items in heard
            .iter()
            .filter_map(|(_, body)| body["evaluations"].as_array())
        {
            let ids = BTreeSet::from_iter(items.iter().map(|it| it["resource"]["id"].as_str()));
            assert!(ids.len() == items.len() && ids.len() <= 50);
        }
    }
    let answers = gate
        .answers(["view", "edit"], &document(1, 1))
        .await
        .unwrap();
    assert_eq!(json!(answers), json!({"view": true, "edit": true}));
    let [(path, body)] = &*mock.take() else {
        panic!("not one request")
    };
    assert!(path.ends_with("/evaluations"));
    assert_eq!(
        body["evaluations"],
        json!([{"action": {"name": "view"}}, {"action": {"name": "edit"}}])
    );
}

#[actix_web::test]
async fn hooks_run_as_ever_and_what_they_answer_is_not_sent() {
    let (mock, service) = Mock::start();
    let hook =
        |_: &User, question: &Question| match question.argument::<Document>().map(|it| &*it.id) {
            Some("open") => Ok(Some(true)),
            Some("gone") => Err(Rejection::new(410)),
            _ => Ok(None),
        };
    let builder = builder(service)
        .before(hook)
        .after(|_: &User, _: &str, _: &Option<Decision>| true);
    let list = [
        document("open", 2),
        document("gone", 1),
        document(1, 2),
        document(2, 1),
    ];
    let kept = builder
        .build_gate()
        .unwrap()
        .for_user(User(1))
        .filter("edit", list)
        .await
        .unwrap();
    assert_eq!(kept, [document("open", 2), document(2, 1)]);
    assert_eq!(mock.take()[0].1["evaluations"].as_array().unwrap().len(), 2);
}

#[actix_web::test]
async fn a_service_that_misbehaves_is_a_logged_503_that_no_hook_changes() {
    let (mock, service) = Mock::start();
    let lenient = |service| {
        builder(service)
            .after(|_: &User, _: &str, _: &Option<Decision>| true)
            .build()
            .unwrap()
    };
    let (guards, impatient) = (
        lenient(service.clone()),
        lenient(service.timeout(Duration::from_millis(200))),
    );
    let yes = r#"{"decision": true}"#;
    for (status, text, cause) in [
        (0, String::new(), "timed out"),
        (403, yes.to_owned(), "403"),
        (201, yes.to_owned(), "201"),
        (307, yes.to_owned(), "307"),
        (200, format!("{yes}{}", " ".repeat(2 << 20)), "over 1 MiB"),
        (200, "<html>".to_owned(), "not JSON"),
        (
            200,
            r#"{"decision": false, "decision": true}"#.to_owned(),
            "repeats a key",
        ),
        (200, "[true]".to_owned(), "of true or false"),
        (
            200,
            r#"{"decision": "true"}"#.to_owned(),
            "of true or false",
        ),
        (
            200,
            json!({"decision": false, "context": {"error": {"message": TOKEN}}}).to_string(),
            "could not decide",
        ),
        (
            200,
            json!({"decision": true, "context": {"error": "odd"}}).to_string(),
            "could not decide",
        ),
    ] {
        *mock.answer.lock().unwrap() = Some((status, text));
        let reply = ask(
            if status == 0 { &impatient } else { &guards },
            "1",
            "/edit/1",
        )
        .await;
        assert_eq!(reply.status, 503, "{cause}");
        assert!(
            reply.log.contains("ERROR") && reply.log.contains(cause) && !reply.log.contains(TOKEN),
            "{}",
            reply.log
        );
        assert!(
            !reply.body.contains(cause) && !reply.body.contains("127.0.0.1"),
            "{}",
            reply.body
        );
        *mock.answer.lock().unwrap() = None;
        assert_eq!(ask(&guards, "1", "/edit/1").await.status, 200);
    }

    let (yes, failed) = (
        json!({"decision": true}),
        json!({"decision": false, "context": {"error": {"status": 404}}}),
    );
    for answer in [
        yes.clone(),
        json!({"evaluations": [yes]}),
        json!({"evaluations": [yes, yes, yes]}),
        json!({"evaluations": [yes, failed]}),
    ] {
        *mock.answer.lock().unwrap() = Some((200, answer.to_string()));
        let listed = guards
            .gate()
            .for_user(User(1))
            .filter("edit", [document(1, 1), document(2, 1)])
            .await;
        assert!(listed.unwrap_err().is_failure(), "{answer}");
    }

    // It is bound, so that nobody else has the port, but does not listen.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let closed = AuthZen::new(format!("http://{}", socket.local_addr().unwrap())).unwrap();
    assert_eq!(ask(&lenient(closed), "1", "/edit/1").await.status, 503);
}

#[actix_web::test]
async fn what_a_service_would_misread_is_not_sent() {
    let (mock, service) = Mock::start();
    let gate = builder(service)
        .abilities(|_: &User| Ability::default())
        .build_gate()
        .unwrap()
        .for_user(User(1));
    for (refusal, cause) in [
        (
            gate.allows("edit", &document(1, (1 << 53) + 1))
                .await
                .unwrap_err(),
            "past 2^53",
        ),
        (
            gate.for_user(User(u64::MAX))
                .allows("edit", &document(1, 1))
                .await
                .unwrap_err(),
            "past 2^53",
        ),
        (
            gate.allows("edit", &document("", 1)).await.unwrap_err(),
            "no single one",
        ),
        (
            gate.allows("edit", &document("*", 1)).await.unwrap_err(),
            "no single one",
        ),
        (
            gate.allows("edit", (&document(1, 1), "draft"))
                .await
                .unwrap_err(),
            "no argument after the first",
        ),
        (
            gate.accessible_by("edit", Document::TYPE)
                .await
                .unwrap_err(),
            "a service answers it",
        ),
    ] {
        assert!(
            refusal.cause().unwrap().to_string().contains(cause),
            "{refusal:?}"
        );
    }
    assert_eq!(mock.take(), []);
}

#[actix_web::test]
async fn a_template_uses_answers_that_were_fetched_beforehand() {
    let (mock, service) = Mock::start();
    let gate = builder(service).build_gate().unwrap().for_user(User(1));
    let mut environment = minijinja::Environment::new();
    templates::add_to(&mut environment);
    let records = [document(1, 1), document(2, 2)].map(Record::new);
    let render = |gate: Checks| {
        let list: minijinja::Value = records.iter().cloned().collect();
        let page = r#"{{ can("create", "Document") }}{% for it in list %} {{ can("edit", it) }}{% endfor %}"#;
        environment.render_str(page, minijinja::context! { gate, list })
    };
    assert!(render(Checks::new(gate.clone())).is_err());
    assert_eq!(mock.take(), []);

    let mut checks = Checks::new(gate);
    checks.resolve(["create"], Document::TYPE).await.unwrap();
    checks.resolve_for_each(["edit"], &records).await.unwrap();
    assert_eq!(render(checks).unwrap().to_lowercase(), "true true false");
    assert_eq!(mock.take().len(), 2);
}

#[derive(Default)]
struct DocumentPolicy;

#[policy(Document)]
impl DocumentPolicy {
    fn edit(&self, _: &User, _: &Document) -> bool {
        true
    }
}

#[test]
fn a_mistake_in_the_set_up_is_found_before_any_request() {
    for url in [
        "http://pdp.example.com",
        "https://a:b@pdp.example.com",
        "https://pdp.example.com?key=1",
        "pdp",
    ] {
        assert!(AuthZen::new(url).is_err(), "{url}");
    }
    assert!(
        AuthZen::insecure("http://pdp.example.com").is_ok()
            && AuthZen::insecure("ftp://pdp.example.com").is_err()
    );

    let service = || AuthZen::new("http://127.0.0.1:1").unwrap();
    for (builder, words) in [
        (
            builder(service()).policy(DocumentPolicy),
            "the policy `DocumentPolicy`",
        ),
        (
            builder(service()).define("pin", |_: &User, _: &Document| true),
            "the gate `pin`",
        ),
        (
            builder(service()).delegate::<User, Document>(service()),
            "twice",
        ),
    ] {
        assert!(builder.build().unwrap_err().to_string().contains(words));
    }
}
