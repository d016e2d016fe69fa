//! Maps of answers for a front end.

use nestguard::prelude::*;
use serde_json::json;

use crate::blog::*;

#[tokio::test]
async fn answers_nest_and_join_as_json() -> Result<(), Refusal> {
    let gate = gate_for("ann", builder().define("edit-settings", |_: &User| false));
    let of_type = gate.answers(["create"], Post::TYPE).await?;
    let of_record = gate.answers(["view", "force-delete"], &ANNS).await?;
    assert_eq!(
        (of_type.get("create"), of_type.get("view")),
        (Some(true), None)
    );

    let all = of_type.under("post").and(of_record.under("post"));
    let all = all.and(gate.answers(["edit-settings"], ()).await?);
    let post = json!({ "create": true, "view": true, "force-delete": false });
    assert_eq!(json!(all), json!({ "post": post, "edit-settings": false }));
    Ok(())
}

#[tokio::test]
async fn each_record_of_a_list_gets_its_own_answers_and_no_reasons() -> Result<(), Refusal> {
    let gate = gate_for("bob", builder());
    let posts = vec![ANNS, BOBS, ANNS_DRAFT];
    assert_eq!(
        json!(gate.answers_for_each(["view", "update"], &posts).await?),
        json!([
            { "view": true, "update": false },
            { "view": true, "update": true },
            { "view": false, "update": false },
        ])
    );
    Ok(())
}
