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
}

impl FromTheEnd {
    pub(super) fn new(pattern: &Arc<Tree>) -> FromTheEnd {
        let needs_reversal = !is_within(pattern, 2 * FEW_STARTS);
        let reversed = needs_reversal.then(|| reversed_words(pattern)).flatten();
        let is_short = is_within(pattern, FEW_TRIES);
        FromTheEnd { reversed, longest_needed: longest_needed(pattern), is_short }
    }

    /// The same, but only if it leaves few starts: by the pattern's length, or because the reversed
    /// automaton finds the very start. One that could not is never built.
    pub(super) fn with_few_starts(
        pattern: &Arc<Tree>,
        has_wide_classes: bool,
    ) -> Option<FromTheEnd> {
        if is_within(pattern, FEW_TRIES) {
            return Some(FromTheEnd::new(pattern));
        }
        // It ignores assertions, and takes a class beyond ASCII for more than it is.
        if pattern.looks.len() != 1 || has_wide_classes {
            return None;
        }
        let found = FromTheEnd::new(pattern);
        let is_exact =
            found.reversed.as_ref().is_some_and(|dfa| dfa.is_complete() && dfa.is_exact());
        is_exact.then_some(found)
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

fn is_within(pattern: &Tree, bytes: usize) -> bool {
    pattern.longest.is_some_and(|longest| longest <= bytes)
}

/// A reversed automaton that loses track is of no help, so a whole one is better though coarser.
fn reversed_words(pattern: &Tree) -> Option<ByteDfa> {
    let build = |counting| ByteDfa::reversed(pattern, Reversal::OfWords, counting);
    match build(Counting::Fine) {
        Some(fine) if fine.is_complete() => Some(fine),
        fine => build(Counting::Coarse).filter(ByteDfa::is_complete).or(fine),
    }
}
