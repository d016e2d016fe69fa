//! Mistakes that `build()` can see. Each handler has a module, and so a set-up, of its own.

use nestguard::prelude::*;

use crate::blog::*;
use crate::harness::assert_problem;

macro_rules! mistaken {
    ($($name:ident: #[$can:meta] ($($argument:tt)*) => $words:expr;)*) => {$(
        mod $name {
            use super::*;

            #[$can]
            #[allow(dead_code, unused_variables)]
            async fn handler($($argument)*) -> &'static str {
                unreachable!()
            }

            #[test]
            fn stops_the_build() {
                let builder = || guards(module_path!()).define("pin", |_: &User, _: &Post| true);
                assert_problem(builder(), &$words);
                assert_problem(builder(), &[concat!(stringify!($name), "::handler"), "setup.rs:"]);
            }
        }
    )*};
}

impl PostPolicy {
    fn helper(&self, _: &User, _: &Post) -> bool {
        true
    }
}

mistaken! {
    a_misspelt_gate: #[can("edit-setings")] () => ["nothing can answer `edit-setings`", "pin"];
    a_misspelt_method: #[can("updtae", post)] (post: Model<Post>) => ["`updtae Post`", "update"];
    a_gate_without_its_argument: #[can("pin")] () => ["the gate `pin` takes [Post]"];
    a_type_in_place_of_a_record: #[can("update", Post)] () => ["takes [Post]", "[type Post]"];
    a_method_without_its_record: #[can(PostPolicy::update)] () => ["`PostPolicy::update` takes [Post]"];
    an_argument_of_another_type: #[can("publish_in", post, 2, "news")] (post: Model<Post>)
        => ["takes [Post, str, i32]", "[Post, i32, str]"];
    an_argument_too_many: #[can("update", post, true)] (post: Model<Post>) => ["[Post, bool]"];
    a_method_outside_the_policy_block: #[can(PostPolicy::helper, post)] (post: Model<Post>)
        => ["`PostPolicy::helper` is not a method of a registered policy"];
    the_filter_as_an_ability: #[can(PostPolicy::before, post)] (post: Model<Post>) => ["`PostPolicy::before`"];
}

mod by_path {
    use super::*;

    #[can(PostPolicy::update, post)]
    #[allow(dead_code)]
    async fn handler(post: Model<Post>) -> String {
        post.id.to_string()
    }

    #[test]
    fn nothing_stands_in_for_a_policy_that_is_named_but_not_registered() {
        let builder = Guards::builder()
            .authenticate(identify)
            .discover_in(module_path!());
        let builder = builder
            .abilities(everything)
            .define("update", |_: &User, _: &Post| true);
        assert_problem(builder, &["not a method of a registered policy"]);
    }

    #[test]
    fn a_rule_with_no_authenticator_stops_the_build() {
        let builder = Guards::builder()
            .discover_in(module_path!())
            .policy(PostPolicy);
        assert_problem(builder, &["`.authenticate(..)`"]);
    }
}

#[derive(Principal)]
struct Robot;

#[test]
fn a_gate_defined_twice_stops_the_build() {
    let builder = builder()
        .define("pin", |_: &User| false)
        .define("pin", |_: &User| true);
    assert_problem(builder, &["the gate `pin` is defined twice"]);
}

#[test]
fn a_callback_for_another_user_type_stops_the_build() {
    for (builder, name) in [
        (builder().define("pin", |_: &Robot| true), "the gate `pin`"),
        (
            builder().before(|_: Option<&Robot>, _: &str| Some(false)),
            "`before` hook",
        ),
        (
            builder().after(|_: &Robot, _: &str, _: &Option<Decision>| ()),
            "`after` hook",
        ),
        (
            builder().abilities(|_: &Robot| Ability::default()),
            "ability factory",
        ),
    ] {
        assert_problem(builder, &[name, "Robot", "blog::User"]);
    }
}

#[test]
fn every_mistake_is_reported_at_once() {
    let builder = guards("policies::setup::a_misspelt_gate")
        .define("pin", |_: &User| true)
        .define("pin", |_: &User| true)
        .define("beep", |_: &Robot| true);
    assert_eq!(builder.build().unwrap_err().problems().len(), 3);
}
