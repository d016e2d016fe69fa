//! Hooks that take the question.

use std::sync::{Arc, Mutex};

use nestguard::Question;
use nestguard::prelude::*;

use crate::fixtures::*;

struct Invoice {
    locked: bool,
}

#[derive(Default)]
struct InvoicePolicy;

#[policy(Invoice)]
impl InvoicePolicy {
    async fn before(&self, user: &User, question: &Question<'_>) -> Option<bool> {
        let is_open = question.argument::<Invoice>().is_some_and(|it| !it.locked);
        (user.id == 3 && is_open && question.name() == "send_out").then_some(true)
    }

    fn send_out(&self, _: &User, _: &Invoice) -> bool {
        false
    }

    fn create(&self, _: &User) -> bool {
        false
    }
}

const OPEN: Invoice = Invoice { locked: false };
const LOCKED: Invoice = Invoice { locked: true };

#[tokio::test]
async fn the_super_admin_may_do_anything_except_to_a_locked_invoice() -> Result<(), Refusal> {
    let guards = guards(module_path!()).before(|user: &User, question: &Question| {
        let locked = question.argument::<Invoice>().is_some_and(|it| it.locked);
        (user.is(Role::Admin) && !locked).then_some(true)
    });
    let gate = guards.build_gate().unwrap().for_user(user("admin"));
    assert!(gate.allows("send_out", &OPEN).await?);
    assert!(gate.allows("create", type_of::<Invoice>()).await?);
    assert!(gate.denies("send_out", &LOCKED).await?);
    Ok(())
}

#[tokio::test]
async fn a_policys_filter_sees_the_question_under_any_name() -> Result<(), Refusal> {
    let guards = guards(module_path!()).define("mail", InvoicePolicy::send_out);
    let gate = guards.build_gate().unwrap().for_user(user("editor"));
    for name in ["send_out", "sendOut", "mail"] {
        assert!(
            gate.allows(name, &OPEN).await? && gate.denies(name, &LOCKED).await?,
            "{name}"
        );
    }
    Ok(())
}

#[tokio::test]
async fn an_after_hook_sees_every_argument_and_the_answer() -> Result<(), Refusal> {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let notes = Arc::clone(&seen);
    let guards = guards(module_path!())
        .define(
            "file",
            |_: Option<&User>, _: &Invoice, _: &str| None::<bool>,
        )
        .after(
            async move |_: Option<&User>, question: &Question<'_>, so_far: &Option<Decision>| {
                let folder = question.argument::<str>().map(str::to_owned);
                let has_record = question.argument::<Invoice>().is_some();
                notes.lock().unwrap().push((
                    question.is_about::<Invoice>(),
                    has_record,
                    folder,
                    so_far.is_some(),
                ));
                true
            },
        );
    let gate = guards.build_gate().unwrap();
    assert!(gate.allows("file", (&OPEN, "2024")).await?);
    assert!(
        gate.for_user(user("bob"))
            .denies("create", type_of::<Invoice>())
            .await?
    );
    assert_eq!(
        *seen.lock().unwrap(),
        [
            (true, true, Some("2024".to_owned()), false),
            (true, false, None, true)
        ]
    );
    Ok(())
}
