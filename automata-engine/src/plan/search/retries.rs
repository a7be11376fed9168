//! What one failed try says about the starts after it.
//!
//! Both tests walk the product of the DFA with itself: an earlier run that has failed, beside a later
//! one that has yet to be tried.

use automata_core::gather::{Gather, sort_by};
use automata_core::{ClassId, Neighbor, Searcher, Set, StateId};

/// Giving up is always safe: it only means more tries.
const MOST_STEPS: usize = 30_000;

/// The earlier run's state, and the later one's.
type Pair = (StateId, StateId);

pub(super) struct Retries<'a> {
    searcher: &'a Searcher,
    /// By class: its kind of neighbour as a bit, and the state in which a run starts after it.
    kinds: Vec<u8>,
    starts_after: Vec<StateId>,
    /// The pairs in which the later run is known to fail if the earlier does.
    proved: Set<Pair>,
    steps: usize,
}

impl<'a> Retries<'a> {
    pub(super) fn new(searcher: &'a Searcher) -> Retries<'a> {
        let classes = searcher.automaton().alphabet().classes();
        let neighbors = classes.map(|class| searcher.neighbor(class)).collect_vec();
        Retries {
            searcher,
            kinds: neighbors.iter().map(|kind| kind.bit()).collect_vec(),
            starts_after: neighbors.iter().map(|&kind| searcher.start_after(kind)).collect_vec(),
            proved: Set::default(),
            steps: 0,
        }
    }

    /// Whether every run that starts inside a failed one fails too, and no later than it. The search
    /// can then go on from where that one died, and reads no byte more than twice.
    ///
    /// That holds for `\pL{8,13}`: a word that is too short from its first letter is so from any.
    pub(super) fn are_disjoint(&mut self) -> bool {
        let automaton = self.searcher.automaton();
        let mut pairs = Set::default();
        for state in automaton.states() {
            let accepted = *automaton.label(state);
            for (class, &target) in automaton.row(state).iter().enumerate() {
                if !target.is_dead() && accepted & self.kinds[class] == 0 {
                    pairs.insert((target, self.starts_after[class]));
                }
            }
        }
        let mut fresh: Vec<Pair> = Vec::new();
        for (earlier, later) in pairs {
            // A run that starts where the earlier one dies will be tried, so only those count that
            // take a step together.
            if automaton.label(later) & !automaton.label(earlier) != 0 {
                return false;
            }
            self.push_steps((earlier, later), &mut fresh);
        }
        fresh.retain(|pair| !pair.0.is_dead());
        self.steps = 0;
        self.fails_alike(fresh)
    }

    /// The classes that can be put before any match to give another.
    ///
    /// If no match starts on such a symbol then none starts after it, so a failed try rules out the
    /// whole run of them. This is what keeps `[a-z]+ing` from being tried at every letter.
    pub(super) fn leading_classes(&mut self) -> Vec<ClassId> {
        let automaton = self.searcher.automaton();
        let mut starts = Neighbor::ALL.map(|behind| self.searcher.start_after(behind)).to_vec();
        sort_by(&mut starts, Ord::cmp);
        starts.dedup();
        self.steps = 0;
        let can_lead = |&class: &ClassId| {
            let later = self.starts_after[class.index()];
            self.fails_alike(
                starts.iter().map(|&start| (automaton.next(start, class), later)).collect_vec(),
            )
        };
        automaton.alphabet().classes().filter(can_lead).collect_vec()
    }

    /// Whether in each pair the earlier run has accepted by the time that the later one does.
    fn fails_alike(&mut self, mut pending: Vec<Pair>) -> bool {
        let automaton = self.searcher.automaton();
        let mut seen = Set::default();
        while let Some(pair @ (earlier, later)) = pending.pop() {
            if later.is_dead()
                || later == earlier
                || self.proved.contains(&pair)
                || !seen.insert(pair)
            {
                continue;
            }
            let accepts_alone = automaton.label(later) & !automaton.label(earlier) != 0;
            if earlier.is_dead() || accepts_alone || self.steps > MOST_STEPS {
                return false;
            }
            self.push_steps(pair, &mut pending);
        }
        self.proved.extend(seen);
        true
    }

    /// The pairs after each symbol that the earlier run does not accept before.
    fn push_steps(&mut self, (earlier, later): Pair, pending: &mut Vec<Pair>) {
        let automaton = self.searcher.automaton();
        let (accepted, kinds) = (*automaton.label(earlier), self.kinds.as_slice());
        let (earlier, later) = (automaton.row(earlier), automaton.row(later));
        self.steps += kinds.len();
        let mut class = 0;
        while class < kinds.len() {
            if !later[class].is_dead() && accepted & kinds[class] == 0 {
                pending.push((earlier[class], later[class]));
            }
            class += 1;
        }
    }
}
