//! The whole pipeline against a naive model, on generated guards, metadata, users and faults.

mod naive;
mod routes;

use std::collections::BTreeMap;

use fastrand::Rng;
use nestguard::{GuardsBuilder, PermissionsGuard, PoliciesGuard, RolesGuard, Target};

use crate::fixtures::*;
use crate::script::{Act, Step, play, scripted};
use naive::{Case, Check, Door, predict};

const SEED: u64 = 0x6e65_7374;
const SET_UPS: usize = 40;
const REQUESTS: usize = 300;

const GLOBALS: [Check; 6] = [
    Check::Auth,
    Check::Guard("global 1"),
    Check::Guard("global 2"),
    Check::Roles,
    Check::Permissions,
    Check::Policies,
];
const STEPS: [&str; 11] = [
    "authenticate",
    "door guard",
    "global 1",
    "global 2",
    "controller guard",
    "handler guard",
    "abilities",
    "controller policy",
    "handler policy",
    "loader",
    "policy",
];

fn register(guards: GuardsBuilder, check: &Check) -> GuardsBuilder {
    match check {
        Check::Auth => guards.global(AuthGuard),
        Check::Guard(name) => guards.global(Step(name)),
        Check::Roles => guards.global(RolesGuard),
        Check::Permissions => guards.global(PermissionsGuard),
        Check::Policies => guards.global(PoliciesGuard),
        _ => unreachable!("{check:?} has no guard"),
    }
}

fn generate<'a>(rng: &mut Rng, globals: &'a [Check], door: Door, handlers: &[Target]) -> Case<'a> {
    let handler = rng.choice(handlers).unwrap();
    let held = routes::WORDS.into_iter().filter(|_| rng.u8(..3) > 0);
    let user = Some(held.collect()).filter(|_| rng.u8(..5) > 0);
    let acts = [
        Act::No,
        Act::No,
        Act::Teapot,
        Act::Fail,
        Act::Panic,
        Act::Hang,
    ];
    let faults = (0..rng.u8(..4)).map(|_| (rng.choice(STEPS).unwrap(), rng.choice(acts).unwrap()));
    Case {
        globals,
        door,
        controller: handler.controller().name(),
        handler: handler.name(),
        user,
        script: faults.collect(),
    }
}

#[actix_web::test]
async fn the_handler_runs_exactly_when_the_model_allows_it() {
    let mut rng = Rng::with_seed(SEED);
    let ours = |handler: &Target| handler.module().starts_with(module_path!());
    let handlers: Vec<_> = Reflector::new().handlers().filter(ours).collect();
    assert_eq!(handlers.len(), 6 * 11);

    let mut endings = BTreeMap::<String, usize>::new();
    for _ in 0..SET_UPS {
        let globals = (0..rng.u8(..5)).map(|_| rng.choice(GLOBALS).unwrap());
        let globals: Vec<_> = globals.collect();
        let mut guards = globals.iter().fold(scripted(module_path!()), register);
        let door = Door {
            denies_guests: rng.bool(),
            has_guard: rng.bool(),
        };
        if door.denies_guests {
            guards = guards.deny_guests();
        }
        if door.has_guard {
            guards = guards.before_routing(Step("door guard"));
        }
        let app = serve(guards, routes::all()).await;

        // One app serves them all, so anything that a request leaves behind shows in a later one.
        for _ in 0..REQUESTS {
            let case = generate(&mut rng, &globals, door, &handlers);
            let line = format!("POST /{}/{}/1", case.controller, case.handler);
            let request = match &case.user {
                Some(held) => by(&held.join(","), &line),
                None => request(&line),
            };
            let outcome = play(&app, request, &case.script);
            assert_eq!(outcome, predict(&case), "{case:#?}");
            *endings.entry(format!("{:?}", outcome.0)).or_default() += 1;
        }
    }
    // 200, 401, 403, 404, 418, 500, a panic and a cancellation.
    assert_eq!(endings.len(), 8, "{endings:?}");
    assert!(endings.values().all(|count| *count >= 20), "{endings:?}");
}
