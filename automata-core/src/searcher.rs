//! Search: the machine that finds the preferred match from one position.

use std::ops::Range;

use crate::determinize::Purpose;
use crate::gather::PushAll;
use crate::longest::Runs;
use crate::look::{Neighbor, Neighbors};
use crate::{Automaton, Budget, ClassId, Error, Regex, StateId, Symbol};

/// A minimal machine whose last acceptance, run from a position, ends the match that the regex
/// crate prefers there.
///
/// ```
/// use automata_core::{Budget, Regex, Searcher, word};
///
/// let searcher = Searcher::new(&Regex::new(r"\ba+?")?, Budget::default())?;
/// assert_eq!(searcher.matches(&word("ba aa a")), [3..4, 6..7]);
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Searcher {
    /// Each label is the set of neighbours before which the state accepts.
    automaton: Automaton<u8>,
    neighbors: Neighbors,
}

impl Searcher {
    /// Builds the searcher for a pattern.
    pub fn new(regex: &Regex, budget: Budget) -> Result<Searcher, Error> {
        Searcher::within(regex, regex.allowance(budget))
    }

    /// The same, with no allowance for a long pattern.
    #[doc(hidden)]
    pub fn within(regex: &Regex, budget: Budget) -> Result<Searcher, Error> {
        let nfa = regex.to_nfa(budget)?;
        let neighbors = Neighbors::new(nfa.looks);
        let subsets = nfa.determinize(Purpose::LeftmostFirst, budget)?;
        let all = Neighbor::ALL.iter().map(|kind| kind.bit()).sum::<u8>();
        let labelled = subsets.map_labels(|verdict| verdict.before & all);
        let alphabet = labelled.alphabet.clone();
        let kind = |class| alphabet.members(class).first().map(|symbol| neighbors.of(symbol));
        Ok(Searcher { automaton: labelled.merge_states().merge_classes(kind), neighbors })
    }

    /// The matches that do not overlap, by symbol. A symbol outside the domain stands for invalid
    /// UTF-8.
    pub fn matches(&self, haystack: &[Symbol]) -> Vec<Range<usize>> {
        let class_at = |at: usize| haystack.get(at).map(|&s| self.automaton.alphabet.class_of(s));
        let neighbor = |at: Option<usize>| match at.and_then(class_at) {
            None => Neighbor::Edge,
            Some(class) => class.map_or(Neighbor::Invalid, |class| self.neighbor(class)),
        };
        let mut runs = Runs::new(&self.automaton, haystack);
        let (mut matches, mut start): (Vec<Range<usize>>, _) = (Vec::new(), 0);
        while start <= haystack.len() {
            let accept = |&before: &u8, at| (before & neighbor(Some(at)).bit() != 0).then_some(());
            let end = runs
                .longest(self.start_after(neighbor(start.checked_sub(1))), start, accept)
                .map(|found| found.1);
            // An empty match where the last one ended does not count.
            matches.push_all(
                end.filter(|&end| matches.last().is_none_or(|last| last.end != end))
                    .map(|end| start..end),
            );
            start = end.unwrap_or(start).max(start + 1);
        }
        matches
    }

    #[doc(hidden)]
    pub fn automaton(&self) -> &Automaton<u8> {
        &self.automaton
    }

    #[doc(hidden)]
    pub fn start_after(&self, behind: Neighbor) -> StateId {
        self.automaton.starts[behind as usize]
    }

    #[doc(hidden)]
    pub fn neighbor(&self, class: ClassId) -> Neighbor {
        self.neighbors.of(self.automaton.alphabet.members(class).first().unwrap_or_default())
    }
}
