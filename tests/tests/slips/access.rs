//! Who can reach what.

use actix_web::http::Method;
use actix_web::{FromRequest, web};
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard::testing::{Access, Audit};

use crate::fixtures::{Role::*, *};

#[derive(Default)]
struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn update(&self, user: &User, post: &Post) -> bool {
        user.id == post.author
    }

    fn create(&self, user: &User) -> bool {
        user.is(Editor)
    }
}

struct NotBob;

impl CanActivate for NotBob {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(CurrentUser::<User>::extract(ctx.request()).await?.id != 2)
    }
}

struct SmallId;

impl CanActivate for SmallId {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(ctx.param::<i64>("id")? < 10)
    }
}

#[get("/")]
#[public]
async fn home() -> &'static str {
    handled()
}

#[get("/new")]
#[can(PostPolicy::create)]
async fn new() -> &'static str {
    handled()
}

#[get("/edit/{post}")]
#[can(PostPolicy::update, _post)]
#[use_guards(NotBob)]
async fn edit(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/own/{post}")]
#[any_rule(can(PostPolicy::update, _post), roles(Admin))]
async fn own(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/shop/{store}/{post}")]
#[tenant_roles(Store, "store", TenantRole::Manager)]
async fn shop(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/small/{id}")]
#[use_guards(SmallId)]
#[roles(Admin)]
async fn small() -> &'static str {
    handled()
}

fn routes(config: &mut actix_web::web::ServiceConfig) {
    config.service(home);
    config.service(new);
    config.service(edit);
    config.service(own);
    config.service(shop);
    config.service(small);
    config.route("/plain", web::post().to(async || handled()));
    config.route(
        "/login",
        web::post().to(async |_: web::Json<String>| handled()),
    );
    let staff = web::scope("/staff").wrap(Require::roles([Editor]));
    config.service(staff.route("/flush", web::post().to(async || handled())));
}

const TABLE: &str = "\
METHOD  PATH                  guest    ann                    bob                    admin
GET     /                     allowed  allowed                allowed                allowed
GET     /edit/{post}          401      depends on the record  403                    depends on the record
POST    /login                allowed  allowed                allowed                allowed
GET     /new                  401      403                    403                    allowed
GET     /own/{post}           401      depends on the record  depends on the record  allowed
POST    /plain                401      allowed                allowed                allowed
GET     /shop/{store}/{post}  401      depends on the record  403                    allowed
GET     /small/{id}           401      403                    403                    depends on the record
POST    /staff/flush          401      403                    403                    allowed
";

#[actix_web::test]
async fn the_table_runs_no_handler_and_agrees_with_real_requests() {
    let app = serve(
        guards(module_path!())
            .deny_guests()
            .open(Method::POST, "/login"),
        routes,
    )
    .await;
    let users = ["ann", "bob", "admin"].into_iter();
    let audit = users.fold(Audit::access(&app).guest(), |audit, name| {
        audit.user(name, user(name))
    });
    let table = audit.run().await;
    assert_eq!(nestguard_tests::take_trail(), [""; 0]);
    assert_eq!(table.to_string(), TABLE, "\n{table}");
    assert_eq!(
        serde_json::json!(table)["routes"][3],
        serde_json::json!({
            "method": "GET", "path": "/new", "access": ["401", "403", "403", "allowed"],
        })
    );

    for route in Audit::of(&app)
        .await
        .routes()
        .iter()
        .filter(|it| it.path() != "/login")
    {
        let path = route
            .path()
            .replace("{post}", "12")
            .replace("{store}", "1")
            .replace("{id}", "1");
        for who in ["guest", "ann", "bob", "admin"] {
            let status = match table.get(route.method(), route.path(), who).unwrap() {
                Access::Allowed => 200,
                Access::Refused(status) => status,
                _ => continue,
            };
            app.assert(&[(who, &format!("{} {path}", route.method()), status)])
                .await;
        }
    }
}
