//! The subset construction, over symbol classes.
//!
//! A subset is held as it stands before its empty moves are followed, together with the kind of
//! symbol just read. Assertions are then settled once the next symbol's kind is known.

use crate::explore::Explorer;
use crate::gather::{Gather, PushAll};
use crate::ids::NodeId;
use crate::look::{Neighbor, Neighbors, holds};
use crate::nfa::{Nfa, Node};
use crate::simulation::Pruner;
use crate::{Alphabet, Automaton, Budget, ClassId, Dfa, Error, RuleId};

/// A smaller machine is built sooner than pruned.
const FEWEST_STATES_TO_PRUNE: usize = 512;

/// What the machine is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Whole words: every path counts alike.
    Language,
    /// The same for one rule, where only the language matters and subsets may be pruned.
    MinimalRecognizer,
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
    /// The minimal recognizer of the words that lead from [`Nfa::START`] to acceptance.
    pub(crate) fn to_dfa(&self, budget: Budget) -> Result<Dfa, Error> {
        let subsets = self.determinize(Purpose::MinimalRecognizer, budget)?;
        Ok(subsets.map_labels(|verdict| !verdict.rules.is_empty()).minimize())
    }

    pub(crate) fn to_subset_dfa(&self, budget: Budget) -> Result<Dfa, Error> {
        let subsets = self.determinize(Purpose::Language, budget)?;
        Ok(subsets.map_labels(|verdict| !verdict.rules.is_empty()))
    }

    pub(crate) fn determinize(
        &self,
        purpose: Purpose,
        budget: Budget,
    ) -> Result<Automaton<Verdict>, Error> {
        let mut explorer: Explorer<Subset> = Explorer::new(budget);
        let neighbors = Neighbors::new(self.looks);
        let sets = self.sets.iter().chain(neighbors.sets()).collect_vec();
        let (alphabet, classes_of) =
            Alphabet::split(&self.domain, &sets, &mut explorer.worklist.meter)?;
        let kind_of = |class| neighbors.of(alphabet.members(class).first().unwrap_or_default());
        let kinds: Vec<Neighbor> = alphabet.classes().map(kind_of).collect_vec();

        let may_prune = purpose == Purpose::MinimalRecognizer;
        let mut pruner = may_prune.then(|| Pruner::new(self, &classes_of)).flatten();
        let prunes_from = FEWEST_STATES_TO_PRUNE.min(budget.max_states() / 2);
        let mut stepper = Stepper::new(self, purpose, &classes_of, &kinds);
        explorer.run(alphabet.clone(), self.start_subsets(purpose), |(behind, subset), explorer| {
            let verdict = stepper.step(subset, *behind);
            explorer.worklist.meter.spend(std::mem::take(&mut stepper.work))?;
            for (class, &kind) in kinds.iter().enumerate() {
                let mut target = stepper.take_target(class);
                if let (Some(pruner), Some(target)) = (&mut pruner, &mut target)
                    && explorer.worklist.found() >= prunes_from
                {
                    pruner.prune(target);
                }
                explorer.go(target.map(|target| (kind, target)))?;
            }
            Ok(verdict)
        })
    }

    /// A searcher starts after any kind of neighbour, and all else at the input's edge.
    fn start_subsets(&self, purpose: Purpose) -> Vec<Option<Subset>> {
        // Starting past a lone empty move lets a loop come back to the very same subset.
        let entry = match self.nodes[Nfa::START.index()] {
            Node { ref reads, ref jumps, .. } if reads.is_empty() && jumps.len() == 1 => jumps[0].1,
            _ => Nfa::START,
        };
        let behinds: &[Neighbor] =
            if purpose == Purpose::LeftmostFirst { &Neighbor::ALL } else { &[Neighbor::Edge] };
        let noted = |behind| if self.looks.is_empty() { Neighbor::Other } else { behind };
        behinds.iter().map(|&behind| Some((noted(behind), vec![entry.0]))).collect_vec()
    }
}

/// Finds all the targets of one subset.
struct Stepper<'a> {
    nfa: &'a Nfa,
    purpose: Purpose,
    /// By set.
    classes_of: &'a [Vec<ClassId>],
    /// By class.
    kinds: &'a [Neighbor],
    targets: Vec<Vec<u32>>,
    stack: Vec<NodeId>,
    /// The closure of the subset in hand, in order of preference.
    closure: Vec<NodeId>,
    /// A node is seen when it bears the current stamp, which saves clearing.
    seen: Vec<u64>,
    stamp: u64,
    /// The steps taken that the meter has not been told of.
    work: usize,
}

impl<'a> Stepper<'a> {
    fn new(
        nfa: &'a Nfa,
        purpose: Purpose,
        classes_of: &'a [Vec<ClassId>],
        kinds: &'a [Neighbor],
    ) -> Self {
        Stepper {
            nfa,
            purpose,
            classes_of,
            kinds,
            targets: vec![Vec::new(); kinds.len()],
            stack: Vec::new(),
            closure: Vec::new(),
            seen: vec![0; nfa.nodes.len()],
            stamp: 0,
            work: 0,
        }
    }

    /// Fills `targets`, and says how the subset accepts.
    fn step(&mut self, subset: &[u32], behind: Neighbor) -> Verdict {
        let mut verdict = Verdict::default();
        for ahead in Neighbor::ALL {
            // Most subsets meet no assertion, and then one closure serves every kind of neighbour.
            let has_met_look = self.follow_empty_moves(subset, behind, ahead);
            self.collect_moves(has_met_look.then_some(ahead), &mut verdict);
            if !has_met_look {
                break;
            }
        }
        verdict.rules.sort();
        verdict
    }

    /// Fills `closure` depth first, and says whether any assertion was asked.
    fn follow_empty_moves(&mut self, subset: &[u32], behind: Neighbor, ahead: Neighbor) -> bool {
        self.stamp += 1;
        self.closure.clear();
        self.stack.clear();
        let (nodes, seen) = (&self.nfa.nodes[..], &mut self.seen[..]);
        let mut has_met_look = false;
        for &member in subset {
            let mut next = Some(NodeId(member));
            while let Some(id) = next {
                self.work += 1;
                if seen[id.index()] != self.stamp {
                    seen[id.index()] = self.stamp;
                    self.closure.push(id);
                    let node = &nodes[id.index()];
                    if node.accepts.is_some() && self.purpose == Purpose::LeftmostFirst {
                        return has_met_look;
                    }
                    let mut jumps = node.jumps.as_slice();
                    while let [earlier @ .., (look, to)] = jumps {
                        has_met_look |= look.is_some();
                        if look.is_none_or(|look| holds(look, behind, ahead)) {
                            self.stack.push(*to);
                        }
                        jumps = earlier;
                    }
                }
                next = self.stack.pop();
            }
        }
        has_met_look
    }

    /// Adds the closure's moves on the classes of one kind, or of all.
    fn collect_moves(&mut self, ahead: Option<Neighbor>, verdict: &mut Verdict) {
        let (nodes, targets) = (&self.nfa.nodes[..], &mut self.targets[..]);
        let kinds = ahead.map_or(u8::MAX, Neighbor::bit);
        for id in &self.closure {
            let node = &nodes[id.index()];
            if let Some(rule) = node.accepts {
                verdict.before |= kinds;
                verdict.rules.push_all((kinds & Neighbor::Edge.bit() != 0).then_some(rule));
            }
            for &(set, to) in &node.reads {
                let classes = &self.classes_of[set.index()];
                self.work += 2 * classes.len();
                for class in classes {
                    if kinds == u8::MAX || kinds == self.kinds[class.index()].bit() {
                        targets[class.index()].push(to.0);
                    }
                }
            }
        }
    }

    /// One class's target, without repeats, and sorted unless its order carries a preference.
    fn take_target(&mut self, class: usize) -> Option<Vec<u32>> {
        let nodes = &mut self.targets.as_mut_slice()[class];
        if nodes.is_empty() {
            return None;
        }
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
        if self.purpose != Purpose::LeftmostFirst {
            subset.sort();
        }
        Some(subset)
    }
}
