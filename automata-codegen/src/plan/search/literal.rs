//! The search for one short literal: a prefilter, and a comparison in the place of a try.

use std::sync::Arc;

use automata_core::SymbolSet;
use automata_core::syntax::{Node, Tree};

use super::prefilter::TRY;
use super::{cut, dfa};
use crate::plan::module::Module;
use crate::plan::table::Table;

/// A failed comparison teaches nothing about the next start, so it must be short.
const LONGEST_LITERAL: usize = 64;

/// Defines `find`, if the pattern is such a literal.
pub(super) fn define(module: &mut Module, pattern: &Arc<Tree>) -> bool {
    let Some(bytes) = bytes_of(pattern) else { return false };
    let Some(cut) = cut::cheapest(pattern, TRY) else { return false };
    cut.define(module);
    if cut.lead.longest == Some(0) {
        module.alias("confirms", "may_be_literal");
    }
    module.table("LITERAL", "The one word that matches.", Table::of_bytes(bytes));
    module.alias("find", "find_by_tries");
    module.alias("first_start", "from_the_front");
    module.alias("scan", "scan_literal");
    dfa::define_next_start(module, false, &SymbolSet::default(), false);
    module.name_loop("literal");
    true
}

fn bytes_of(pattern: &Arc<Tree>) -> Option<Vec<u8>> {
    if !(1..=LONGEST_LITERAL).contains(&pattern.longest?) {
        return None;
    }
    let mut bytes = Vec::new();
    for part in cut::parts_of(pattern) {
        match &part.node {
            Node::Bytes(set) => bytes.push(set.only()? as u8),
            Node::Chars(set) => {
                bytes.extend(char::from_u32(set.only()? as u32)?.to_string().bytes())
            }
            _ => return None,
        }
    }
    Some(bytes)
}
