//! `.public_path(..)`, which exempts plain routes from the global guards.

use crate::fixtures::*;
use crate::plain_routes::{assert_replaced, secret};

#[get("/assets/private")]
#[roles(Role::Admin)]
async fn private() -> &'static str {
    handled()
}

#[get("/assets/guarded")]
#[guarded]
async fn guarded_asset() -> &'static str {
    handled()
}

#[actix_web::test]
async fn a_public_path_exempts_only_plain_routes_by_whole_decoded_segments() {
    let routes = (private, guarded_asset, web::resource("/{all}*").to(secret));
    let guards = signing_in(module_path!()).global(Named("global"));
    let app = serve(guards.global(AuthGuard).public_path("/assets/"), routes).await;
    for path in ["/assets", "/assets/", "/assets/a/b..c", "/%61ssets/a"] {
        for method in ["GET", "POST"] {
            let reply = send(&app, request(&format!("{method} {path}"))).await;
            assert_eq!(reply.trail, ["handler"], "{path}");
            assert_eq!(reply.status, 200, "{path}");
        }
    }
    for path in [
        "/assetsx",
        "/assets%2Fa",
        "/Assets/a",
        "//assets/a",
        "/x/assets",
        "/x?/assets",
        "/assets/../x",
        "/assets/%2e%2E/x",
        "/assets/..%2Fx",
        "/assets/..%5Cx",
    ] {
        let reply = send(&app, request(&format!("GET {path}"))).await;
        assert_replaced(&reply, UNAUTHORIZED);
    }
    assert_admin_only(&app, "GET /assets/private").await;
    let guest = send(&app, request("GET /assets/guarded")).await;
    guest.assert_refused(UNAUTHORIZED);
}
