//! Generated recognizers of random patterns, under every back end, against the regex crate.

use automata_core::{Budget, Domain};
use automata_tests::recognizers::{CASES, Recognizer};
use fastrand::Rng;

use crate::support::{Walker, noise, regex, slow_state_count, spoil, whole_oracle};

/// The sizes of the blocks that some loop takes.
const BLOCKS: [usize; 7] = [8, 32, 64, 128, 256, 2048, 4096];

fn by_pattern() -> impl Iterator<Item = &'static [Recognizer]> {
    CASES.chunks(4)
}

fn inputs(rng: &mut Rng, case: &Recognizer, lengths: impl Iterator<Item = usize>) -> Vec<Vec<u8>> {
    let walker = Walker::new(case.pattern.text, case.pattern.over_bytes);
    let mut inputs = Vec::new();
    for length in lengths {
        let mut input = walker.walk(rng, length);
        inputs.extend([input[..length.min(input.len())].to_vec(), input.clone()]);
        spoil(rng, &mut input);
        inputs.extend([input, noise(rng, length % 5)]);
    }
    inputs.sort();
    inputs.dedup();
    inputs
}

#[test]
fn whole_inputs_get_the_regex_crates_answer() {
    let mut rng = Rng::with_seed(1);
    let mut long_accepted = 0;
    for cases in by_pattern() {
        let oracle = whole_oracle(cases[0].pattern.text, cases[0].pattern.over_bytes);
        let lengths = (0..20).chain(BLOCKS.iter().flat_map(|block| block - 1..=block + 1));
        for input in inputs(&mut rng, &cases[0], lengths) {
            let expected = oracle.is_match(&input);
            long_accepted += usize::from(expected && input.len() >= 2048);
            for case in cases {
                let context = || {
                    format!("{:?} {:?} on \"{}\"", case.pattern, case.loops, input.escape_ascii())
                };
                assert_eq!((case.accepts_bytes)(&input), expected, "{}", context());
                assert_eq!(
                    str::from_utf8(&input).map_or(expected, case.accepts),
                    expected,
                    "{}",
                    context()
                );
            }
            let cut = input.split_at(rng.usize(..=input.len()));
            assert_eq!(
                (cases[0].stream)(cut.into(), false)[1].0,
                expected,
                "{:?} cut as {cut:?}",
                cases[0].pattern
            );
        }
    }
    assert!(long_accepted > CASES.len() / 4, "only {long_accepted} long inputs were accepted");
}

#[test]
fn streams_and_prefixes_agree_at_every_cut() {
    let mut rng = Rng::with_seed(2);
    for cases in by_pattern() {
        let oracle = whole_oracle(cases[0].pattern.text, cases[0].pattern.over_bytes);
        for input in inputs(&mut rng, &cases[0], [0, 2, 5, 12, 70, 230].into_iter()) {
            let expected: Vec<bool> =
                (0..=input.len()).map(|cut| oracle.is_match(&input[..cut])).collect();
            let longest = expected.iter().rposition(|&accepts| accepts);
            for case in cases {
                let context = || {
                    format!("{:?} {:?} on \"{}\"", case.pattern, case.loops, input.escape_ascii())
                };
                assert_eq!((case.longest_prefix)(&input), longest, "{}", context());
                for cut in (0..=input.len()).filter(|_| input.len() < 100) {
                    let [(between, is_dead), (after, _)] =
                        (case.stream)(input.split_at(cut).into(), cut % 2 == 1);
                    assert_eq!(
                        (between, after),
                        (expected[cut], expected[input.len()]),
                        "cut at {cut}: {}",
                        context()
                    );
                    assert!(
                        !is_dead || longest < Some(cut),
                        "dead too soon, at {cut}: {}",
                        context()
                    );
                }
            }
        }
    }
}

#[test]
fn a_stream_is_dead_as_soon_as_no_byte_can_help() {
    let mut rng = Rng::with_seed(3);
    for cases in by_pattern() {
        let dfa = regex(cases[0].pattern.text, cases[0].pattern.over_bytes)
            .to_dfa(Budget::default())
            .unwrap();
        if dfa.alphabet().runs().len() * dfa.state_count() > 5_000 {
            continue;
        }
        let by_bytes = dfa.widen(&Domain::Bytes, Budget::default()).unwrap();
        for input in inputs(&mut rng, &cases[0], 0..8) {
            let mut state = by_bytes.start();
            for (at, &byte) in input.iter().enumerate() {
                state = by_bytes.step(state, byte.into());
                for case in cases {
                    assert_eq!(
                        (case.stream)([&input[..=at], &[]], true)[0].1,
                        state.is_dead(),
                        "{:?} on {:?}",
                        case.pattern,
                        &input[..=at]
                    );
                }
            }
        }
    }
}

#[test]
fn table_filling_finds_nothing_to_merge() {
    for cases in by_pattern() {
        let dfa = regex(cases[0].pattern.text, cases[0].pattern.over_bytes)
            .to_dfa(Budget::default())
            .unwrap();
        let count = slow_state_count(&dfa);
        assert!(cases.iter().all(|case| case.states == count), "{:?}", cases[0].pattern);
    }
}

#[test]
#[cfg_attr(not(all_machines), ignore = "needs AUTOMATA_ALL_MACHINES")]
fn the_random_patterns_reach_every_loop() {
    for name in [
        "match",
        "table",
        "compact",
        "listed",
        "shift",
        "class-scan",
        "stride",
        "speculation",
        "lanes",
        "pairs",
        "short-run",
        "wide-scan",
    ] {
        assert!(CASES.iter().filter(|case| case.loops.contains(&name)).count() >= 3, "{name}");
    }
}
