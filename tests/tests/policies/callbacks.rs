//! Every shape of function that the gate can call.

use std::io;
use std::sync::Arc;

use nestguard::prelude::*;

use crate::blog::*;

/// Gates and policy methods, sync and async, for members and for guests, with these parameters.
/// Each passes only if it got Ann, or a guest, and the arguments in their places.
macro_rules! shapes {
    ($($name:ident($($value:ident: $type:ty),*) $right:expr, $good:expr, $bad:expr;)*) => {$(
        mod $name {
            use super::*;

            struct Page;

            #[derive(Default)]
            struct PagePolicy;

            fn is_ann(user: Option<&User>) -> bool {
                user.is_none_or(|user| user.id == 1)
            }

            #[policy(Page)]
            impl PagePolicy {
                fn members(&self, user: &User, $($value: $type),*) -> bool {
                    user.id == 1 && $right
                }
                async fn members_later(&self, user: &User, $($value: $type),*) -> bool {
                    user.id == 1 && $right
                }
                fn guests(&self, user: Option<&User>, $($value: $type),*) -> bool {
                    is_ann(user) && $right
                }
                async fn guests_later(&self, user: Option<&User>, $($value: $type),*) -> bool {
                    is_ann(user) && $right
                }
            }

            #[tokio::test]
            async fn each_shape_gets_its_user_and_its_arguments() -> Result<(), Refusal> {
                let closures = guards(module_path!())
                    .define("members", |user: &User, $($value: $type),*| user.id == 1 && $right)
                    .define("members_later", async |user: &User, $($value: $type),*| user.id == 1 && $right)
                    .define("guests", |user: Option<&User>, $($value: $type),*| is_ann(user) && $right)
                    .define("guests_later", async |user: Option<&User>, $($value: $type),*| is_ann(user) && $right);
                let methods = guards(module_path!())
                    .define("members", PagePolicy::members)
                    .define("members_later", PagePolicy::members_later)
                    .define("guests", PagePolicy::guests)
                    .define("guests_later", PagePolicy::guests_later);

                for gate in [closures, methods].map(|builder| gate_for("ann", builder)) {
                    for name in ["members", "members_later", "guests", "guests_later"] {
                        assert!(gate.allows(name, $good).await?, "{name}");
                        assert!(user("bob").cannot(&gate, name, $good).await?, "{name}");
                        let guest = gate.for_guest().allows(name, $good).await?;
                        assert_eq!(guest, name.starts_with("guests"), "{name}");
                        if let Some(bad) = $bad {
                            assert!(gate.denies(name, bad).await?, "{name}");
                        }
                    }
                }
                Ok(())
            }
        }
    )*};
}

shapes! {
    no_argument() true, (), None::<()>;
    one_argument(a: &i32) *a == 1, &1, Some(&2);
    two_arguments(a: &i32, b: &str) (*a, b) == (1, "b"), (&1, "b"), Some((&1, "x"));
    three_arguments(a: &i32, b: &str, c: &i32) (*a, b, *c) == (1, "b", 3), (&1, "b", &3), Some((&3, "b", &1));
}

#[tokio::test]
async fn functions_and_closures_with_state_are_gates() -> Result<(), Refusal> {
    fn owns(user: &User, post: &Post) -> bool {
        user.id == post.author
    }
    async fn owns_later(user: &User, post: &Post) -> bool {
        tokio::task::yield_now().await;
        owns(user, post)
    }
    let pinned = Arc::new(tokio::sync::Mutex::new(vec![ANNS.id]));
    let builder = builder()
        .define("fn", owns)
        .define("async fn", owns_later)
        .define("closure", async move |_: &User, post: &Post| {
            pinned.lock().await.contains(&post.id)
        });
    let gate = gate_for("ann", builder);
    assert!(gate.check(["fn", "async fn", "closure"], &ANNS).await?);
    assert!(gate.none(["fn", "async fn", "closure"], &BOBS).await?);
    Ok(())
}

#[tokio::test]
async fn a_string_is_lent_to_a_str_parameter() -> Result<(), Refusal> {
    let gate = gate_for(
        "ann",
        builder().define("tag", |_: &User, tag: &str| tag == "rust"),
    );
    assert!(gate.allows("tag", &"rust".to_owned()).await?);
    assert!(gate.denies("tag", &"php".to_owned()).await?);
    Ok(())
}

#[tokio::test]
async fn nothing_else_is_lent_even_for_a_superuser() {
    let builder = builder()
        .before(|_: &User, _: &str| Some(true))
        .define("tag", |_: &User, _: &str| false)
        .define("count", |_: &User, _: &i32| false);
    let gate = gate_for("ann", builder);
    assert!(gate.allows("tag", &1).await.unwrap_err().is_failure());
    let text = "1".to_owned();
    assert!(gate.allows("count", &text).await.unwrap_err().is_failure());
}

/// What the gate makes of a returned value, when an `after` hook marks an abstention.
async fn outcome(value: impl nestguard::Answer + Clone + Send + Sync) -> Decision {
    let builder = builder()
        .define("it", move |_: &User| value.clone())
        .after(|_: &User, _: &str, _: &Option<Decision>| Decision::deny("abstained"));
    gate_for("ann", builder).inspect("it", ()).await.unwrap()
}

#[tokio::test]
async fn a_callback_returns_a_bool_or_a_decision_in_an_option_or_a_result() {
    fn ok<T>(value: T) -> Result<T, Arc<io::Error>> {
        Ok(value)
    }
    for yes in [true, false] {
        let expected = Decision::from(yes);
        assert_eq!(outcome(yes).await, expected);
        assert_eq!(outcome(Some(yes)).await, expected);
        assert_eq!(outcome(ok(yes)).await, expected);
        assert_eq!(outcome(ok(Some(yes))).await, expected);

        let it = expected.with_message("because");
        assert_eq!(outcome(it.clone()).await, it);
        assert_eq!(outcome(Some(it.clone())).await, it);
        assert_eq!(outcome(ok(it.clone())).await, it);
        assert_eq!(outcome(ok(Some(it.clone()))).await, it);
    }
    let abstained = Decision::deny("abstained");
    assert_eq!(outcome(None::<bool>).await, abstained);
    assert_eq!(outcome(None::<Decision>).await, abstained);
    assert_eq!(outcome(ok(None::<bool>)).await, abstained);
    assert_eq!(outcome(ok(None::<Decision>)).await, abstained);
}

#[tokio::test]
async fn an_after_hook_may_just_watch() -> Result<(), Refusal> {
    let watch = |_: &User, ability: &str, so_far: &Option<Decision>| {
        nestguard_tests::ran(format!(
            "{ability} {:?}",
            so_far.as_ref().map(Decision::is_allowed)
        ));
    };
    let builder = builder()
        .define("unsure", |_: &User| None::<bool>)
        .after(watch);
    let gate = gate_for("ann", builder);
    assert!(gate.allows("update", &ANNS).await?);
    assert!(gate.denies("unsure", ()).await?);
    assert_eq!(
        nestguard_tests::take_trail(),
        ["update Some(true)", "unsure None"]
    );
    Ok(())
}
