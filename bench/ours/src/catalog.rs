//! Roles as data: loading a catalog, asking it, and binding a role's rules.

use std::hint::black_box;

use bench_harness::Repeated;
use bench_harness::articles::{ARTICLES, Asker, USER};
use nestguard::ability::RuleTemplate;
use nestguard::{Ability, Role, RoleCatalog};
use serde_json::{Map, json};

use crate::ability::{Article, action};

/// Chains of 100 roles, each with two permissions.
fn saved(roles: usize) -> String {
    let role = |n: usize| {
        let includes = Vec::from_iter((!n.is_multiple_of(100)).then(|| format!("role{}", n - 1)));
        let permissions = [format!("area{n}.view"), format!("area{n}.edit.*")];
        (
            format!("role{n}"),
            json!({"includes": includes, "permissions": permissions}),
        )
    };
    json!({"version": 1, "roles": Map::from_iter((0..roles).map(role))}).to_string()
}

/// `work` is `load:N` or `grants:N`, for a catalog of N roles.
pub fn run(work: &str) {
    let (what, roles) = work.split_once(':').expect("WORK is like load:100");
    let text = saved(roles.parse().expect("a number of roles"));
    let load = || {
        RoleCatalog::from_json(&text)
            .and_then(|it| it.role("role99"))
            .expect("it loads")
    };
    if what == "load" {
        bench_harness::measure(Repeated(|| load().grants("area0.view")));
    } else {
        let role = load();
        bench_harness::measure(Repeated(|| role.grants(black_box("area0.edit.title"))));
    }
}

/// The four rules, after 16 for other actions. `../casl/bench.mjs` reads the same file.
pub fn bind() {
    let template =
        RuleTemplate::from_json(include_str!("../../casl/template.json")).expect("it loads");
    let articles = ARTICLES.map(Article::from);
    bench_harness::measure(Asker(|verb, at| {
        let values = json!({"user": {"id": black_box(USER)}});
        let mut rules = Ability::builder();
        rules.load(&template.bind(&values).expect("it binds"));
        rules.build().can(action(verb), &articles[at])
    }));
}
