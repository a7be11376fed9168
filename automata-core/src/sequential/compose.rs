//! Composition: one machine that feeds the output of a first to a second.
//!
//! Its state is a pair of theirs. The second machine must know the class of each symbol that the first
//! lets go of, so that is noted when the symbol is read. The symbol itself stays in a register.

use super::{Answer, Piece, Row, START, Sequential, Step};
use crate::gather::{Gather, PushAll, sort_by};
use crate::worklist::Worklist;
use crate::{Alphabet, Budget, ClassId, Domain, Error, RowId, Symbol};

/// A symbol on its way between the two: where the composition has it, and its class in the second machine.
type Passing = (Piece, Option<ClassId>);

/// The second machine's state, and what its registers hold.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Second {
    row: RowId,
    registers: Vec<Piece>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    row: RowId,
    registers: Vec<Passing>,
    second: Second,
}

/// A state of the composition. There is none once a guard has led to a gap.
type Key = Option<Pair>;

/// One way for the second machine to take some symbols.
#[derive(Clone)]
struct Way {
    second: Second,
    output: Vec<Piece>,
    answers: Vec<Answer>,
}

/// All the ways for the second machine to take some symbols. There are several only if it has guards.
#[derive(Default)]
struct Ways {
    through: Vec<Way>,
    /// How the guards went, for each way that came to a gap.
    to_gaps: Vec<Vec<Answer>>,
}

/// How much of a composition is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Whole,
    /// Enough to hold every shortest input that has an output.
    UntilAnOutput,
}

struct Composer<'a> {
    first: &'a Sequential,
    second: &'a Sequential,
    /// For each name that the first emits, the second's symbol. Empty unless their names differ.
    renaming: Vec<Option<Symbol>>,
    assumes_guards: bool,
}

impl Sequential {
    /// The machine that feeds this one's output to `second`. Names are matched by their text. There is a
    /// gap wherever either machine comes to one.
    pub fn then(&self, second: &Sequential, budget: Budget) -> Result<Sequential, Error> {
        self.compose(second, Extent::Whole, budget)
    }

    pub(super) fn compose(
        &self,
        second: &Sequential,
        extent: Extent,
        budget: Budget,
    ) -> Result<Sequential, Error> {
        let are_names =
            matches!((&self.outputs, second.inputs()), (Domain::Names(_), Domain::Names(_)));
        if self.outputs != *second.inputs() && !are_names {
            return Err(Error::MixedDomains(self.outputs.clone(), second.inputs().clone()));
        }
        let mut composer = Composer::new(self, second);
        let mut worklist = Worklist::new(budget);
        let echoes = self.echoes();
        let alphabet = match echoes {
            true => Alphabet::common(&[&self.alphabet, &second.alphabet], &mut worklist.meter)?,
            false => self.alphabet.clone(),
        };
        let own_classes = alphabet.within(&self.alphabet);
        let passed_classes = if echoes { alphabet.within(&second.alphabet) } else { Vec::new() };

        let opening = self.first.iter().map(|&symbol| composer.fixed(symbol)).collect_vec();
        let fresh = Second { row: START, registers: Vec::new() };
        let opened = composer.feed_without_input(&fresh, &opening, &mut worklist)?;
        let outputs = second.outputs.clone();
        let Some(opened) = opened else {
            return Ok(Sequential {
                alphabet,
                outputs,
                first: Vec::new(),
                rows: vec![Row::default()],
                assumes_guards: false,
            });
        };
        let spelled = opened.output.iter().filter_map(|piece| {
            if let Piece::Symbol(symbol) = piece { Some(*symbol) } else { None }
        });
        let first = second.first.iter().copied().chain(spelled).collect_vec();

        let mut has_enough = false;
        let start = Pair { row: START, registers: Vec::new(), second: opened.second };
        let rows = worklist.run(Some(start), |key, worklist| {
            let Some(pair) = key else { return Ok(Row::default()) };
            let row = &self.rows[pair.row.index()];
            let at_end = composer.at_end(pair, worklist)?;
            has_enough |= extent == Extent::UntilAnOutput && at_end.is_some();
            let mut steps = Vec::new();
            worklist.meter.spend(alphabet.class_count())?;
            for class in alphabet.classes().filter(|_| !has_enough) {
                let read = (Piece::Read, passed_classes.get(class.index()).copied());
                for step in row.steps_on(own_classes[class.index()]) {
                    composer.add_steps(pair, class, step, read, &mut steps, worklist)?;
                }
            }
            Ok(Row { steps, at_end, delay: row.delay + second.rows[pair.second.row.index()].delay })
        })?;
        Ok(Sequential { alphabet, outputs, first, rows, assumes_guards: composer.assumes_guards })
    }
}

impl<'a> Composer<'a> {
    fn new(first: &'a Sequential, second: &'a Sequential) -> Composer<'a> {
        let renaming = match &first.outputs {
            Domain::Names(names) if first.outputs != *second.inputs() => {
                names.iter().map(|name| second.inputs().symbol(name)).collect_vec()
            }
            _ => Vec::new(),
        };
        let assumes_guards = first.assumes_guards || second.assumes_guards;
        Composer { first, second, renaming, assumes_guards }
    }

    fn fixed(&self, symbol: Symbol) -> Passing {
        let there =
            if self.renaming.is_empty() { Some(symbol) } else { self.renaming[symbol as usize] };
        (
            Piece::Symbol(there.unwrap_or_default()),
            there.and_then(|there| self.second.alphabet.class_of(there)),
        )
    }

    fn passing(&self, pieces: &[Piece], registers: &[Passing], read: Passing) -> Vec<Passing> {
        let one = |piece: &Piece| match *piece {
            Piece::Symbol(symbol) => self.fixed(symbol),
            Piece::Held(register) => registers[register],
            Piece::Read => read,
        };
        pieces.iter().map(one).collect_vec()
    }

    fn feed(
        &self,
        from: &Second,
        symbols: &[Passing],
        worklist: &mut Worklist<Key>,
    ) -> Result<Ways, Error> {
        let start = Way { second: from.clone(), output: Vec::new(), answers: Vec::new() };
        worklist.meter.spend(symbols.len() + from.registers.len())?;
        let mut ways = Ways { through: vec![start], to_gaps: Vec::new() };
        for &(symbol, class) in symbols {
            for way in std::mem::take(&mut ways.through) {
                let steps = class.map_or(&[][..], |class| {
                    self.second.rows[way.second.row.index()].steps_on(class)
                });
                if steps.is_empty() {
                    ways.to_gaps.push(way.answers);
                    continue;
                }
                // Each step but the last needs a copy of the way so far.
                let copies = (steps.len() - 1) * (way.output.len() + way.answers.len());
                worklist.meter.spend(4 * copies)?;
                for (step, mut way) in steps.iter().zip(std::iter::repeat_n(way, steps.len())) {
                    let added = step.output.len() + step.keep.len() + step.answers.len();
                    worklist.meter.spend(16 + 4 * added)?;
                    way.output.push_all(substitute(&step.output, &way.second.registers, symbol));
                    way.second = Second {
                        row: step.to,
                        registers: substitute(&step.keep, &way.second.registers, symbol),
                    };
                    way.answers.extend_from_slice(&step.answers);
                    match self.second.rows[step.to.index()].is_stuck() {
                        true => ways.to_gaps.push(way.answers),
                        false => ways.through.push(way),
                    }
                }
            }
        }
        Ok(ways)
    }

    /// The one way to take a first or an `end` output, unless there is none.
    fn feed_without_input(
        &mut self,
        from: &Second,
        symbols: &[Passing],
        worklist: &mut Worklist<Key>,
    ) -> Result<Option<Way>, Error> {
        let mut ways = self.feed(from, symbols, worklist)?.through;
        if ways.len() > 1 {
            return Err(Error::GuardWithoutInput);
        }
        self.assumes_guards |= ways.iter().any(|way| !way.answers.is_empty());
        Ok(ways.pop())
    }

    fn at_end(
        &mut self,
        pair: &Pair,
        worklist: &mut Worklist<Key>,
    ) -> Result<Option<Vec<Piece>>, Error> {
        let Some(own) = &self.first.rows[pair.row.index()].at_end else { return Ok(None) };
        let symbols = self.passing(own, &pair.registers, (Piece::Read, None));
        let Some(way) = self.feed_without_input(&pair.second, &symbols, worklist)? else {
            return Ok(None);
        };
        let Some(last) = &self.second.rows[way.second.row.index()].at_end else { return Ok(None) };
        worklist.meter.spend(4 * last.len())?;
        Ok(Some([way.output, substitute(last, &way.second.registers, Piece::Read)].concat()))
    }

    fn add_steps(
        &self,
        pair: &Pair,
        class: ClassId,
        step: &Step,
        read: Passing,
        steps: &mut Vec<Step>,
        worklist: &mut Worklist<Key>,
    ) -> Result<(), Error> {
        let symbols = self.passing(&step.output, &pair.registers, read);
        let ways = match self.first.rows[step.to.index()].is_stuck() {
            true => Ways { through: Vec::new(), to_gaps: vec![Vec::new()] },
            false => self.feed(&pair.second, &symbols, worklist)?,
        };
        for Way { mut second, output, answers } in ways.through {
            let mut registers = self.passing(&step.keep, &pair.registers, read);
            // The composition keeps each symbol of the input that either part does, the oldest first.
            let held =
                registers.iter().map(|passing| passing.0).chain(second.registers.iter().copied());
            let mut keep: Vec<Piece> =
                held.filter(|piece| !matches!(piece, Piece::Symbol(_))).collect_vec();
            sort_by(&mut keep, Ord::cmp);
            keep.dedup();
            for piece in
                registers.iter_mut().map(|passing| &mut passing.0).chain(&mut second.registers)
            {
                *piece = keep.binary_search(piece).map_or(*piece, Piece::Held);
            }
            let size = registers.len() + second.registers.len() + step.answers.len();
            let to = worklist.row(Some(Pair { row: step.to, registers, second }), size)?;
            steps.push(Step {
                class,
                to,
                output,
                keep,
                answers: [&step.answers[..], &answers].concat(),
            });
        }
        for answers in ways.to_gaps {
            let answers = [&step.answers[..], &answers].concat();
            // A gap that no guard leads to is just a class with no step.
            if !answers.is_empty() {
                let stuck = worklist.row(None, answers.len())?;
                steps.push(Step { answers, ..Step::new(class, stuck, Vec::new()) });
            }
        }
        Ok(())
    }
}

/// The second machine's pieces, in terms of the composition's registers.
fn substitute(pieces: &[Piece], registers: &[Piece], read: Piece) -> Vec<Piece> {
    let one = |piece: &Piece| match *piece {
        Piece::Held(register) => registers[register],
        Piece::Read => read,
        fixed => fixed,
    };
    pieces.iter().map(one).collect_vec()
}
