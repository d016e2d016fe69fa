//! Against a real Cerbos. `.ci/cerbos.sh` installs it and runs these.

use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use futures_util::future::{join, join_all};
use nestguard::authzen::AuthZen;
use nestguard::prelude::*;
use tokio::time::sleep;

use crate::app::*;

struct Cerbos(Child);

impl Drop for Cerbos {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

/// Guards for a server that is not started yet, and its two ports.
fn set_up() -> (Guards, [String; 2]) {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let ports = listeners.map(|it| it.local_addr().unwrap().port().to_string());
    let service = AuthZen::new(format!("http://127.0.0.1:{}", ports[0])).unwrap();
    (
        builder(service.timeout(Duration::from_secs(20)))
            .build()
            .unwrap(),
        ports,
    )
}

async fn start(guards: &Guards, ports: &[String; 2]) -> Cerbos {
    let mut command = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/cerbos/start.sh"));
    let cerbos = Cerbos(command.args(ports).stdout(Stdio::null()).spawn().unwrap());
    for _ in 0..600 {
        if ask(guards, "1", "/edit/1").await.status == 200 {
            return cerbos;
        }
        sleep(Duration::from_millis(100)).await;
    }
    panic!("Cerbos did not start");
}

#[actix_web::test]
#[ignore = "needs Cerbos: .ci/cerbos.sh"]
async fn cerbos_decides_for_routes_handlers_and_lists() {
    let (guards, ports) = set_up();
    let _cerbos = start(&guards, &ports).await;
    for (who, path, status) in [
        ("2", "/edit/12", 200),
        ("2", "/edit/11", 403),
        ("9", "/edit/11", 200),
        ("", "/edit/11", 401),
        ("1", "/new", 200),
        ("2", "/new", 403),
    ] {
        assert_eq!(ask(&guards, who, path).await.status, status, "{who} {path}");
    }

    let (gate, all) = (guards.gate().for_user(User(1)), repeated());
    let each = gate.answers_for_each(["view", "edit"], &all).await.unwrap();
    let mut editable = Vec::new();
    for (document, answers) in all.iter().zip(each) {
        let alone = [
            gate.allows("view", document).await.unwrap(),
            gate.allows("edit", document).await.unwrap(),
        ];
        assert_eq!(alone, [document.owner != 0, document.owner == 1]);
        assert_eq!(["view", "edit"].map(|it| answers.get(it).unwrap()), alone);
        assert_eq!(
            gate.answers(["view", "edit"], document).await.unwrap(),
            answers
        );
        editable.extend(alone[1].then(|| document.clone()));
    }
    assert_eq!(gate.filter("edit", all).await.unwrap(), editable);
}

#[actix_web::test]
#[ignore = "needs Cerbos: .ci/cerbos.sh"]
async fn a_restart_under_load_gives_no_wrong_answer() {
    let (guards, ports) = set_up();
    let first = start(&guards, &ports).await;
    let is_over = AtomicBool::new(false);
    let load = (1..9).map(async |number| {
        let (gate, mut failures) = (guards.gate().for_user(User(number)), 0);
        for round in (0..100_000).take_while(|_| !is_over.load(Ordering::SeqCst)) {
            let list = [round % 9, number].map(|owner| document(round % 3 + owner, owner));
            let own = Vec::from_iter(list.iter().filter(|it| it.owner == number).cloned());
            match gate.filter("edit", list).await {
                Ok(kept) => assert_eq!(kept, own),
                Err(refusal) => {
                    assert!(refusal.is_failure());
                    failures += 1;
                    sleep(Duration::from_millis(10)).await;
                }
            }
        }
        failures
    });
    let restart = async {
        sleep(Duration::from_millis(500)).await;
        drop(first);
        assert_eq!(ask(&guards, "1", "/edit/1").await.status, 503);
        sleep(Duration::from_millis(300)).await;
        let second = start(&guards, &ports).await;
        sleep(Duration::from_millis(500)).await;
        is_over.store(true, Ordering::SeqCst);
        second
    };
    let (failures, _second) = join(join_all(load), restart).await;
    assert!(failures.iter().sum::<u32>() > 0);
    assert_eq!(ask(&guards, "2", "/edit/11").await.status, 403);
}
