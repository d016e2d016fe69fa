//! The input is the slots of a packed rule, which follows one that it can override.
#![no_main]

libfuzzer_sys::fuzz_target!(|slots: &[u8]| {
    let json = [br#"[["update","all"],["#, slots, b"]]"].concat();
    nestguard_fuzz::exercise(nestguard::ability::StoredRules::from_json(json));
});
