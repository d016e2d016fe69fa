//! The users, the posts and the policy that most tests share.

use std::io;

use actix_web::HttpRequest;
use nestguard::GuardsBuilder;
use nestguard::prelude::*;
use nestguard_tests::ran;

use crate::harness::caller;

#[derive(Clone, Principal)]
pub struct User {
    #[principal(id)]
    pub id: i64,
    #[principal(roles)]
    pub roles: Vec<&'static str>,
}

pub fn user(name: &str) -> User {
    let (id, roles) = match name {
        "ann" => (1, vec!["writer"]),
        "banned ann" => (1, vec!["writer", "banned"]),
        "bob" => (2, vec![]),
        "admin" => (9, vec!["admin"]),
        _ => panic!("no user {name}"),
    };
    User { id, roles }
}

pub async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    Ok(caller(request).map(user))
}

#[derive(Clone, Subject)]
pub struct Post {
    pub id: i64,
    pub author: i64,
    pub draft: bool,
}

pub const ANNS: Post = Post {
    id: 1,
    author: 1,
    draft: false,
};
pub const BOBS: Post = Post {
    id: 2,
    author: 2,
    draft: false,
};
pub const ANNS_DRAFT: Post = Post {
    id: 3,
    author: 1,
    draft: true,
};

impl LoadModel for Post {
    type Key = i64;

    async fn load(id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        ran(format!("load post {id}"));
        if id == 500 {
            return Err(io::Error::other("the database is down").into());
        }
        Ok([ANNS, BOBS, ANNS_DRAFT].into_iter().find(|it| it.id == id))
    }
}

#[derive(Default)]
pub struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    pub fn before(&self, user: &User, ability: &str) -> Option<Decision> {
        if user.is("banned") {
            return Some(Decision::deny("You are banned."));
        }
        (user.is("admin") && ability != "force_delete").then(Decision::allow)
    }

    pub fn create(&self, user: &User) -> bool {
        user.is("writer")
    }

    pub fn view(&self, user: Option<&User>, post: &Post) -> Decision {
        if post.draft && user.is_none_or(|user| user.id != post.author) {
            return Decision::deny_as_not_found();
        }
        Decision::allow()
    }

    pub async fn update(&self, user: &User, post: &Post) -> Decision {
        tokio::task::yield_now().await;
        if user.id == post.author {
            Decision::allow()
        } else {
            Decision::deny("You do not own this post.")
        }
    }

    pub fn force_delete(&self, user: &User, post: &Post) -> bool {
        user.id == post.author && post.draft
    }

    pub fn publish_in(&self, user: &User, post: &Post, section: &str, slot: &i32) -> bool {
        user.id == post.author && section == "news" && *slot == 2
    }

    pub fn create_in(&self, _: &User, section: &str) -> bool {
        section == "news"
    }
}

/// A set-up with `PostPolicy`, and with the policies and handlers of `module`.
pub fn guards(module: &str) -> GuardsBuilder {
    builder().discover_in(module)
}

/// A set-up with `PostPolicy` alone.
pub fn builder() -> GuardsBuilder {
    let builder = Guards::builder().authenticate(identify);
    builder.discover_in(module_path!())
}

pub fn gate_for(name: &str, builder: GuardsBuilder) -> Gate {
    builder.build_gate().unwrap().for_user(user(name))
}

/// An ability that says yes to whatever reaches it.
pub fn everything(_: &User) -> Ability {
    ran("ability");
    let mut rules = Ability::builder();
    rules.can(Action::Manage, All);
    rules.build()
}
