//! An automaton as generated code sees it: states in their final order, over small symbols.

use automata_core::gather::Gather;
use automata_core::{Automaton, ClassId, Domain, StateId, Symbol, SymbolSet};

use super::code::Notation;
use super::table::Table;

/// The first symbol that is not an ASCII character.
pub(super) const WIDE: Symbol = 0x80;

/// How input becomes symbols.
#[derive(Clone, PartialEq)]
pub(super) enum Reading {
    /// A symbol is a byte.
    Bytes,
    /// Text of which only ASCII can match, so a symbol is a byte.
    Ascii,
    /// Text in which all wider characters are alike. Once the text is known to be valid, a symbol
    /// is a byte: a lead byte stands for its character, and a continuation byte changes nothing.
    Uniform,
    /// Text whose wider characters differ. Each class of them is one symbol, from 128 on.
    Decoded(Vec<WideRun>),
    /// A symbol is the number of an event's class.
    Events,
}

/// Consecutive code points that have one symbol. Each starts after the last of the run before.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct WideRun {
    pub(super) last: u32,
    pub(super) symbol: usize,
}

/// The number by which generated code knows a state, in a machine of `live` states.
///
/// The planner has the dead state first, as the core does. Generated code has it last, so that live
/// states count from 0 and a transducer, which is never dead, wastes no value.
pub fn number_among(live: usize, state: StateId) -> usize {
    if state.is_dead() { live } else { state.index() - 1 }
}

pub(super) struct Layout {
    pub(super) reading: Reading,
    /// The symbols of each class. The automaton's own classes come first, under their own numbers.
    members: Vec<SymbolSet>,
    /// By symbol.
    pub(super) class_of: Vec<ClassId>,
    /// The stretches of symbols that lie in one class, in order: first, last and class.
    pub(super) stretches: Vec<(Symbol, Symbol, ClassId)>,
    /// For each state here, the automaton's; and the reverse.
    origins: Vec<StateId>,
    places: Vec<StateId>,
    /// One row per state, the dead one included.
    next: Vec<StateId>,
}

impl Layout {
    /// States are ordered by their `ranks`, so that a test for a kind of state is a test for a range.
    /// The list has one for each of the automaton's live states.
    pub(super) fn new<L>(automaton: &Automaton<L>, ranks: &[usize]) -> Layout {
        let (reading, class_of) = reading_of(automaton);
        let origins = in_order_of(ranks);
        let mut places = vec![StateId::DEAD; origins.len()];
        for (place, origin) in origins.iter().enumerate() {
            places[origin.index()] = StateId::new(place);
        }
        let has_continuations = reading == Reading::Uniform;
        let classes = automaton.alphabet().class_count() + usize::from(has_continuations);
        let mut next = Vec::with_capacity(origins.len() * classes);
        let place_of = places.as_slice();
        for &origin in &origins {
            for target in automaton.row(origin) {
                next.push(place_of[target.index()]);
            }
            if has_continuations {
                next.push(place_of[origin.index()]);
            }
        }
        let stretches = stretches_of(&class_of);
        let mut members = vec![SymbolSet::default(); classes];
        for &(first, last, class) in &stretches {
            members[class.index()].push(first, last);
        }
        Layout { reading, members, class_of, stretches, origins, places, next }
    }

    /// The number of live states.
    pub(super) fn state_count(&self) -> usize {
        self.origins.len() - 1
    }

    /// The live states.
    pub(super) fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (1..self.origins.len()).map(StateId::new)
    }

    /// Every state in the order of their numbers, so the dead one last.
    pub(super) fn states_by_number(&self) -> Vec<StateId> {
        self.states().chain([StateId::DEAD]).collect_vec()
    }

    pub(super) fn number(&self, state: StateId) -> usize {
        number_among(self.state_count(), state)
    }

    pub(super) fn numbers(&self, states: &[StateId]) -> SymbolSet {
        states.iter().map(|&state| self.number(state) as Symbol).collect()
    }

    /// The state here that stands for one of the automaton's.
    pub(super) fn place_of(&self, origin: StateId) -> StateId {
        self.places[origin.index()]
    }

    /// The automaton's state that one here stands for.
    pub(super) fn origin(&self, state: StateId) -> StateId {
        self.origins[state.index()]
    }

    pub(super) fn class_count(&self) -> usize {
        self.members.len()
    }

    pub(super) fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.members.len()).map(ClassId::new)
    }

    pub(super) fn members(&self, class: ClassId) -> &SymbolSet {
        &self.members[class.index()]
    }

    pub(super) fn row(&self, state: StateId) -> &[StateId] {
        let width = self.members.len();
        &self.next[state.index() * width..(state.index() + 1) * width]
    }

    /// The row without the class of continuation bytes, which is no step of the automaton's.
    pub(super) fn own_row(&self, state: StateId) -> &[StateId] {
        &self.row(state)[..self.members.len() - usize::from(self.reading == Reading::Uniform)]
    }

    #[inline(always)]
    pub(super) fn next(&self, state: StateId, class: ClassId) -> StateId {
        self.next[state.index() * self.members.len() + class.index()]
    }

    /// The numbers of the targets on these classes, one column after another.
    pub(super) fn columns(&self, classes: &[ClassId]) -> Vec<usize> {
        let (live, width, next) = (self.state_count(), self.members.len(), self.next.as_slice());
        let mut numbers = vec![live; classes.len() * (live + 1)];
        let cells = numbers.as_mut_slice();
        for (column, class) in classes.iter().enumerate() {
            let mut number = 0;
            while number < live {
                let target = next[(number + 1) * width + class.index()];
                cells[column * (live + 1) + number] = number_among(live, target);
                number += 1;
            }
        }
        numbers
    }

    /// The classes that keep some state alive.
    pub(super) fn live_classes(&self) -> Vec<ClassId> {
        let is_live =
            |&class: &ClassId| self.states().any(|state| !self.next(state, class).is_dead());
        self.classes().filter(is_live).collect_vec()
    }

    pub(super) fn live_transition_count(&self) -> usize {
        let next = self.next.as_slice();
        let mut count = 0;
        let mut cell = 0;
        while cell < next.len() {
            count += !next[cell].is_dead() as usize;
            cell += 1;
        }
        count
    }

    /// Each symbol's class.
    pub(super) fn class_table(&self) -> Table {
        self.by_symbol(&|class| class.index())
    }

    /// A value for each symbol's class. With a cell for every byte, the compiler can drop the bounds check.
    pub(super) fn by_symbol(&self, value: &dyn Fn(ClassId) -> usize) -> Table {
        let mut cells = Vec::with_capacity(256);
        for &(_, last, class) in &self.stretches {
            cells.resize(last as usize + 1, value(class));
        }
        cells.resize(cells.len().max(256), 0);
        Table::of(&cells)
    }

    pub(super) fn has_live_transition(&self) -> bool {
        self.next.iter().any(|target| !target.is_dead())
    }

    /// The symbols of the classes that pass.
    pub(super) fn symbols_where(&self, passes: &dyn Fn(ClassId) -> bool) -> SymbolSet {
        let mut symbols = SymbolSet::default();
        for &(first, last, class) in &self.stretches {
            if passes(class) {
                symbols.push(first, last);
            }
        }
        symbols
    }

    pub(super) fn symbols(&self, classes: &[ClassId]) -> SymbolSet {
        self.symbols_where(&|class| classes.contains(&class))
    }

    /// The symbols on which `state` goes to `target`.
    pub(super) fn symbols_between(&self, state: StateId, target: StateId) -> SymbolSet {
        let row = self.row(state);
        self.symbols_where(&|class| row[class.index()] == target)
    }

    /// The live targets of a state, each with its symbols, by lowest symbol.
    pub(super) fn edges(&self, state: StateId) -> Vec<(SymbolSet, StateId)> {
        let row = self.row(state);
        let mut edges: Vec<(SymbolSet, StateId)> = Vec::new();
        for &(first, last, class) in &self.stretches {
            let target = row[class.index()];
            if target.is_dead() {
                continue;
            }
            match edges.iter_mut().rfind(|edge| edge.1 == target) {
                Some((symbols, _)) => symbols.push(first, last),
                None => edges.push((SymbolSet::range(first, last), target)),
            }
        }
        edges
    }

    /// Whether a character may have to be decoded before it can be stepped over.
    pub(super) fn reads_wide_text(&self) -> bool {
        matches!(self.reading, Reading::Uniform | Reading::Decoded(_))
    }

    /// Whether each byte of valid input is one symbol.
    pub(super) fn steps_by_byte(&self) -> bool {
        matches!(self.reading, Reading::Bytes | Reading::Ascii | Reading::Uniform)
    }

    /// The bytes that, in a run of valid input, stand for nothing but `symbols`.
    pub(super) fn bytes_within(&self, symbols: &SymbolSet) -> SymbolSet {
        match self.reading {
            Reading::Uniform if symbols.contains(0xFF) => {
                symbols.union(&SymbolSet::range(WIDE, 0xFF))
            }
            Reading::Uniform | Reading::Decoded(_) => ascii(symbols),
            _ => symbols.clone(),
        }
    }

    pub(super) fn notation(&self) -> Notation {
        let are_bytes = self.reading != Reading::Events && self.class_of.len() <= 256;
        if are_bytes { Notation::Bytes } else { Notation::Decimal }
    }
}

pub(super) fn ascii(symbols: &SymbolSet) -> SymbolSet {
    let mut narrow = SymbolSet::default();
    for &(first, last) in symbols.ranges() {
        if first >= WIDE {
            break;
        }
        narrow.push(first, last.min(WIDE - 1));
    }
    narrow
}

/// The dead state, and then the live ones by rank. A counting sort, since ranks are small.
fn in_order_of(ranks: &[usize]) -> Vec<StateId> {
    let mut by_rank = vec![Vec::new(); ranks.iter().max().map_or(0, |highest| highest + 1)];
    for (index, &rank) in ranks.iter().enumerate() {
        by_rank[rank].push(StateId::new(index + 1));
    }
    by_rank.insert(0, vec![StateId::DEAD]);
    by_rank.concat()
}

fn stretches_of(class_of: &[ClassId]) -> Vec<(Symbol, Symbol, ClassId)> {
    let mut stretches = Vec::new();
    let mut first = 0;
    let mut end = 0;
    while end < class_of.len() {
        end += 1;
        if end == class_of.len() || class_of[end].index() != class_of[first].index() {
            stretches.push((first as Symbol, end as Symbol - 1, class_of[first]));
            first = end;
        }
    }
    stretches
}

/// The reading, and the class of each symbol.
fn reading_of<L>(automaton: &Automaton<L>) -> (Reading, Vec<ClassId>) {
    let alphabet = automaton.alphabet();
    let up_to = |end: Symbol| {
        let mut class_of = Vec::with_capacity(256);
        for &(_, last, class) in alphabet.runs().iter().take_while(|run| run.0 < end) {
            class_of.resize(end.min(last + 1) as usize, class);
        }
        class_of
    };
    match automaton.domain() {
        Domain::Bytes => return (Reading::Bytes, up_to(0x100)),
        Domain::Text => {}
        _ => return (Reading::Events, alphabet.classes().collect_vec()),
    }
    let mut class_of = up_to(WIDE);
    let runs = wide_runs(alphabet.runs(), alphabet.class_count(), &mut class_of);
    if runs.len() > 1 {
        return (Reading::Decoded(runs), class_of);
    }
    let wide_class = class_of[WIDE as usize];
    class_of.resize(0x100, wide_class);
    if automaton.states().all(|state| automaton.next(state, wide_class).is_dead()) {
        return (Reading::Ascii, class_of);
    }
    let continuations = ClassId::new(alphabet.class_count());
    class_of[0x80..0xC0].fill(continuations);
    (Reading::Uniform, class_of)
}

/// Gives each class that has wide characters a symbol, at the end of `class_of`.
fn wide_runs(
    code_points: &[(Symbol, Symbol, ClassId)],
    classes: usize,
    class_of: &mut Vec<ClassId>,
) -> Vec<WideRun> {
    const NO_SYMBOL: usize = 0;
    let mut symbols = vec![NO_SYMBOL; classes];
    let symbol_of = symbols.as_mut_slice();
    let mut runs: Vec<WideRun> = Vec::with_capacity(code_points.len());
    let mut previous = NO_SYMBOL;
    for &(_, last, class) in code_points {
        if last < WIDE {
            continue;
        }
        if symbol_of[class.index()] == NO_SYMBOL {
            symbol_of[class.index()] = class_of.len();
            class_of.push(class);
        }
        let symbol = symbol_of[class.index()];
        // Only the gap of the surrogates parts two runs of one class.
        if symbol == previous {
            runs.pop();
        }
        runs.push(WideRun { last: last as u32, symbol });
        previous = symbol;
    }
    runs
}
