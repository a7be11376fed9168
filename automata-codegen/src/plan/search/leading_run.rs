//! Leading run: symbols that can be put before any match to give another.
//!
//! If no match starts on such a symbol then none starts after it, so a failed attempt rules out
//! the whole run of them. This is what keeps `[a-z]+ing` from being tried at every letter.

use std::collections::HashSet;

use automata_core::{ClassId, Neighbor, Searcher, StateId, SymbolSet};

use crate::plan::layout::Layout;

const MOST_STEPS: usize = 200_000;

pub(super) fn find(searcher: &Searcher, layout: &Layout) -> Option<SymbolSet> {
    let automaton = searcher.automaton();
    let kinds: Vec<u8> =
        automaton.alphabet().classes().map(|class| searcher.neighbor(class).bit()).collect();
    let mut inclusion = Inclusion { searcher, kinds, proved: HashSet::new(), steps: 0 };
    let mut can_lead = |class: ClassId| {
        let later = searcher.start_after(searcher.neighbor(class));
        Neighbor::ALL.iter().all(|&behind| {
            inclusion.holds(later, automaton.next(searcher.start_after(behind), class))
        })
    };
    let classes: Vec<_> = automaton.alphabet().classes().filter(|&class| can_lead(class)).collect();
    Some(layout.bytes_within(&layout.symbols(&classes))).filter(|bytes| !bytes.is_empty())
}

struct Inclusion<'a> {
    searcher: &'a Searcher,
    kinds: Vec<u8>,
    proved: HashSet<(StateId, StateId)>,
    steps: usize,
}

impl Inclusion<'_> {
    /// Whether a run from `earlier` has accepted by the time that one from `later` does.
    fn holds(&mut self, later: StateId, earlier: StateId) -> bool {
        let automaton = self.searcher.automaton();
        let mut seen = HashSet::new();
        let mut pending = vec![(later, earlier)];
        while let Some(pair @ (later, earlier)) = pending.pop() {
            if later.is_dead()
                || later == earlier
                || self.proved.contains(&pair)
                || !seen.insert(pair)
            {
                continue;
            }
            self.steps += self.kinds.len();
            let accepted = *automaton.label(earlier);
            if earlier.is_dead()
                || automaton.label(later) & !accepted != 0
                || self.steps > MOST_STEPS
            {
                return false;
            }
            let steps = automaton.row(later).iter().zip(automaton.row(earlier)).zip(&self.kinds);
            pending.extend(
                steps
                    .filter(|(_, kind)| accepted & **kind == 0)
                    .map(|((&later, &earlier), _)| (later, earlier)),
            );
        }
        self.proved.extend(seen);
        true
    }
}
