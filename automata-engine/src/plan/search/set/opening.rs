//! A member such as `^.{0,200}?word`, whose anchor is too far from the rest to be of use. It is split into
//! an opening and a core, and the core alone is tried near its windows.

use automata_core::Regex;
use automata_core::syntax::{Look, Node, Tree};

use crate::plan::byte_bits::ByteBits;
use crate::plan::search::lead::is_optional;
use crate::plan::search::parts::parts_of;

/// With a shorter one, the anchor rules out enough.
const SHORTEST_OPENING: u32 = 16;
/// A narrower class, as that of `^\s*`, soon ends.
const FEWEST_BYTES: usize = 64;

/// With no match of the core, the member has none. With one that has only the opening before it, it has.
pub struct Opening {
    pub longest: Option<usize>,
    /// A bit for each ASCII byte that it can have.
    pub bytes: u128,
}

pub(super) fn split(pattern: &Regex) -> Option<(Opening, Regex)> {
    let parts = parts_of(pattern.tree());
    let [anchor, gap, rest @ ..] = &parts[..] else { return None };
    let (Node::Look(Look::Start), Node::Repeat(gap)) = (&anchor.node, &gap.node) else {
        return None;
    };
    let (Node::Chars(symbols) | Node::Bytes(symbols)) = &gap.body.node else { return None };
    let bytes = ByteBits::of(symbols, 0x80);
    if gap.min > 0
        || gap.max.is_some_and(|max| max < SHORTEST_OPENING)
        || bytes.len() < FEWEST_BYTES
    {
        return None;
    }
    let first_needed = rest.iter().position(|part| !is_optional(part))?;
    let core = Tree::new(Node::Concat(rest[first_needed..].to_vec()));
    let opening = Opening { longest: gap.max.map(|max| max as usize), bytes: bytes.ascii };
    super::is_tried(&core).then(|| (opening, pattern.with_tree(core)))
}
