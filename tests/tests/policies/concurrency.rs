//! Waiting policies, and the gate outside a request.

use std::pin::pin;
use std::sync::Arc;

use actix_web::{get, test, web};
use futures_util::FutureExt;
use nestguard::prelude::*;
use tokio::sync::{Barrier, Notify};

use crate::blog::*;
use crate::harness::*;

struct Report;

struct ReportPolicy {
    replied: Arc<Notify>,
}

#[policy(Report)]
impl ReportPolicy {
    async fn export(&self, user: &User) -> bool {
        if user.is("writer") {
            self.replied.notified().await;
        }
        user.is("writer") || user.is("admin")
    }
}

#[get("/export")]
#[can(ReportPolicy::export)]
async fn export(user: CurrentUser<User>) -> String {
    handled(user.id)
}

#[actix_web::test]
async fn other_requests_on_the_worker_finish_while_a_policy_waits() {
    let replied = Arc::new(Notify::new());
    let policy = ReportPolicy {
        replied: Arc::clone(&replied),
    };
    let routes = |config: &mut web::ServiceConfig| {
        config.service(export);
    };
    let app = serve(guards(module_path!()).policy(policy), routes).await;

    let request = request_as("ann", "GET /export").to_request();
    let mut waiting = pin!(test::call_and_read_body(&app, request));
    assert!(waiting.as_mut().now_or_never().is_none());

    assert_eq!(app.ask("admin", "GET /export").await.body, "9");
    app.ask("bob", "GET /export")
        .await
        .assert_refused(nestguard_tests::FORBIDDEN);
    assert!(waiting.as_mut().now_or_never().is_none());

    replied.notify_one();
    assert_eq!(waiting.await, "1");
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn jobs_on_a_multi_threaded_runtime_each_get_their_own_users_answers() {
    const JOBS: usize = 32;
    // No job gets past this gate until all are inside it.
    let barrier = Arc::new(Barrier::new(JOBS));
    let builder = builder()
        .define("pin", async move |user: &User, post: &Post| {
            barrier.wait().await;
            user.id == post.author
        })
        .abilities(async |user: &User| {
            tokio::task::yield_now().await;
            let mut rules = Ability::builder();
            rules
                .can("archive", Post::TYPE)
                .when(|post| post.author.eq(user.id));
            rules.build()
        });
    let gate = builder.build().unwrap().gate();

    let job = |name: &'static str| {
        let gate = gate.for_user(user(name));
        let answers = tokio::spawn(async move {
            let posts = [ANNS];
            Ok::<_, Refusal>([
                gate.allows("pin", &ANNS).await?,
                gate.authorize("update", &ANNS).await.is_ok(),
                gate.check(["update", "archive"], &ANNS).await?,
                gate.any(vec!["archive".to_owned()], &ANNS).await?,
                gate.explain("update", &ANNS).await.is_allowed(),
                gate.answers_for_each(["update"], &posts).await?[0].get("update") == Some(true),
                gate.ability().await?.can("archive", &ANNS),
                user(name).can(&gate, "update", &ANNS).await?,
            ])
        });
        (name, answers)
    };
    let jobs: Vec<_> = ["ann", "bob"]
        .into_iter()
        .cycle()
        .take(JOBS)
        .map(job)
        .collect();
    for (name, answers) in jobs {
        assert_eq!(answers.await.unwrap().unwrap(), [name == "ann"; 8]);
    }
}
