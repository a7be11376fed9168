//! `regex_set!`, and large alternations, against the regex crate.

use automata_regex::{Regex, RegexSet, bytes, regex, regex_set};
use fastrand::Rng;

use crate::counting_allocator::allocations_in;
use crate::support::{Walker, noise, spoil};

include!(concat!(env!("OUT_DIR"), "/sets.rs"));

/// Matches of some of the patterns, near misses and noise.
fn haystacks(rng: &mut Rng, patterns: &[&str], over_bytes: bool) -> Vec<Vec<u8>> {
    let walkers: Vec<_> = patterns.iter().map(|one| Walker::new(one, over_bytes)).collect();
    let haystack = |pieces: usize| {
        let mut haystack = Vec::new();
        for _ in 0..pieces % 9 {
            let (short, long) = (rng.usize(..12), rng.usize(..400));
            let walker = &walkers[rng.usize(..walkers.len())];
            haystack.extend(match rng.usize(..8) {
                0 | 1 => walker.walk(rng, short),
                2 => walker.walk(rng, long),
                3 | 4 => {
                    let mut miss = String::from_utf8_lossy(&walker.walk(rng, short)).into_owned();
                    miss.pop();
                    miss.repeat(1 + long / 100).into_bytes()
                }
                5 => noise(rng, 1).repeat(long),
                _ => noise(rng, short),
            });
        }
        haystack
    };
    (0..600).map(haystack).collect()
}

macro_rules! assert_agree {
    ($set:expr, $oracle:expr, $haystack:expr, $from:expr) => {{
        let context = || format!("{:?} in {:?}, from {}", $set, $haystack, $from);
        let expected: Vec<usize> = $oracle.matches($haystack).into_iter().collect();
        assert_eq!($set.matches($haystack).iter().collect::<Vec<_>>(), expected, "{}", context());
        assert_eq!($set.first($haystack), expected.first().copied(), "{}", context());
        assert_eq!($set.is_match($haystack), !expected.is_empty(), "{}", context());
        let later = $oracle.matches_at($haystack, $from);
        assert!($set.matches_at($haystack, $from).iter().eq(&later), "{}", context());
        assert_eq!($set.is_match_at($haystack, $from), later.matched_any(), "{}", context());
    }};
}

#[test]
fn random_sets_over_text_match_as_the_regex_crates_do() {
    let mut rng = Rng::with_seed(1);
    for set in TEXT {
        let oracle = ::regex::RegexSet::new(set.patterns()).unwrap();
        for haystack in haystacks(&mut rng, set.patterns(), false) {
            let text = str::from_utf8(&haystack).unwrap();
            let from = text.floor_char_boundary(rng.usize(..=text.len()));
            assert_agree!(set, oracle, text, from);
        }
    }
}

#[test]
fn random_sets_over_bytes_match_as_the_regex_crates_do() {
    let mut rng = Rng::with_seed(2);
    for set in BYTES {
        let oracle = ::regex::bytes::RegexSet::new(set.patterns()).unwrap();
        for mut haystack in haystacks(&mut rng, set.patterns(), true) {
            spoil(&mut rng, &mut haystack);
            let from = rng.usize(..=haystack.len());
            assert_agree!(set, oracle, &haystack[..], from);
        }
    }
}

static RULES: RegexSet = regex_set![r"\bkey-([0-9]{4})\b", "(?i)password", "^#"];

#[test]
fn the_matches_have_the_regex_crates_methods() {
    let found = RULES.matches("Password: key-0042");
    assert!(found.iter().eq([0, 1]) && found.iter().rev().eq([1, 0]));
    assert_eq!([0, 1, 2].map(|index| found.matched(index)), [true, true, false]);
    assert_eq!((found.matched_any(), found.matched_all(), found.len()), (true, false, 3));
    assert!(found.into_iter().eq([0, 1]));
    assert!(RULES.is_match("#") && RULES.matches("#PASSWORD key-1234").matched_all());
    assert_eq!(&RULES.regex(0).captures("key-0042").unwrap()[1], "0042");
    let oracle = ::regex::RegexSet::new(RULES.patterns()).unwrap();
    assert_eq!(format!("{RULES:?}"), format!("{oracle:?}"));
}

#[test]
fn an_empty_set_matches_nothing() {
    for set in [regex_set![], RegexSet::empty(), RegexSet::default()] {
        assert!(set.is_empty() && !set.is_match("") && set.first("a").is_none());
    }
}

#[test]
fn a_search_of_a_set_allocates_nothing() {
    let haystack = "a key-0042, and no password ".repeat(100);
    assert_eq!(allocations_in(|| assert_eq!(RULES.matches(&haystack).iter().count(), 2)), 0);
}

/// Each window is found, and a try from each would read to the end.
#[test]
fn windows_that_fill_the_haystack_keep_the_search_linear() {
    let set =
        regex_set!["needle.*1", "[a-z]+needle2", "thread.*3", "(?i)sewing", "pins", "buttons"];
    let mut haystack = "needlethread".repeat(100_000);
    assert!(!set.is_match(&haystack));
    haystack.push('3');
    assert!(set.matches(&haystack).iter().eq([2]));
}

static ALTERNATIONS: [Regex; 2] = [
    regex!(concat!(
        r"(?i)[\w.-]{0,20}?(?:kelvin|sack)[ \w]{0,9}=[a-z]{4,9}\b|\bghp_[0-9a-z]{6}|[a-z]+@mail|xox[bp]-\d+|",
        r"AKIA[A-Z]{4}\b|(?s:BEGIN.*?END)|\d{0,300}zebra|é+tude|sk_(?:live|test)_\w{3,}|(?m:^token$)|[^q]*quay",
    )),
    regex!(
        r"\b(?:alpha\d+|\w+beta|gam+a|delta\b|[a-f]{3}epsilon|zeta.{0,9}!|etat?|theta-|iota\s*=|kappa)\s"
    ),
];

#[test]
fn large_alternations_find_what_the_regex_crate_does() {
    let mut rng = Rng::with_seed(3);
    let pieces = "Kelvin,\u{212A}elvin,\u{17F}ack,=abcd, ,\n,ghp_,123456,@mail,xoxb-,AKIA,BEGIN,END,zebra,é,tude,\
        sk_live_,token,q,quay,alpha,beta,gamma,delta,epsilon,zeta,!,eta,theta-,iota,kappa,abc,7,.";
    let pieces: Vec<&str> = pieces.split(',').collect();
    for regex in &ALTERNATIONS {
        let oracle = ::regex::Regex::new(regex.as_str()).unwrap();
        for count in 0..2_000 {
            let mut piece = || {
                let times = if rng.usize(..12) == 0 { rng.usize(..400) } else { 1 };
                pieces[rng.usize(..pieces.len())].repeat(times)
            };
            let haystack: String = (0..count % 14).map(|_| piece()).collect();
            let found: Vec<_> = regex.find_iter(&haystack).map(|found| found.range()).collect();
            let expected: Vec<_> = oracle.find_iter(&haystack).map(|found| found.range()).collect();
            assert_eq!(found, expected, "{regex} in {haystack:?}");
        }
    }
}

#[test]
fn the_brackets_of_an_array_may_stay() {
    let sets = [automata_regex::regex_set!(["a", "b"]), automata_regex::regex_set!(&["a", "b",])];
    assert_eq!(sets.map(|set| set.first("b")), [Some(1); 2]);
}
