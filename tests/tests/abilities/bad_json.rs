//! A bad rule is refused when it loads, with its index and the cause.

use nestguard::Ability;
use nestguard::ability::StoredRules;
use serde_json::json;

fn error(json: impl AsRef<[u8]>) -> String {
    Ability::from_json(json).unwrap_err().to_string()
}

fn assert_refused(rule: &str, cause: &str) {
    let json = format!(r#"[["read", "all"], {rule}]"#);
    let error = error(&json);
    assert!(
        error.starts_with("rule 1: ") && error.contains(cause),
        "{rule}: {error}"
    );
    let through_serde = serde_json::from_str::<StoredRules>(&json)
        .unwrap_err()
        .to_string();
    assert!(through_serde.starts_with("rule 1: "), "{through_serde}");
}

fn assert_table(table: &str, rule: impl Fn(&str) -> String) {
    for line in table.trim().lines() {
        let (input, cause) = line.split_once("=>").unwrap();
        assert_refused(&rule(input), cause.trim());
    }
}

#[test]
fn a_bad_rule_is_refused() {
    let table = r#"
        {"action": "read", "invertd": true}                      => unknown key "invertd"
        {"action": "read", "inverted": true, "inverted": false}  => "inverted" is given twice
        {"action": "read", "inverted": "true"}                   => true or false
        {"subject": "Note"}                                      => "action" is missing
        {"action": ["read", 1]}                                  => holds strings, not 1
        {"action": "delete "}                                    => has space around it
        {"action": "read", "subject": ""}                        => is empty
        {"action": "read", "subject": null}                      => holds strings, not null
        {"action": "read", "subject": "article"}                 => write "Article"
        {"action": "read", "subject": ["Note", "All"]}           => write "all"
        {"action": "read", "fields": []}                         => the field list is empty
        {"action": "read", "fields": "a..b"}                     => not a field
        {"action": "read", "reason": 1}                          => is a string
        {"action": "read", "conditions": []}                     => a condition is an object
        {"action": "read", "conditions": "{}"}                   => a condition is an object
        {"action": "read",}                                      => trailing comma
        null                                                     => expected an object
        ["read"]                                                 => 2 to 6 slots
        ["read", "Note", 0, 0, 0, 0, 0]                          => 2 to 6 slots
        ["read", 0]                                              => a packed subject is a string
        ["read", null]                                           => a packed subject is a string
        ["read, update", "Note"]                                 => has space around it
        ["read", "Note", 0, 2]                                   => true or false
    "#;
    assert_table(table, str::to_owned);
}

#[test]
fn a_bad_condition_is_refused() {
    let table = r#"
        {"x": {"$neq": 1}}                    => field "x": unknown operator "$neq"
        {"x": {"$mod": [2, 1]}}               => unknown operator "$mod"
        {"$where": "true"}                    => is not a field
        {"x": 1, "x": 2}                      => given twice
        {"x": {"y": 1}}                       => with a path
        {"x": {}}                             => has no operator
        {"x": [1]}                            => whole array or object
        {"x": {"$in": [[1]]}}                 => whole array or object
        {"x": {"$in": 1}}                     => `$in` takes an array
        {"x": {"$lt": null}}                  => a number or a string
        {"x": {"$size": -1}}                  => a whole number
        {"x": {"$size": 1.5}}                 => a whole number
        {"x": {"$exists": 1}}                 => true or false
        {"x": {"$regex": "("}}                => pattern "("
        {"x": {"$options": "i"}}              => needs a `$regex`
        {"x": {"$elemMatch": {"$gt": 1, "y": 1}}} => "y" is not an operator
        {"x": {"$not": 1}}                    => `$not` takes operators
        {"$or": []}                           => one or more
        {"$or": [{}, {"x": {"$neq": 1}}]}     => unknown operator
        {"x.": 1}                             => joined by dots
        {"x": 1e999}                          => out of range
    "#;
    assert_table(table, |conditions| {
        format!(r#"["read", "Note", {conditions}, 1]"#)
    });
}

#[test]
fn a_condition_that_does_not_fit_a_known_type_is_refused() {
    let table = r#"
        {"author_id": 1}                          => Article has no field "author_id"; it has id, authorId,
        {"org.tear": 1}                           => no field "org.tear"
        {"reviews": {"$elemMatch": {"bye": 1}}}   => Review has no field "bye"
        {"tags": {"$elemMatch": {"name": 1}}}     => a string has no field "name"
        {"$or": [{"id": 1}, {"titel": ""}]}       => no field "titel"
        {"authorId": "7"}                         => it holds a number, which "7" is not
        {"isPublished": 1}                        => it holds a boolean
        {"tags": {"$nin": ["a", 1]}}              => it holds a string
        {"stage": "in_review"}                    => one of ["draft", "in-review", "live"]
        {"token": "00000000-0000-0000-0000-00000000000A"} => a UUID in lower case
        {"created": {"$lt": "1 Jan 2024"}}        => a time such as
        {"title": {"$size": 1}}                   => not a list
        {"id": {"$regex": "1"}}                   => a pattern cannot match
        {"org": 1}                                => it holds an object
    "#;
    assert_table(table, |conditions| {
        format!(r#"["read", "Note,Article", {conditions}, 1]"#)
    });
    assert_refused(
        r#"["read", "Article", 0, 1, "titel"]"#,
        r#"Article has no field "titel""#,
    );
}

#[test]
fn what_is_no_list_of_rules_is_refused_without_an_index() {
    for json in ["", "null", r#"{"rules": []}"#, "[] []"] {
        assert_eq!(
            Ability::from_json(json).unwrap_err().index(),
            None,
            "{json}"
        );
    }
}

#[test]
fn limits_are_named() {
    assert!(error(vec![b' '; (64 << 20) + 1]).contains("more than 64 MiB"));
    assert_refused(&"[".repeat(100_000), "nested deeper than 32 levels");

    let condition = |condition| json!(["read", "Note", condition]).to_string();
    assert_refused(
        &condition(json!({"a.".repeat(32) + "a": 1})),
        "1 to 32 names",
    );
    assert_refused(
        &condition(json!({"x": {"$regex": "a".repeat(4097)}})),
        "4096 bytes",
    );
    assert_refused(
        &condition(json!({"x": {"$regex": "(a{999}){999}"}})),
        "size limit",
    );
    assert_refused(
        &json!(["read", "Note", 0, 0, "a".repeat(257)]).to_string(),
        "256 bytes",
    );

    let large = vec![condition(json!({"x": {"$regex": "a{200}"}})); 1001].join(",");
    assert!(
        error(format!("[{large}]")).starts_with("rule 1000: field \"x\": more than 1000 patterns")
    );
}

#[test]
fn a_message_stays_short_whatever_it_quotes() {
    assert!(error(json!([{"é".repeat(100_000): 1}]).to_string()).len() < 1100);
}
