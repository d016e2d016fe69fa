use fastrand::Rng;
use nestguard::{Permission, Role, RoleCatalog};
use serde_json::{Value, json};

use crate::world::{SAVED, catalog};

fn load(roles: &Value) -> Result<RoleCatalog, String> {
    RoleCatalog::from_json(json!({"version": 1, "roles": roles}).to_string())
        .map_err(|it| it.to_string())
}

#[test]
fn a_saved_catalog_loads_in_each_encoding_and_serializes_back() {
    let wide = |order: fn(u16) -> [u8; 2]| {
        "\u{feff}"
            .encode_utf16()
            .chain(SAVED.encode_utf16())
            .flat_map(order)
            .collect()
    };
    let saved: Value = serde_json::from_str(SAVED).unwrap();
    let windows = format!("\u{feff}{}", SAVED.replace('\n', "\r\n"));
    for bytes in [
        windows.into_bytes(),
        saved.to_string().into_bytes(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ] {
        let catalog = RoleCatalog::from_json(bytes).unwrap();
        assert_eq!(json!(catalog), saved);
        assert!(catalog.role("Gérant").unwrap().grants("orders.view"));
    }
    assert_eq!(
        json!(serde_json::from_value::<RoleCatalog>(saved.clone()).unwrap()),
        saved
    );
    assert_eq!(load(&json!([])).unwrap().roles().count(), 0);
    assert_eq!(
        load(&json!({"a": [], "b": {"includes": null}}))
            .unwrap()
            .roles()
            .count(),
        2
    );
}

#[test]
fn rows_make_the_same_catalog() {
    let mut rows = RoleCatalog::builder();
    for role in catalog().roles() {
        rows.role(role.label());
    }
    rows.include("Gérant", "clerk")
        .include("Gérant", "viewer")
        .include("clerk", "viewer");
    rows.permission("Gérant", "stock.*")
        .permission("clerk", "orders.refund")
        .permission("viewer", "orders.view");
    rows.rules("viewer", r#"[{"action": "read", "subject": "Order"}]"#);
    rows.rules(
        "clerk",
        r#"[{"action": "update", "subject": "Order", "conditions": {"clerkId": "${user.id}"}}]"#,
    );
    assert_eq!(json!(rows.build().unwrap()), json!(catalog()));

    let mut stray = RoleCatalog::builder();
    stray.permission("nobody", "orders.view");
    assert!(stray.build().unwrap_err().to_string().contains("nobody"));
}

#[test]
fn one_bad_role_refuses_the_catalog_and_is_named() {
    let rule = |conditions| json!({"rules": [["read", "Order", conditions]]});
    for (bad, cause) in [
        (json!({"includes": ["bad"]}), "cycle"),
        (
            json!({"includes": ["missing"]}),
            "\"missing\", which is not defined",
        ),
        (json!({"permission": ["a"]}), "unknown key"),
        (json!({"permissions": "a"}), "expected a sequence"),
        (json!({"permissions": ["a "]}), "space around"),
        (json!(null), "expected an object"),
        (rule(json!({"note": "by ${user.id}"})), "whole value"),
        (rule(json!({"note": "${user..id}"})), "whole value"),
        (
            rule(json!({"note": {"$in": ["${*user.ids}"]}})),
            "whole value",
        ),
        (
            rule(json!({"note": {"$regex": "${user.name}"}})),
            "whole value",
        ),
        (rule(json!({"${user.field}": 1})), "whole value"),
        (json!({"rules": [["${action}", "Order"]]}), "whole value"),
        (
            rule(json!({"clerk_id": "${user.id}"})),
            "no field \"clerk_id\"",
        ),
        (
            rule(json!({"clerkId": {"$in": ["${user.id}", "7"]}})),
            "it holds a number",
        ),
    ] {
        let error = load(&json!({"good": {}, "bad": bad})).unwrap_err();
        assert!(
            error.starts_with("role \"bad\": ") && error.contains(cause),
            "{error}"
        );
    }
    for (text, cause) in [
        (
            r#"{"version": 1, "roles": {"a": {}, "a": {}}}"#,
            "role \"a\": it is defined twice",
        ),
        (
            r#"{"version": 1, "roles": {"a": {"rules": [], "rules": []}}}"#,
            "role \"a\": the key",
        ),
        (
            r#"{"roles": {"a": {"later": 1}}, "version": 2}"#,
            "the version is 2",
        ),
        (r#"{"roles": {}}"#, "version"),
        (
            r#"{"version": 1, "roles": {}, "trust_names": true}"#,
            "unknown field",
        ),
    ] {
        let error = RoleCatalog::from_json(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let chain = |names: &[usize], length| {
        let mut rows = RoleCatalog::builder();
        for name in names {
            rows.role(&name.to_string());
        }
        for name in 1..length {
            rows.include(&name.to_string(), &(name - 1).to_string());
        }
        rows.build().map(drop).map_err(|it| it.to_string())
    };
    for length in [256, 257, 50_000] {
        let mut names = Vec::from_iter(0..length);
        for _ in 0..2 {
            assert_eq!(
                chain(&names, length).is_err_and(|it| it.contains("chain")),
                length > 256
            );
            names.reverse();
        }
    }
    assert!(
        chain(&Vec::from_iter(0..100_001), 0)
            .unwrap_err()
            .contains("100000 roles")
    );
    assert!(
        RoleCatalog::from_json(vec![b' '; 17 << 20])
            .unwrap_err()
            .to_string()
            .contains("16 MiB")
    );

    let permissions = Vec::from_iter((0..5_000).map(|it| it.to_string()));
    let wide = json!({"a": {"permissions": permissions}, "b": {"includes": vec!["a"; 5_000]}});
    assert!(load(&wide).unwrap_err().contains("inherit more than"));
}

#[test]
fn generated_catalogs_agree_with_a_walk_of_their_roles() {
    const NAMES: [&str; 9] = ["a", "a.", "a.b", "a.b.c", "a.*", "a.b.*", "*", "a*", "ab"];
    for seed in 0..200 {
        let (mut rng, mut rows) = (Rng::with_seed(seed), RoleCatalog::builder());
        let mut held = Vec::<(Vec<usize>, Vec<&str>)>::new();
        for role in 0..8 {
            let (name, permission) = (role.to_string(), NAMES[rng.usize(..NAMES.len())]);
            rows.role(&name).permission(&name, permission);
            let mut own = (vec![role], vec![permission]);
            for other in (0..role).filter(|_| rng.u8(..4) == 0) {
                rows.include(&name, &other.to_string());
                own.0.extend(&held[other].0);
                own.1.extend(&held[other].1);
            }
            held.push(own);
        }
        for (role, (roles, permissions)) in rows.build().unwrap().trust_names().roles().zip(held) {
            for wanted in NAMES {
                assert_eq!(
                    role.grants(wanted),
                    permissions.iter().any(|it| it.covers(wanted)),
                    "{seed}"
                );
            }
            assert!(
                (0..8).all(|other| role.includes(&other.to_string()) == roles.contains(&other))
            );
        }
    }
}
