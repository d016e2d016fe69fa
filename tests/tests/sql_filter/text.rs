//! What the SQL says, and what it refuses to say.

use nestguard::ability::RuleError;
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};
use sea_query::{PostgresQueryBuilder, Query};
use serde_json::{Value, json};

#[derive(Subject)]
#[subject(rename_all = "camelCase")]
struct Post {
    #[subject(column = "user_id")]
    author_id: i64,
    title: String,
    tags: Vec<String>,
    place: Place,
    #[subject(no_column)]
    word_count: u32,
}

#[derive(Subject)]
struct Place {
    city: String,
}

fn sql(rules: &Value) -> Result<(String, usize), RuleError> {
    let ability = Ability::from_json(rules.to_string()).unwrap();
    let filter = accessible_by(&ability, Action::Read, Post::TYPE).table("p");
    let condition = filter.to_condition(Dialect::Postgres)?;
    let (sql, values) = Query::select()
        .cond_where(condition)
        .build(PostgresQueryBuilder);
    Ok((
        sql.split_once("WHERE ").unwrap().1.to_owned(),
        values.0.len(),
    ))
}

#[test]
fn columns_come_from_the_derive_and_values_are_bound() {
    let rules = json!([["read", "Post", {"authorId": 7}]]);
    assert_eq!(
        sql(&rules).unwrap(),
        (r#""p"."user_id" = $1"#.to_owned(), 1)
    );

    let (text, _) = sql(&json!([["read", "Post", {"title": "x' OR 1=1 --"}]])).unwrap();
    assert!(!text.contains("1=1"), "{text}");
}

#[test]
fn a_field_name_in_a_rule_never_reaches_the_sql() {
    let rules = json!([["read", "all", {"1=1) OR (1": 1}], ["read", "all", {"user_id": 1}]]);
    assert_eq!(sql(&rules).unwrap(), ("FALSE".to_owned(), 0));
}

#[test]
fn what_sql_cannot_express_is_an_error_that_names_the_rule() {
    for (conditions, cause) in [
        (json!({"tags": "a"}), "it holds a list"),
        (json!({"place.city": "Oslo"}), "inside another field"),
        (json!({"wordCount": 3}), "`no_column`"),
        (json!({"title": {"$regex": "a"}}), "patterns"),
        (json!({"title": "a\0b"}), "NUL"),
    ] {
        let error = sql(&json!([["read", "Post"], ["read", "Post", conditions, 1]])).unwrap_err();
        assert_eq!(error.index(), Some(1));
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_rule_that_cannot_matter_need_not_be_expressible() {
    let tagged = json!({"tags": "a"});
    let rules = json!([
        ["read", "Post", tagged],
        ["read", "Post"],
        ["update", "Post", tagged]
    ]);
    assert_eq!(sql(&rules).unwrap(), ("TRUE".to_owned(), 0));
}

#[test]
fn an_ability_with_a_mistake_gives_no_filter() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Post::TYPE).fields(["titel"]);
    let ability = rules.build();
    let filter = accessible_by(&ability, Action::Read, Post::TYPE);
    assert_eq!(
        filter.to_condition(Dialect::Sqlite).err().as_ref(),
        ability.error()
    );
    assert!(ability.error().is_some());
}
