//! The search for one short literal: a prefilter, and a comparison in the place of a try.

use std::sync::Arc;

use automata_core::gather::{Gather, PushAll, sort_by};
use automata_core::syntax::{Node, Tree};

use super::cut::{self, Cut};
use super::parts::parts_of;
use super::prefilter::TRY;
use super::rarity;
use crate::needs::{self, Candidates, Scan};
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::Module;
use crate::plan::table::Table;

/// A failed comparison teaches nothing about the next start, so it must be short.
const LONGEST_LITERAL: usize = 64;

pub(super) struct Literal {
    bytes: Vec<u8>,
    pub(super) cut: Cut,
}

/// A literal as automata-regex looks for it in a long haystack.
pub struct Needle {
    pub bytes: Vec<u8>,
    /// The offsets of the two bytes that are likely to be the rarest. They differ, unless there is but one.
    pub rarest: [usize; 2],
}

impl Literal {
    pub(super) fn needle(&self) -> Needle {
        let share =
            |offset: usize| rarity::share(ByteBits::range(self.bytes[offset], self.bytes[offset]));
        let mut offsets = (0..self.bytes.len()).collect_vec();
        sort_by(&mut offsets, |&a, &b| share(a).total_cmp(&share(b)));
        Needle { bytes: self.bytes.clone(), rarest: [offsets[0], *offsets.get(1).unwrap_or(&0)] }
    }

    pub(super) fn of(pattern: &Arc<Tree>) -> Option<Literal> {
        Some(Literal { bytes: bytes_of(pattern)?, cut: cut::cheapest(pattern, TRY)? })
    }

    pub(super) fn define(&self, module: &mut Module) -> (Candidates, Scan) {
        let word = needs::OneWord { LITERAL: Table::of_bytes(self.bytes.clone()) }.give(module);
        // Where the window opens the literal, a hit can be compared without leaving the prefilter.
        let confirms = (self.cut.lead.longest == Some(0)).then(|| word.may_be_literal());
        let candidates = self.cut.define(module, confirms, None);
        module.name_loop("literal");
        (candidates, word.scan_literal())
    }
}

fn bytes_of(pattern: &Arc<Tree>) -> Option<Vec<u8>> {
    if !(1..=LONGEST_LITERAL).contains(&pattern.longest?) {
        return None;
    }
    let mut bytes = Vec::new();
    for part in parts_of(pattern) {
        match &part.node {
            Node::Bytes(set) => bytes.push(set.only()? as u8),
            Node::Chars(set) => {
                bytes.push_all(char::from_u32(set.only()? as u32)?.to_string().bytes())
            }
            _ => return None,
        }
    }
    Some(bytes)
}
