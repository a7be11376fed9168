//! Subsequential transducers with registers: the common ground of rewrite rules and of tables, on
//! which compositions are built and claims about outputs are proved.
//!
//! Input that is held back lies in registers, and not in the state. So `[0-9]{16}` has 16 states, and
//! not one for each number. An arm with a guard is a second step on the same symbols, since a proof
//! must let each guard go either way. Where guards can lead to a gap, that is a step too: to a state
//! that has no steps and no end. Rust that can end a step with an error counts as one more guard.

mod compare;
#[cfg(feature = "machines")]
mod compose;
mod convert;
#[cfg(feature = "machines")]
mod delay;
#[cfg(feature = "machines")]
mod guards;
#[cfg(feature = "machines")]
mod image;
mod normalize;
#[cfg(feature = "machines")]
mod rescan;
#[cfg(feature = "machines")]
mod rows;
#[cfg(feature = "machines")]
mod rules;
mod run;
#[cfg(feature = "machines")]
mod utf8;

use std::sync::Arc;

pub use self::compare::{Agreement, Difference};
pub use self::convert::Unfit;
#[cfg(feature = "machines")]
pub use self::rescan::Rescan;
#[cfg(feature = "machines")]
pub use self::rules::{Rules, Unbounded};
pub use self::run::{Run, Trace};
use crate::gather::Gather;
use crate::{
    Alphabet, Arm, Budget, ClassId, Dfa, Domain, Emit, Error, RowId, Symbol, SymbolSet, Table,
    TableKind,
};

/// One symbol of an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Piece {
    /// A fixed one.
    Symbol(Symbol),
    /// The one in a register. The oldest is in register 0.
    Held(usize),
    /// The one just read.
    Read,
}

/// How one guard went.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// The guard, as it was written.
    pub guard: Arc<str>,
    /// Whether it held.
    pub holds: bool,
    /// The place in a composition of the machine that asked.
    pub part: usize,
}

/// A transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// What it reads.
    pub class: ClassId,
    /// The next state.
    pub to: RowId,
    /// What it emits.
    pub output: Vec<Piece>,
    /// What the registers hold afterwards: some of what they held, and then perhaps the symbol read.
    pub keep: Vec<Piece>,
    /// The guards that lead to it.
    pub answers: Vec<Answer>,
}

/// A state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// In the order of their classes. A class with none is a gap.
    pub steps: Vec<Step>,
    /// What it emits if the input ends here, unless that is a gap too.
    pub at_end: Option<Vec<Piece>>,
    /// How many symbols of input it stands for, and has emitted nothing for yet.
    pub delay: usize,
}

/// The machine. It starts in row 0, with its registers empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequential {
    /// The classes that it reads.
    pub alphabet: Alphabet,
    /// What it emits. This is also what it reads if any output is not fixed.
    pub outputs: Domain,
    /// What it emits before any input, as a Moore machine does.
    pub first: Vec<Symbol>,
    /// The states.
    pub rows: Vec<Row>,
    /// Set if a first or an `end` output of one part must pass a guard of the next. No step can
    /// record that, so the machine shows only what happens if it does pass.
    pub assumes_guards: bool,
}

const START: RowId = RowId::new(0);

impl Step {
    fn new(class: ClassId, to: RowId, output: Vec<Piece>) -> Step {
        Step { class, to, output, keep: Vec::new(), answers: Vec::new() }
    }
}

/// The steps of one state on one class, while its arms are tried in order.
struct Choice<'a> {
    steps: &'a mut Vec<Step>,
    class: ClassId,
    /// The answers that have led past all arms so far. There are none once an arm takes the input for sure.
    earlier: Vec<Answer>,
}

impl Choice<'_> {
    /// A step that ends in an error emits nothing, and stays where it came `from`.
    fn add_arm(&mut self, arm: &Arm, from: RowId, to: RowId, output: Vec<Piece>) {
        let answer = |question: Option<&Arc<str>>, holds| {
            question.map(|guard| Answer { guard: Arc::clone(guard), holds, part: 0 })
        };
        let [guard_fails, guard, effect_fails] = arm.questions();
        if guard_fails.is_some() {
            self.add(Vec::from_iter(answer(guard_fails, true)), from, Vec::new());
            self.earlier.extend(answer(guard_fails, false));
        }
        let taken = |fails| {
            answer(guard, true).into_iter().chain(answer(effect_fails, fails)).collect_vec()
        };
        self.add(taken(false), to, output);
        if effect_fails.is_some() {
            self.add(taken(true), from, Vec::new());
        }
        match answer(guard, false) {
            Some(refusal) => self.earlier.push(refusal),
            None => self.earlier.clear(),
        }
    }

    fn add(&mut self, last_answers: Vec<Answer>, to: RowId, output: Vec<Piece>) {
        let answers = self.earlier.iter().cloned().chain(last_answers).collect_vec();
        self.steps.push(Step { answers, ..Step::new(self.class, to, output) });
    }
}

impl Row {
    /// The steps on a class. There are several only where guards choose among them.
    pub fn steps_on(&self, class: ClassId) -> &[Step] {
        let from = self.steps.partition_point(|step| step.class < class);
        &self.steps[from..self.steps.partition_point(|step| step.class <= class)]
    }

    /// Whether to come here is to come to a gap.
    fn is_stuck(&self) -> bool {
        self.steps.is_empty() && self.at_end.is_none()
    }
}

impl Sequential {
    /// The machine of a `mealy` or `moore` table.
    pub fn of_table(table: &Table, budget: Budget) -> Result<Sequential, Error> {
        if !table.kind.is_transducer() {
            return Err(Error::WrongKind(table.kind));
        }
        let mut meter = table.allowance(budget).meter();
        let (coarse, cells) = table.cells(&mut meter, Vec::push)?;
        // Names are matched by their text, so an echo of one is spelled out.
        let spells_out = matches!(table.inputs, Domain::Names(_))
            && table.arms().any(|arm| arm.output.contains(&Emit::Echo));
        let alphabet = if spells_out {
            Alphabet::singletons(&table.inputs, &mut meter)?
        } else {
            coarse.clone()
        };
        let columns = alphabet.within(&coarse);
        meter.spend(table.rows.len() * columns.len() * 8)?;

        // The start changes places with the first row.
        let start = table.starts[0];
        let moved = |row: RowId| {
            if row == start {
                START
            } else if row == START {
                start
            } else {
                row
            }
        };
        let pieces = |output: &[Emit], read: Option<Symbol>| -> Vec<Piece> {
            let piece = |emit: &Emit| match *emit {
                Emit::Symbol(symbol) => Piece::Symbol(symbol),
                Emit::Echo => read.map_or(Piece::Read, Piece::Symbol),
            };
            output.iter().map(piece).collect_vec()
        };
        let stuck = RowId::new(table.rows.len());
        let mut rows = Vec::new();
        for id in table.row_ids().map(moved) {
            let row = &table.rows[id.index()];
            let mut steps = Vec::new();
            for (class, column) in alphabet.classes().zip(&columns) {
                let read = alphabet.members(class).only().filter(|_| spells_out);
                let mut choice = Choice { steps: &mut steps, class, earlier: Vec::new() };
                for arm in cells[id.index()][column.index()].iter().map(|&arm| &row.arms[arm]) {
                    let output = if table.kind == TableKind::Moore {
                        &table.rows[arm.to.index()].output
                    } else {
                        &arm.output
                    };
                    let questions = arm.questions().iter().flatten().count().max(1);
                    meter.spend(8 * choice.earlier.len() * questions + 2 * output.len())?;
                    choice.add_arm(arm, moved(id), moved(arm.to), pieces(output, read));
                    if arm.guard().is_none() {
                        break;
                    }
                }
                // Every arm had a guard, and they can all fail.
                if !choice.earlier.is_empty() {
                    choice.add(Vec::new(), stuck, Vec::new());
                }
            }
            rows.push(Row { steps, at_end: Some(pieces(&row.at_end, None)), delay: 0 });
        }
        if rows.iter().flat_map(|row| &row.steps).any(|step| step.to == stuck) {
            rows.push(Row::default());
        }
        let own =
            table.rows[start.index()].output.iter().filter(|_| table.kind == TableKind::Moore);
        let first = (table.opening.iter().chain(own))
            .filter_map(|emit| if let Emit::Symbol(symbol) = emit { Some(*symbol) } else { None })
            .collect_vec();
        Ok(Sequential {
            alphabet,
            outputs: table.outputs.clone(),
            first,
            rows,
            assumes_guards: false,
        })
    }

    /// The machine that copies its input.
    pub fn identity(domain: &Domain, budget: Budget) -> Result<Sequential, Error> {
        Sequential::filter(&Dfa::any_word(domain, &domain.all())?, budget)
    }

    /// The machine that copies the words of a language, and has a gap for all others.
    pub fn filter(language: &Dfa, budget: Budget) -> Result<Sequential, Error> {
        let mut table = Table::from_dfa(language);
        table.kind = TableKind::Mealy;
        table
            .rows
            .iter_mut()
            .flat_map(|row| &mut row.arms)
            .for_each(|arm| arm.output = vec![Emit::Echo]);
        let mut machine = Sequential::of_table(&table, budget)?;
        let mut accepting = table.rows.iter().map(|row| row.accepting).collect_vec();
        accepting.swap(START.index(), table.starts[0].index());
        machine
            .rows
            .iter_mut()
            .zip(accepting)
            .for_each(|(row, accepts)| row.at_end = accepts.then(Vec::new));
        Ok(machine)
    }

    /// What it reads.
    pub fn inputs(&self) -> &Domain {
        self.alphabet.domain()
    }

    /// The same machine with bytes for any side that is `u8`.
    pub fn with_u8_as_bytes(self) -> Sequential {
        let as_bytes =
            |domain: &Domain| if domain.is_bytes() { Domain::Bytes } else { domain.clone() };
        Sequential {
            alphabet: self.alphabet.relabelled(as_bytes(self.inputs())),
            outputs: as_bytes(&self.outputs),
            ..self
        }
    }

    /// The same machine, with another domain of the same symbols for what it reads.
    pub fn reading(self, inputs: &Domain) -> Sequential {
        Sequential { alphabet: self.alphabet.relabelled(inputs.clone()), ..self }
    }

    /// The most symbols of input that it ever holds back.
    pub fn delay(&self) -> usize {
        self.rows.iter().map(|row| row.delay).max().unwrap_or(0)
    }

    /// The most registers that any state uses.
    pub fn register_count(&self) -> usize {
        self.steps().map(|step| step.keep.len()).max().unwrap_or(0)
    }

    /// Whether anything that it does depends on a guard.
    pub fn has_guards(&self) -> bool {
        self.assumes_guards || self.steps().any(|step| !step.answers.is_empty())
    }

    /// Whether every input has just one output.
    pub fn is_total(&self) -> bool {
        let is_whole =
            |row: &Row| row.at_end.is_some() && row.steps.len() == self.alphabet.class_count();
        !self.has_guards() && self.rows.iter().all(is_whole)
    }

    /// The fixed symbols that it can emit.
    pub fn fixed_outputs(&self) -> SymbolSet {
        let fixed = self.pieces().filter_map(|piece| {
            if let Piece::Symbol(symbol) = piece { Some(*symbol) } else { None }
        });
        fixed.chain(self.first.iter().copied()).collect()
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.rows.iter().flat_map(|row| &row.steps)
    }

    fn pieces(&self) -> impl Iterator<Item = &Piece> {
        let at_ends = self.rows.iter().flat_map(|row| row.at_end.iter().flatten());
        self.steps().flat_map(|step| &step.output).chain(at_ends)
    }

    /// Whether any output is a symbol of the input.
    fn echoes(&self) -> bool {
        self.pieces().any(|piece| !matches!(piece, Piece::Symbol(_)))
    }
}
