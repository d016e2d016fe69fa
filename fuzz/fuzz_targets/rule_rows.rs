#![no_main]

use nestguard::ability::StoredRules;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nestguard_fuzz::exercise(StoredRules::from_rows(bytes)));
