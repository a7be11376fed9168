use crate::{Pattern, Span};

pub struct Searcher {
    pub pattern: Pattern,
    pub loops: &'static [&'static str],
    pub find_iter: fn(&str) -> Box<dyn Iterator<Item = Span> + '_>,
    pub find_iter_bytes: fn(&[u8]) -> Box<dyn Iterator<Item = Span> + '_>,
    pub find_in: fn(&[u8], Span) -> Option<Span>,
    pub is_match: fn(&str) -> bool,
    pub is_match_bytes: fn(&[u8]) -> bool,
}

macro_rules! search_case {
    ($name:ident, $text:literal, $over_bytes:literal, $loops:expr) => {
        Searcher {
            pattern: Pattern { text: $text, over_bytes: $over_bytes },
            loops: &$loops,
            find_iter: |haystack| Box::new($name.find_iter(haystack)),
            find_iter_bytes: |haystack| Box::new($name.find_iter_bytes(haystack)),
            find_in: |haystack, span| $name.find_in_bytes(haystack, span),
            is_match: |haystack| $name.is_match(haystack),
            is_match_bytes: |haystack| $name.is_match_bytes(haystack),
        }
    };
}

generated!("searchers");
