//! A compiled searcher behind function pointers, and its races against the regex crate.

use std::hint::black_box;

use regex_automata::meta::{Config, Regex};
use regex_automata::util::syntax;

use crate::race::{Race, Times, mix};

pub struct Searcher {
    pub pattern: Pattern,
    /// Sums up all matches.
    pub tally: fn(&[u8]) -> Tally,
    pub is_match: fn(&[u8]) -> bool,
}

pub struct Pattern {
    pub text: &'static str,
    pub is_unicode: bool,
}

impl From<&'static str> for Pattern {
    fn from(text: &'static str) -> Pattern {
        Pattern { text, is_unicode: true }
    }
}

impl<const LENGTH: usize> From<&'static [u8; LENGTH]> for Pattern {
    fn from(bytes: &'static [u8; LENGTH]) -> Pattern {
        Pattern { text: str::from_utf8(bytes).unwrap(), is_unicode: false }
    }
}

#[derive(Default)]
pub struct Tally {
    pub matches: u64,
    pub bytes: u64,
    pub checksum: u64,
}

impl Tally {
    #[inline(always)]
    pub fn of(spans: impl Iterator<Item = std::ops::Range<usize>>) -> Tally {
        spans.fold(Tally::default(), |tally, span| Tally {
            matches: tally.matches + 1,
            bytes: tally.bytes + span.len() as u64,
            checksum: mix(tally.checksum, span.start + 2 * span.end),
        })
    }
}

macro_rules! searcher {
    ($pattern:literal) => {{
        automata_macros::automata! { search Machine = $pattern; }
        $crate::searcher::Searcher {
            pattern: $pattern.into(),
            tally: |haystack| $crate::searcher::Tally::of(Machine.find_iter_bytes(haystack)),
            is_match: |haystack| Machine.is_match_bytes(haystack),
        }
    }};
}
pub(crate) use searcher;

/// The same through `regex!`. The pattern says for itself whether Unicode is on.
macro_rules! library_searcher {
    ($pattern:literal) => {{
        static REGEX: automata_regex::bytes::Regex<64> =
            automata_regex::bytes::regex!($pattern).widen();
        $crate::searcher::Searcher {
            pattern: $pattern.into(),
            tally: |haystack| {
                $crate::searcher::Tally::of(REGEX.find_iter(haystack).map(|found| found.range()))
            },
            is_match: |haystack| REGEX.is_match(haystack),
        }
    }};
}
pub(crate) use library_searcher;

/// The lines of a text, without their endings.
pub fn lines(text: &[u8]) -> Vec<&[u8]> {
    let ended = text.split_inclusive(|&byte| byte == b'\n');
    let bare = ended.map(|line| line.strip_suffix(b"\n").unwrap_or(line));
    bare.map(|line| line.strip_suffix(b"\r").unwrap_or(line)).collect()
}

pub fn count_lines(lines: &[&[u8]], is_match: impl Fn(&[u8]) -> bool) -> u64 {
    lines.iter().filter(|line| is_match(black_box(line))).count() as u64
}

impl Pattern {
    /// The engine inside the regex crate, which can take bytes and yet keep characters whole.
    pub fn regex(&self) -> Regex {
        let Pattern { text, is_unicode } = *self;
        Regex::builder()
            .syntax(syntax::Config::new().unicode(is_unicode).utf8(is_unicode))
            .configure(Config::new().utf8_empty(is_unicode).nfa_size_limit(None))
            .build(text)
            .unwrap()
    }
}

impl Searcher {
    /// Finds all matches.
    pub fn race_matches(&self, regex: &Regex, haystack: &[u8], rounds: usize) -> Times {
        let spans = || regex.find_iter(black_box(haystack)).map(|found| found.range());
        let agrees = (self.tally)(haystack).checksum == Tally::of(spans()).checksum;
        assert!(agrees, "regex finds other matches of {:.200}", self.pattern.text);
        Race::of(|| (self.tally)(black_box(haystack)).checksum)
            .against("regex", || Tally::of(spans()).checksum)
            .run_rounds(rounds)
    }

    /// Asks of each line whether it has a match.
    pub fn race_lines(&self, regex: &Regex, haystack: &[u8], rounds: usize) -> Times {
        let lines = lines(haystack);
        for line in &lines {
            let agrees = (self.is_match)(line) == regex.is_match(line);
            assert!(
                agrees,
                "regex differs on {:.200} in {}",
                self.pattern.text,
                line.escape_ascii()
            );
        }
        Race::of(|| count_lines(&lines, self.is_match))
            .against("regex", || count_lines(&lines, |line| regex.is_match(line)))
            .run_rounds(rounds)
    }
}
