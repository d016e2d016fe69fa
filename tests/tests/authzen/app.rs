use actix_web::{App, HttpRequest, test};
use nestguard::GuardsBuilder;
use nestguard::authzen::{AuthZen, Entity};
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard_tests::{Reply, ran, request, send};
use serde_json::{Value, json};

#[derive(Principal)]
pub struct User(pub u64);

#[derive(Clone, Debug, PartialEq, Subject, serde::Serialize)]
pub struct Document {
    pub id: String,
    pub owner: u64,
}

impl Entity for User {
    const KIND: &'static str = "user";

    fn id(&self) -> String {
        format!("u{}", self.0)
    }

    fn properties(&self) -> Value {
        json!({"number": self.0, "cerbos.roles": [if self.0 == 9 { "admin" } else { "member" }]})
    }
}

impl Entity for Document {
    const KIND: &'static str = "document";

    fn id(&self) -> String {
        self.id.clone()
    }

    fn properties(&self) -> Value {
        json!({"owner": self.owner, "hidden": self.owner == 0})
    }
}

pub fn document(id: impl ToString, owner: u64) -> Document {
    Document {
        id: id.to_string(),
        owner,
    }
}

/// 500, many with the same id and another owner.
pub fn repeated() -> Vec<Document> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..500)
        .map(|_| document(rng.u8(..120), rng.u64(..4)))
        .collect()
}

impl LoadModel for Document {
    type Key = u64;

    async fn load(id: u64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(document(id, id % 10)))
    }
}

#[get("/edit/{document}")]
#[public]
#[can("edit", _document)]
async fn edit(_document: Model<Document>) -> &'static str {
    ran("handler");
    "edited"
}

#[get("/new")]
#[can("create", Document)]
async fn new(gate: Gate) -> Result<&'static str, Refusal> {
    gate.authorize("edit", &document(1, 1)).await?;
    ran("handler");
    Ok("made")
}

pub fn builder(service: AuthZen) -> GuardsBuilder {
    let identify = async |request: &HttpRequest| {
        Ok(request
            .headers()
            .get("x-user")
            .and_then(|it| it.to_str().unwrap().parse().ok())
            .map(User))
    };
    Guards::builder()
        .discover_in(module_path!())
        .authenticate(identify)
        .strict()
        .delegate::<User, Document>(service)
}

pub async fn ask(guards: &Guards, who: &str, path: &str) -> Reply {
    let app = test::init_service(App::new().wrap(guards.clone()).service((edit, new))).await;
    let reply = send(
        &app,
        request(&format!("GET {path}")).insert_header(("x-user", who)),
    )
    .await;
    assert_eq!(reply.handler_ran(), reply.status == 200);
    reply
}
