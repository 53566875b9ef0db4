#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| wfa_fuzz::fst(input));
