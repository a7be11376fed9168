//! Generated searchers of random patterns, under every engine, against the regex crate.

use automata_core::syntax::Program;
use automata_core::{Budget, Searcher, word};
use automata_tests::searchers::{CASES, Searcher as Case};
use automata_tests::{Pattern, Span};
use fastrand::Rng;

use crate::support::{Walker, noise, oracle, regex, spoil};

/// The machines of each pattern: the planner's choice, a plain backend, and forced engines.
fn by_pattern() -> impl Iterator<Item = &'static [Case]> {
    CASES.chunk_by(|a, b| {
        a.pattern.text == b.pattern.text && a.pattern.over_bytes == b.pattern.over_bytes
    })
}

/// Matches, near misses and noise, in stretches longer and shorter than any block.
fn haystacks(rng: &mut Rng, pattern: &Pattern) -> Vec<Vec<u8>> {
    let walker = Walker::new(pattern.text, pattern.over_bytes);
    let haystack = |pieces: usize| {
        let mut haystack = Vec::new();
        for _ in 0..pieces % 12 {
            let (short, long) = (rng.usize(..8), rng.usize(..150));
            haystack.extend(match rng.usize(..6) {
                0 => walker.walk(rng, short),
                1 => walker.walk(rng, long),
                2 => String::from_utf8_lossy(&walker.walk(rng, long))
                    .chars()
                    .take(long.max(short) * 3 / 4)
                    .collect::<String>()
                    .into_bytes(),
                3 => noise(rng, 1).repeat(long),
                _ => noise(rng, short),
            });
        }
        haystack
    };
    (0..48).map(haystack).collect()
}

#[test]
fn spans_in_text_are_the_regex_crates() {
    let mut rng = Rng::with_seed(1);
    for cases in by_pattern().filter(|cases| !cases[0].pattern.over_bytes) {
        let oracle = regex::Regex::new(cases[0].pattern.text).unwrap();
        let parsed = regex(cases[0].pattern.text, false);
        let searcher = Searcher::new(&parsed, Budget::default()).unwrap();
        let program = Program::new(&parsed, Budget::default()).unwrap();
        for haystack in haystacks(&mut rng, &cases[0].pattern) {
            let text = String::from_utf8(haystack).unwrap();
            let expected: Vec<Span> = oracle.find_iter(&text).map(|found| found.range()).collect();
            let offsets: Vec<usize> =
                text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
            let by_program = program.matches(&word(&text)).into_iter().map(|found| found.span);
            for spans in [searcher.matches(&word(&text)), by_program.collect()] {
                let by_core = spans.into_iter().map(|span| offsets[span.start]..offsets[span.end]);
                assert_eq!(
                    by_core.collect::<Vec<_>>(),
                    expected,
                    "{:?} in {text:?}",
                    cases[0].pattern
                );
            }
            let from = offsets[rng.usize(..offsets.len())];
            for case in cases {
                let context = || format!("{:?} {:?} in {text:?}", case.pattern, case.loops);
                assert_eq!((case.find_iter)(&text).collect::<Vec<_>>(), expected, "{}", context());
                assert_eq!(
                    (case.find_iter_bytes)(text.as_bytes()).collect::<Vec<_>>(),
                    expected,
                    "{}",
                    context()
                );
                assert_eq!(
                    (case.find_in)(text.as_bytes(), from..usize::MAX),
                    oracle.find_at(&text, from).map(|found| found.range()),
                    "from {from}: {}",
                    context()
                );
                for part in [&text, &text[..from], &text[from..]] {
                    assert_eq!(
                        (case.is_match)(part),
                        oracle.is_match(part),
                        "{part:?}: {}",
                        context()
                    );
                }
            }
        }
    }
}

#[test]
fn spans_in_bytes_are_the_regex_crates() {
    let mut rng = Rng::with_seed(2);
    for cases in by_pattern() {
        let Pattern { text, over_bytes } = cases[0].pattern;
        let oracle = oracle(text, over_bytes);
        for mut haystack in haystacks(&mut rng, &cases[0].pattern) {
            (0..3).for_each(|_| spoil(&mut rng, &mut haystack));
            // The regex crate's byte search also finds empty matches inside characters.
            let counts = |span: &Span| over_bytes || !span.is_empty();
            // It also takes a stray continuation byte for part of the word before it, but not 0xFF.
            let plainly_invalid = |chunk: std::str::Utf8Chunk<'_>| {
                [chunk.valid().as_bytes(), &vec![0xFF; chunk.invalid().len()]].concat()
            };
            let asked = if over_bytes {
                haystack.clone()
            } else {
                haystack.utf8_chunks().flat_map(plainly_invalid).collect()
            };
            let expected: Vec<Span> =
                oracle.find_iter(&asked).map(|found| found.range()).filter(counts).collect();
            let plain = (cases[1].find_iter_bytes)(&haystack).collect::<Vec<_>>();
            let span = rng.usize(..=haystack.len())..rng.usize(..=haystack.len());
            for case in cases {
                let context = || {
                    format!(
                        "{:?} {:?} in \"{}\"",
                        case.pattern,
                        case.loops,
                        haystack.escape_ascii()
                    )
                };
                let found = (case.find_iter_bytes)(&haystack).collect::<Vec<_>>();
                assert_eq!(found, plain, "{}", context());
                assert_eq!((case.is_match_bytes)(&haystack), !plain.is_empty(), "{}", context());
                assert_eq!(
                    found.into_iter().filter(counts).collect::<Vec<_>>(),
                    expected,
                    "{}",
                    context()
                );
                assert_eq!(
                    (case.find_in)(&haystack, span.clone()),
                    (cases[1].find_in)(&haystack, span.clone()),
                    "{span:?}: {}",
                    context()
                );
            }
        }
    }
}

/// A forced engine's cache is tiny, so the threads keep clearing it while others read it.
#[test]
fn threads_that_share_a_lazy_dfa_find_what_a_plain_search_does() {
    let mut rng = Rng::with_seed(3);
    for cases in by_pattern().step_by(3) {
        let haystacks = haystacks(&mut rng, &cases[0].pattern);
        let spans = |case: &Case, haystack| (case.find_iter_bytes)(haystack).collect::<Vec<_>>();
        let expected: Vec<_> =
            haystacks.iter().map(|haystack| spans(&cases[1], haystack)).collect();
        for case in cases.iter().filter(|case| case.loops.contains(&"lazy-dfa")) {
            let search_all = || {
                for (haystack, expected) in haystacks.iter().zip(&expected) {
                    assert_eq!(spans(case, haystack), *expected, "{:?}", case.pattern);
                    assert_eq!((case.is_match_bytes)(haystack), !expected.is_empty());
                }
            };
            std::thread::scope(|scope| {
                for _ in 0..3 {
                    scope.spawn(search_all);
                }
            });
        }
    }
}

#[test]
#[cfg_attr(not(all_machines), ignore = "needs AUTOMATA_ALL_MACHINES")]
fn the_random_patterns_reach_every_shortcut() {
    let prefilters: &[_] = &["window", "inner-window", "first-byte", "long-run", "grams", "sieve"];
    let shortcuts: &[_] = &["leading-run", "reversed", "from-end", "memo"];
    let tries: &[_] = &["nested", "table", "sparse", "lazy-dfa", "backtrack", "pike"];
    for name in [prefilters, shortcuts, tries].concat() {
        assert!(CASES.iter().filter(|case| case.loops.contains(&name)).count() >= 3, "{name}");
    }
}

/// A branch of wide characters has the bytes of a long run, and not its number of characters.
#[test]
fn a_long_run_is_counted_in_characters_only_where_every_branch_allows() {
    let pieces = ["a", "abcde", "я", "яяяя", "привет", "你", "你好世界", "😀", " ", " ", "-", "\0"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut haystack = || (0..rng.usize(..90)).map(|_| rng.choice(pieces).unwrap()).collect();
    let haystacks: Vec<String> = (0..400).map(|_| haystack()).collect();
    macro_rules! check {
        ($($pattern:literal),*) => {$(
            let (ours, theirs) = (automata_macros::search!($pattern), regex::Regex::new($pattern).unwrap());
            for haystack in &haystacks {
                let expected = theirs.find_iter(haystack).map(|found| found.range());
                assert!(ours.find_iter(haystack).eq(expected), "{} in {haystack:?}", $pattern);
            }
        )*};
    }
    check!(r"\w{10}|привет", r"яяяя|\w{8}", r"\S{12}|你好世界", r"\pL{9}|[а-я]{5}", r"\b\w{12,}\b");
    check!(r"(?:a|я)\w{9}", r"\w{20}|a\S{6}", r"[^ ]{32}");
}
