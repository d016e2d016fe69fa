//! The input is the slots of a packed rule, which follows one that it can override.
#![no_main]

libfuzzer_sys::fuzz_target!(|slots: &[u8]| {
    nestguard_fuzz::exercise(&[br#"[["update","all"],["#, slots, b"]]"].concat());
});
