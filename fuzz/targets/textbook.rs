#![no_main]

use automata_core::{Budget, Regex, workbench};

libfuzzer_sys::fuzz_target!(|notation: &str| {
    let budget = Budget::states(200);
    let Ok(dfa) = Regex::textbook(notation).and_then(|regex| regex.to_dfa(budget)) else { return };
    let Ok(pattern) = workbench::to_regex(&dfa, budget) else { return };
    if let Ok(again) = Regex::new(&pattern).unwrap().to_dfa(budget) {
        assert_eq!(again, dfa, "{pattern}");
    }
});
