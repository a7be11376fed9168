//! Listing, counting and pumping the words of a language.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::budget::Meter;
use crate::{Budget, Dfa, Error, Limit, StateId, Symbol};

/// The accepted words, shortest first, and in the order of their symbols within a length.
///
/// ```
/// use automata_core::{Budget, Regex, word, workbench};
///
/// let dfa = Regex::new("a*b")?.to_dfa(Budget::default())?;
/// let first: Result<Vec<_>, _> = workbench::words(&dfa, Budget::default()).take(2).collect();
/// assert_eq!(first?, [word("b"), word("ab")]);
/// # Ok::<(), automata_core::Error>(())
/// ```
pub fn words(dfa: &Dfa, budget: Budget) -> Words {
    let dfa = dfa.minimize();
    let mut sources = vec![Vec::new(); dfa.labels.len()];
    for state in dfa.states() {
        dfa.edges(state).iter().for_each(|(_, target)| sources[target.index()].push(state));
    }
    let accepting = dfa.states().filter(|&state| *dfa.label(state)).collect();
    Words { dfa, sources, finishers: vec![accepting], path: None, meter: budget.meter() }
}

/// The iterator of [`words`]. It ends with an error if the words grow too long for the budget.
pub struct Words {
    dfa: Dfa,
    sources: Vec<Vec<StateId>>,
    /// For each length up to the current one, the states that accept after just that many symbols.
    finishers: Vec<Vec<StateId>>,
    /// The last word given: each symbol, with the state before it.
    path: Option<Vec<(StateId, Symbol)>>,
    meter: Meter,
}

impl Words {
    /// The lowest symbol from `lowest` on that can stand at position `at` of a word.
    fn choose(&self, state: StateId, at: usize, lowest: Symbol) -> Option<Symbol> {
        let goals = &self.finishers[self.finishers.len() - 2 - at];
        let mut runs = self.dfa.alphabet.runs().iter();
        let run = runs.find(|run| {
            run.1 >= lowest && goals.binary_search(&self.dfa.next(state, run.2)).is_ok()
        })?;
        Some(run.0.max(lowest))
    }

    fn complete(&self, mut path: Vec<(StateId, Symbol)>) -> Option<Vec<(StateId, Symbol)>> {
        while path.len() + 1 < self.finishers.len() {
            let state = path
                .last()
                .map_or(self.dfa.start(), |&(state, symbol)| self.dfa.step(state, symbol));
            path.push((state, self.choose(state, path.len(), 0)?));
        }
        Some(path)
    }

    fn successor(&self, mut path: Vec<(StateId, Symbol)>) -> Option<Vec<(StateId, Symbol)>> {
        loop {
            let (state, symbol) = path.pop()?;
            if let Some(higher) =
                symbol.checked_add(1).and_then(|lowest| self.choose(state, path.len(), lowest))
            {
                path.push((state, higher));
                return self.complete(path);
            }
        }
    }
}

impl Iterator for Words {
    type Item = Result<Vec<Symbol>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let longest = self.finishers.last().filter(|states| !states.is_empty())?;
            self.path = match self.path.take() {
                Some(path) => self.successor(path),
                None if longest.binary_search(&self.dfa.start()).is_ok() => {
                    self.complete(Vec::new())
                }
                None => None,
            };
            if let Some(path) = &self.path {
                return Some(Ok(path.iter().map(|&(_, symbol)| symbol).collect()));
            }
            let mut earlier: Vec<_> =
                longest.iter().flat_map(|state| &self.sources[state.index()]).copied().collect();
            if self.meter.spend(earlier.len()).is_err() {
                self.finishers.clear();
                return Some(Err(Error::TooLarge(Limit::WordLength)));
            }
            earlier.sort();
            earlier.dedup();
            self.finishers.push(earlier);
        }
    }
}

/// The exact number of accepted words of a length.
///
/// ```
/// use automata_core::{Budget, Regex, workbench};
///
/// let dfa = Regex::new("[0-9]*")?.to_dfa(Budget::default())?;
/// let count = workbench::count_words(&dfa, 30, Budget::default())?;
/// assert_eq!(count.to_string(), format!("1{}", "0".repeat(30)));
/// # Ok::<(), automata_core::Error>(())
/// ```
pub fn count_words(dfa: &Dfa, length: usize, budget: Budget) -> Result<BigUint, Error> {
    const BITS_PER_STEP: u64 = 2_048;
    let mut meter = budget.meter();
    let weighed =
        |state| dfa.edges(state).into_iter().map(|(on, to)| (on.len(), to)).collect::<Vec<_>>();
    let edges: Vec<_> = [StateId::DEAD].into_iter().chain(dfa.states()).map(weighed).collect();
    let mut counts = BTreeMap::from([(dfa.start(), BigUint::from(1u8))]);
    for _ in 0..length {
        for (state, count) in std::mem::take(&mut counts) {
            for &(symbols, target) in &edges[state.index()] {
                let steps = 2 + count.bits() / BITS_PER_STEP;
                meter.spend(steps as usize).map_err(|_| Error::TooLarge(Limit::WordLength))?;
                *counts.entry(target).or_default() += &count * symbols;
            }
        }
        if counts.is_empty() {
            break;
        }
    }
    Ok(counts.into_iter().filter(|(state, _)| *dfa.label(*state)).map(|(_, count)| count).sum())
}

/// A word cut in three, such that `x`, any number of `y`, and `z` is accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pumping<'a> {
    /// What comes before the loop.
    pub x: &'a [Symbol],
    /// One turn of the loop. It is not empty.
    pub y: &'a [Symbol],
    /// The rest.
    pub z: &'a [Symbol],
}

/// The split of the pumping lemma, at the first state that repeats. There is none if the word is
/// rejected, or too short to repeat a state.
///
/// ```
/// use automata_core::{Budget, Regex, word, workbench};
///
/// let dfa = Regex::new("a(bc)*d")?.to_dfa(Budget::default())?;
/// let abcd = word("abcd");
/// assert_eq!(workbench::pump(&dfa, &abcd).map(|split| split.y), Some(&abcd[1..3]));
/// # Ok::<(), automata_core::Error>(())
/// ```
pub fn pump<'a>(dfa: &Dfa, word: &'a [Symbol]) -> Option<Pumping<'a>> {
    if !dfa.accepts(word) {
        return None;
    }
    let mut state = dfa.start();
    let mut seen_at = BTreeMap::from([(state, 0)]);
    word.iter().zip(1..).find_map(|(&symbol, end)| {
        state = dfa.step(state, symbol);
        let start = seen_at.insert(state, end)?;
        Some(Pumping { x: &word[..start], y: &word[start..end], z: &word[end..] })
    })
}
