use minijinja::{Environment, Value, context};
use nestguard::prelude::*;
use nestguard::templates::{self, Checks, Record};
use nestguard_tests::{ran, take_log, take_trail};
use serde::Serialize;

#[derive(Principal)]
struct User {
    id: i64,
}

#[derive(Serialize)]
struct Post {
    title: &'static str,
    #[serde(skip)]
    author: i64,
}

#[derive(Serialize, Subject)]
struct Note {
    owner: i64,
}

#[derive(Default)]
struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn create(&self, user: &User) -> bool {
        user.id == 1
    }

    fn update(&self, user: &User, post: &Post) -> bool {
        user.id == post.author
    }

    fn move_to(&self, _: &User, _: &Post, section: &str) -> bool {
        section == "news"
    }

    fn audit(&self, _: &User, _: &Post) -> std::io::Result<bool> {
        Err(std::io::Error::other("the ledger is down"))
    }

    async fn delete(&self, user: &User, post: &Post) -> bool {
        ran("delete");
        tokio::task::yield_now().await;
        user.id == post.author
    }

    async fn import(&self, user: &User) -> bool {
        user.id == 1
    }
}

fn gate(id: i64) -> Gate {
    let abilities = |user: &User| {
        let mut rules = Ability::builder();
        rules
            .can(Action::Read, Note::TYPE)
            .when(|note| note.owner.eq(user.id));
        rules.build()
    };
    let builder = Guards::builder()
        .discover_in(module_path!())
        .abilities(abilities);
    let builder = builder.define("settings", |user: &User| user.id == 1);
    let builder = builder.define("billing", async |user: &User| user.id == 1);
    builder.build_gate().unwrap().for_user(User { id })
}

fn posts() -> Vec<Record<Post>> {
    let post = |title, author| Record::new(Post { title, author });
    vec![post("mine", 1), post("theirs", 2)]
}

fn render_with(source: &str, context: Value) -> Result<String, String> {
    let mut environment = Environment::new();
    templates::add_to(&mut environment);
    let page = environment.render_named_str("page.html", source, context);
    page.map(|page| page.to_lowercase())
        .map_err(|error| error.to_string())
}

fn render(source: &str, checks: Checks, posts: Vec<Record<Post>>) -> Result<String, String> {
    let (post, note) = (posts[0].clone(), Record::new(Note { owner: 1 }));
    render_with(source, context! { gate => checks, post, posts, note })
}

fn answer(call: &str, gate: Gate) -> Result<String, String> {
    render(&format!("{{{{ {call} }}}}"), Checks::new(gate), posts())
}

#[test]
fn templates_get_the_gates_answers() {
    for call in [
        r#"can("settings")"#,
        r#"can("update", post)"#,
        r#"can("create", "Post")"#,
        r#"can("read", note)"#,
        r#"not cannot("update", post)"#,
        r#"canany(["create", "update"], post)"#,
    ] {
        assert_eq!(answer(call, gate(1)).unwrap(), "true", "{call}");
        assert_eq!(answer(call, gate(2)).unwrap(), "false", "{call}");
        assert_eq!(
            answer(call, gate(1).for_guest()).unwrap(),
            "false",
            "{call}"
        );
    }
    for (call, expected) in [
        (r#"can("move_to", post, "news")"#, "true"),
        (r#"can("move_to", post, "sport")"#, "false"),
        (r#"can("read", "Note")"#, "true"),
        (r#"can("read", "all")"#, "false"),
        (r#"canany([], post)"#, "false"),
    ] {
        assert_eq!(answer(call, gate(2)).unwrap(), expected, "{call}");
    }
}

#[test]
fn a_record_shows_its_serialized_fields_only() {
    let source = "{{ post.title }} {{ post.author is undefined }} {{ post | list | safe }}";
    let page = render(source, Checks::new(gate(1)), posts()).unwrap();
    assert_eq!(page.replace('"', "'"), "mine true ['title']");
}

#[test]
fn a_check_that_cannot_be_made_is_an_error_for_can_and_cannot_alike() {
    for (arguments, cause) in [
        (r#""updte", post"#, "nothing can answer"),
        (r#""update", psot"#, "argument 2 is undefined"),
        (r#""settings", none"#, "argument 2 is none"),
        (r#""update", {"author": 1}"#, "pass a `Record`"),
        (r#""update", "Post""#, "takes [Post]"),
        (r#""create", "Psot""#, "is named `Psot`"),
        (r#""audit", post"#, "Internal server error"),
    ] {
        for function in ["can", "cannot"] {
            let error = answer(&format!("{function}({arguments})"), gate(1)).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }
    let error = render_with(r#"{{ cannot("settings") }}"#, context! {}).unwrap_err();
    assert!(error.contains("Checks::new(gate)"), "{error}");
}

#[test]
fn an_async_check_is_an_error_and_is_never_started() {
    let error = answer(r#"can("delete", post)"#, gate(1)).unwrap_err();
    assert!(error.contains("PostPolicy::delete"), "{error}");
    assert!(
        error.contains("resolve the check before rendering"),
        "{error}"
    );
    assert!(take_trail().is_empty());
}

#[actix_web::test]
async fn async_checks_can_be_resolved_before_rendering() {
    let (mut checks, posts) = (Checks::new(gate(1)), posts());
    checks.resolve_for_each(["delete"], &posts).await.unwrap();
    checks.resolve(["import"], type_of::<Post>()).await.unwrap();
    checks.resolve(["billing"], ()).await.unwrap();

    let source = r#"{% for post in posts %}{{ can("delete", post) }} {% endfor -%}
        {{ can("import", "Post") }} {{ can("billing") }}"#;
    assert_eq!(
        render(source, checks, posts).unwrap(),
        "true false true true"
    );
    assert_eq!(take_trail(), ["delete", "delete"]);
}

#[actix_web::test]
async fn an_answer_for_one_record_is_not_lent_to_another() {
    let mut checks = Checks::new(gate(1));
    checks.resolve_for_each(["delete"], &posts()).await.unwrap();
    let error = render(r#"{{ can("delete", post) }}"#, checks, posts()).unwrap_err();
    assert!(
        error.contains("resolve the check before rendering"),
        "{error}"
    );
}

#[actix_web::test]
async fn a_hidden_button_is_not_logged_as_a_refusal() {
    let (gate, note) = (gate(2), Note { owner: 1 });
    let ability = gate.ability().await.unwrap();
    take_log();
    assert_eq!(answer(r#"can("settings")"#, gate.clone()).unwrap(), "false");
    assert!(gate.denies("settings", ()).await.unwrap());
    assert!(ability.cannot(Action::Read, &note));
    assert_eq!(take_log(), "");

    gate.authorize("settings", ()).await.unwrap_err();
    gate.allow_if(false, None).unwrap_err();
    ability.authorize(Action::Read, &note).unwrap_err();
    assert_eq!(take_log().matches("INFO nestguard: refused").count(), 3);
}

#[test]
fn markup_in_a_title_is_escaped() {
    let post = Record::new(Post {
        title: "<script>alert(1)</script>",
        author: 1,
    });
    let page = render("{{ post.title }}", Checks::new(gate(1)), vec![post]).unwrap();
    assert!(page.starts_with("&lt;script&gt;"), "{page}");
}

#[test]
fn a_failing_policys_cause_goes_to_the_log_and_not_into_the_templates_error() {
    take_log();
    let error = answer(r#"can("audit", post)"#, gate(1)).unwrap_err();
    assert!(!error.contains("the ledger is down"), "{error}");
    let log = take_log();
    assert!(
        log.lines()
            .any(|it| it.contains("ERROR") && it.contains("the ledger is down")),
        "{log}"
    );
}
