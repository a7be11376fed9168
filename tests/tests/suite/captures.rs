//! Capture groups of generated code, under every engine, against the regex crate.

use automata_codegen::internal::summarize;
use automata_macros::{automata, dfa, search};
use automata_tests::captures::{CASES, Capturer, Spans};
use fastrand::Rng;

use crate::support::{Walker, compile, noise, oracle, spoil, whole_oracle};

fn spans_of(regex: &regex::bytes::Regex, haystack: &[u8]) -> Vec<Spans> {
    let spans = |found: regex::bytes::Captures<'_>| {
        found.iter().map(|group| group.map(|group| group.range())).collect()
    };
    regex.captures_iter(haystack).map(spans).collect()
}

fn is_text(spans: &Spans, text: &str) -> bool {
    spans.iter().flatten().all(|span| text.get(span.clone()).is_some())
}

/// Whole words of the pattern, and then several of them with noise between.
fn haystack(rng: &mut Rng, walker: &Walker, round: usize) -> Vec<u8> {
    let mut haystack = Vec::new();
    for piece in 0..1 + round % 4 {
        let (gap, length) = (rng.usize(..3).min(piece * 2), rng.usize(..[6, 20, 150][round % 3]));
        haystack.extend(noise(rng, gap));
        haystack.extend(walker.walk(rng, length));
    }
    haystack
}

#[test]
fn random_groups_are_the_regex_crates() {
    let mut rng = Rng::with_seed(1);
    let mut groups_seen = 0;
    for cases in CASES.chunks(3) {
        let automata_tests::Pattern { text, over_bytes } = cases[0].pattern;
        let oracles = [oracle(text, over_bytes), whole_oracle(text, over_bytes)];
        let walker = Walker::new(text, over_bytes);
        for round in 0..60 {
            let mut haystack = haystack(&mut rng, &walker, round);
            if over_bytes && round % 5 == 0 {
                spoil(&mut rng, &mut haystack);
            }
            let valid = str::from_utf8(&haystack).ok();
            for Capturer { is_whole, in_text, in_bytes, loops, .. } in cases {
                let context = format!("{text:?} {loops:?} in \"{}\"", haystack.escape_ascii());
                let mut expected = spans_of(&oracles[usize::from(*is_whole)], &haystack);
                // The oracle also finds empty matches inside characters, as only a byte pattern may.
                expected
                    .retain(|spans| over_bytes || valid.is_some_and(|valid| is_text(spans, valid)));
                assert_eq!(in_bytes(&haystack), expected, "{context}");
                groups_seen += expected.iter().flat_map(|spans| &spans[1..]).flatten().count();
                if let Some(valid) = valid {
                    expected.retain(|spans| is_text(spans, valid));
                    assert_eq!(in_text(valid), expected, "{context}");
                }
            }
        }
    }
    assert!(groups_seen > 150 * CASES.len(), "{groups_seen}");
}

#[test]
#[cfg_attr(not(all_machines), ignore = "needs AUTOMATA_ALL_MACHINES")]
fn the_random_patterns_reach_every_engine() {
    for name in ["one-pass", "tagged-dfa", "group-backtrack", "group-pike"] {
        assert!(CASES.iter().filter(|case| case.loops.contains(&name)).count() >= 20, "{name}");
    }
}

automata! {
    #[captures]
    pub search Date = r"(?<year>[0-9]{4})-(?<month>[0-9]{2})(?:-([0-9]{2}))?(?<zone>Z)?";

    #[captures]
    pub dfa Reply = br"\+CSQ: (?<level>[0-9]+),(?<errors>[0-9]+)\r\n";
}

#[test]
fn named_groups_are_typed_fields() {
    let date: DateCaptures<'_> = Date.captures("on 2026-12, at noon").unwrap();
    assert_eq!((date.year, date.month, date.zone), ("2026", "12", None));
    assert_eq!((date.get(0), date.get(3), date.span(1)), (Some("2026-12"), None, Some(3..7)));
    assert_eq!((date.len(), Date::GROUPS), (5, 5));
    assert_eq!((date.name("month"), date.name("day"), date.get(5)), (Some("12"), None, None));
    assert_eq!(Date.captures_iter("2026-12 2027-01").count(), 2);
    assert_eq!(Date.captures_in("2026-12 2027-01Z", 1..16).unwrap().zone, Some("Z"));
    assert_eq!(Date.captures_in("2026-12-20", 0..9).unwrap().get(3), None);
    assert_eq!(
        format!("{date:?}"),
        r#"DateCaptures(Some("2026-12"), Some("2026"), Some("12"), None, None)"#
    );

    assert_eq!(Reply.captures_bytes(b"+CSQ: 21,0\r\n").unwrap().level, b"21");
    assert_eq!(Reply.captures("+CSQ: 21,0\r\n").unwrap().errors, "0");
    assert_eq!(Reply.captures_bytes(b" +CSQ: 21,0\r\n"), None);
}

#[test]
fn a_recognizers_groups_span_the_whole_input() {
    let parts = dfa!(
        #[captures]
        "(?<first>a|ab)(?<rest>c??)"
    )
    .captures("abc")
    .unwrap();
    assert_eq!((parts.first, parts.rest), ("ab", "c"));
    assert_eq!(
        dfa!(
            #[captures]
            "(.)b"
        )
        .captures_bytes(b"\xFFb"),
        None
    );
    assert_eq!(
        dfa!(
            #[captures]
            "(.+)(b+)"
        )
        .captures_bytes(b"ab\xFF"),
        None
    );
    assert_eq!(
        dfa!(
            #[captures]
            "([a-z])[0-9]"
        )
        .captures("a1a"),
        None
    );
}

#[test]
fn a_fragments_groups_only_group() {
    automata! {
        let number = r"([0-9]+)(?<inner>\.[0-9]+)?";
        dfa Unit = "m" | "km";
        #[allow(deprecated)] #[captures] search Length = "(?&number) (?<by>x) (?<width>(?&number))((?&Unit))";
    }
    let length = Length.captures("3.5 x 12.25km").unwrap();
    assert_eq!(
        (Length::GROUPS, length.by, length.width, length.get(3)),
        (4, "x", "12.25", Some("km"))
    );
}

#[test]
fn any_name_gets_a_field() {
    let found = search!(
        #[captures]
        r"(?<type>a)(?<self>b)(?<a.b[0]>c)(?<__found>d)(?<get>e)(?<Never>f){0}"
    )
    .captures("abcde")
    .unwrap();
    assert_eq!(
        [found.r#type, found.self_, found.a_b_0, found.__found, found.get],
        ["a", "b", "c", "d", "e"]
    );
    assert_eq!((found.name("a.b[0]"), found.Never), (Some("c"), None));
}

#[test]
fn text_methods_pass_over_a_match_that_splits_a_character() {
    let pairs = search!(
        #[captures]
        b"(?<left>[^ ])(?<right>[^ ])"
    );
    assert_eq!(pairs.captures("é ab").map(|pair| pair.left), Some("a"));
    assert_eq!(pairs.captures_bytes("é ab".as_bytes()).map(|pair| pair.left), Some(&b"\xC3"[..]));
}

#[test]
fn a_gap_goes_to_the_backtracker_and_a_blow_up_to_the_pike_vm() {
    let loops = |pattern: &str| {
        summarize(&compile(&format!("#[captures] search M = {pattern:?};"))[0]).loops
    };
    assert!(loops("(.{0,200})key=(.{0,200})=(.+)").contains(&"group-backtrack"));
    assert!(loops("([a-z]+)@([a-z]+)").contains(&"one-pass"));
    assert!(loops("(.+)@(.+)").contains(&"tagged-dfa"));
    assert_eq!(loops("([0-9]{2}):([0-9]{2})"), loops("[0-9]{2}:[0-9]{2}"));

    // The first branch takes a backtracker exponential time to rule out.
    let hostile = search!(
        #[captures]
        "((?:a|aa)+)b.{0,60}c|((?:a*)*)(.{0,60}a.{20})"
    );
    let haystack = "a".repeat(3_000);
    let found = hostile.captures(&haystack).unwrap();
    assert_eq!(
        [1, 2, 3].map(|index| found.span(index)),
        [None, Some(0..2_979), Some(2_979..3_000)]
    );
}
