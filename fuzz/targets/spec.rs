#![no_main]

use automata_codegen::internal::{Compilation, to_source};
use automata_core::Budget;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A fuzzer must not open the files that it happens to name.
    if text.contains("include") || text.contains("load") || text.contains("max_states") {
        return;
    }
    let mut compilation = Compilation::with_budget(Budget::states(300));
    compilation.spec(text);
    if let Ok(compiled) = compilation.finish() {
        // Only what the spec passes through to Rust can be malformed.
        let passes_rust_through = ["#", "pub", "put"].iter().any(|word| text.contains(word));
        assert!(to_source(&compiled.machines).is_ok() || passes_rust_through);
    }
    // A macro goes on to print machines that had errors.
    if let Ok(tokens) = text.parse() {
        automata_codegen::internal::expand_items(tokens, |code| code.parse().unwrap());
    }
});
