#![no_main]

#[path = "../../formats/tests/fuzzed/snapshot.rs"]
mod snapshot;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| snapshot::check(bytes));
