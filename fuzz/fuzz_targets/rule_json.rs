#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nestguard_fuzz::exercise(bytes));
