//! Nondeterministic machines: the common ground of regexes, tables and operations.

use regex_syntax::hir::{Look, LookSet};
use regex_syntax::utf8::Utf8Sequences;

use crate::hash::Map;
use crate::ids::{NodeId, SetId};
use crate::symbols::character;
use crate::{Budget, Dfa, Domain, Error, Limit, RuleId, StateId, SymbolSet};

/// Several moves may leave each state, so their number needs a bound of its own.
const MOVES_PER_NODE: usize = 8;

/// An NFA whose moves are listed by preference, which leftmost-first search needs.
pub(crate) struct Nfa {
    pub(crate) domain: Domain,
    pub(crate) nodes: Vec<Node>,
    pub(crate) sets: Vec<SymbolSet>,
    pub(crate) looks: LookSet,
    set_ids: Map<SymbolSet, SetId>,
    moves: usize,
    max_nodes: usize,
}

#[derive(Default)]
pub(crate) struct Node {
    pub(crate) reads: Vec<(SetId, NodeId)>,
    /// Empty moves, each open only where its assertion holds.
    pub(crate) jumps: Vec<(Option<Look>, NodeId)>,
    pub(crate) accepts: Option<RuleId>,
}

impl Nfa {
    pub(crate) const START: NodeId = NodeId(0);
    /// Accepts for rule 0, and has no moves.
    pub(crate) const ACCEPT: NodeId = NodeId(1);

    pub(crate) fn new(domain: Domain, budget: Budget) -> Nfa {
        let nodes = vec![Node::default(), Node { accepts: Some(RuleId(0)), ..Node::default() }];
        let (sets, looks, set_ids, moves) = Default::default();
        Nfa { domain, nodes, sets, looks, set_ids, moves, max_nodes: budget.max_nodes() }
    }

    pub(crate) fn node(&mut self) -> Result<NodeId, Error> {
        if self.nodes.len() >= self.max_nodes || self.moves > self.max_nodes * MOVES_PER_NODE {
            return Err(Error::TooLarge(Limit::NfaStates(self.max_nodes)));
        }
        self.nodes.push(Node::default());
        Ok(NodeId::new(self.nodes.len() - 1))
    }

    pub(crate) fn set(&mut self, set: &SymbolSet) -> SetId {
        if let Some(&id) = self.set_ids.get(set) {
            return id;
        }
        let id = SetId::new(self.sets.len());
        self.sets.push(set.clone());
        self.set_ids.insert(set.clone(), id);
        id
    }

    pub(crate) fn jump(&mut self, from: NodeId, to: NodeId) {
        self.moves += 1;
        self.nodes[from.index()].jumps.push((None, to));
    }

    pub(crate) fn jump_if(&mut self, from: NodeId, look: Look, to: NodeId) {
        self.looks.set_insert(look);
        self.nodes[from.index()].jumps.push((Some(look), to));
    }

    pub(crate) fn read(&mut self, from: NodeId, set: SetId, to: NodeId) {
        self.moves += 1;
        self.nodes[from.index()].reads.push((set, to));
    }

    /// Adds moves that read one character of `chars` as its UTF-8 bytes.
    pub(crate) fn read_utf8(
        &mut self,
        from: NodeId,
        chars: &SymbolSet,
        to: NodeId,
    ) -> Result<(), Error> {
        // Most sequences end alike, so their tails are shared.
        let mut tails: Map<(SetId, NodeId), NodeId> = Map::default();
        for &(first, last) in chars.ranges() {
            for sequence in Utf8Sequences::new(character(first), character(last)) {
                let mut next = to;
                for (at, range) in sequence.as_slice().iter().enumerate().rev() {
                    let set = self.set(&SymbolSet::range(range.start.into(), range.end.into()));
                    if at == 0 {
                        self.read(from, set, next);
                    } else if let Some(&tail) = tails.get(&(set, next)) {
                        next = tail;
                    } else {
                        let tail = self.node()?;
                        self.read(tail, set, next);
                        tails.insert((set, next), tail);
                        next = tail;
                    }
                }
            }
        }
        Ok(())
    }

    /// A fresh node for each state of `dfa`, and a set for each of its classes.
    pub(crate) fn mirror(&mut self, dfa: &Dfa) -> Result<Mirror, Error> {
        let first = self.nodes.len();
        for _ in &dfa.labels {
            self.node()?;
        }
        let mut sets = Vec::new();
        for class in dfa.alphabet.classes() {
            sets.push(
                self.set(
                    &dfa.domain().translate(dfa.alphabet.members(class), &self.domain.clone()),
                ),
            );
        }
        Ok(Mirror { first, sets })
    }

    /// Copies `dfa` in, to go on at `next` wherever it accepts, and returns its entry.
    /// Reading on is preferred to leaving, so a search takes its longest word.
    pub(crate) fn embed(&mut self, dfa: &Dfa, next: NodeId) -> Result<NodeId, Error> {
        let mirror = self.mirror(dfa)?;
        let as_utf8 = *dfa.domain() == Domain::Text && self.domain == Domain::Bytes;
        for state in dfa.states() {
            let node = mirror.node(state);
            if as_utf8 {
                for (chars, target) in dfa.edges(state) {
                    self.read_utf8(node, &chars, mirror.node(target))?;
                }
            } else {
                mirror
                    .moves(dfa, state)
                    .for_each(|(set, to)| self.read(node, set, mirror.node(to)));
            }
            if *dfa.label(state) {
                self.jump(node, next);
            }
        }
        Ok(mirror.node(dfa.start()))
    }
}

/// Where a DFA's states and classes lie in an NFA.
pub(crate) struct Mirror {
    first: usize,
    sets: Vec<SetId>,
}

impl Mirror {
    pub(crate) fn node(&self, state: StateId) -> NodeId {
        NodeId::new(self.first + state.index())
    }

    /// The live transitions of a state.
    pub(crate) fn moves(
        &self,
        dfa: &Dfa,
        state: StateId,
    ) -> impl Iterator<Item = (SetId, StateId)> {
        self.sets
            .iter()
            .copied()
            .zip(dfa.row(state).iter().copied())
            .filter(|(_, to)| !to.is_dead())
    }
}
