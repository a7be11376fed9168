//! The time to build a machine.

use automata_core::{Budget, Regex};
use regex_automata::dfa::{StartKind, dense};

use crate::race::Race;

fn states_of(pattern: &str) -> usize {
    Regex::new(pattern).unwrap().to_dfa(Budget::states(1 << 20)).unwrap().state_count()
}

pub fn run() {
    let pattern = "(0|1)*1(0|1){13}";
    assert_eq!(states_of(pattern), 16_384);
    let configuration = dense::Config::new().start_kind(StartKind::Anchored).minimize(true);
    let theirs = || {
        dense::Builder::new()
            .configure(configuration.clone())
            .build(&format!("{pattern}$"))
            .is_ok()
            .into()
    };
    let times = Race::default()
        .against("automata", || (states_of(pattern) > 0).into())
        .against("regex-automata", theirs)
        .run_rounds(3);
    println!(
        "Determinizing and minimizing 16,384 states takes {:.1} ms: {:.0}× regex-automata.",
        times.ours() * 1e3,
        times.over("regex-automata")
    );

    let (smaller, larger) = ("2(0|1)*1(0|1){13}", "(2(0|1)*1(0|1){13}){10}");
    let build = |pattern: &'static str| move || (states_of(pattern) > 0).into();
    let times = Race::default()
        .against("small", build(smaller))
        .against("large", build(larger))
        .run_rounds(7);
    println!(
        "{} states take {:.1} times as long as {}.",
        states_of(larger),
        times.over("large"),
        states_of(smaller)
    );
}
