//! A handler that other code calls, and arguments that it passes on.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::fixtures::*;

#[derive(Clone, Subject)]
struct Note {
    id: u32,
}

impl LoadModel for Note {
    type Key = u32;

    async fn load(id: u32, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(Self { id }))
    }
}

#[derive(Default)]
struct NotePolicy;

#[policy(Note)]
impl NotePolicy {
    fn share(&self, _: &User, note: &Note, with: &User) -> bool {
        note.id == 1 && with.is(Role::Member)
    }
}

#[nestguard::routes::post("/ours/{note}")]
#[roles(Role::Admin)]
#[unguarded_as(count_unguarded)]
async fn count(_: Model<Note>, (mut text,): (String,)) -> String {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    text += &CALLS.fetch_add(1, Relaxed).to_string();
    format!("{} {text}", handled())
}

#[unguarded_as(theirs_unguarded)]
#[post("/theirs")]
#[roles(Role::Admin)]
async fn theirs() -> &'static str {
    handled()
}

#[roles(Role::Admin)]
#[unguarded_as(by_hand_unguarded)]
async fn by_hand<const N: usize>(_user: CurrentUser<User>) -> String {
    format!("{} {N}", handled())
}

#[post("/caller/{note}")]
#[roles(Role::Member)]
async fn caller(note: Model<Note>, user: CurrentUser<User>) -> String {
    let counted = count_unguarded(note, ("call ".to_owned(),)).await;
    format!(
        "{counted}, {}, {}",
        theirs_unguarded().await,
        by_hand_unguarded::<2>(user).await
    )
}

#[actix_web::test]
async fn the_second_name_makes_no_check_and_the_handler_keeps_its_own() {
    let routes = (
        count,
        theirs,
        caller,
        web::resource("/by-hand").to(by_hand::<1>),
    );
    let app = serve(signing_in(module_path!()), routes).await;
    for line in ["POST /ours/1", "POST /theirs", "POST /by-hand"] {
        assert_admin_only(&app, line).await;
    }
    let reply = send(&app, by("member", "POST /caller/1")).await;
    assert_eq!(reply.body, "handled call 1, handled, handled 2");
}

#[get("/ask/{note}")]
#[guarded]
async fn ask(note: Model<Note>, user: CurrentUser<User>, gate: Gate) -> Result<String, Rejection> {
    let answers = [
        gate.allows("share", (&note, &user)).await?,
        gate.allows(Action::Read, &note).await?,
        gate.allows("takes-the-record", &note).await?,
        gate.allows("takes-the-model", &note).await?,
    ];
    let (note, user): (Note, User) = (note.into_inner(), user.into_inner());
    Ok(format!("{answers:?} {} {}", note.id, user.name))
}

#[actix_web::test]
async fn the_gate_sees_through_a_model_and_the_current_user() {
    let guards = signing_in(module_path!())
        .define("takes-the-record", |_: &User, note: &Note| note.id == 1)
        .define("takes-the-model", |_: &User, note: &Model<Note>| {
            note.id == 1
        });
    let app = serve(guards, ask).await;
    assert_eq!(
        send(&app, by("member", "GET /ask/1")).await.body,
        "[true, true, true, true] 1 member"
    );
    assert_eq!(
        send(&app, by("other", "GET /ask/2")).await.body,
        "[false, false, false, false] 2 other"
    );
}
