//! Where a match can start, if every match ends at the haystack's end.

use std::sync::Arc;

use automata_core::syntax::Tree;

use super::byte_dfa::{ByteDfa, Reversal};
use super::byte_nfa::Counting;
use super::define_length;
use super::lead::{FEW_STARTS, longest_needed};
use crate::plan::module::Module;

/// So many tries near the haystack's end cost little, however far each reads.
const FEW_TRIES: usize = 64;

pub(super) struct FromTheEnd {
    /// A very short pattern has none.
    reversed: Option<ByteDfa>,
    longest_needed: Option<usize>,
    /// Whether the pattern's length alone leaves few starts.
    pub(super) is_short: bool,
    /// Whether the reversed automaton finds the very start.
    is_exact: bool,
}

impl FromTheEnd {
    pub(super) fn new(pattern: &Arc<Tree>, has_wide_classes: bool) -> FromTheEnd {
        let is_within = |bound| pattern.longest.is_some_and(|longest| longest <= bound);
        let reversed = (!is_within(2 * FEW_STARTS)).then(|| reversed_words(pattern)).flatten();
        // It ignores assertions, and takes a class beyond ASCII for more than it is.
        let is_exact = pattern.looks.len() == 1
            && !has_wide_classes
            && reversed.as_ref().is_some_and(|dfa| dfa.is_complete() && dfa.is_exact());
        let longest_needed = longest_needed(pattern);
        FromTheEnd { reversed, longest_needed, is_short: is_within(FEW_TRIES), is_exact }
    }

    pub(super) fn leaves_few_starts(&self) -> bool {
        self.is_short || self.is_exact
    }

    /// Defines `first_start`.
    pub(super) fn define(&self, module: &mut Module) {
        let doc = "If there is a match, then there is one no longer than this.";
        define_length(module, "LONGEST_NEEDED", doc, self.longest_needed);
        module.name_loop("from-end");
        match &self.reversed {
            Some(reversed) => {
                reversed.define_reversed(module);
                module.alias("first_start", "back_from_the_end");
                module.name_loop("reversed");
            }
            None => module.alias("first_start", "near_the_end"),
        }
    }
}

/// A reversed automaton that loses track is of no help, so a whole one is better though coarser.
fn reversed_words(pattern: &Tree) -> Option<ByteDfa> {
    let build = |counting| ByteDfa::reversed(pattern, Reversal::OfWords, counting);
    match build(Counting::Fine) {
        Some(fine) if fine.is_complete() => Some(fine),
        fine => build(Counting::Coarse).filter(ByteDfa::is_complete).or(fine),
    }
}
