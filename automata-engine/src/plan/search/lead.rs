//! The way back from a window to where a match may start.

use std::sync::Arc;

use automata_core::Dfa;
use automata_core::syntax::{Node, Repeat, Tree};

use super::parts::parts_of;
use super::reversed::Origin;
use super::{encoding, reversed};
use crate::needs::{self, Candidates, Given, Length, NextWindow};
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::Module;

/// With no more starts than this to choose from, it is as quick to try them all.
pub(super) const FEW_STARTS: usize = 4;

/// Gives the helper that finds the next candidates from the next window.
pub(super) fn define(
    module: &mut Module,
    lead: &Arc<Tree>,
    windows: Given<needs::Windows>,
) -> Candidates {
    let lengths = define_lengths(module, lead, windows);
    if lead.longest == Some(lead.shortest) && lead.shortest <= Length::LONGEST_USEFUL {
        return lengths.by_fixed_lead();
    }
    let is_short = lead.longest.is_some_and(|longest| longest - lead.shortest < FEW_STARTS);
    let is_one_run = lead.written == 1 || opens_with_run_of_all(lead);
    let needs_automaton = !is_short && !is_one_run;
    if needs_automaton && let Some(automaton) = reversed::automaton(lead, Origin::Anywhere) {
        return reversed::define(module, &automaton, lengths);
    }
    let set = module.scalar_set(&bytes_in(lead).to_symbols());
    needs::RunLead { lead: lengths, LEAD_BYTES: set }.give(module).by_run_lead()
}

/// The same for a pattern that ends at the haystack's end. That is its window, and all of it the lead.
pub(super) fn define_from_the_end(
    module: &mut Module,
    pattern: &Arc<Tree>,
    automaton: &Dfa,
) -> Candidates {
    let windows = needs::Windows { next_window: NextWindow::the_end() }.give(module);
    let lengths = define_lengths(module, pattern, windows);
    reversed::define(module, automaton, lengths)
}

fn define_lengths(
    module: &mut Module,
    lead: &Arc<Tree>,
    windows: Given<needs::Windows>,
) -> Given<needs::Lead> {
    // Where it saves only a few bytes, looking at them costs more than it saves.
    let saves_much = |symbols: &usize| lead.longest.is_some_and(|bytes| bytes > symbols + 16);
    needs::Lead {
        windows,
        SHORTEST_LEAD: lead.shortest.min(Length::LONGEST_USEFUL),
        LONGEST_LEAD: Length(lead.longest),
        LONGEST_ASCII_LEAD: Length(lead.most_symbols.filter(saves_much)),
        LONGEST_LEAD_NEEDED: Length(longest_needed(lead)),
    }
    .give(module)
}

/// Whether the lead opens with an open-ended repeat of every byte that it can hold, as `.*\d` does.
fn opens_with_run_of_all(lead: &Arc<Tree>) -> bool {
    match parts_of(lead).first().map(|first| &first.node) {
        Some(Node::Repeat(Repeat { body, max: None, .. })) => {
            body.written == 1 && bytes_in(body) == bytes_in(lead)
        }
        _ => false,
    }
}

/// If `tree` matches up to some place, then it does so within this many bytes of it. A repeat at the
/// very front can be cut to its least count: `.*x` matches wherever `x` does.
pub(super) fn longest_needed(tree: &Arc<Tree>) -> Option<usize> {
    let mut longest = 0_usize;
    for part in parts_of(tree) {
        let own = match &part.node {
            Node::Repeat(repeat) if longest == 0 && repeat.min == 0 => continue,
            Node::Union(_) if longest == 0 && is_optional(&part) => continue,
            Node::Repeat(repeat) if longest == 0 => {
                repeat.body.longest?.checked_mul(repeat.min as usize)?
            }
            // An assertion ties the match to its place, so it counts as a byte that ends the front.
            _ => part.longest?.max(1),
        };
        longest = longest.checked_add(own.max(1))?;
    }
    Some(longest)
}

/// Whether `tree` matches the empty word wherever it stands.
pub(super) fn is_optional(tree: &Tree) -> bool {
    match &tree.node {
        _ if !tree.can_be_empty() => false,
        Node::Union(branches) => branches.iter().any(|branch| is_optional(branch)),
        Node::Repeat(repeat) => repeat.min == 0,
        _ => false,
    }
}

/// Every byte that a match of `tree` can hold, or simply all bytes if it is large.
pub(super) fn bytes_in(tree: &Tree) -> ByteBits {
    const MOST_NODES: usize = 20_000;
    let mut bytes = ByteBits::NONE;
    let mut pending = vec![tree];
    for _ in 0..MOST_NODES {
        match pending.pop().map(|tree| &tree.node) {
            None => return bytes,
            Some(Node::Concat(parts) | Node::Union(parts)) => {
                pending.extend(parts.iter().map(|part| &**part))
            }
            Some(Node::Repeat(repeat)) => pending.push(&repeat.body),
            Some(Node::Machine(_)) => break,
            Some(leaf) => {
                bytes = bytes | encoding::all_bytes(&encoding::of_leaf(leaf).unwrap_or_default())
            }
        }
    }
    !ByteBits::NONE
}
