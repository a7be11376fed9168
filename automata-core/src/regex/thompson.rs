//! Thompson's construction, built backwards: each node is given the state that follows it.
//!
//! Repeats take the same shape as in the regex crate, since the shape decides which match a search
//! prefers when the repeated part can be empty.

use super::tree::{Node, Repeat, Tree};
use crate::budget::Meter;
use crate::hash::Map;
use crate::ids::{NodeId, SetId};
use crate::nfa::Nfa;
use crate::{Budget, Domain, Error};

/// What visiting a node costs on the meter. Empty nodes add no state, yet can be repeated vastly.
const STEPS_PER_NODE: usize = 16;

pub(super) fn build(tree: &Tree, domain: Domain, budget: Budget) -> Result<Nfa, Error> {
    let mut builder =
        Builder { nfa: Nfa::new(domain, budget), meter: budget.meter(), sets: Map::default() };
    let entry = builder.enter(tree, Nfa::ACCEPT)?;
    builder.nfa.jump(Nfa::START, entry);
    Ok(builder.nfa)
}

struct Builder {
    nfa: Nfa,
    meter: Meter,
    /// Saves hashing a large class again for each copy that a repeat makes.
    sets: Map<*const Tree, SetId>,
}

impl Builder {
    /// Returns a state from which a match of `tree` leads to `next`.
    fn enter(&mut self, tree: &Tree, next: NodeId) -> Result<NodeId, Error> {
        self.meter.spend(STEPS_PER_NODE)?;
        match &tree.node {
            Node::Chars(chars) if self.nfa.domain == Domain::Bytes => {
                self.meter.spend(chars.ranges().len() * STEPS_PER_NODE)?;
                let entry = self.nfa.node()?;
                self.nfa.read_utf8(entry, chars, next)?;
                Ok(entry)
            }
            Node::Chars(symbols) | Node::Bytes(symbols) => {
                let entry = self.nfa.node()?;
                let set = *self.sets.entry(tree).or_insert_with(|| self.nfa.set(symbols));
                self.nfa.read(entry, set, next);
                Ok(entry)
            }
            Node::Look(look) => {
                let entry = self.nfa.node()?;
                self.nfa.jump_if(entry, *look, next);
                Ok(entry)
            }
            Node::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.enter(part, next))
            }
            Node::Union(branches) => {
                let entry = self.nfa.node()?;
                for branch in branches {
                    let start = self.enter(branch, next)?;
                    self.nfa.jump(entry, start);
                }
                Ok(entry)
            }
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Tag(_) => Ok(next),
            Node::Machine(dfa) => {
                self.meter.spend(dfa.next.len() + dfa.alphabet.runs().len() * STEPS_PER_NODE)?;
                self.nfa.embed(dfa, next)
            }
        }
    }

    fn repeat(&mut self, repeat: &Repeat, next: NodeId) -> Result<NodeId, Error> {
        let &Repeat { ref body, min, max, greedy } = repeat;
        let mut entry = next;
        let mut copies = min;
        if let Some(max) = max {
            for _ in min..max {
                let (choice, once) = (self.nfa.node()?, self.enter(body, entry)?);
                entry = self.choose(choice, once, next, greedy);
            }
        } else {
            let again = self.nfa.node()?;
            entry = self.enter(body, again)?;
            self.choose(again, entry, next, greedy);
            if min > 0 {
                copies -= 1;
            } else if body.can_be_empty() {
                let choice = self.nfa.node()?;
                entry = self.choose(choice, entry, next, greedy);
            } else {
                entry = again;
            }
        }
        (0..copies).try_fold(entry, |next, _| self.enter(body, next))
    }

    fn choose(&mut self, choice: NodeId, more: NodeId, done: NodeId, greedy: bool) -> NodeId {
        for target in if greedy { [more, done] } else { [done, more] } {
            self.nfa.jump(choice, target);
        }
        choice
    }
}
