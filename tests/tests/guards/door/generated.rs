//! Generated apps. For a guest, a handler runs only if it is open.

use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::middleware::{Condition, Next, NormalizePath, TrailingSlash, from_fn};
use actix_web::test::init_service;
use actix_web::{Route, guard};
use fastrand::Rng;
use nestguard::routes;

use super::denying_guests;
use crate::fixtures::*;

const SECRET: &str = "secret";
const METHODS: [&str; 2] = ["GET", "POST"];
/// By depth, since actix's introspection wants a path's parameters to differ in name.
const PREFIXES: [[&str; 5]; 2] = [
    ["/a", "/s", "/{org}", "/s/{n:\\d+}", ""],
    ["/a", "/s", "/{team}", "/{m:\\d+}", ""],
];
const SEGMENTS: [&str; 10] = [
    "a", "%61", "s", "7", "7.csv", "new", "%6eew", "a%2Fb", "", "x",
];
const PATTERNS: [&str; 8] = [
    "/a",
    "/a/",
    "/{id}",
    "/{id:\\d+}",
    "/{id}.csv",
    "/a/{tail}*",
    "/a/new",
    "/a/{id}",
];

type Mount = fn(&mut web::ServiceConfig);

fn open() -> &'static str {
    ran("open");
    "open"
}

/// Whether it is open depends on the set-up, so it tells where it is.
async fn plain(request: HttpRequest) -> &'static str {
    ran(request.match_pattern().unwrap());
    SECRET
}

async fn fallback() -> &'static str {
    ran("default");
    SECRET
}

/// For each pattern and method: public under either macro, enrolled, and plain under actix's.
macro_rules! handlers {
    ([$($pattern:tt)*]) => {
        [$([handlers!(@ get $pattern), handlers!(@ post $pattern)]),*]
    };
    (@ $method:ident $pattern:tt) => {{
        #[routes::$method($pattern)] #[public] async fn ours() -> &'static str { open() }
        #[public] #[actix_web::$method($pattern)] async fn theirs() -> &'static str { open() }
        #[routes::$method($pattern)] async fn enrolled() -> &'static str { ran("enrolled"); SECRET }
        #[actix_web::$method($pattern)] async fn named(request: HttpRequest) -> &'static str { plain(request).await }
        [
            |config| _ = config.service(ours),
            |config| _ = config.service(theirs),
            |config| _ = config.service(enrolled),
            |config| _ = config.service(named),
        ]
    }};
}

fn handlers() -> [[[Mount; 4]; 2]; 8] {
    handlers!(["/a" "/a/" "/{id}" "/{id:\\d+}" "/{id}.csv" "/a/{tail}*" "/a/new" "/a/{id}"])
}

#[derive(Clone, Debug)]
enum Node {
    /// `kind` picks one of the four macro handlers, or `.to`, or `.to` with `.open`.
    Route {
        pattern: usize,
        method: usize,
        kind: usize,
    },
    Scope {
        prefix: &'static str,
        host: bool,
        waits: bool,
        default: bool,
        inside: Vec<Node>,
    },
}

#[derive(Debug)]
struct Blueprint {
    nodes: Vec<Node>,
    normalize: TrailingSlash,
    inside: bool,
    outside: bool,
}

/// An app that is not `tricky` has none of what the door cannot see: host guards, a second route
/// with one method and pattern, and paths that are rewritten inside `Guards`.
fn generate(rng: &mut Rng, tricky: bool) -> Blueprint {
    fn nodes(rng: &mut Rng, depth: usize, tricky: bool) -> Vec<Node> {
        let node = |rng: &mut Rng| match rng.u8(..4) {
            0 if depth < 2 => Node::Scope {
                prefix: rng.choice(PREFIXES[depth]).unwrap(),
                host: tricky && rng.u8(..3) == 0,
                waits: rng.bool(),
                default: rng.bool(),
                inside: nodes(rng, depth + 1, tricky),
            },
            _ => Node::Route {
                pattern: rng.usize(..8),
                method: rng.usize(..2),
                kind: rng.usize(..6),
            },
        };
        (0..rng.usize(1..6)).map(|_| node(rng)).collect()
    }
    loop {
        let blueprint = Blueprint {
            nodes: nodes(rng, 0, tricky),
            normalize: rng
                .choice([
                    TrailingSlash::Trim,
                    TrailingSlash::Always,
                    TrailingSlash::MergeOnly,
                ])
                .unwrap(),
            inside: tricky && rng.bool(),
            outside: rng.u8(..4) == 0,
        };
        let all = flatten(&blueprint.nodes, "");
        let is_repeated = |(index, (method, path, _)): (usize, &Flat)| {
            all[..index]
                .iter()
                .any(|it| it.0 == *method && shape(&it.1) == shape(path))
        };
        if tricky || !all.iter().enumerate().any(is_repeated) {
            return blueprint;
        }
    }
}

/// A route's method, its full pattern, and whether `.open` names it.
type Flat = (&'static str, String, bool);

fn flatten(nodes: &[Node], above: &str) -> Vec<Flat> {
    let each = nodes.iter().flat_map(|node| match node {
        Node::Route {
            pattern,
            method,
            kind,
        } => vec![(
            METHODS[*method],
            format!("{above}{}", PATTERNS[*pattern]),
            *kind == 5,
        )],
        Node::Scope { prefix, inside, .. } => flatten(inside, &format!("{above}{prefix}")),
    });
    each.collect()
}

fn shape(pattern: &str) -> String {
    let names = ["{org", "{team", "{n", "{m"];
    names
        .iter()
        .fold(pattern.to_owned(), |it, name| it.replace(name, "{id"))
}

async fn wait(request: ServiceRequest, next: Next<BoxBody>) -> actix_web::Result<ServiceResponse> {
    tokio::task::yield_now().await;
    next.call(request).await
}

fn mount(nodes: &[Node], config: &mut web::ServiceConfig) {
    for node in nodes {
        match node {
            Node::Route {
                pattern,
                method,
                kind: 4..,
            } => {
                let route = Route::new().method(METHODS[*method].parse().unwrap());
                config.route(PATTERNS[*pattern], route.to(plain));
            }
            Node::Route {
                pattern,
                method,
                kind,
            } => handlers()[*pattern][*method][*kind](config),
            Node::Scope {
                prefix,
                host,
                waits,
                default,
                inside,
            } => {
                let mut scope = web::scope(prefix).configure(|config| mount(inside, config));
                if *host {
                    scope = scope.guard(guard::Host("www"));
                }
                if *default {
                    scope = scope.default_service(web::to(fallback));
                }
                config.service(scope.wrap(Condition::new(*waits, from_fn(wait))));
            }
        }
    }
}

#[derive(Default, Debug)]
struct Tally {
    opened: usize,
    refused: usize,
    withheld: usize,
}

async fn try_app(seed: u64, tally: &mut Tally) {
    let (mut rng, tricky) = (Rng::with_seed(seed), seed % 2 == 1);
    let blueprint = generate(&mut rng, tricky);
    let mut declared = flatten(&blueprint.nodes, "");
    declared.retain(|(.., open)| *open);
    let guards = declared
        .iter()
        .fold(denying_guests(), |guards, (method, path, _)| {
            guards.open(method.parse().unwrap(), path)
        });
    let normalize = |on| Condition::new(on, NormalizePath::new(blueprint.normalize));
    let app = (App::new().wrap(normalize(blueprint.inside)))
        .wrap(guards.build().unwrap())
        .wrap(normalize(blueprint.outside))
        .configure(|config| mount(&blueprint.nodes, config))
        .default_service(web::to(fallback));
    let app = init_service(app).await;

    let mut strayed = false;
    for _ in 0..120 {
        let method = rng.choice(METHODS).unwrap();
        let path: String = (0..rng.usize(1..5))
            .flat_map(|_| ["/", rng.choice(SEGMENTS).unwrap()])
            .collect();
        let (line, host) = (
            format!("{method} {path}"),
            rng.choice(["www", "other"]).unwrap(),
        );
        let reply = send(&app, request(&line).insert_header(("host", host))).await;
        let context = || format!("seed {seed}, {line} on {host}: {reply:#?}\n{blueprint:#?}");
        let is_declared = |ran: &str| {
            declared
                .iter()
                .any(|it| it.0 == method && shape(&it.1) == shape(ran))
        };
        match reply.trail.as_slice() {
            [] => {
                assert_eq!(reply.status, 401, "{}", context());
                tally.refused += 1;
            }
            [ran] if ran == "open" || is_declared(ran) => {
                assert_eq!(reply.status, 200, "{}", context());
                tally.opened += 1;
            }
            [ran] => {
                assert!(
                    tricky && ran != "enrolled" && reply.body == FAILED,
                    "{}",
                    context()
                );
                tally.withheld += 1;
                strayed = true;
            }
            _ => panic!("{}", context()),
        }
        let member = send(&app, by("member", &line).insert_header(("host", host))).await;
        assert_eq!(
            (member.status, member.trail.len()),
            (200, 1),
            "{}",
            context()
        );
    }
    assert!(
        !strayed || audit_fails(&app).await,
        "seed {seed}: {blueprint:#?}"
    );
}

#[cfg(feature = "testing")]
async fn audit_fails<S, B>(app: &S) -> bool
where
    S: actix_web::dev::Service<
            actix_http::Request,
            Response = ServiceResponse<B>,
            Error = actix_web::Error,
        >,
{
    let audit = nestguard::testing::Audit::of(app).await;
    let mut routes = audit.routes().iter();
    routes.any(|route| route.coverage() == nestguard::testing::Coverage::Misrouted)
}

/// There is no audit without that feature.
#[cfg(not(feature = "testing"))]
async fn audit_fails<S>(_: &S) -> bool {
    true
}

#[actix_web::test]
async fn for_a_guest_a_handler_runs_only_if_it_is_open() {
    let apps = std::env::var("NESTGUARD_APPS").map_or(160, |it| it.parse().unwrap());
    let mut tally = Tally::default();
    for seed in 0..apps {
        try_app(seed, &mut tally).await;
    }
    println!("{tally:?}");
    assert!(
        tally.opened > 300 && tally.refused > 300 && tally.withheld > 0,
        "{tally:?}"
    );
}
