//! Defines `find`, the loop over the starts, by a search's strategy.

use std::sync::Arc;

use automata_core::SymbolSet;
use automata_core::syntax::{Look, Node, Repeat, Tree};

use super::cut::{self, Cut};
use super::strategy::{Filters, Strategy, are_candidates_many, is_selective, passes_wide_text};
use super::{Search, Tries, dfa};
use crate::plan::byte_bits::ByteBits;
use crate::plan::layout::{Layout, Reading};
use crate::plan::module::{Module, Value};

impl Search<'_> {
    /// Defines `find`, and all that it needs but the tries and the lazy DFA.
    pub(super) fn define_strategy(&self, module: &mut Module, strategy: &Strategy) {
        match strategy {
            Strategy::Plain => match self.tries {
                Tries::Dfa(..) => module.alias("find", "find_plainly"),
                Tries::Program(..) => module.alias("find", "find_by_threads"),
            },
            Strategy::AtStart(None) | Strategy::LazyAtStart(None) => {
                module.alias("find", "find_at_start")
            }
            Strategy::AtStart(Some(cut)) | Strategy::LazyAtStart(Some(cut)) => {
                let name = cut.prefilter.define(module);
                module.name_loop(name);
                module.alias("find", "find_at_start_if_window");
            }
            Strategy::Tries(filters) => self.define_filters(module, filters),
            Strategy::Lazy(cut) => {
                self.define_candidates(module, cut);
                let doc = "Whether the prefilter leaves so much that `is_match` does without it.";
                module.define("ARE_CANDIDATES_MANY", doc, Value::Flag(are_candidates_many(cut)));
                module.alias("find", "find_lazily");
            }
            Strategy::LazyFromTheEnd => {
                module.name_loop("from-end");
                module.alias("find", "find_lazily_from_the_end");
            }
        }
        if strategy.is_lazy() {
            module.name_loop("lazy-dfa");
        }
    }

    /// Defines `candidates`, and `next_start` for after a try has failed.
    fn define_candidates(&self, module: &mut Module, cut: &Option<Cut>) {
        match cut {
            Some(cut) => cut.define(module),
            None => module.alias("candidates", "every_start"),
        }
        match &self.tries {
            // After a try has failed, the next that could match is on the next line.
            _ if starts_at_line(self.pattern) => {
                let rest_of_line = (!ByteBits::range(b'\n', b'\n')).to_symbols();
                dfa::define_next_start(module, self.are_disjoint, &rest_of_line, false);
            }
            Tries::Dfa(searcher, scanner) => {
                dfa::define_retries(module, searcher, scanner, self.are_disjoint)
            }
            Tries::Program(_, layout) => {
                let leading = leading_bytes(self.pattern, layout);
                dfa::define_next_start(module, false, &leading, layout.reads_wide_text());
            }
        }
        if self.tells_wide_characters_apart() && passes_wide_text(cut) && !self.can_be_empty() {
            module.wrap("next_start", "past_the_character", "next_byte_to_try");
        }
    }

    fn define_filters(&self, module: &mut Module, filters: &Filters) {
        let Filters { from_the_end, cut, unanchored } = filters;
        match from_the_end {
            Some(from_the_end) => from_the_end.define(module),
            None => module.alias("first_start", "from_the_front"),
        }
        self.define_candidates(module, cut);
        let can_filter = unanchored.is_some();
        let doc = "Whether there is an unanchored filter.";
        module.define("CAN_FILTER", doc, Value::Flag(can_filter));
        match unanchored {
            Some(filter) => {
                filter.define_unanchored(module);
                module.name_loop("unanchored");
            }
            None => module.alias("filter", "filter_nothing"),
        }

        // Tries at a long pattern mostly fail, so where they would be many the filter goes first.
        let tries_are_many = cut.is_none() || (are_candidates_many(cut) && !self.are_disjoint);
        let filters_first = can_filter && tries_are_many && self.pattern.shortest >= 6;
        let doc = "Whether the filter reads a first stretch before any try is made.";
        module.define("FILTERS_FIRST", doc, Value::Flag(filters_first));

        let is_try_slow = matches!(self.tries, Tries::Program(..)) && !is_selective(cut);
        let prefers_filter = can_filter && (tries_are_many || is_try_slow);
        let doc = "Whether `is_match` gives each candidate to the filter before it makes a try.";
        module.define("PREFERS_FILTER", doc, Value::Flag(prefers_filter));

        let are_few = from_the_end.as_ref().is_some_and(|from_the_end| from_the_end.is_short);
        let is_simple = !can_filter && (self.are_disjoint || are_few);
        module.alias("find", if is_simple { "find_by_tries" } else { "find_adaptively" });
    }
}

fn starts_at_line(pattern: &Arc<Tree>) -> bool {
    cut::parts_of(pattern)
        .first()
        .is_some_and(|first| matches!(first.node, Node::Look(Look::StartLF)))
}

/// For a program: the bytes of an open-ended repeat at the pattern's very front, each of which can
/// be put before any match to give another.
fn leading_bytes(pattern: &Arc<Tree>, layout: &Layout) -> SymbolSet {
    let parts = cut::parts_of(pattern);
    let Some(Node::Repeat(Repeat { body, max: None, .. })) = parts.first().map(|first| &first.node)
    else {
        return SymbolSet::default();
    };
    match &body.node {
        Node::Bytes(bytes) if layout.reading == Reading::Bytes => bytes.clone(),
        Node::Bytes(symbols) | Node::Chars(symbols) => ByteBits::of(symbols, 0x80).to_symbols(),
        _ => SymbolSet::default(),
    }
}
