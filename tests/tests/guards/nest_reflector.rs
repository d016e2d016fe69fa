//! The `Reflector` answers that were recorded from NestJS, read from inside a guard.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use nestguard::{Merge, Target};
use serde::Serialize;
use serde_json::{Value, json};

use crate::fixtures::*;
use crate::nest_http::recorded;

/// In each, one key holds values of two types. Here the type is the key.
const IMPOSSIBLE: [&str; 3] = [
    "null-handler-and-class",
    "mixed/scalar-handler-list-class",
    "mixed/list-handler-scalar-class",
];

type List = Vec<&'static str>;
type Object = BTreeMap<String, Value>;

fn object(value: Value) -> Object {
    serde_json::from_value(value).unwrap()
}

/// Leaves all of the reflector's answers on the trail.
struct Reader<T>(PhantomData<T>);

impl<T: Merge<Merged: Serialize> + Serialize> CanActivate for Reader<T> {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let (reflector, targets) = (ctx.reflector(), [ctx.handler(), ctx.controller()]);
        let shown = |value: Option<&T>| value.map_or(json!({ "$undefined": true }), |it| json!(it));
        ran(json!({
            "getHandler": shown(reflector.get(ctx.handler())),
            "getClass": shown(reflector.get(ctx.controller())),
            "getAll": reflector.get_all(targets).into_iter().map(shown).collect::<Value>(),
            "getAllAndOverride": shown(reflector.get_all_and_override(targets)),
            "getAllAndMerge": reflector.get_all_and_merge::<T>(targets),
        }));
        Ok(true)
    }
}

/// A controller with the class's values, and in it a handler for each list of the handler's.
macro_rules! class {
    ($name:ident: $ty:ty = [$($class:expr),*] { $($handler:ident $path:literal [$($value:expr),*])* }) => {
        #[controller]
        #[use_guards(Reader::<$ty>(PhantomData))]
        $(#[metadata($class)])*
        pub mod $name {
            use super::*;
            $(
                #[get($path)]
                $(#[metadata($value)])*
                async fn $handler() -> &'static str { handled() }
            )*
        }
    };
}

macro_rules! kinds {
    ($($kind:ident: $ty:ty = $handler:expr, $class:expr, $empty:expr;)*) => {
        $(mod $kind {
            use super::*;
            class!(none: $ty = [] {
                full "/handler-only" [$handler]
                empty "/empty-handler-only" [$empty]
            });
            class!(full: $ty = [$class] {
                none "/class-only" []
                full "/both" [$handler]
                empty "/empty-handler-and-class" [$empty]
            });
            class!(empty: $ty = [$empty] {
                full "/handler-and-empty-class" [$handler]
                empty "/both-empty" [$empty]
            });
        })*

        fn kinds() -> Vec<actix_web::Scope> {
            vec![$(web::scope(concat!("/", stringify!($kind))).service(
                ($kind::none::Controller, $kind::full::Controller, $kind::empty::Controller)
            )),*]
        }
    };
}

kinds! {
    list: List = vec!["a", "b"], vec!["b", "c"], List::new();
    string: &'static str = "h", "c", "";
    number: i32 = 1, 2, 0;
    boolean: bool = true, true, false;
    object: Object =
        object(json!({ "h": 1, "shared": "h", "deep": { "h": 1 } })),
        object(json!({ "c": 2, "shared": "c", "deep": { "c": 2 } })),
        Object::new();
}

class!(bare: List = [] {
    neither "/neither" []
    twice "/same-key/twice-on-handler" [vec!["top"], vec!["bottom"]]
});
class!(twice: List = [vec!["top"], vec!["bottom"]] { none "/same-key/twice-on-class" [] });

#[actix_web::test]
async fn the_reflector_answers_as_that_of_nestjs() {
    let routes = (kinds(), bare::Controller, twice::Controller);
    let app = serve(signing_in(module_path!()), routes).await;
    let mut cases: Vec<Object> = serde_json::from_value(recorded("reflector")).unwrap();
    assert_eq!(cases.len(), 41);
    cases.retain(|case| IMPOSSIBLE.iter().all(|id| case["id"] != *id));
    assert_eq!(cases.len(), 38);

    for mut case in cases {
        let line = format!("GET /{}", case["id"].as_str().unwrap());
        let reply = send(&app, request(&line)).await;
        reply.assert_allowed();
        case.retain(|key, _| key.starts_with("get"));
        let answers: Object = serde_json::from_str(&reply.trail[0]).unwrap();
        assert_eq!(answers, case, "{line}");
    }
}

mod listed {
    use crate::fixtures::*;

    pub struct RateLimit(pub u32);

    pub const LINE: u32 = line!() + 3;
    #[get("/never-mounted")]
    #[metadata(RateLimit(10))]
    pub async fn search() -> &'static str {
        handled()
    }
}

#[test]
fn the_registry_lists_a_handler_with_its_place_and_metadata() {
    let _never_mounted = listed::search;
    let reflector = Reflector::new();
    let module = concat!(module_path!(), "::listed");
    let found = reflector.handlers().filter(|it| it.module() == module);
    let [handler] = found.collect::<Vec<Target>>()[..] else {
        panic!("expected one handler");
    };
    let place = (handler.name(), handler.file(), handler.line());
    assert_eq!(place, ("search", file!(), listed::LINE));
    assert!(handler.controller().is_empty());
    assert_eq!(reflector.get::<listed::RateLimit>(handler).unwrap().0, 10);
    let types: Vec<_> = handler.metadata_types().collect();
    assert_eq!(types, [std::any::type_name::<listed::RateLimit>()]);
}
