//! The gate gives the answers that Laravel gave, after the same calls in the same order.
//!
//! It differs on purpose in two ways. A check of an empty list does not pass. And a name that
//! nothing could answer is a failure, not a denial; so every set-up here has an empty ability,
//! which can be asked anything about a `Document` and never answers.

use std::path::{Path, PathBuf};

use nestguard::prelude::*;
use nestguard::{Granted, GuardsBuilder};
use nestguard_tests::{ran, take_trail};
use serde_json::{Value, json};

#[derive(Principal)]
struct User;

#[derive(Subject)]
pub struct Document {
    id: i64,
}

const DOCUMENT: Document = Document { id: 1 };

/// A recorded callback: it notes that it ran, and returns what it was told to.
#[derive(Clone)]
struct Script {
    name: String,
    guests: bool,
    returns: Option<Decision>,
}

impl Script {
    fn of(name: impl ToString, callback: &Value) -> Option<Self> {
        (!callback.is_null()).then(|| Self {
            name: name.to_string(),
            guests: callback["guest"].as_bool().unwrap(),
            returns: decision(&callback["returns"]),
        })
    }

    fn each(prefix: &str, callbacks: &Value) -> Vec<Self> {
        let numbered = list(callbacks).iter().enumerate();
        numbered
            .map(|(index, callback)| Self::of(format!("{prefix}{index}"), callback).unwrap())
            .collect()
    }

    fn run(&self) -> Option<Decision> {
        ran(&self.name);
        self.returns.clone()
    }

    async fn run_later(&self) -> Option<Decision> {
        tokio::task::yield_now().await;
        self.run()
    }
}

#[derive(Clone, Copy)]
enum Timing {
    Sync,
    Async,
}

/// Whether a callback takes guests and whether it is async are in its type, hence four closures.
macro_rules! add {
    ($builder:ident.$method:ident($($name:expr)?), $script:expr, $timing:expr, $($type:ty),*) => {{
        let it: Script = $script;
        match ($timing, it.guests) {
            (Timing::Sync, false) => $builder.$method($($name,)? move |_: &User, $(_: $type),*| it.run()),
            (Timing::Sync, true) => $builder.$method($($name,)? move |_: Option<&User>, $(_: $type),*| it.run()),
            (Timing::Async, false) => $builder.$method($($name,)? async move |_: &User, $(_: $type),*| it.run_later().await),
            (Timing::Async, true) => $builder.$method($($name,)? async move |_: Option<&User>, $(_: $type),*| it.run_later().await),
        }
    }};
}

/// One policy type, sync and async, for each combination of a filter and a method.
macro_rules! policies {
    ($($name:ident: $shape:pat => [$($before:ty)?] [$($update:ty)?];)*) => {
        $(mod $name {
            use super::*;

            // Which of the two scripts is read depends on the shape.
            #[allow(dead_code)]
            pub struct Now(pub Option<Script>, pub Option<Script>);
            #[allow(dead_code)]
            pub struct Later(pub Option<Script>, pub Option<Script>);

            #[policy(Document)]
            impl Now {
                $(fn before(&self, _: $before, _: &str) -> Option<Decision> {
                    self.0.as_ref().unwrap().run()
                })?
                $(fn update(&self, _: $update, _: &Document) -> Option<Decision> {
                    self.1.as_ref().unwrap().run()
                })?
                fn unrelated(&self, _: Option<&User>, _: &Document) -> bool {
                    unreachable!()
                }
            }

            #[policy(Document)]
            impl Later {
                $(async fn before(&self, _: $before, _: &str) -> Option<Decision> {
                    self.0.as_ref().unwrap().run_later().await
                })?
                $(async fn update(&self, _: $update, _: &Document) -> Option<Decision> {
                    self.1.as_ref().unwrap().run_later().await
                })?
                fn unrelated(&self, _: Option<&User>, _: &Document) -> bool {
                    unreachable!()
                }
            }
        })*

        fn add_policy(builder: GuardsBuilder, policy: &Value, timing: Timing) -> GuardsBuilder {
            let before = Script::of("policy.before", &policy["before"]);
            let method = Script::of("policy.method", &policy["method"]);
            let guests = |script: &Option<Script>| script.as_ref().map(|it| it.guests);
            match ((guests(&before), guests(&method)), timing) {
                $(($shape, Timing::Sync) => builder.policy($name::Now(before, method)),)*
                $(($shape, Timing::Async) => builder.policy($name::Later(before, method)),)*
            }
        }
    };
}

policies! {
    none_none: (None, None) => [] [];
    none_members: (None, Some(false)) => [] [&User];
    none_guests: (None, Some(true)) => [] [Option<&User>];
    members_none: (Some(false), None) => [&User] [];
    members_members: (Some(false), Some(false)) => [&User] [&User];
    members_guests: (Some(false), Some(true)) => [&User] [Option<&User>];
    guests_none: (Some(true), None) => [Option<&User>] [];
    guests_members: (Some(true), Some(false)) => [Option<&User>] [&User];
    guests_guests: (Some(true), Some(true)) => [Option<&User>] [Option<&User>];
}

fn without_policies() -> GuardsBuilder {
    Guards::builder().discover_in("no_such_module")
}

fn builder() -> GuardsBuilder {
    without_policies().abilities(|_: Option<&User>| Ability::builder().build())
}

fn gate_for(builder: GuardsBuilder, signed_in: &Value) -> Gate {
    let gate = builder.build_gate().unwrap();
    if signed_in.as_bool().unwrap() {
        gate.for_user(User)
    } else {
        gate
    }
}

async fn run_scenarios(timing: Timing) {
    for (index, case) in cases().iter().enumerate() {
        let mut builder = builder();
        for script in Script::each("before", &case["before"]) {
            builder = add!(builder.before(), script, timing, &str);
        }
        if let Some(script) = Script::of("gate", &case["gate"]) {
            builder = add!(builder.define("update"), script, timing, &Document);
        }
        if !case["policy"].is_null() {
            builder = add_policy(builder, &case["policy"], timing);
        }
        for script in Script::each("after", &case["after"]) {
            builder = add!(builder.after(), script, timing, &str, &Option<Decision>);
        }
        let gate = gate_for(builder, &case["user"]);
        let found = with_calls(inspected(&gate, "update").await);
        assert_eq!(found, case["expect"], "line {}: {case}", index + 1);
    }
}

#[tokio::test]
async fn every_scenario_agrees_with_sync_callbacks() {
    run_scenarios(Timing::Sync).await;
}

#[tokio::test]
async fn every_scenario_agrees_with_async_callbacks() {
    run_scenarios(Timing::Async).await;
}

fn named_gates() -> GuardsBuilder {
    let mut builder = builder();
    for (name, callback) in extras()["abilities"].as_object().unwrap() {
        let script = Script::of(name, callback).unwrap();
        builder = add!(builder.define(name), script, Timing::Sync, &Document);
    }
    builder
}

#[tokio::test]
async fn lists_agree_except_that_an_empty_check_does_not_pass() {
    let seen = |result: bool| json!({ "result": result, "calls": take_trail() });
    for mut case in section("multi") {
        let gate = gate_for(named_gates(), &case["user"]);
        let names: Vec<String> = serde_json::from_value(case["abilities"].clone()).unwrap();
        if names.is_empty() {
            for method in ["check", "allows", "denies"] {
                case[method]["result"] = (method == "denies").into();
            }
        }
        let check = async || gate.check(&names, &DOCUMENT).await.unwrap();
        assert_eq!(seen(check().await), case["check"], "{case}");
        let any = gate.any(&names, &DOCUMENT).await.unwrap();
        assert_eq!(seen(any), case["any"], "{case}");
        let none = gate.none(&names, &DOCUMENT).await.unwrap();
        assert_eq!(seen(none), case["none"], "{case}");

        // `allows` and `denies` take one name here. For a list, they are `check` and its opposite.
        let (allows, denies) = match names.as_slice() {
            [name] => (
                seen(gate.allows(name, &DOCUMENT).await.unwrap()),
                seen(gate.denies(name, &DOCUMENT).await.unwrap()),
            ),
            _ => (seen(check().await), seen(!check().await)),
        };
        assert_eq!(allows, case["allows"], "{case}");
        assert_eq!(denies, case["denies"], "{case}");
    }
}

#[tokio::test]
async fn authorize_agrees() {
    for case in section("authorize") {
        let gate = gate_for(named_gates(), &case["user"]);
        let result = gate.authorize(case["ability"].as_str().unwrap(), &DOCUMENT);
        assert_eq!(authorized(result.await), case["expect"], "{case}");
    }
}

#[test]
fn inline_checks_agree() {
    for case in section("inline") {
        let mut builder = builder();
        if !case["hooks"].is_null() {
            let hook = json!({ "guest": true, "returns": case["hooks"] });
            let hook = Script::of("hook", &hook).unwrap();
            builder = add!(builder.before(), hook.clone(), Timing::Sync, &str);
            builder = add!(builder.after(), hook, Timing::Sync, &str, &Option<Decision>);
        }
        let gate = gate_for(builder, &case["user"]);
        let callback = Script::of("condition", &case["condition"]["callback"]);
        let value = match callback {
            Some(_) => &case["condition"]["callback"]["returns"],
            None => &case["condition"]["value"],
        };
        // `deny_if` inverts a boolean but not a decision, so the type matters here.
        let result = match value {
            Value::Object(_) => inline(&gate, &case, callback, decision(value)),
            _ => inline(&gate, &case, callback, value.as_bool()),
        };
        assert_eq!(authorized(result), case["expect"], "{case}");
    }
}

fn inline<T: nestguard::Answer>(
    gate: &Gate,
    case: &Value,
    callback: Option<Script>,
    value: T,
) -> Result<Granted, Refusal> {
    macro_rules! ask {
        ($condition:expr) => {
            match case["method"].as_str().unwrap() {
                "allowIf" => gate.allow_if($condition, case["message"].as_str()),
                "denyIf" => gate.deny_if($condition, case["message"].as_str()),
                other => panic!("unknown method {other}"),
            }
        };
    }
    let Some(callback) = callback else {
        return ask!(value);
    };
    let run = || {
        ran(callback.name);
        value
    };
    if callback.guests {
        ask!(|_: Option<&User>| run())
    } else {
        ask!(|_: &User| run())
    }
}

#[tokio::test]
async fn after_hooks_see_the_answer_so_far() {
    for case in section("afterSees") {
        let answer = decision(&case["gateReturns"]);
        let mut builder = builder().define("update", move |_: &User, _: &Document| answer.clone());
        for returns in list(&case["afterReturns"]).iter().map(decision) {
            builder = builder.after(move |_: &User, _: &str, so_far: &Option<Decision>| {
                ran(format!("{so_far:?}"));
                returns.clone()
            });
        }
        let gate = builder.build_gate().unwrap().for_user(User);
        assert_eq!(inspected(&gate, "update").await, case["expect"], "{case}");
        let saw = list(&case["saw"]).iter().map(decision);
        let saw: Vec<_> = saw.map(|so_far| format!("{so_far:?}")).collect();
        assert_eq!(take_trail(), saw, "{case}");
    }
}

#[tokio::test]
async fn a_refusal_returned_as_an_error_denies_and_skips_the_after_hooks() {
    for case in section("throwingGate") {
        let thrown = Rejection::new(status(&case["throws"]).unwrap())
            .with_message(case["throws"]["message"].as_str().unwrap().to_owned());
        let mut builder = builder().define("update", move |_: &User, _: &Document| {
            ran("gate");
            Err::<bool, _>(thrown.clone())
        });
        for returns in list(&case["afterReturns"]) {
            let hook = Script::of("after", &json!({ "guest": true, "returns": returns })).unwrap();
            builder = add!(builder.after(), hook, Timing::Sync, &str, &Option<Decision>);
        }
        let gate = builder.build_gate().unwrap().for_user(User);
        let found = with_calls(inspected(&gate, "update").await);
        assert_eq!(found, case["expect"], "{case}");
    }
}

#[tokio::test]
async fn a_name_that_nothing_could_answer_fails_where_laravel_denies() {
    let gate = without_policies().build_gate().unwrap().for_user(User);
    let refusal = gate.inspect("undefined", &DOCUMENT).await.unwrap_err();
    assert!(refusal.is_failure(), "{refusal}");
}

#[test]
fn every_section_of_the_extras_has_a_test() {
    let mut sections: Vec<_> = extras().as_object().unwrap().keys().cloned().collect();
    sections.sort();
    let tested = "abilities afterSees authorize inline multi throwingGate";
    assert_eq!(sections.join(" "), tested);
}

fn decision(recorded: &Value) -> Option<Decision> {
    if !recorded.is_object() {
        return recorded.as_bool().map(Decision::from);
    }
    let mut decision = Decision::from(recorded["allow"].as_bool().unwrap());
    if let Some(message) = recorded["message"].as_str() {
        decision = decision.with_message(message.to_owned());
    }
    if let Some(status) = status(recorded) {
        decision = decision.with_status(status);
    }
    Some(decision)
}

fn status(recorded: &Value) -> Option<u16> {
    serde_json::from_value(recorded["status"].clone()).unwrap()
}

async fn inspected(gate: &Gate, ability: &str) -> Value {
    let it = gate.inspect(ability, &DOCUMENT).await.unwrap();
    json!({ "allowed": it.is_allowed(), "message": it.message(), "status": it.status() })
}

fn authorized(result: Result<Granted, Refusal>) -> Value {
    let (message, status) = match &result {
        Ok(granted) => (granted.message(), None),
        Err(refusal) if refusal.is_failure() => panic!("{refusal}"),
        Err(refusal) => (refusal.message(), refusal.status()),
    };
    let (allowed, threw) = (result.is_ok(), result.is_err());
    with_calls(json!({ "threw": threw, "allowed": allowed, "message": message, "status": status }))
}

fn with_calls(mut outcome: Value) -> Value {
    outcome["calls"] = take_trail().into();
    outcome
}

fn bundled() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("vectors")
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn cases() -> Vec<Value> {
    let root = std::env::var_os("NESTGUARD_VECTORS").map_or_else(bundled, PathBuf::from);
    let text = read(&root.join("laravel/cases.jsonl"));
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let cases: Vec<Value> = lines.map(|line| line.parse().unwrap()).collect();
    assert!(!cases.is_empty(), "no cases");
    cases
}

fn extras() -> Value {
    let text = read(&bundled().join("laravel/extras.json"));
    text.parse().unwrap()
}

fn section(name: &str) -> Vec<Value> {
    let cases = list(&extras()[name]).to_vec();
    assert!(!cases.is_empty(), "no cases in `{name}`");
    cases
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}
