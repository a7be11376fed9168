//! Pruning subsets by simulation.
//!
//! NFA state `p` *simulates* `q` if it can answer every move of `q` with a move to a state that
//! simulates the target, and accepts if `q` does. Every word of `q` is then a word of `p`, so a subset
//! that holds both can drop `q`. In `.*foo.*|.*bar.*`, once either word has been seen the final `.*`
//! simulates every other state, and all those subsets become one.
//!
//! Pairs are decided only when they meet in a subset. That can be slow and find nothing, so the work
//! is done on credit, which a smaller subset earns back.

use crate::ClassId;
use crate::gather::PushAll;
use crate::hash::{Map, Set};
use crate::ids::NodeId;
use crate::look::{Neighbor, holds};
use crate::nfa::Nfa;

/// Every two members of a subset are compared.
const LARGEST_SUBSET: usize = 512;
const MOST_PAIRS_AT_ONCE: usize = 50_000;
const FIRST_CREDIT: i64 = 10_000;
const CREDIT_PER_NODE: i64 = 20;
/// A trickle, so that pruning is tried again deeper in the machine.
const CREDIT_PER_SUBSET: i64 = 2;
const CREDIT_PER_SUCCESS: i64 = 100_000;
/// No new subset is pruned after this many steps.
const MOST_STEPS: i64 = 10_000_000;
/// One pair can depend on millions of others, so even the subset in hand is given up after this many.
const LAST_STEP: i64 = 2 * MOST_STEPS;
/// The same for memory: the moves of all the states that have been compared.
const MOST_STORED_MOVES: usize = 1 << 20;

/// A bit for each class.
type Classes = u128;
/// The simulating state, and the simulated one.
type Pair = (u32, u32);

/// What a state can do once its empty moves are followed.
#[derive(Clone, Default)]
struct Moves {
    accepts: bool,
    reads: Vec<(Classes, u32)>,
}

/// Assertions count against both sides: they may all hold for the simulated state, and may all fail
/// for the one that simulates it.
#[derive(Clone)]
struct Bounds {
    possible: Moves,
    certain: Moves,
}

pub(crate) struct Pruner<'a> {
    nfa: &'a Nfa,
    /// By the NFA's sets.
    classes: Vec<Classes>,
    bounds: Map<u32, Bounds>,
    /// While a group of pairs is being decided, those not yet refuted are taken to hold.
    verdicts: Map<Pair, bool>,
    earned: i64,
    spent: i64,
    stored_moves: usize,
}

impl<'a> Pruner<'a> {
    pub(crate) fn new(nfa: &'a Nfa, classes_of: &[Vec<ClassId>]) -> Option<Pruner<'a>> {
        let bits = |classes: &Vec<ClassId>| {
            classes.iter().try_fold(0, |bits, class| Some(bits | Classes::checked_shl(1, class.0)?))
        };
        Some(Pruner {
            nfa,
            classes: classes_of.iter().map(bits).collect::<Option<_>>()?,
            bounds: Map::default(),
            verdicts: Map::default(),
            earned: FIRST_CREDIT + CREDIT_PER_NODE * nfa.nodes.len() as i64,
            spent: 0,
            stored_moves: 0,
        })
    }

    /// Drops each member that another simulates, if there is credit to find out.
    pub(crate) fn prune(&mut self, subset: &mut Vec<u32>) {
        self.earned += CREDIT_PER_SUBSET;
        let has_credit = self.spent <= self.earned.min(MOST_STEPS) && !self.is_exhausted();
        if !has_credit || subset.len() > LARGEST_SUBSET {
            return;
        }
        let before = subset.len();
        for position in (0..before).rev() {
            let member = subset[position];
            if subset.iter().any(|&other| other != member && self.simulates((other, member))) {
                subset.remove(position);
            }
        }
        if subset.len() < before {
            self.earned = self.earned.max(self.spent + CREDIT_PER_SUCCESS);
        }
    }

    fn is_exhausted(&self) -> bool {
        self.spent > LAST_STEP || self.stored_moves > MOST_STORED_MOVES
    }

    /// A greatest fixed point: every pair that this one depends on is assumed to hold, and pairs
    /// are struck out until the rest support each other.
    fn simulates(&mut self, pair: Pair) -> bool {
        self.spent += 1;
        if self.is_exhausted() {
            return false;
        }
        if let Some(&verdict) = self.verdicts.get(&pair) {
            return verdict;
        }
        let mut assumed = Vec::new();
        let mut pending = vec![pair];
        while let Some(next) = pending.pop() {
            if self.verdicts.contains_key(&next) {
                continue;
            }
            self.find_bounds(next.0);
            self.find_bounds(next.1);
            // Calling a pair false is always safe: it only prunes less.
            let is_plausible = assumed.len() < MOST_PAIRS_AT_ONCE && self.answers_every_move(next);
            if self.is_exhausted() {
                // The verdicts so far are only assumptions, but none is ever read again.
                return false;
            }
            self.verdicts.insert(next, is_plausible);
            if is_plausible {
                assumed.push(next);
                self.push_successors(next, &mut pending);
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &pair in assumed.iter().rev() {
                if self.verdicts[&pair] && !self.answers_every_move(pair) {
                    self.verdicts.insert(pair, false);
                    has_changed = true;
                }
            }
        }
        self.verdicts[&pair]
    }

    fn answers_every_move(&mut self, (strong, weak): Pair) -> bool {
        let (ours, theirs) = (&self.bounds[&strong].certain, &self.bounds[&weak].possible);
        self.spent += 4 + (ours.reads.len() * theirs.reads.len()) as i64;
        if self.is_exhausted() {
            return false;
        }
        let is_answered = |&(classes, target): &(Classes, u32)| {
            let mut unanswered = classes;
            for &(own_classes, own_target) in &ours.reads {
                let overlaps = unanswered & own_classes != 0;
                if overlaps && self.verdicts.get(&(own_target, target)) != Some(&false) {
                    unanswered &= !own_classes;
                }
            }
            unanswered == 0
        };
        (ours.accepts || !theirs.accepts) && theirs.reads.iter().all(is_answered)
    }

    fn push_successors(&self, (strong, weak): Pair, pending: &mut Vec<Pair>) {
        for &(classes, target) in &self.bounds[&weak].possible.reads {
            for &(own_classes, own_target) in &self.bounds[&strong].certain.reads {
                if classes & own_classes != 0 && own_target != target {
                    pending.push((own_target, target));
                }
            }
        }
    }

    fn find_bounds(&mut self, node: u32) {
        if self.bounds.contains_key(&node) {
            return;
        }
        let possible = self.moves(node, |_| true);
        let certain = if self.nfa.looks.is_empty() {
            possible.clone()
        } else {
            // A word is accepted only at the input's end, where `$` is certain to hold.
            let holds_at_end =
                |look| Neighbor::ALL.iter().all(|&behind| holds(look, behind, Neighbor::Edge));
            let accepts = self.moves(node, holds_at_end).accepts;
            Moves { accepts, ..self.moves(node, |_| false) }
        };
        self.stored_moves += possible.reads.len();
        self.bounds.insert(node, Bounds { possible, certain });
    }

    fn moves(&mut self, from: u32, passes: impl Fn(regex_syntax::hir::Look) -> bool) -> Moves {
        let mut moves = Moves::default();
        let mut seen = Set::default();
        let mut pending = vec![NodeId(from)];
        while let Some(id) = pending.pop() {
            self.spent += 1;
            if seen.insert(id) {
                let node = &self.nfa.nodes[id.index()];
                moves.accepts |= node.accepts.is_some();
                moves
                    .reads
                    .push_all(node.reads.iter().map(|(set, to)| (self.classes[set.index()], to.0)));
                let open = node.jumps.iter().filter(|(look, _)| look.is_none_or(&passes));
                pending.push_all(open.map(|&(_, to)| to));
            }
        }
        moves
    }
}
