//! casbin. The request holds plain values and a rule names its condition, which spares it
//! serializing a struct and calling `eval`.

use bench_harness::articles::{ARTICLES, Asker, USER, other_types};
use casbin::{CoreApi, DefaultModel, Enforcer, MemoryAdapter, MgmtApi};

const MODEL: &str = r#"
[request_definition]
r = user, act, kind, author, archived

[policy_definition]
p = act, kind, cond, eft

[policy_effect]
e = priority(p.eft) || deny

[matchers]
m = r.act == p.act && (p.kind == r.kind || p.kind == "all") && (p.cond == "own" && r.author == r.user || p.cond == "archived" && r.archived || p.cond == "any")
"#;

async fn enforcer(work: &str) -> casbin::Result<Enforcer> {
    let rule = |parts: [&str; 4]| parts.map(str::to_owned).to_vec();
    // The first match decides, so the rule that is timed goes first.
    let mut rules = vec![
        rule(["update", "Article", "own", "allow"]),
        rule(["read", "Article", "archived", "deny"]),
        rule(["create", "Article", "any", "allow"]),
        rule(["read", "all", "any", "allow"]),
    ];
    rules.extend(other_types(work).map(|kind| rule(["update", &kind, "own", "allow"])));
    let model = DefaultModel::from_str(MODEL).await?;
    let mut enforcer = Enforcer::new(model, MemoryAdapter::default()).await?;
    enforcer.add_policies(rules).await?;
    Ok(enforcer)
}

pub fn run(work: &str) {
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    let enforcer = runtime.expect("a runtime").block_on(enforcer(work));
    let enforcer = enforcer.expect("the model loads");
    bench_harness::measure(Asker(|verb, article| {
        let article = ARTICLES[article];
        let (author, archived) = (article.author_id, article.is_archived);
        let answer = enforcer.enforce((USER, verb.name(), "Article", author, archived));
        answer.expect("the matcher runs")
    }));
}
