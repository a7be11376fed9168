//! The bytes that can be put before any match to give another. A failed try rules out a whole run of them.

use std::sync::Arc;

use automata_core::SymbolSet;
use automata_core::syntax::{Look, Node, Repeat, Tree};

use super::parts::parts_of;
use super::{Search, Tries, dfa};
use crate::needs::{self, Given, NextStart};
use crate::plan::byte_bits::ByteBits;
use crate::plan::layout::{Layout, Reading};
use crate::plan::module::Module;
use crate::plan::scanner::skip_run;

/// Gives the helper that passes over the starts that a failed try has ruled out.
pub(super) fn define(
    module: &mut Module,
    search: &Search<'_>,
    pattern: Given<needs::Pattern>,
) -> NextStart {
    let by_lines = starts_at_line(search.pattern);
    let leading = match &search.tries {
        // The next try that could match is on the next line.
        _ if by_lines => (!ByteBits::range(b'\n', b'\n')).to_symbols(),
        Tries::Dfa(searcher, scanner) => dfa::leading_bytes(searcher, scanner, search.are_disjoint),
        Tries::Program(_, layout) => leading_bytes(search.pattern, layout),
    };
    if leading.is_empty() {
        return pattern.past_the_try();
    }
    module.name_loop("leading-run");
    let has_characters = !by_lines && search.layout().reads_wide_text() && leading.contains(0xFF);
    let run = needs::LeadingRun {
        pattern,
        leading_run: skip_run(module, &leading),
        LEADS_MUST_BE_READ: has_characters,
    };
    run.give(module).past_leading_run()
}

fn starts_at_line(pattern: &Arc<Tree>) -> bool {
    parts_of(pattern).first().is_some_and(|first| matches!(first.node, Node::Look(Look::StartLF)))
}

/// For a program: the bytes of an open-ended repeat at the pattern's very front, each of which can
/// be put before any match to give another.
fn leading_bytes(pattern: &Arc<Tree>, layout: &Layout) -> SymbolSet {
    let parts = parts_of(pattern);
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
