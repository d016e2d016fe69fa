//! `#[derive(Within)]`.

use actix_web::web;
use nestguard::Within;
use nestguard::prelude::*;
use nestguard::routes::get;

use crate::fixtures::{Role::*, *};

/// Comment `n` is on post `n / 10`. An odd one is in thread `a`, and comment 110 is on no post.
#[derive(Within)]
pub struct Comment {
    #[within(Post)]
    post_id: Option<i64>,
    #[within(Thread, key = slug)]
    thread: String,
}

struct Thread {
    slug: String,
}

/// Folder `n` is in folder `n / 10`.
#[derive(Tenant, Within)]
struct Folder {
    id: i64,
    #[within(Folder)]
    parent: i64,
}

macro_rules! loaders {
    ($($type:ty: |$key:ident: $of:ty| $record:expr;)*) => {$(
        impl LoadModel for $type {
            type Key = $of;

            async fn load($key: $of, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
                Ok(Some($record))
            }
        }
    )*};
}

loaders! {
    Comment: |id: i64| Self { post_id: (id != 110).then_some(id / 10), thread: if id % 2 == 1 { "a" } else { "b" }.into() };
    Thread: |slug: String| Self { slug };
    Folder: |id: i64| Self { id, parent: id / 10 };
}

struct ReadsComment;

impl CanActivate for ReadsComment {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ctx.model::<Comment>("comment").await?;
        nestguard_tests::ran("saw the comment");
        Ok(true)
    }
}

#[get("/rule/{shop}/{post}")]
#[tenant_roles(Store, "shop", TenantRole::Viewer)]
async fn by_rule(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/branch/{store}/{post}")]
#[any_rule(roles(Editor), tenant_roles(Store, "store", TenantRole::Viewer))]
async fn by_branch(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/model/{store}/{post}")]
async fn by_model(_post: Model<Post>, _store: Model<Store>) -> &'static str {
    handled()
}

#[get("/nothing/{store}/{post}")]
async fn by_nothing(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/move/{from}/{post}/{to}")]
#[tenant_roles(Store, "from", TenantRole::Viewer)]
async fn rule_first(_post: Model<Post>, _to: Model<Store>) -> &'static str {
    handled()
}

#[get("/two/{post}/{thread}/{comment}")]
async fn two_parents(
    _post: Model<Post>,
    _thread: Model<Thread>,
    _comment: Model<Comment>,
) -> &'static str {
    handled()
}

#[get("/guard/{store}/{post}/{comment}")]
#[use_guards(ReadsComment)]
#[tenant_roles(Store, "store", TenantRole::Viewer)]
async fn in_a_guard(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/tree/{top}/{middle}/{leaf}")]
async fn tree(_leaf: Model<Folder>, _top: Model<Folder>, _middle: Model<Folder>) -> &'static str {
    handled()
}

struct ReadsLeaf;

impl CanActivate for ReadsLeaf {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        ctx.model::<Folder>("leaf").await?;
        nestguard_tests::ran("saw the leaf");
        Ok(true)
    }
}

#[get("/checked-tree/{top}/{middle}/{leaf}")]
#[use_guards(ReadsLeaf)]
#[tenant_roles(Folder, "middle", TenantRole::Viewer)]
async fn checked_tree(_top: Model<Folder>, _middle: Model<Folder>) -> &'static str {
    handled()
}

/// The macros cannot see that this is a `Model`.
type Shop = Model<Store>;

#[get("/aliased/{store}/{post}")]
async fn aliased(_post: Model<Post>, _store: Shop) -> &'static str {
    handled()
}

#[controller("/stores/{store}")]
#[tenant_roles(Store, "store", TenantRole::Viewer)]
mod stores {
    use super::*;

    #[get("/{post}")]
    async fn optional(post: Option<Model<Post>>) -> String {
        format!("{:?}", post.map(|it| it.id))
    }

    #[get("/{post}/public")]
    #[public]
    async fn open(_store: Model<Store>, _post: Model<Post>) -> &'static str {
        handled()
    }
}

/// Takes a record of its own before the handler's are loaded.
struct ExtractsPost;

impl CanActivate for ExtractsPost {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        <Model<Post> as actix_web::FromRequest>::extract(ctx.request()).await?;
        Ok(true)
    }
}

#[get("/extracted/{post}/{other}")]
#[use_guards(ExtractsPost)]
async fn extracted(other: Model<Post>) -> String {
    other.id.to_string()
}

fn routes(config: &mut actix_web::web::ServiceConfig) {
    config.service(by_rule);
    config.service(by_branch);
    config.service(by_model);
    config.service(by_nothing);
    config.service(rule_first);
    config.service(two_parents);
    config.service(in_a_guard);
    config.service(tree);
    config.service(checked_tree);
    config.service(aliased);
    config.service(extracted);
    config.service(stores::Controller);
    config.route(
        "/plain/{store}/{post}",
        web::get().to(async |_: Model<Store>, _: Model<Post>| handled()),
    );
    config.route(
        "/turned/{store}/{post}",
        web::get().to(async |_: Model<Post>, _: Model<Store>| handled()),
    );
}

async fn app() -> impl Client {
    serve(guards(module_path!()), routes).await
}

#[actix_web::test]
async fn another_tenants_record_gets_the_404_of_a_missing_one() {
    let app = app().await;
    for (who, route) in [
        ("ann", "rule/1"),
        ("admin", "rule/01"),
        ("ann", "branch/1"),
        ("editor", "branch/1"),
        ("bob", "model/s1"),
        ("bob", "plain/s1"),
        ("bob", "turned/s1"),
        ("bob", "aliased/s1"),
    ] {
        app.assert(&[
            (who, &format!("GET /{route}/12"), 200),
            (who, &format!("GET /{route}/22"), 404),
        ])
        .await;
        let foreign = app.ask(who, &format!("GET /{route}/22")).await;
        let missing = app.ask(who, &format!("GET /{route}/99")).await;
        assert_eq!(
            (foreign.body, foreign.headers.len()),
            (missing.body, missing.headers.len())
        );
    }
    assert_eq!(app.ask("ann", "GET /stores/1/12").await.body, "Some(12)");
    assert_eq!(app.ask("ann", "GET /stores/1/22").await.body, "None");
}

#[actix_web::test]
async fn only_what_the_route_establishes_holds_a_record() {
    app()
        .await
        .assert(&[
            ("bob", "GET /nothing/1/22", 200),
            ("guest", "GET /stores/s1/12/public", 200),
            ("guest", "GET /stores/s1/22/public", 404),
            ("editor", "GET /branch/none/12", 404),
            ("ann", "GET /move/1/12/s2", 200),
            ("ann", "GET /move/1/22/s2", 404),
        ])
        .await;
}

#[actix_web::test]
async fn a_record_is_held_to_each_parent_and_none_is_within_nothing() {
    app()
        .await
        .assert(&[
            ("bob", "GET /two/11/a/111", 200),
            ("bob", "GET /two/12/a/111", 404),
            ("bob", "GET /two/11/b/111", 404),
            ("bob", "GET /two/11/b/110", 404),
            ("bob", "GET /tree/1/12/123", 200),
            ("bob", "GET /tree/2/12/123", 404),
            ("bob", "GET /tree/1/13/123", 404),
        ])
        .await;
}

#[actix_web::test]
async fn a_guard_does_not_see_a_record_whose_parent_is_foreign() {
    let app = app().await;
    assert_eq!(
        app.ask("ann", "GET /guard/1/11/111").await.trail,
        ["load post", "saw the comment", "handler"]
    );
    for line in ["GET /guard/1/11/121", "GET /guard/1/21/211"] {
        let reply = app.ask("ann", line).await;
        assert_eq!(
            (reply.status, reply.trail),
            (404, vec!["load post".to_owned()])
        );
    }
    let own = app.ask("admin", "GET /checked-tree/1/12/123").await;
    assert_eq!(own.trail, ["saw the leaf", "handler"]);
    let foreign = app.ask("admin", "GET /checked-tree/2/12/123").await;
    assert_eq!((foreign.status, foreign.trail.len()), (404, 0));
}

#[actix_web::test]
async fn a_record_that_a_guard_extracts_is_not_taken_for_the_handlers() {
    assert_eq!(
        app().await.ask("ann", "GET /extracted/11/22").await.body,
        "22"
    );
}
