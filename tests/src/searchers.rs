use crate::{Pattern, Span};

pub struct Searcher {
    pub pattern: Pattern,
    pub loops: &'static [&'static str],
    pub find_iter: fn(&str) -> Box<dyn Iterator<Item = Span> + '_>,
    pub find_iter_bytes: fn(&[u8]) -> Box<dyn Iterator<Item = Span> + '_>,
    pub find_in: fn(&[u8], Span) -> Option<Span>,
}

macro_rules! search_case {
    ($name:ident, $text:literal, $over_bytes:literal, $loops:expr) => {
        Searcher {
            pattern: Pattern { text: $text, over_bytes: $over_bytes },
            loops: &$loops,
            find_iter: |haystack| Box::new($name.find_iter(haystack)),
            find_iter_bytes: |haystack| Box::new($name.find_iter_bytes(haystack)),
            find_in: |haystack, span| $name.find_in_bytes(haystack, span),
        }
    };
}

generated!("searchers");
