//! Random tables with data, guards and actions, compiled, against a direct interpreter.

use automata_tests::guarded::{Arm, CASES, Log, Table, Value};
use fastrand::Rng;

fn emit(outputs: &[(usize, u8)], log: &mut Log, emitted: &mut Vec<Option<Value>>) {
    for &(symbol, call) in outputs {
        emitted.push(Some((symbol, if symbol < 2 { log.argument(call) } else { 0 })));
    }
}

fn fits(table: &Table, arm: &Arm, (symbol, data): Value, log: &mut Log) -> bool {
    let matches = |&(own, value): &(usize, Option<u8>)| {
        own == symbol && value.is_none_or(|value| value == data)
    };
    let bound = match arm.patterns {
        [(0 | 1, None)] if table.has_numbers => symbol as u8,
        [(0 | 1, None)] => data,
        _ => 0,
    };
    (arm.patterns.is_empty() || arm.patterns.iter().any(matches))
        && arm.guard.is_none_or(|call| log.guard(call, bound))
}

fn interpret(table: &Table, word: &[Value], log: &mut Log) -> Vec<Option<Value>> {
    let mut emitted = Vec::new();
    let mut state = 0;
    emit(table.rows[state].outputs, log, &mut emitted);
    for &input in word {
        let mut arms = table.rows[state].arms.iter().chain(table.defaults);
        let Some(arm) = arms.find(|arm| fits(table, arm, input, log)) else {
            emitted.push(None);
            continue;
        };
        arm.action.into_iter().for_each(|call| log.action(call));
        state = arm.to.unwrap_or(state);
        emit(
            if table.is_moore { table.rows[state].outputs } else { arm.outputs },
            log,
            &mut emitted,
        );
    }
    emit(table.rows[state].at_end, log, &mut emitted);
    emitted
}

#[test]
fn the_outputs_and_the_calls_are_the_interpreters() {
    let mut rng = Rng::with_seed(16);
    for table in CASES {
        for noise in 0..200 {
            let word: Vec<Value> =
                (0..rng.usize(..30)).map(|_| (rng.usize(..3), rng.u8(..5))).collect();
            let [mut ours, mut theirs] = [(); 2].map(|()| Log { noise, calls: Vec::new() });
            let (found, expected) =
                ((table.run)(&word, &mut ours), interpret(table, &word, &mut theirs));
            assert_eq!((found, ours), (expected, theirs), "{word:?} in\n{}", table.spec);
        }
    }
    let smaller = CASES.iter().filter(|table| table.states < table.rows.len()).count();
    assert!(smaller > CASES.len() / 5, "only {smaller} tables were minimized");
}
