//! The subset construction, over symbol classes.
//!
//! A subset is held as it stands before its empty moves are followed, together with the kind of
//! symbol just read. Assertions are then settled once the next symbol's kind is known.

use crate::explore::Explorer;
use crate::ids::NodeId;
use crate::look::{Neighbor, Neighbors, holds};
use crate::nfa::{Nfa, Node};
use crate::{Alphabet, Automaton, Budget, ClassId, Dfa, Error, RuleId};

/// What the machine is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Whole words: every path counts alike.
    Language,
    /// Matches inside a haystack: a match cuts off every less preferred path.
    LeftmostFirst,
}

/// How a subset accepts.
#[derive(Default)]
pub(crate) struct Verdict {
    /// The neighbours before which it accepts, as bits.
    pub(crate) before: u8,
    /// The rules that accept at the end of the input, in order.
    pub(crate) rules: Vec<RuleId>,
}

/// Raw node numbers hash as one slice, where ids would hash one by one.
type Subset = (Neighbor, Vec<u32>);

impl Nfa {
    pub(crate) fn to_subset_dfa(&self, budget: Budget) -> Result<Dfa, Error> {
        Ok(self
            .determinize(Purpose::Language, budget)?
            .map_labels(|verdict| !verdict.rules.is_empty()))
    }

    pub(crate) fn determinize(
        &self,
        purpose: Purpose,
        budget: Budget,
    ) -> Result<Automaton<Verdict>, Error> {
        let mut explorer: Explorer<Subset> = Explorer::new(budget);
        let neighbors = Neighbors::new(self.looks);
        let sets: Vec<_> = self.sets.iter().chain(neighbors.sets()).collect();
        let (alphabet, classes_of) = Alphabet::split(&self.domain, &sets, &mut explorer.meter)?;
        let kind_of = |class| neighbors.of(alphabet.members(class).first().unwrap_or_default());
        let kinds: Vec<Neighbor> = alphabet.classes().map(kind_of).collect();

        let has_looks = !self.looks.is_empty();
        let aheads: &[Neighbor] = if has_looks { &Neighbor::ALL } else { &[Neighbor::Edge] };
        let behinds =
            if purpose == Purpose::Language { &Neighbor::ALL[..1] } else { &Neighbor::ALL };
        // Starting past a lone empty move lets a loop come back to the very same subset.
        let entry = match self.nodes[Nfa::START.index()] {
            Node { ref reads, ref jumps, .. } if reads.is_empty() && jumps.len() == 1 => jumps[0].1,
            _ => Nfa::START,
        };
        let starts = behinds
            .iter()
            .map(|&behind| Some((if has_looks { behind } else { Neighbor::Other }, vec![entry.0])));

        let mut closure = Closure::new(self, purpose);
        let mut targets: Vec<Vec<u32>> = vec![Vec::new(); kinds.len()];
        explorer.run(alphabet.clone(), starts, |(behind, subset), explorer| {
            let mut verdict = Verdict::default();
            for &ahead in aheads {
                let mut steps = closure.follow(subset, *behind, ahead);
                for &node in &closure.reached {
                    let node = &self.nodes[node.index()];
                    if let Some(rule) = node.accepts {
                        verdict.before |= if has_looks { ahead.bit() } else { u8::MAX };
                        verdict.rules.extend((ahead == Neighbor::Edge).then_some(rule));
                    }
                    for &(set, to) in &node.reads {
                        let classes: &[ClassId] = &classes_of[set.index()];
                        explorer.meter.spend(classes.len())?;
                        for class in classes {
                            if !has_looks || kinds[class.index()] == ahead {
                                targets[class.index()].push(to.0);
                                steps += 1;
                            }
                        }
                    }
                }
                explorer.meter.spend(steps)?;
            }
            for (nodes, &kind) in targets.iter_mut().zip(&kinds) {
                explorer.go((!nodes.is_empty()).then(|| (kind, closure.canonical(nodes))))?;
            }
            verdict.rules.sort();
            Ok(verdict)
        })
    }
}

/// Follows empty moves depth first, so that nodes come out in order of preference.
struct Closure<'a> {
    nfa: &'a Nfa,
    purpose: Purpose,
    reached: Vec<NodeId>,
    stack: Vec<NodeId>,
    /// A node is seen when it bears the current stamp, which saves clearing.
    seen: Vec<u64>,
    stamp: u64,
}

impl<'a> Closure<'a> {
    fn new(nfa: &'a Nfa, purpose: Purpose) -> Closure<'a> {
        let seen = vec![0; nfa.nodes.len()];
        Closure { nfa, purpose, reached: Vec::new(), stack: Vec::new(), seen, stamp: 0 }
    }

    /// Fills `reached`, and returns the number of steps taken.
    fn follow(&mut self, subset: &[u32], behind: Neighbor, ahead: Neighbor) -> usize {
        self.stamp += 1;
        self.reached.clear();
        self.stack.clear();
        self.stack.extend(subset.iter().rev().map(|&node| NodeId(node)));
        let (nodes, seen) = (&self.nfa.nodes[..], &mut self.seen[..]);
        let mut steps = 0;
        while let Some(id) = self.stack.pop() {
            steps += 1;
            if seen[id.index()] == self.stamp {
                continue;
            }
            seen[id.index()] = self.stamp;
            self.reached.push(id);
            let node = &nodes[id.index()];
            if node.accepts.is_some() && self.purpose == Purpose::LeftmostFirst {
                break;
            }
            for &(look, to) in node.jumps.iter().rev() {
                if look.is_none_or(|look| holds(look, behind, ahead)) {
                    self.stack.push(to);
                }
            }
        }
        steps
    }

    /// Takes the nodes, without repeats, and sorted unless their order carries a preference.
    fn canonical(&mut self, nodes: &mut Vec<u32>) -> Vec<u32> {
        self.stamp += 1;
        let mut subset = Vec::with_capacity(nodes.len());
        let seen = &mut self.seen[..];
        for &node in &*nodes {
            if seen[node as usize] != self.stamp {
                seen[node as usize] = self.stamp;
                subset.push(node);
            }
        }
        nodes.clear();
        if self.purpose == Purpose::Language {
            subset.sort();
        }
        subset
    }
}
