//! Mixed requests from many users against a real multi-worker server on the loopback interface, with
//! every answer checked. `NESTGUARD_LOAD=1000000` raises their number.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use actix_web::{App, HttpRequest, HttpServer, get, post, put, web};
use fastrand::Rng;
use nestguard::prelude::*;
use nestguard::{CurrentTenant, GuardsBuilder, Scopes, Within};
use nestguard_tests::{FAILED, FORBIDDEN, NOT_FOUND, UNAUTHORIZED};

const WORKERS: usize = 4;
const CONNECTIONS: u64 = 32;
/// Requests that a connection sends before it reads their answers.
const BATCH: u64 = 8;
const USERS: u64 = 10_000;

#[derive(Principal)]
struct User {
    id: u64,
    #[principal(roles)]
    role: &'static str,
    #[principal(permissions)]
    permission: Option<&'static str>,
    #[principal(scopes)]
    scopes: Scopes,
    #[principal(memberships)]
    memberships: Memberships,
}

/// Each user owns the store with their own id, and it has the post with that id.
#[derive(Tenant)]
struct Store {
    id: u64,
}

/// Each step yields, so that a worker's requests interleave and would show a mix-up.
async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    tokio::task::yield_now().await;
    let Some(header) = request.headers().get("x-user") else {
        return Ok(None);
    };
    let id: u64 = match header.to_str()? {
        "expired" => return Err(Rejection::unauthorized()),
        id => id.parse()?,
    };
    Ok(Some(User {
        id,
        role: if id.is_multiple_of(3) {
            "admin"
        } else {
            "member"
        },
        permission: id.is_multiple_of(2).then_some("posts.*"),
        scopes: id.is_multiple_of(7).then_some("read").into_iter().collect(),
        memberships: Memberships::new().with::<Store>(id, TenantRole::Owner),
    }))
}

struct NotBanned;

impl CanActivate for NotBanned {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        tokio::task::yield_now().await;
        Ok(ctx.user::<User>().is_none_or(|user| user.id % 17 != 0))
    }
}

#[derive(Within)]
struct Post {
    #[within(Store)]
    author: u64,
}

impl LoadModel for Post {
    type Key = u64;

    async fn load(author: u64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        tokio::task::yield_now().await;
        Ok((author < USERS).then_some(Self { author }))
    }
}

/// How often a handler ran that must only run when it is allowed to.
static RUNS: AtomicU64 = AtomicU64::new(0);

fn echo(route: &str, user: Option<&User>, number: u64) -> String {
    RUNS.fetch_add(1, Relaxed);
    format!("{route} {:?} {number}", user.map(|user| user.id))
}

type Number = web::Path<u64>;

#[public]
#[get("/public/{n}")]
async fn open(user: Option<CurrentUser<User>>, n: Number) -> String {
    echo("public", user.as_deref(), *n)
}

#[post("/admin/{n}")]
#[roles("admin")]
async fn admin(user: CurrentUser<User>, body: web::Json<u64>) -> String {
    echo("admin", Some(&user), *body)
}

#[get("/edit/{n}")]
#[require_permissions("posts.edit")]
async fn edit(user: CurrentUser<User>, n: Number) -> String {
    echo("edit", Some(&user), *n)
}

#[get("/ability/{n}")]
#[check_policies(|ability| ability.can(Action::Read, All))]
async fn able(user: CurrentUser<User>, n: Number) -> String {
    echo("ability", Some(&user), *n)
}

#[put("/posts/{post}")]
#[can("update", post)]
async fn update(user: CurrentUser<User>, post: Model<Post>) -> String {
    echo("posts", Some(&user), post.author)
}

#[get("/scoped/{n}")]
#[require_scopes("read")]
async fn scoped(user: CurrentUser<User>, n: Number) -> String {
    echo("scoped", Some(&user), *n)
}

#[nestguard::routes::put("/either/{post}")]
#[any_rule(roles("admin"), can("update", post))]
async fn either(user: CurrentUser<User>, post: Model<Post>) -> String {
    echo("either", Some(&user), post.author)
}

#[nestguard::routes::get("/store/{post}")]
#[tenant_roles(Store, current, TenantRole::Owner)]
async fn in_store(
    user: CurrentUser<User>,
    store: CurrentTenant<Store>,
    _post: Model<Post>,
) -> String {
    echo("store", Some(&user), store.into_inner())
}

#[post("/plain-write/{n}")]
async fn plain_write(user: CurrentUser<User>, n: Number) -> String {
    echo("plain-write", Some(&user), *n)
}

/// It runs before its checks, so it is not counted.
#[get("/plain-read/{n}")]
async fn plain_read(user: Option<CurrentUser<User>>, n: Number) -> String {
    format!("plain-read {:?} {n}", user.map(|user| user.id))
}

async fn required(user: CurrentUser<User>, n: Number) -> String {
    echo("required", Some(&user), *n)
}

fn guards() -> GuardsBuilder {
    let abilities = |user: &User| {
        let mut rules = Ability::builder();
        if !user.id.is_multiple_of(5) {
            rules.can(Action::Read, All);
        }
        rules.build()
    };
    Guards::builder()
        .authenticate(identify)
        .abilities(abilities)
        .current_tenant::<Store>(async |ctx| {
            tokio::task::yield_now().await;
            Ok(ctx.user::<User>().map(|user| user.id))
        })
        .define("update", |user: &User, post: &Post| user.id == post.author)
}

const ROUTES: [(&str, &str); 11] = [
    ("GET", "public"),
    ("POST", "admin"),
    ("GET", "edit"),
    ("GET", "ability"),
    ("PUT", "posts"),
    ("GET", "scoped"),
    ("PUT", "either"),
    ("GET", "store"),
    ("POST", "plain-write"),
    ("GET", "plain-read"),
    ("DELETE", "required"),
];

struct Exchange {
    request: String,
    status: u16,
    body: String,
    counted: bool,
}

fn generate(rng: &mut Rng) -> Exchange {
    let (method, route) = rng.choice(ROUTES).unwrap();
    let id = rng.u64(..USERS);
    let number = if rng.bool() { id } else { rng.u64(..2 * USERS) };
    let (header, user) = match rng.u8(..20) {
        0 | 1 => (String::new(), None),
        2 => ("x-user: expired\r\n".to_owned(), None),
        3 => ("x-user: garbled\r\n".to_owned(), None),
        _ => (format!("x-user: {id}\r\n"), Some(id)),
    };
    let (status, refusal) = match (route, user) {
        _ if header.contains("garbled") => (500, Some(FAILED)),
        ("public", None) => (200, None),
        (_, None) => (401, Some(UNAUTHORIZED)),
        _ if id.is_multiple_of(17) => (403, Some(FORBIDDEN)),
        ("admin" | "required", _) if !id.is_multiple_of(3) => (403, Some(FORBIDDEN)),
        ("edit", _) if !id.is_multiple_of(2) => (403, Some(FORBIDDEN)),
        ("ability", _) if id.is_multiple_of(5) => (403, Some(FORBIDDEN)),
        ("scoped", _) if !id.is_multiple_of(7) => (403, Some(FORBIDDEN)),
        ("store", _) if number != id => (404, Some(NOT_FOUND)),
        ("posts" | "either", _) if number >= USERS => (404, Some(NOT_FOUND)),
        ("either", _) if number != id && !id.is_multiple_of(3) => (403, Some(FORBIDDEN)),
        ("posts", _) if number != id => (403, Some(FORBIDDEN)),
        _ => (200, None),
    };
    let mut request = format!("{method} /{route}/{number} HTTP/1.1\r\nhost: test\r\n{header}");
    if route == "admin" {
        let length = number.to_string().len();
        request += "content-type: application/json\r\n";
        request += &format!("content-length: {length}\r\n\r\n{number}");
    } else {
        request += "\r\n";
    }
    Exchange {
        request,
        status,
        body: refusal.map_or_else(|| format!("{route} {user:?} {number}"), str::to_owned),
        counted: status == 200 && route != "plain-read",
    }
}

fn read_answer(stream: &mut impl BufRead) -> (u16, String) {
    let mut lines = stream.by_ref().lines().map(Result::unwrap);
    let status = lines.next().expect("the server hung up")[9..12].parse();
    let headers = lines.take_while(|line| !line.is_empty());
    let length = headers.filter_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    let mut body = vec![0; length.last().unwrap()];
    Read::read_exact(stream, &mut body).unwrap();
    (status.unwrap(), String::from_utf8(body).unwrap())
}

/// The status of each answer, and whether its handler is counted.
fn client(address: SocketAddr, seed: u64, batches: u64) -> Vec<(u16, bool)> {
    let mut rng = Rng::with_seed(seed);
    let stream = TcpStream::connect(address).unwrap();
    stream
        .set_read_timeout(Some(Duration::from_secs(60)))
        .unwrap();
    let mut stream = BufReader::new(stream);
    let mut answered = Vec::new();
    for _ in 0..batches {
        let batch: Vec<_> = (0..BATCH).map(|_| generate(&mut rng)).collect();
        let requests: String = batch.iter().map(|it| it.request.as_str()).collect();
        stream.get_mut().write_all(requests.as_bytes()).unwrap();
        for Exchange {
            request,
            status,
            body,
            counted,
        } in batch
        {
            assert_eq!(read_answer(&mut stream), (status, body), "{request}");
            answered.push((status, counted));
        }
    }
    answered
}

#[actix_web::test]
async fn no_answer_is_wrong_under_concurrent_load() {
    check(guards().deny_guests().before_routing(NotBanned)).await;
    check(guards().global(AuthGuard).global(NotBanned)).await;
}

async fn check(guards: GuardsBuilder) {
    let wanted = std::env::var("NESTGUARD_LOAD").map_or(5_000, |it| it.parse::<u64>().unwrap());
    let batches = wanted.div_ceil(CONNECTIONS * BATCH);

    let guards = guards.build().unwrap();
    let app = move || {
        let resource = web::resource("/required/{n}").to(required);
        (App::new().wrap(guards.clone()))
            .service((open, admin, edit, able, update, plain_write, plain_read))
            .service((scoped, either, in_store))
            .service(resource.wrap(Require::roles(["admin"])))
    };
    let server = (HttpServer::new(app).workers(WORKERS).disable_signals())
        // A busy machine may leave a connection idle for longer than the defaults allow.
        .keep_alive(Duration::from_secs(60))
        .client_request_timeout(Duration::from_secs(60))
        .bind(("127.0.0.1", 0))
        .unwrap();
    let address = server.addrs()[0];
    let server = server.run();
    let handle = server.handle();
    actix_web::rt::spawn(server);

    let start = Instant::now();
    let clients = (0..CONNECTIONS).map(|seed| web::block(move || client(address, seed, batches)));
    let results = futures_util::future::join_all(clients).await;
    let elapsed = start.elapsed();
    handle.stop(false).await;

    let (mut statuses, mut allowed) = (BTreeMap::<u16, u64>::new(), 0);
    for (status, counted) in results.into_iter().flat_map(Result::unwrap) {
        *statuses.entry(status).or_default() += 1;
        allowed += u64::from(counted);
    }
    let total: u64 = statuses.values().sum();
    println!("{total} answers in {elapsed:.1?}, none wrong: {statuses:?}");
    assert!(total >= wanted);
    assert!(statuses.keys().eq(&[200, 401, 403, 404, 500]));
    assert_eq!(RUNS.swap(0, Relaxed), allowed, "a refused handler ran");
}
