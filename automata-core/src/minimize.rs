//! Hopcroft's partition refinement, in O(m log n) for m live transitions.

use std::hash::Hash;

use crate::gather::Gather;
use crate::hash::Map;
use crate::partition::Partition;
use crate::{Automaton, ClassId, StateId};

impl<L: Clone + Default + Eq + Hash> Automaton<L> {
    /// The smallest machine that gives each word the same label, over the fewest classes.
    ///
    /// States are numbered breadth first, so machines that behave alike become equal values.
    pub fn minimize(&self) -> Automaton<L> {
        self.merge_states().merge_classes(|_| ())
    }

    /// Merges the states that no word tells apart, and drops those that no word reaches.
    pub(crate) fn merge_states(&self) -> Automaton<L> {
        let incoming = Incoming::new(self);
        let useful = self.useful_states(&incoming);
        let mut blocks_by_label: Map<&L, usize> = Map::default();
        let initial: Vec<usize> = (self.labels.iter().zip(&useful))
            .map(|(label, &useful)| {
                let fresh = blocks_by_label.len() + 1;
                if useful { *blocks_by_label.entry(label).or_insert(fresh) } else { 0 }
            })
            .collect_vec();
        let mut partition = Partition::new(&initial, blocks_by_label.len() + 1);

        // Block 0 holds the dead states. It never splits, so it need not split others, and a split
        // gives the new number to the smaller half: visiting blocks by number is the worklist.
        let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); self.alphabet.class_count()];
        let mut classes = Vec::new();
        let mut splitter = 1;
        while splitter < partition.block_count() {
            for &state in partition.members(splitter) {
                for &(source, class) in incoming.to(state) {
                    let bucket = &mut sources[class.index()];
                    if bucket.is_empty() {
                        classes.push(class);
                    }
                    bucket.push(source);
                }
            }
            while let Some(class) = classes.pop() {
                partition.split_by(&sources[class.index()]);
                sources[class.index()].clear();
            }
            splitter += 1;
        }
        self.quotient(&partition)
    }

    /// Which states can reach a label other than the dead state's.
    fn useful_states(&self, incoming: &Incoming) -> Vec<bool> {
        let mut useful: Vec<bool> =
            self.labels.iter().map(|label| *label != self.labels[0]).collect_vec();
        let mut pending = self.states().filter(|state| useful[state.index()]).collect_vec();
        while let Some(state) = pending.pop() {
            for &(source, _) in incoming.to(state) {
                if !useful[source.index()] {
                    useful[source.index()] = true;
                    pending.push(source);
                }
            }
        }
        useful
    }

    /// For each state, the dead one first, whether a word leads from it to a label that the dead
    /// state lacks. In a minimal machine that is every live state.
    #[doc(hidden)]
    pub fn live_states(&self) -> Vec<bool> {
        self.useful_states(&Incoming::new(self))
    }

    fn quotient(&self, partition: &Partition) -> Automaton<L> {
        let mut numbers = vec![None; partition.block_count()];
        numbers[0] = Some(StateId::DEAD);
        let mut kept = vec![StateId::DEAD];
        let mut number = |state: StateId, kept: &mut Vec<StateId>| {
            *numbers[partition.block_of(state)].get_or_insert_with(|| {
                kept.push(state);
                StateId::new(kept.len() - 1)
            })
        };
        let starts = self.starts.iter().map(|&start| number(start, &mut kept)).collect_vec();
        let (mut next, mut labels) = (Vec::new(), Vec::new());
        while let Some(&state) = kept.get(labels.len()) {
            labels.push(self.label(state).clone());
            for &target in self.row(state) {
                next.push(number(target, &mut kept));
            }
        }
        Automaton { alphabet: self.alphabet.clone(), next, labels, starts }
    }

    /// Merges the classes that have the same column and the same `tag`.
    pub(crate) fn merge_classes<T: Eq + Hash>(self, tag: impl Fn(ClassId) -> T) -> Automaton<L> {
        let width = self.alphabet.class_count();
        let mut groups: Map<(Vec<u32>, T), usize> = Map::default();
        let mut kept = Vec::new();
        let mut group_of = Vec::with_capacity(width);
        for class in self.alphabet.classes() {
            let column =
                self.next[class.index()..].iter().step_by(width).map(|to| to.0).collect_vec();
            group_of.push(*groups.entry((column, tag(class))).or_insert_with(|| {
                kept.push(class.index());
                kept.len() - 1
            }));
        }
        if kept.len() == width {
            return self;
        }
        let next =
            self.next.chunks(width).flat_map(|row| kept.iter().map(|&at| row[at])).collect_vec();
        Automaton { alphabet: self.alphabet.merged(&group_of), next, ..self }
    }
}

/// The transitions into each live state, in one allocation.
struct Incoming {
    ends: Vec<usize>,
    edges: Vec<(StateId, ClassId)>,
}

impl Incoming {
    fn new<L>(automaton: &Automaton<L>) -> Incoming {
        let mut ends = vec![0; automaton.labels.len()];
        automaton.next.iter().for_each(|target| ends[target.index()] += 1);
        ends[0] = 0;
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut edges = vec![Default::default(); total];
        for source in automaton.states() {
            for (class, target) in automaton.row(source).iter().enumerate() {
                if !target.is_dead() {
                    let end = &mut ends[target.index()];
                    edges[*end] = (source, ClassId::new(class));
                    *end += 1;
                }
            }
        }
        Incoming { ends, edges }
    }

    fn to(&self, live: StateId) -> &[(StateId, ClassId)] {
        &self.edges[self.ends[live.index() - 1]..self.ends[live.index()]]
    }
}
