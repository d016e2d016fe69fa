//! What the server enforces behind the pages. `browser/` clicks through them.

use actix_web::test::TestRequest;

use crate::client::{Reply, Site};

const HOST: (&str, &str) = ("host", "demo.test");
const OURS: (&str, &str) = ("origin", "http://demo.test");

fn login(username: &str, password: &str) -> TestRequest {
    let form = [("username", username), ("password", password)];
    TestRequest::post().uri("/login").set_form(form)
}

struct Browser<'a> {
    site: &'a Site,
    cookie: String,
}

impl<'a> Browser<'a> {
    async fn signed_in(site: &'a Site, username: &str) -> Self {
        let reply = site.send(login(username, "demo-password")).await;
        let (cookie, _) = reply.header("set-cookie").split_once(';').unwrap();
        Self {
            site,
            cookie: cookie.to_owned(),
        }
    }

    async fn send(&self, request: TestRequest) -> Reply {
        let request = request
            .insert_header(HOST)
            .insert_header(("accept", "text/html"));
        self.site
            .send(request.insert_header(("cookie", &*self.cookie)))
            .await
    }

    async fn open(&self, path: &str) -> Reply {
        self.send(TestRequest::get().uri(path)).await
    }

    async fn submit(&self, path: &str, form: &[(&str, &str)]) -> Reply {
        self.send(
            TestRequest::post()
                .uri(path)
                .insert_header(OURS)
                .set_form(form),
        )
        .await
    }
}

#[actix_web::test]
async fn a_guest_is_sent_to_sign_in() {
    let site = Site::new().await;
    let stale = Browser {
        site: &site,
        cookie: "demo_session=stale".into(),
    };
    for path in [
        "/",
        "/articles/1",
        "/articles/9/edit",
        "/tenants",
        "/system/routes",
    ] {
        for reply in [site.guest().get(path).await, stale.open(path).await] {
            assert_eq!(
                (reply.status, reply.header("location")),
                (303, "/login"),
                "{path}"
            );
        }
    }
    assert_eq!(stale.open("/login").await.status, 200);
    assert_eq!(site.guest().get("/assets/style.css").await.status, 200);
}

#[actix_web::test]
async fn the_cookie_is_locked_down_and_needs_the_password() {
    let site = Site::new().await;
    let wrong = site.send(login("admin", "wrong")).await;
    assert_eq!((wrong.status, wrong.header("set-cookie")), (401, ""));

    let over_https = login("admin", "demo-password").insert_header(("x-forwarded-proto", "https"));
    let reply = site.send(over_https).await;
    for attribute in ["; HttpOnly", "; SameSite=Lax", "; Secure"] {
        assert!(reply.header("set-cookie").contains(attribute), "{reply:?}");
    }
}

#[actix_web::test]
async fn a_post_from_another_origin_is_refused() {
    let site = Site::new().await;
    let admin = Browser::signed_in(&site, "admin").await;
    let before = site.contents().await;
    let delete = || TestRequest::post().uri("/articles/2/delete");
    for header in [
        ("origin", "http://other.test"),
        ("origin", "http://demo.test:81"),
        ("origin", "null"),
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
    ] {
        assert_eq!(
            admin.send(delete().insert_header(header)).await.status,
            403,
            "{header:?}"
        );
        let forced = login("admin", "demo-password")
            .insert_header(HOST)
            .insert_header(header);
        assert_eq!(site.send(forced).await.status, 403, "{header:?}");
    }
    assert_eq!(admin.send(delete()).await.status, 403);
    let to_the_api = TestRequest::delete().uri("/api/articles/2");
    assert_eq!(admin.send(to_the_api).await.status, 403);
    assert_eq!(site.contents().await, before);

    assert_eq!(admin.send(delete().insert_header(OURS)).await.status, 303);
    assert_ne!(site.contents().await, before);
}

#[actix_web::test]
async fn a_form_that_was_not_offered_is_refused() {
    let site = Site::new().await;
    let before = site.contents().await;
    let cases: [(_, _, &[_]); 10] = [
        ("reader", "/articles", &[("title", "T"), ("body", "B")]),
        ("reader", "/articles/1", &[("title", "T")]),
        ("reader", "/articles/3", &[("isPublished", "true")]),
        ("reader", "/articles/3/delete", &[]),
        ("admin", "/articles/1/delete", &[]),
        ("admin", "/articles/1/comments/1", &[("body", "B")]),
        ("customer", "/articles/1/comments", &[("body", "B")]),
        ("admin", "/tenants/store/1", &[("name", "N")]),
        ("viewer", "/tenants/organization/1", &[("name", "N")]),
        ("manager", "/tenants/store/2/delete", &[]),
    ];
    for (username, path, form) in cases {
        let reply = Browser::signed_in(&site, username)
            .await
            .submit(path, form)
            .await;
        assert_eq!(reply.status, 403, "{username}, {path}");
        assert!(reply.body.contains("<h1>403 Forbidden</h1>") && !reply.body.contains("origin"));
    }
    assert_eq!(site.contents().await, before);
}

#[actix_web::test]
async fn each_user_may_comment_ten_times_a_minute() {
    let site = Site::new().await;
    let (path, form) = ("/articles/2/comments", [("body", "Again")]);
    let reader = Browser::signed_in(&site, "reader").await;
    for _ in 0..10 {
        assert_eq!(reader.submit(path, &form).await.status, 303);
    }
    assert_eq!(reader.submit(path, &form).await.status, 429);
    assert_eq!(
        reader
            .open("/articles/2")
            .await
            .body
            .matches("Again")
            .count(),
        10
    );

    let editor = Browser::signed_in(&site, "editor").await;
    assert_eq!(editor.submit(path, &form).await.status, 303);
}
