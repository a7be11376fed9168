use super::Symbol;
use crate::gather::{Gather, PushAll};

/// A set of symbols, held as sorted ranges that neither touch nor overlap.
///
/// ```
/// use automata_core::SymbolSet;
///
/// let set = SymbolSet::range(1, 9).minus(&SymbolSet::single(5));
/// assert_eq!(set.ranges(), [(1, 4), (6, 9)]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet {
    ranges: Vec<(Symbol, Symbol)>,
}

impl SymbolSet {
    /// The set of one symbol.
    pub fn single(symbol: Symbol) -> SymbolSet {
        SymbolSet::range(symbol, symbol)
    }

    /// The symbols from `first` to `last`, both included.
    pub fn range(first: Symbol, last: Symbol) -> SymbolSet {
        SymbolSet { ranges: if first <= last { vec![(first, last)] } else { Vec::new() } }
    }

    /// The union of inclusive ranges, given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> SymbolSet {
        let mut sorted = ranges.into_iter().filter(|(first, last)| first <= last).collect_vec();
        sorted.sort();
        let mut set = SymbolSet::default();
        for (first, last) in sorted {
            set.push(first, last);
        }
        set
    }

    /// The union of any number of sets.
    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a SymbolSet>) -> SymbolSet {
        SymbolSet::from_ranges(sets.into_iter().flat_map(|set| set.ranges.iter().copied()))
    }

    /// Adds a range that starts no earlier than the last one.
    #[doc(hidden)]
    pub fn push(&mut self, first: Symbol, last: Symbol) {
        match self.ranges.last_mut() {
            Some((_, end)) if first <= end.saturating_add(1) => *end = last.max(*end),
            _ => self.ranges.push((first, last)),
        }
    }

    /// The inclusive ranges, in order.
    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.ranges
    }

    /// The symbols, in order.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.ranges.iter().flat_map(|&(first, last)| first..=last)
    }

    /// The lowest symbol.
    pub fn first(&self) -> Option<Symbol> {
        self.ranges.first().map(|range| range.0)
    }

    /// The symbol, if there is exactly one.
    pub fn only(&self) -> Option<Symbol> {
        match self.ranges[..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// The number of symbols.
    pub fn len(&self) -> u128 {
        self.ranges.iter().map(|&(first, last)| u128::from(last - first) + 1).sum()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether `symbol` is in the set.
    pub fn contains(&self, symbol: Symbol) -> bool {
        let after = self.ranges.partition_point(|range| range.0 <= symbol);
        after > 0 && symbol <= self.ranges[after - 1].1
    }

    /// The symbols in either set.
    pub fn union(&self, other: &SymbolSet) -> SymbolSet {
        SymbolSet::union_of([self, other])
    }

    /// The symbols in both sets.
    pub fn intersection(&self, other: &SymbolSet) -> SymbolSet {
        self.minus(&self.minus(other))
    }

    /// The symbols in this set and not in `other`.
    pub fn minus(&self, other: &SymbolSet) -> SymbolSet {
        let mut ranges = Vec::new();
        for &(first, last) in &self.ranges {
            let mut from = Some(first);
            let holes = &other.ranges[other.ranges.partition_point(|hole| hole.1 < first)..];
            for &(hole_first, hole_last) in holes.iter().take_while(|hole| hole.0 <= last) {
                ranges.push_all(from.filter(|&at| at < hole_first).map(|at| (at, hole_first - 1)));
                from = hole_last.checked_add(1);
            }
            ranges.push_all(from.filter(|&at| at <= last).map(|at| (at, last)));
        }
        SymbolSet { ranges }
    }
}

impl FromIterator<Symbol> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> SymbolSet {
        SymbolSet::from_ranges(symbols.into_iter().map(|symbol| (symbol, symbol)))
    }
}
