//! automata-regex beside the regex crate, method by method.

use std::borrow::Cow;

use automata_regex::{Captures, NoExpand, Regex, Replacer, bytes, regex};
use fastrand::Rng;

use crate::counting_allocator::allocations_in;

macro_rules! compiled {
    ($($pattern:literal,)*) => {
        static TEXT: &[Regex] = &[$(regex!($pattern)),*];
        static BYTES: &[bytes::Regex] = &[$(bytes::regex!($pattern)),*, bytes::regex!(r"(?-u)(\xFF|[^a])(?<x>.)?")];
    };
}

compiled![
    "",
    "a*",
    "(a)|(b)",
    r"\b",
    "(?<x>a+)(?<y>b*)",
    "(?m)^(.*)$",
    "^(?<x>[^ ]*) (.*)$",
    "(é)?(a){0}(?<x1>b)?",
    r"[ ,]+",
    r"(?<x>\w)(\w)",
    "(a|ab)(1|b1 )?$",
    "a.*1|b",
];

const TEMPLATES: &[&str] = &[
    "",
    "-",
    "$0",
    "[$1|$2]",
    "$1x",
    "${1}x",
    "$x$y",
    "${x",
    "${",
    "$",
    "$$",
    "$$1",
    "$$$1",
    "${}",
    "$9",
    "$nope",
    "${x1}é",
    "$é",
    "$01",
    "${+1}",
    "$ 1",
    "${ 1}",
    "$99999999999999999999",
    "$_",
];

fn haystacks() -> Vec<String> {
    let mut rng = Rng::with_seed(1);
    let pieces = ["a", "a", "b", "ab", "é", " ", ",", "\n", "1", "中"];
    (0..120)
        .map(|round| (0..round % 9).map(|_| pieces[rng.usize(..pieces.len())]).collect())
        .collect()
}

/// Asks both crates the same. `$ask` names the regex `$regex`, and gives something comparable.
macro_rules! same {
    ($pair:expr, $context:expr, |$regex:ident| $ask:expr) => {{
        let (ours, theirs) = $pair;
        let answers = (
            {
                let $regex = ours;
                $ask
            },
            {
                let $regex = theirs;
                $ask
            },
        );
        assert_eq!(answers.0, answers.1, "{} of {:?} on {:?}", stringify!($ask), ours, $context);
    }};
}

macro_rules! groups {
    ($captures:expr) => {
        $captures.map(|found| {
            found.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>()
        })
    };
}

macro_rules! compare_searches {
    ($pair:expr, $haystack:expr, $starts:expr) => {{
        let (pair, haystack) = ($pair, $haystack);
        same!(pair, haystack, |regex| regex.is_match(haystack));
        same!(pair, haystack, |regex| regex
            .find_iter(haystack)
            .map(|found| found.range())
            .collect::<Vec<_>>());
        same!(pair, haystack, |regex| groups!(regex.captures_iter(haystack)).collect::<Vec<_>>());
        same!(pair, haystack, |regex| regex.split(haystack).collect::<Vec<_>>());
        for limit in 0..4 {
            same!(pair, haystack, |regex| regex.splitn(haystack, limit).collect::<Vec<_>>());
        }
        let mut locations = pair.0.capture_locations();
        for start in $starts {
            same!(pair, (haystack, start), |regex| regex.is_match_at(haystack, start));
            same!(pair, (haystack, start), |regex| regex
                .find_at(haystack, start)
                .map(|found| found.range()));
            same!(pair, (haystack, start), |regex| groups!(regex.captures_at(haystack, start)));
            let whole = pair.0.captures_read_at(&mut locations, haystack, start);
            let read: Vec<_> =
                (0..locations.len()).map(|index| locations.get(index).map(|(a, b)| a..b)).collect();
            assert_eq!(whole.map(|found| found.range()), read[0]);
            assert_eq!(
                read,
                groups!(pair.1.captures_at(haystack, start)).unwrap_or(vec![None; read.len()])
            );
        }
    }};
}

#[test]
fn text_methods_agree() {
    for ours in TEXT {
        let pair = (ours, &regex::Regex::new(ours.as_str()).unwrap());
        same!(pair, (), |regex| (regex.captures_len(), regex.static_captures_len()));
        same!(pair, (), |regex| regex.capture_names().collect::<Vec<_>>());
        same!(pair, (), |regex| format!("{regex} {regex:?}"));
        for haystack in &haystacks() {
            compare_searches!(
                pair,
                &haystack[..],
                (0..=haystack.len()).filter(|&at| haystack.is_char_boundary(at))
            );
            same!(pair, haystack, |regex| format!(
                "{:?} {:?}",
                regex.find(haystack),
                regex.captures(haystack)
            ));
            for template in TEMPLATES {
                same!(pair, (haystack, template), |regex| regex.replace_all(haystack, *template));
                same!(pair, (haystack, template), |regex| regex.replacen(
                    haystack,
                    2,
                    template.to_string()
                ));
                same!(pair, (haystack, template), |regex| {
                    let replaced = regex.replace(haystack, *template);
                    (matches!(replaced, Cow::Borrowed(_)), replaced)
                });
            }
        }
    }
}

#[test]
fn byte_methods_agree() {
    for ours in BYTES {
        let pair = (ours, &regex::bytes::Regex::new(ours.as_str()).unwrap());
        for (round, text) in haystacks().into_iter().enumerate() {
            let at = text.floor_char_boundary(round % 5);
            let haystack =
                [&text.as_bytes()[..at], &b"\xFF"[..round % 2], &text.as_bytes()[at..]].concat();
            compare_searches!(pair, &haystack[..], 0..=haystack.len());
            for template in
                TEMPLATES.iter().map(|text| text.as_bytes()).chain([&b"${\xFF}$1\xFF"[..]])
            {
                same!(pair, (&haystack, template), |regex| regex.replace_all(&haystack, template));
            }
        }
    }
    assert_eq!(bytes::regex!("(a)").replace(b"ba", b"<$1>"), &b"b<a>"[..]);
    assert_eq!(bytes::regex!("(a)").replace(b"ba", bytes::NoExpand(b"$1")), &b"b$1"[..]);
    let found = bytes::regex!("(?s-u).+").find(b"\xFF\xC3\xA9").unwrap();
    assert_eq!(format!("{found:?}"), r#"Match { start: 0, end: 3, bytes: "\xffé" }"#);
}

#[test]
fn the_shortest_match_ends_first() {
    assert_eq!(regex!("a+").shortest_match("baaa"), Some(2));
    assert_eq!(regex!("a.*1|é").shortest_match("aéé1"), Some(3));
    assert_eq!(regex!("a*").shortest_match_at("baa", 1), Some(1));
    assert_eq!(regex!("a+$").shortest_match("aaba"), Some(4));
    assert_eq!(regex!("c").shortest_match("ab"), None);
}

#[test]
fn a_start_inside_a_character_finds_only_text() {
    assert_eq!(regex!(".*").find_at("éa", 1).unwrap().as_str(), "a");
}

#[test]
fn a_start_one_past_the_end_finds_nothing_and_a_later_one_panics() {
    let empty = regex!("()");
    assert!(empty.is_match_at("a", 1) && !empty.is_match_at("a", 2));
    assert!(empty.find_at("a", 2).is_none() && empty.captures_at("a", 2).is_none());
    assert_eq!(empty.shortest_match_at("a", 2), None);
    let mut groups = empty.capture_locations();
    assert!(empty.captures_read_at(&mut groups, "a", 1).is_some());
    assert!(empty.captures_read_at(&mut groups, "a", 2).is_none() && groups.get(1).is_none());
    let set = automata_regex::regex_set![""];
    assert!(!set.is_match_at("a", 2) && !set.matches_at("a", 2).matched_any());
    assert!(std::panic::catch_unwind(|| empty.find_at("a", 3)).is_err());
}

#[test]
fn bytes_are_shown_and_text_is_escaped_as_by_the_regex_crate() {
    let text: String = ('\0'..'\u{400}').collect();
    assert_eq!(automata_regex::escape(&text), ::regex::escape(&text));
    let all = [text.as_bytes(), &Vec::from_iter(0x80..=0xFF), b"\xE4\xB8"].concat();
    let (ours, theirs) =
        (bytes::regex!("(?s-u)(.*)"), ::regex::bytes::Regex::new("(?s-u)(.*)").unwrap());
    assert_eq!(format!("{:?}", ours.find(&all)), format!("{:?}", theirs.find(&all)));
    assert_eq!(format!("{:?}", ours.captures(&all)), format!("{:?}", theirs.captures(&all)));
}

#[test]
fn a_pattern_can_come_from_the_standard_macros() {
    macro_rules! assert_read_as_by_rustc {
        ($($pattern:expr),*) => {
            $(assert_eq!(regex!($pattern).as_str(), $pattern);)*
            assert_eq!(automata_regex::regex_set![$($pattern),*].patterns(), [$($pattern),*]);
        };
    }
    assert_read_as_by_rustc!(
        include_str!("version.regex"),
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/version.regex")),
        std::concat!("^", ::core::env!("CARGO_PKG_NAME", "it is always set"), 1),
        stringify!(a + b | c)
    );
}

#[test]
fn every_kind_of_replacer_is_taken() {
    static DATE: Regex = regex!(r"(?<year>\d{4})-(\d{2})");
    struct Counter(usize);
    impl Replacer for Counter {
        fn replace_append(&mut self, _: &Captures<'_>, to: &mut String) {
            self.0 += 1;
            to.push_str(&self.0.to_string());
        }
    }
    let date = DATE.captures("on 2026-12").unwrap();
    assert_eq!((&date["year"], &date[2], date.get(0).unwrap().range()), ("2026", "12", 3..10));
    assert_eq!(date.extract(), ("2026-12", ["2026", "12"]));
    assert_eq!(DATE.replace_all("2026-12", "$2/${year}"), "12/2026");
    assert_eq!(DATE.replace_all("2026-12", |c: &Captures| c[2].to_owned()), "12");
    assert_eq!(DATE.replace_all("2026-12", NoExpand("$2")), "$2");
    let owned = String::from("$2");
    assert_eq!(
        [DATE.replace("2026-12", &owned), DATE.replace("2026-12", Cow::from("$2"))],
        ["12", "12"]
    );
    let mut counter = Counter(0);
    assert_eq!(DATE.replace_all("2026-12 2027-01", counter.by_ref()), "1 2");
    assert_eq!(DATE.replace_all("2026-12", counter), "3");
    assert_eq!(DATE.replace("2026-12", "$1".by_ref()), "2026");
}

#[test]
fn more_than_16_groups_take_a_parameter() {
    static MOST: Regex = regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p+)");
    static BOTH: [Regex<19>; 2] = [
        regex!("(a)|(b)|(c)|(d)|(e)|(f)|(g)|(h)|(i)|(j)|(k)|(l)|(m)|(n)|(o)|(p)|(q)|(r+)"),
        MOST.widen(),
    ];
    assert_eq!(&BOTH[0].captures("rr").unwrap()[18], "rr");
    assert_eq!(&BOTH[1].captures("abcdefghijklmnopp").unwrap()[16], "pp");
    let inferred = regex!("(a*)(b*)(c*)(d*)(e*)(f*)(g*)(h*)(i*)(j*)(k*)(l*)(m*)(n*)(o*)(p*)(q+)");
    assert_eq!(inferred.replace("aqq", "$17$1"), "qqa");
}

#[test]
fn only_replacing_allocates() {
    let text = "ab a1, é\n".repeat(50);
    for regex in TEXT {
        let search = || {
            let found =
                (regex.is_match(&text), regex.shortest_match(&text), regex.split(&text).count());
            let read = regex.captures_read(&mut regex.capture_locations(), &text);
            (
                found,
                read,
                regex.captures_iter(&text).map(|groups| groups.iter().count()).sum::<usize>(),
            )
        };
        assert_eq!(allocations_in(search), 0, "{regex}");
    }
    assert_eq!(allocations_in(|| regex!("z").replace_all(&text, "$0")), 0);
}

/// Far from the start, it is looked for by vector instructions if the processor has them.
#[test]
fn a_literal_is_found_at_any_distance() {
    for regex in
        [regex!("~"), regex!("ab"), regex!("aaab"), regex!("a long needle, with an é in it")]
    {
        let needle = regex.as_str();
        let near_misses = needle[..needle.len() - 1].repeat(9_000) + &"-".repeat(9_000);
        for before in (0..40).chain(8_150..8_500).filter(|&at| near_misses.is_char_boundary(at)) {
            for after in [0, 1, 300] {
                let haystack = [&near_misses[..before], needle, &"-".repeat(after)].concat();
                assert_eq!(regex.find(&haystack).map(|found| found.start()), Some(before));
                assert_eq!(regex.find_at(&haystack, before + 1), None);
            }
        }
    }
}

#[test]
fn no_expansion_needs_no_number_of_groups() {
    use automata_regex::{Captures, NoExpand, Replacer, bytes};
    struct Wrapped<R>(R);
    impl<R: Replacer<GROUPS>, const GROUPS: usize> Replacer<GROUPS> for Wrapped<R> {
        fn replace_append(&mut self, captures: &Captures<'_, GROUPS>, to: &mut String) {
            self.0.replace_append(captures, to);
        }

        fn no_expansion(&mut self) -> Option<std::borrow::Cow<'_, str>> {
            self.0.no_expansion()
        }
    }
    assert_eq!("x".no_expansion().as_deref(), Some("x"));
    assert_eq!(String::from("$1").no_expansion(), None);
    assert_eq!(NoExpand("$1").no_expansion().as_deref(), Some("$1"));
    assert!(bytes::Replacer::no_expansion(&mut &b"x"[..]).is_some());
    // The guess gives way to a number that a closure settles.
    assert_eq!(Wrapped(Wrapped(|_: &Captures<'_, 20>| "x")).no_expansion(), None);
    assert!(Replacer::<20>::no_expansion(&mut "x").is_some());
}
