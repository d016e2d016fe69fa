#![no_main]

use nestguard::ability::StoredRules;
use nestguard::{Role, RoleCatalog};
use serde_json::json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(catalog) = RoleCatalog::from_json(bytes) else {
        return;
    };
    let saved = serde_json::to_string(&catalog).expect("it serializes");
    let again = RoleCatalog::from_json(&saved).expect("what was saved loads");
    assert_eq!(json!(again), json!(catalog));

    let values = json!({"user": {"id": 7, "name": "${user.id}", "teams": [1, 2], "none": null}});
    for role in catalog.roles() {
        assert!(role.permissions().all(|it| role.grants(it)) && role.includes(role.name()));
        if let Ok(Ok(rules)) = role.rules().bind(&values).map(|it| serde_json::to_vec(&it)) {
            nestguard_fuzz::exercise(StoredRules::from_json(rules));
        }
    }
});
