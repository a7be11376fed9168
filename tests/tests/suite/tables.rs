//! Generated machines of random tables, against a direct reading of each table.

use std::collections::{BTreeSet, HashSet};

use automata_core::Budget;
use automata_tests::tables::{Arm, CASES, Table};

use crate::support::{all_words, compile, count_by_table_filling, slow_state_count};

const ECHO: usize = 3;

fn arms(table: &Table, state: usize, read: Option<usize>) -> impl Iterator<Item = &Arm> {
    table.rows[state].arms.iter().filter(move |arm| arm.read == read)
}

fn nfa_accepts(table: &Table, word: &[usize]) -> bool {
    let (mut pending, mut seen) = (vec![(0, 0)], HashSet::new());
    while let Some((state, at)) = pending.pop() {
        if seen.insert((state, at)) {
            pending.extend(arms(table, state, None).map(|arm| (arm.to, at)));
            pending.extend(
                word.get(at)
                    .into_iter()
                    .flat_map(|&read| arms(table, state, Some(read)))
                    .map(|arm| (arm.to, at + 1)),
            );
        }
    }
    seen.iter().any(|&(state, at)| at == word.len() && table.rows[state].accepting)
}

/// Moves a real head, which for all but a two-way machine only goes right.
fn interpret(table: &Table, word: &[usize]) -> Option<Vec<usize>> {
    if table.kind == "nfa" {
        return nfa_accepts(table, word).then(Vec::new);
    }
    let (mut state, mut head, mut seen) = (0, 0, HashSet::new());
    let mut outputs = table.rows[0].output.to_vec();
    while head < word.len() {
        let arm =
            arms(table, state, Some(word[head])).next().filter(|_| seen.insert((state, head)))?;
        outputs.extend(
            arm.output
                .iter()
                .chain(table.rows[arm.to].output)
                .map(|&output| if output == ECHO { word[head] } else { output }),
        );
        (state, head) = (arm.to, if arm.is_left { head.checked_sub(1)? } else { head + 1 });
    }
    outputs.extend(table.rows[state].at_end);
    (table.rows[state].accepting || matches!(table.kind, "mealy" | "moore")).then_some(outputs)
}

#[test]
fn compiled_tables_do_what_they_say() {
    for table in CASES {
        // Conversions keep all outputs but a Moore machine's first.
        let written_first = if table.is_converted { table.rows[0].output.len() } else { 0 };
        let compiled_first =
            (table.run)(&[]).map_or(0, |outputs| outputs.len() - table.rows[0].at_end.len());
        let added_first = if table.is_converted { compiled_first } else { 0 };
        for word in all_words(&[0, 1, 2], 6) {
            let expected = interpret(table, &word).map(|outputs| outputs[written_first..].to_vec());
            let compiled = (table.run)(&word);
            assert_eq!(
                compiled.as_ref().map(|outputs| &outputs[added_first..]),
                expected.as_deref(),
                "{} on {word:?}",
                table.spec
            );

            let Some(into) = table.into else { continue };
            let bytes = |numbers: &[usize]| {
                numbers.iter().map(|&number| b'a' + number as u8).collect::<Vec<_>>()
            };
            for size in [1, 2, 3, 64] {
                assert_eq!(
                    into(&bytes(&word), size),
                    compiled.as_ref().map(|outputs| bytes(&outputs[compiled_first..])),
                    "{} on {word:?}",
                    table.spec
                );
            }
        }
    }
    assert!(
        CASES.iter().any(|table| table.into.is_some())
            && CASES.iter().any(|table| table.is_converted)
    );
}

#[test]
fn recognizers_are_minimal() {
    for table in CASES.iter().filter(|table| !matches!(table.kind, "mealy" | "moore")) {
        let dfa = compile(table.spec)[0]
            .source
            .table
            .as_ref()
            .unwrap()
            .to_dfa(Budget::default())
            .unwrap();
        assert_eq!(table.states, slow_state_count(&dfa), "{}", table.spec);
    }
}

#[test]
fn transducers_are_minimal() {
    for table in
        CASES.iter().filter(|table| matches!(table.kind, "mealy" | "moore") && !table.is_converted)
    {
        let mut reachable = BTreeSet::from([0]);
        for _ in table.rows {
            reachable.extend(
                reachable
                    .clone()
                    .iter()
                    .flat_map(|&state| table.rows[state].arms)
                    .map(|arm| arm.to),
            );
        }
        let states: Vec<usize> = reachable.into_iter().collect();
        let arm = |state: usize, read: usize| arms(table, state, Some(read)).next();
        let target =
            |state, read| states.binary_search(&arm(state, read).map_or(0, |arm| arm.to)).unwrap();
        let steps: Vec<Vec<usize>> =
            states.iter().map(|&state| (0..3).map(|read| target(state, read)).collect()).collect();
        let count = count_by_table_filling(&steps, |at| {
            let emitted = |read| {
                arm(states[at], read).map(|arm| {
                    arm.output
                        .iter()
                        .map(|&output| if output == ECHO { read } else { output })
                        .collect::<Vec<_>>()
                })
            };
            (table.rows[states[at]].output, table.rows[states[at]].at_end, [0, 1, 2].map(emitted))
        });
        assert_eq!(table.states, count, "{}", table.spec);
    }
}
