//! State tables as people write them: named states, with arms in the order given.

mod from_machine;
#[cfg(any(feature = "formats", feature = "workbench"))]
pub(crate) mod labels;
mod merge;
mod recognize;
mod text;
mod transform;
mod two_way;

use std::fmt;
use std::sync::Arc;

pub use self::merge::Merging;
pub use self::text::{Annotation, ArmText, Effect, Failures, RowText};
use crate::budget::Meter;
use crate::gather::{Gather, PushAll};
use crate::hash::Map;
use crate::{Alphabet, Budget, Domain, Error, RowId, Symbol, SymbolSet};

/// The kinds of machine that a table can describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableKind {
    /// A recognizer that takes the first arm that fits.
    Dfa,
    /// A recognizer that takes every arm that fits, and may have empty moves.
    Nfa,
    /// A recognizer whose head moves both ways. It accepts on leaving the right end.
    TwoWay,
    /// A transducer with outputs on its arms.
    Mealy,
    /// A transducer with outputs on its states.
    Moore,
}

/// One output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Emit {
    /// A symbol of the output domain.
    Symbol(Symbol),
    /// The symbol just read.
    Echo,
}

/// Where a two-way machine's head goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Head {
    /// Towards the start.
    Left,
    /// Towards the end.
    #[default]
    Right,
}

/// A machine of any kind, as written.
///
/// ```
/// use automata_core::{Arm, Budget, Domain, SymbolSet, Table, TableKind, word};
///
/// let mut table = Table::new(TableKind::Dfa, Domain::Text);
/// let (even, odd) = (table.add_row("Even"), table.add_row("Odd"));
/// table.starts.push(even);
/// table.rows[even.index()].accepting = true;
/// for (from, to) in [(even, odd), (odd, even)] {
///     table.rows[from.index()].arms.push(Arm::new(SymbolSet::single('a'.into()), to));
/// }
/// assert!(table.to_dfa(Budget::default())?.accepts(&word("aa")));
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// How the rows are read.
    pub kind: TableKind,
    /// What the arms read.
    pub inputs: Domain,
    /// What a transducer emits. It equals `inputs` if any arm echoes.
    pub outputs: Domain,
    /// The states.
    pub rows: Vec<Row>,
    /// The start. Only an NFA can have several.
    pub starts: Vec<RowId>,
    /// Symbols that belong to the table's alphabet even if no arm reads them.
    pub declared: SymbolSet,
    /// What a Mealy machine emits before any input: the outputs of a statechart's first entries.
    #[doc(hidden)]
    pub opening: Vec<Emit>,
    /// Set if it holds more than a table file can.
    #[doc(hidden)]
    pub annotation: Option<Annotation>,
}

/// A state and the arms that leave it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The state's name.
    pub name: String,
    /// Whether a recognizer accepts here.
    pub accepting: bool,
    /// A Moore machine's output here.
    pub output: Vec<Emit>,
    /// What a transducer emits if the input ends here.
    pub at_end: Vec<Emit>,
    /// The transitions.
    pub arms: Vec<Arm>,
    /// The user's Rust on the state, if it has any.
    #[doc(hidden)]
    pub text: Option<Arc<RowText>>,
}

/// A transition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arm {
    /// The symbols read, or none for an NFA's empty move.
    pub on: Option<SymbolSet>,
    /// The next state.
    pub to: RowId,
    /// A Mealy machine's output.
    pub output: Vec<Emit>,
    /// A two-way machine's move.
    pub head: Head,
    /// The user's Rust on the arm, if it has any.
    #[doc(hidden)]
    pub text: Option<Arc<ArmText>>,
}

impl Row {
    /// All that the state's arms read.
    pub fn symbols(&self) -> SymbolSet {
        SymbolSet::union_of(self.arms.iter().flat_map(|arm| &arm.on))
    }

    /// All that they take whatever the guards answer.
    #[doc(hidden)]
    pub fn covered(&self) -> SymbolSet {
        let unguarded = self.arms.iter().filter(|arm| arm.guard().is_none());
        SymbolSet::union_of(unguarded.flat_map(|arm| &arm.on))
    }
}

impl Arm {
    /// An arm with no output. `None` makes an empty move.
    pub fn new(on: impl Into<Option<SymbolSet>>, to: RowId) -> Arm {
        Arm { on: on.into(), to, output: Vec::new(), head: Head::Right, text: None }
    }

    /// What must hold for the arm to be taken, if anything must.
    #[doc(hidden)]
    pub fn guard(&self) -> Option<&Arc<str>> {
        self.text.as_ref()?.guard.as_ref()
    }

    /// All that the user's Rust decides about the arm, in the order in which it does.
    #[doc(hidden)]
    pub fn questions(&self) -> [Option<&Arc<str>>; 3] {
        let Some(text) = &self.text else { return [None; 3] };
        [&text.failures.in_guard, &text.guard, &text.failures.in_effect].map(Option::as_ref)
    }
}

/// For each row and class, the first arm that fits.
pub(crate) struct Grid<'a> {
    pub(crate) alphabet: Alphabet,
    pub(crate) rows: Vec<Vec<Option<&'a Arm>>>,
}

impl Table {
    /// A table with no rows yet, whose outputs are of the same domain as its inputs.
    pub fn new(kind: TableKind, inputs: Domain) -> Table {
        let (rows, starts, declared, opening, annotation) = Default::default();
        Table { kind, outputs: inputs.clone(), inputs, rows, starts, declared, opening, annotation }
    }

    /// Adds a state with no arms.
    pub fn add_row(&mut self, name: impl Into<String>) -> RowId {
        self.rows.push(Row { name: name.into(), ..Row::default() });
        RowId::new(self.rows.len() - 1)
    }

    /// The table's own alphabet: all that its arms read, and what it declares.
    pub fn symbols(&self) -> SymbolSet {
        SymbolSet::union_of(self.arms().filter_map(|arm| arm.on.as_ref()).chain([&self.declared]))
    }

    /// The states that no path from the start reaches.
    pub fn unreachable_rows(&self) -> Vec<RowId> {
        let mut reached = vec![false; self.rows.len()];
        let mut pending = self.starts.clone();
        while let Some(row) = pending.pop() {
            if reached.get(row.index()) == Some(&false) {
                reached[row.index()] = true;
                pending.push_all(self.rows[row.index()].arms.iter().map(|arm| arm.to));
            }
        }
        self.row_ids().filter(|row| !reached[row.index()]).collect_vec()
    }

    pub(crate) fn row_ids(&self) -> impl Iterator<Item = RowId> + use<> {
        (0..self.rows.len()).map(RowId::new)
    }

    pub(crate) fn arms(&self) -> impl Iterator<Item = &Arm> {
        self.rows.iter().flat_map(|row| &row.arms)
    }

    /// Makes sure that later stages can index by what the table holds.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let is_nfa = self.kind == TableKind::Nfa;
        let outputs = self.outputs.all();
        let can_emit = |output: &[Emit], has_input: bool| {
            output.iter().all(|emit| match emit {
                Emit::Symbol(symbol) => outputs.contains(*symbol),
                Emit::Echo => has_input && self.inputs == self.outputs,
            })
        };
        let is_row = |row: &RowId| row.index() < self.rows.len();
        let allows_several_starts = is_nfa || self.annotation == Some(Annotation::Picture);
        let is_sound = (self.starts.len() == 1
            || (allows_several_starts && !self.starts.is_empty()))
            && self.starts.iter().all(is_row)
            && self.symbols().minus(&self.inputs.all()).is_empty()
            && self
                .rows
                .iter()
                .all(|row| can_emit(&row.output, false) && can_emit(&row.at_end, false))
            && self.arms().all(|arm| {
                is_row(&arm.to) && (is_nfa || arm.on.is_some()) && can_emit(&arm.output, true)
            });
        if is_sound { Ok(()) } else { Err(Error::MalformedTable) }
    }

    /// Whether it has data, guards, actions or a context.
    #[doc(hidden)]
    pub fn holds_rust(&self) -> bool {
        matches!(self.annotation, Some(Annotation::Rust { .. }))
    }

    /// For all that knows only of symbols and states, and so would lose the Rust.
    pub(crate) fn refuse_rust(&self) -> Result<(), Error> {
        if self.holds_rust() { Err(Error::HoldsRust) } else { Ok(()) }
    }

    /// Reading a deterministic table cannot grow it, so its size is always allowed.
    pub(crate) fn allowance(&self, budget: Budget) -> Budget {
        if budget.max_states() < Budget::DEFAULT_STATES {
            budget
        } else {
            budget.at_least(self.rows.len() + 1)
        }
    }

    /// The classes that the arms tell apart, and for each row and class the arms that fit.
    pub(crate) fn cells<C: Clone + Default>(
        &self,
        meter: &mut Meter,
        mut add: impl FnMut(&mut C, usize),
    ) -> Result<(Alphabet, Vec<Vec<C>>), Error> {
        self.check()?;
        let mut sets = vec![&self.declared];
        let mut position_of: Map<&SymbolSet, usize> = Map::default();
        for set in self.arms().filter_map(|arm| arm.on.as_ref()) {
            position_of.entry(set).or_insert_with(|| {
                sets.push(set);
                sets.len() - 1
            });
        }
        let (alphabet, classes_of) = Alphabet::split(&self.inputs, &sets, meter)?;
        meter.spend(self.rows.len().saturating_mul(alphabet.class_count()).saturating_mul(8))?;
        let mut rows = vec![vec![C::default(); alphabet.class_count()]; self.rows.len()];
        for (cells, row) in rows.iter_mut().zip(&self.rows) {
            for (index, arm) in row.arms.iter().enumerate() {
                let classes = arm.on.as_ref().map_or(&[][..], |set| &classes_of[position_of[set]]);
                meter.spend(classes.len())?;
                classes.iter().for_each(|class| add(&mut cells[class.index()], index));
            }
        }
        Ok((alphabet, rows))
    }

    pub(crate) fn grid(&self, meter: &mut Meter) -> Result<Grid<'_>, Error> {
        self.refuse_rust()?;
        let (alphabet, cells) =
            self.cells(meter, |cell: &mut Option<usize>, arm| *cell = cell.or(Some(arm)))?;
        let rows = (cells.into_iter().zip(&self.rows)).map(|(cells, row)| {
            cells.into_iter().map(|cell| cell.map(|arm| &row.arms[arm])).collect_vec()
        });
        Ok(Grid { alphabet, rows: rows.collect_vec() })
    }
}

impl TableKind {
    /// Whether machines of this kind emit outputs, rather than accept or reject.
    pub fn is_transducer(self) -> bool {
        matches!(self, TableKind::Mealy | TableKind::Moore)
    }

    /// The kind whose keyword this is.
    pub fn named(keyword: &str) -> Option<TableKind> {
        use TableKind::*;
        [Dfa, Nfa, TwoWay, Mealy, Moore].into_iter().find(|kind| kind.to_string() == keyword)
    }
}

impl fmt::Display for TableKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            TableKind::Dfa => "dfa",
            TableKind::Nfa => "nfa",
            TableKind::TwoWay => "twoway",
            TableKind::Mealy => "mealy",
            TableKind::Moore => "moore",
        })
    }
}
