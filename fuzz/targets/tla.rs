#![no_main]

mod host;

libfuzzer_sys::fuzz_target!(|text: &str| host::check(ltl_grammar::Dialect::Tla, text));
