use crate::{Pattern, Span};

/// The span of each group of one match.
pub type Spans = Vec<Option<Span>>;

pub struct Capturer {
    pub pattern: Pattern,
    pub loops: &'static [&'static str],
    /// Whether it is a `dfa`, which matches only the whole input.
    pub is_whole: bool,
    pub in_text: fn(&str) -> Vec<Spans>,
    pub in_bytes: fn(&[u8]) -> Vec<Spans>,
}

macro_rules! spans {
    ($matches:expr) => {
        $matches.map(|found| (0..found.len()).map(|index| found.span(index)).collect()).collect()
    };
}

macro_rules! search_case {
    ($name:ident, $text:literal, $over_bytes:literal, $loops:expr) => {
        Capturer {
            pattern: Pattern { text: $text, over_bytes: $over_bytes },
            loops: &$loops,
            is_whole: false,
            in_text: |haystack| spans!($name.captures_iter(haystack)),
            in_bytes: |haystack| spans!($name.captures_iter_bytes(haystack)),
        }
    };
}

macro_rules! dfa_case {
    ($name:ident, $text:literal, $over_bytes:literal, $loops:expr) => {
        Capturer {
            pattern: Pattern { text: $text, over_bytes: $over_bytes },
            loops: &$loops,
            is_whole: true,
            in_text: |input| spans!($name.captures(input).into_iter()),
            in_bytes: |input| spans!($name.captures_bytes(input).into_iter()),
        }
    };
}

generated!("captures");
