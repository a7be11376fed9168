//! Running a machine on symbols, and finding the input that shows something.

use super::{Answer, Piece, START, Sequential, Step};
use crate::gather::{Gather, PushAll, sort_by_key};
use crate::{ClassId, RowId, Symbol};

/// A machine that has read some input.
#[derive(Clone)]
pub struct Run<'a> {
    machine: &'a Sequential,
    row: RowId,
    registers: Vec<Symbol>,
}

/// An input, and what a machine makes of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    /// Each symbol, with how the guards went on it.
    pub input: Vec<(Symbol, Vec<Answer>)>,
    /// The output, unless the machine comes to a gap.
    pub output: Option<Vec<Symbol>>,
}

impl Trace {
    /// The input alone.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.input.iter().map(|(symbol, _)| *symbol).collect_vec()
    }
}

impl<'a> Run<'a> {
    /// At the start, which emits the machine's first output.
    pub fn new(machine: &'a Sequential, output: &mut Vec<Symbol>) -> Run<'a> {
        output.extend(&machine.first);
        Run { machine, row: START, registers: Vec::new() }
    }

    /// The steps that a symbol can take: none at a gap, and several if guards choose among them.
    pub fn steps_on(&self, symbol: Symbol) -> &'a [Step] {
        let row = &self.machine.rows[self.row.index()];
        self.machine.alphabet.class_of(symbol).map_or(&[], |class| row.steps_on(class))
    }

    /// Takes one of those steps.
    pub fn take(&mut self, step: &Step, symbol: Symbol, output: &mut Vec<Symbol>) {
        output.push_all(self.spell(&step.output, symbol));
        self.registers = self.spell(&step.keep, symbol).collect_vec();
        self.row = step.to;
    }

    /// Ends the input, and says whether it can end here.
    pub fn finish(self, output: &mut Vec<Symbol>) -> bool {
        let at_end = self.machine.rows[self.row.index()].at_end.as_ref();
        at_end.map(|pieces| output.push_all(self.spell(pieces, 0))).is_some()
    }

    fn spell(&self, pieces: &[Piece], read: Symbol) -> impl Iterator<Item = Symbol> {
        pieces.iter().map(move |piece| match *piece {
            Piece::Symbol(symbol) => symbol,
            Piece::Held(register) => self.registers[register],
            Piece::Read => read,
        })
    }
}

impl Sequential {
    /// The trace of these symbols along these steps. Where there is no step, the machine has come to a gap.
    pub(super) fn replay(&self, symbols: &[Symbol], steps: &[Option<&Step>]) -> Trace {
        let mut output = Vec::new();
        let mut run = Run::new(self, &mut output);
        let mut input = Vec::new();
        for (&symbol, step) in symbols.iter().zip(steps) {
            step.iter().for_each(|step| run.take(step, symbol, &mut output));
            input.push((symbol, step.map(|step| step.answers.clone()).unwrap_or_default()));
        }
        let is_whole = steps.iter().all(Option::is_some) && run.finish(&mut output);
        Trace { input, output: is_whole.then_some(output) }
    }

    /// A shortest input that ends in a row which passes, with the symbols that read best tried first.
    pub(super) fn shortest_path(&self, is_goal: impl Fn(RowId) -> bool) -> Option<Trace> {
        let examples = self.alphabet.examples();
        let rank = |class: ClassId| examples[class.index()];
        let mut way_in: Vec<Option<(RowId, &Step)>> = vec![None; self.rows.len()];
        let mut found = vec![START];
        let mut next = 0;
        while !is_goal(*found.get(next)?) {
            let mut steps = self.rows[found[next].index()].steps.iter().collect_vec();
            sort_by_key(&mut steps, |step| rank(step.class));
            for step in steps.into_iter().filter(|step| step.to != START) {
                if way_in[step.to.index()].is_none() {
                    way_in[step.to.index()] = Some((found[next], step));
                    found.push(step.to);
                }
            }
            next += 1;
        }
        let backwards =
            std::iter::successors(way_in[found[next].index()], |(from, _)| way_in[from.index()]);
        let mut path = backwards.map(|(_, step)| (rank(step.class).1, Some(step))).collect_vec();
        path.reverse();
        let (symbols, steps): (Vec<_>, Vec<_>) = path.into_iter().unzip();
        Some(self.replay(&symbols, &steps))
    }

    /// A shortest input that has an output.
    pub(super) fn shortest_trace(&self) -> Option<Trace> {
        self.shortest_path(|row| self.rows[row.index()].at_end.is_some())
    }
}
