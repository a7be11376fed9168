//! An automaton as generated code sees it: states in their final order, over small symbols.

use automata_core::{Automaton, Domain, StateId, Symbol, SymbolSet, group};

/// A state's number in generated code. The dead state comes last.
pub(crate) type State = usize;
/// A column of the layout.
pub(crate) type Class = usize;

/// The first symbol that is not an ASCII character.
pub(crate) const WIDE: Symbol = 0x80;

/// How input becomes symbols.
#[derive(Clone, PartialEq)]
pub(crate) enum Reading {
    /// A symbol is a byte.
    Bytes,
    /// Text of which only ASCII can match, so a symbol is a byte.
    Ascii,
    /// Text in which all wider characters are alike. Once the text is known to be valid, a symbol
    /// is a byte: a lead byte stands for its character, and a continuation byte changes nothing.
    Uniform,
    /// Text whose wider characters differ. The list gives each run's last code point and symbol.
    Decoded(Vec<(u32, Symbol)>),
    /// A symbol is the number of an event's class.
    Events,
}

pub(crate) struct Layout {
    pub(crate) reading: Reading,
    /// The symbols of each class. The automaton's own classes come first, under their own numbers.
    pub(crate) members: Vec<SymbolSet>,
    pub(crate) class_of: Vec<Class>,
    /// Each state's identity in the automaton.
    pub(crate) origin: Vec<StateId>,
    /// By the automaton's state.
    numbers: Vec<State>,
    /// One row per state, the dead one included.
    next: Vec<State>,
}

impl Layout {
    /// States are ordered by `rank`, so that a test for a kind of state is a test for a range.
    pub(crate) fn new<L>(automaton: &Automaton<L>, rank: &dyn Fn(StateId) -> usize) -> Layout {
        let mut origin: Vec<StateId> = automaton.states().collect();
        sort_by_rank(&mut origin, rank);
        let mut numbers = vec![origin.len(); origin.len() + 1];
        origin.iter().enumerate().for_each(|(number, state)| numbers[state.index()] = number);

        let (reading, class_of) = read(automaton);
        let classes = automaton.alphabet().class_count() + usize::from(reading == Reading::Uniform);
        let mut next = Vec::with_capacity(numbers.len() * classes);
        for &state in origin.iter().chain([&StateId::DEAD]) {
            next.extend(automaton.row(state).iter().map(|target| numbers[target.index()]));
            next.extend((reading == Reading::Uniform).then_some(numbers[state.index()]));
        }
        let mut ranges = vec![Vec::new(); classes];
        let mut first = 0;
        for run in class_of.chunk_by(|a, b| a == b) {
            ranges[run[0]].push((first, first + run.len() as Symbol - 1));
            first += run.len() as Symbol;
        }
        Layout {
            reading,
            members: ranges.into_iter().map(SymbolSet::from_ranges).collect(),
            class_of,
            origin,
            numbers,
            next,
        }
    }

    /// The dead state, which is also the number of live ones.
    pub(crate) fn dead(&self) -> State {
        self.origin.len()
    }

    pub(crate) fn states(&self) -> std::ops::Range<State> {
        0..self.dead()
    }

    pub(crate) fn classes(&self) -> std::ops::Range<Class> {
        0..self.members.len()
    }

    /// The number of classes, that of continuation bytes left out.
    pub(crate) fn own_classes(&self) -> usize {
        self.members.len() - usize::from(self.reading == Reading::Uniform)
    }

    pub(crate) fn number(&self, state: StateId) -> State {
        self.numbers[state.index()]
    }

    pub(crate) fn row(&self, state: State) -> &[State] {
        &self.next[state * self.members.len()..][..self.members.len()]
    }

    #[inline(always)]
    pub(crate) fn next(&self, state: State, class: Class) -> State {
        self.next[state * self.members.len() + class]
    }

    /// The classes that keep some state alive.
    pub(crate) fn live_classes(&self) -> Vec<Class> {
        self.classes()
            .filter(|&class| self.states().any(|state| self.next(state, class) != self.dead()))
            .collect()
    }

    pub(crate) fn live_transitions(&self) -> usize {
        self.next.iter().filter(|&&target| target != self.dead()).count()
    }

    pub(crate) fn symbols(&self, classes: impl IntoIterator<Item = Class>) -> SymbolSet {
        SymbolSet::union_of(classes.into_iter().map(|class| &self.members[class]))
    }

    /// The symbols on which `state` goes to `target`.
    pub(crate) fn symbols_between(&self, state: State, target: State) -> SymbolSet {
        self.symbols(self.classes().filter(|&class| self.next(state, class) == target))
    }

    /// The live targets of a state, each with its symbols.
    pub(crate) fn edges(&self, state: State) -> Vec<(SymbolSet, State)> {
        let steps = self
            .row(state)
            .iter()
            .copied()
            .zip(self.classes())
            .filter(|step| step.0 != self.dead());
        group(steps).into_iter().map(|(target, classes)| (self.symbols(classes), target)).collect()
    }

    /// Whether a character may have to be decoded before it can be stepped over.
    pub(crate) fn reads_wide_text(&self) -> bool {
        matches!(self.reading, Reading::Uniform | Reading::Decoded(_))
    }

    /// Whether each byte of valid input is one symbol.
    pub(crate) fn steps_by_byte(&self) -> bool {
        matches!(self.reading, Reading::Bytes | Reading::Ascii | Reading::Uniform)
    }

    /// The bytes that, in a run of valid input, stand for nothing but `symbols`.
    pub(crate) fn bytes_within(&self, symbols: &SymbolSet) -> SymbolSet {
        match self.reading {
            Reading::Uniform if symbols.contains(0xFF) => {
                symbols.union(&SymbolSet::range(WIDE, 0xFF))
            }
            Reading::Uniform | Reading::Decoded(_) => ascii(symbols),
            _ => symbols.clone(),
        }
    }
}

/// Apart from [`Layout::new`], so that the sort is compiled once and not for each kind of label.
fn sort_by_rank(states: &mut [StateId], rank: &dyn Fn(StateId) -> usize) {
    states.sort_by_key(|&state| rank(state));
}

pub(crate) fn ascii(symbols: &SymbolSet) -> SymbolSet {
    symbols.intersection(&SymbolSet::range(0, WIDE - 1))
}

/// The reading, and the class of each symbol.
fn read<L>(automaton: &Automaton<L>) -> (Reading, Vec<Class>) {
    let alphabet = automaton.alphabet();
    let up_to = |end: Symbol| {
        let runs = alphabet.runs().iter().take_while(|run| run.0 < end);
        runs.flat_map(|&(first, last, class)| {
            (first..=last.min(end - 1)).map(move |_| class.index())
        })
        .collect::<Vec<_>>()
    };
    match automaton.domain() {
        Domain::Bytes => return (Reading::Bytes, up_to(0x100)),
        Domain::Text => {}
        _ => return (Reading::Events, (0..alphabet.class_count()).collect()),
    }
    let mut class_of = up_to(WIDE);
    let mut symbols = vec![None; alphabet.class_count()];
    let mut runs: Vec<(u32, Symbol)> = Vec::new();
    for &(_, last, class) in alphabet.runs().iter().filter(|run| run.1 >= WIDE) {
        let symbol = *symbols[class.index()].get_or_insert_with(|| {
            class_of.push(class.index());
            class_of.len() as Symbol - 1
        });
        runs.pop_if(|run| run.1 == symbol);
        runs.push((last as u32, symbol));
    }
    if runs.len() > 1 {
        return (Reading::Decoded(runs), class_of);
    }
    class_of.resize(0x100, class_of[WIDE as usize]);
    if automaton.states().all(|state| automaton.step(state, WIDE).is_dead()) {
        return (Reading::Ascii, class_of);
    }
    class_of[0x80..0xC0].fill(alphabet.class_count());
    (Reading::Uniform, class_of)
}
