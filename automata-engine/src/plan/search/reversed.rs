//! The automaton that reads back from a window, or from the haystack's end, to the leftmost place
//! where a match can have begun.
//!
//! It only rules starts out, so it may allow more than the pattern does, but never less. That lets it be
//! small and read bytes: it ignores assertions, long counts, and which wide character it passes.

use std::sync::Arc;

use automata_core::gather::{Gather, PushAll};
use automata_core::syntax::{Node, Repeat, Tree};
use automata_core::{Budget, Dfa, Regex, StateId};

use super::encoding::{self, Encodings};
use crate::needs::{self, Candidates, Given};
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::Module;
use crate::plan::table::Table;

/// A repeat with more optional copies than this becomes an open-ended one.
const MOST_OPTIONAL_COPIES: u32 = 3;
/// Required copies beyond so many count as optional ones.
const MOST_REQUIRED_COPIES: u32 = 12;
const MOST_LEAVES: usize = 600;
/// The states that it may have beyond one for each leaf.
const FREE_STATES: usize = 64;
const MOST_CELLS: usize = 12_000;

/// Where in a pattern the way back begins.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    End,
    /// A match's lead can go on past the first window, to a later one.
    Anywhere,
}

/// The automaton that reads `tree` backwards, unless it would be large.
pub(super) fn automaton(tree: &Tree, origin: Origin) -> Option<Dfa> {
    if tree.written > MOST_LEAVES {
        return None;
    }
    let coarse = coarsened(tree);
    if coarse.expanded > MOST_LEAVES {
        return None;
    }
    let budget = Budget::default().trial(FREE_STATES + coarse.expanded);
    let forwards = Regex::of_byte_tree(coarse).to_dfa(budget).ok()?;
    let forwards = if origin == Origin::Anywhere { forwards.prefixes() } else { forwards };
    let reversed = forwards.reverse(budget).ok()?;
    let cells = reversed.state_count() * reversed.alphabet().class_count();
    (cells <= MOST_CELLS).then_some(reversed)
}

/// Gives the helper that runs it. The dead state is 0, and the accepting ones come last.
pub(super) fn define(module: &mut Module, reversed: &Dfa, lead: Given<needs::Lead>) -> Candidates {
    let (accepting, rejecting): (Vec<_>, Vec<_>) =
        reversed.states().partition(|&state| *reversed.label(state));
    let in_order = [&[StateId::DEAD], &rejecting[..], &accepting[..]].concat();
    let mut numbers = vec![0; reversed.state_count() + 1];
    for (number, state) in in_order.iter().enumerate() {
        numbers[state.index()] = number;
    }

    let mut cells = Vec::new();
    let mut columns = [0; 256];
    for class in reversed.alphabet().classes() {
        for byte in reversed.alphabet().members(class).iter() {
            columns[byte as usize] = cells.len();
        }
        cells.push_all(in_order.iter().map(|&state| numbers[reversed.next(state, class).index()]));
    }
    module.name_loop("reversed");
    let automaton = needs::ReversedLead {
        lead,
        REVERSE_START: numbers[reversed.start().index()],
        REVERSE_ACCEPTING: 1 + rejecting.len(),
        REVERSE_NEXT: Table::of(&cells),
        REVERSE_COLUMN: Table::of(&columns),
    };
    automaton.give(module).by_reversed_lead()
}

/// A pattern over bytes that matches all that `tree` does.
fn coarsened(tree: &Tree) -> Arc<Tree> {
    let each = |parts: &[Arc<Tree>]| parts.iter().map(|part| coarsened(part)).collect_vec();
    match &tree.node {
        // Assertions and tags are no leaves.
        _ if tree.written == 0 && tree.can_be_empty() => Tree::new(Node::Concat(Vec::new())),
        Node::Concat(parts) => Tree::new(Node::Concat(each(parts))),
        Node::Union(branches) => Tree::new(Node::Union(each(branches))),
        Node::Repeat(repeat) => {
            let min = repeat.min.min(MOST_REQUIRED_COPIES);
            let max = repeat.max.filter(|max| max - min <= MOST_OPTIONAL_COPIES);
            repeated(coarsened(&repeat.body), min, max)
        }
        Node::Chars(chars) => character(&encoding::of_chars(chars)),
        Node::Bytes(bytes) => Tree::new(Node::Bytes(bytes.clone())),
        Node::Machine(_) | Node::Look(_) | Node::Tag(_) => repeated(byte(!ByteBits::NONE), 0, None),
    }
}

/// Beside ASCII, a wide character is just one of the class's lead bytes and any continuation bytes.
/// A class with no ASCII names a script, whose letters are worth telling apart.
fn character(encodings: &Encodings) -> Arc<Tree> {
    let spelled = |bytes: &Vec<ByteBits>| {
        Tree::new(Node::Concat(bytes.iter().copied().map(byte).collect_vec()))
    };
    let branches = match &encodings[..] {
        [ascii, wide @ ..] if ascii.len() == 1 && !wide.is_empty() => {
            let leads = wide.iter().fold(ByteBits::NONE, |all, bytes| all | bytes[0]);
            let continuations = repeated(byte(ByteBits::CONTINUATIONS), 1, None);
            vec![spelled(ascii), Tree::new(Node::Concat(vec![byte(leads), continuations]))]
        }
        _ => encodings.iter().map(spelled).collect_vec(),
    };
    Tree::new(Node::Union(branches))
}

fn byte(bytes: ByteBits) -> Arc<Tree> {
    Tree::new(Node::Bytes(bytes.to_symbols()))
}

fn repeated(body: Arc<Tree>, min: u32, max: Option<u32>) -> Arc<Tree> {
    Tree::new(Node::Repeat(Repeat { body, min, max, greedy: true }))
}
