//! An oracle for `assert`, which shares no code with the prover.
//!
//! It makes families of small random machines, compiles their generated code, and makes random claims
//! about them. A claim that compiles in silence must have no counterexample among short inputs, however
//! the guards answer, and each witness in an error must replay.
//!
//! `AUTOMATA_CLAIMS` sets the number of claims, and `AUTOMATA_SEED` picks others.

mod claims;
mod family;
mod judge;
mod program;
mod replay;
mod tables;

use std::collections::BTreeMap;

use automata_codegen::internal::Compilation;
use fastrand::Rng;

use crate::claims::Claim;
use crate::family::Family;
use crate::judge::Judge;
use crate::program::Program;

const CLAIMS_PER_FAMILY: u64 = 100;
/// Each program takes a run of rustc.
const FAMILIES_PER_PROGRAM: usize = 12;

/// What the prover said.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Silent,
    Warned,
    Refuted,
    Unproved,
    /// Its operands do not fit together.
    Malformed,
}

fn verdict_on(spec: &str) -> (Verdict, String) {
    let mut compilation = Compilation::default();
    compilation.spec(spec);
    match compilation.finish() {
        Ok(compiled) => match compiled.warnings.iter().find(|text| text.contains("only")) {
            None => (Verdict::Silent, String::new()),
            Some(warning) => (Verdict::Warned, warning.clone()),
        },
        Err(error) => {
            let message = error.faults()[0].message();
            match message.strip_prefix("assertion failed: ") {
                Some(witness) => (Verdict::Refuted, witness.into()),
                None if message.contains("cannot be proved") => (Verdict::Unproved, message.into()),
                None => (Verdict::Malformed, message.into()),
            }
        }
    }
}

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |value| value.parse().unwrap())
}

#[test]
fn no_silent_claim_is_false_and_every_witness_replays() {
    let mut rng = Rng::with_seed(setting("AUTOMATA_SEED", 1));
    let family_count = setting("AUTOMATA_CLAIMS", 500).div_ceil(CLAIMS_PER_FAMILY);
    let families: Vec<Family> = (0..family_count).map(|_| Family::random(&mut rng)).collect();
    let mut counts: BTreeMap<Verdict, u64> = BTreeMap::new();
    let mut fault_count = 0;
    let mut report = |fault: String| {
        println!("{fault}\n");
        fault_count += 1;
    };
    for batch in families.chunks(FAMILIES_PER_PROGRAM) {
        let program = Program::compile(batch);
        for (number, family) in batch.iter().enumerate() {
            let judge = Judge::new(family, program.part(number));
            if let Some(fault) = judge.wrong_recognizer() {
                report(format!("{}\n=> {fault}", family.spec()));
            }
            for _ in 0..CLAIMS_PER_FAMILY {
                let claim = Claim::random(&mut rng, family);
                let spec = claim.spec(family);
                let (verdict, message) = verdict_on(&spec);
                *counts.entry(verdict).or_default() += 1;
                let fault = match verdict {
                    Verdict::Silent => {
                        judge.counterexample(&claim).filter(|_| !judge.is_left_to_rustc(&spec))
                    }
                    Verdict::Refuted => judge.fault_in_witness(&claim, &message),
                    _ => None,
                };
                if let Some(fault) = fault {
                    let variants = &family.variants;
                    report(format!(
                        "Ev is {variants:?}\n{spec}\n=> {verdict:?} {message}\n=> {fault}"
                    ));
                }
            }
        }
    }
    println!("{counts:?}");
    assert_eq!(fault_count, 0);
    // The oracle would prove little if the claims all fell on one side.
    let share = |verdict| {
        counts.get(&verdict).map_or(0, |count| 100 * count / (family_count * CLAIMS_PER_FAMILY))
    };
    assert!(
        share(Verdict::Silent) >= 20
            && share(Verdict::Refuted) >= 20
            && share(Verdict::Malformed) <= 20
    );
}
