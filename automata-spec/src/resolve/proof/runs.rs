//! The words of a claim's surpluses, and the runs of its transducers that show them.
//!
//! Bounds alone forget that two preimages of one machine are about the same run. They could not show
//! that `preimage(G, a) <= preimage(G, a | b)`. So the claim is split into cases (Shannon's expansion):
//! one for each choice of the preimages that a run falls in, with the inputs that have such a run.

use std::rc::Rc;

use automata_core::gather::Gather;
use automata_core::sequential::{Sequential, Trace};
use automata_core::{Arm, Budget, Dfa, Domain, Error, Symbol, SymbolSet, Table, TableKind};

use super::question::{Question, Surplus};
use crate::diagnostic::Place;
use crate::machine::End;
use crate::report::Failure;
use crate::resolve::meaning::{Assumed, Bounds, Interpreter, Universe, Watch};
use crate::resolve::term::{Operation, Term, Transfer};

/// Each doubles the number of cases. Any more are left to their bounds.
const MOST_WATCHED: usize = 6;

/// A claim under one set of assumptions.
pub(super) struct Inquiry<'a> {
    question: &'a Question,
    place: &'a Place,
    interpreter: Interpreter<'a>,
    /// By side.
    universes: Vec<Universe>,
    /// The outermost preimages under guards. Those in one group are about the same runs.
    groups: Vec<Vec<Watched<'a>>>,
}

struct Watched<'a> {
    term: &'a Term,
    transfer: &'a Transfer,
    watch: Watch,
    /// Its bit in the number of a case.
    bit: usize,
}

/// The words of one surplus.
pub(super) struct Words {
    pub(super) bounds: Bounds,
    /// Whether the guards can answer so as to put any one word of the upper bound in it.
    is_tight: bool,
    /// The upper bound of each case that can happen, with its number.
    cases: Vec<(usize, Rc<Dfa>)>,
}

/// How a transducer ran, for a witness.
pub(super) struct Run {
    pub(super) name: String,
    pub(super) inputs: Domain,
    pub(super) trace: Trace,
}

impl Words {
    /// Those that it has under some way for the guards to answer.
    pub(super) fn attained(&self) -> &Dfa {
        if self.is_tight { &self.bounds.upper } else { &self.bounds.lower }
    }
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(
        question: &'a Question,
        place: &'a Place,
        alphabet: Option<&(Domain, SymbolSet)>,
        interpreter: Interpreter<'a>,
    ) -> Result<Inquiry<'a>, Failure> {
        let universes = interpreter.universes(&question.terms(), None, alphabet, place)?;
        let mut inquiry = Inquiry { question, place, interpreter, universes, groups: Vec::new() };
        for side in 0..question.sides.len() {
            for (term, transfer) in inquiry.outermost_transfers(side, End::Input) {
                inquiry.add_watch(term, transfer)?;
            }
        }
        Ok(inquiry)
    }

    fn outermost_transfers(&self, side: usize, end: End) -> Vec<(&'a Term, &'a Transfer)> {
        let operands = self.interpreter.outermost_operands(&self.question.sides[side].term);
        let transfer = |term: &'a Term| match &term.operation {
            Operation::Transfer(transfer) if transfer.end == end => Some((term, &**transfer)),
            _ => None,
        };
        operands.into_iter().filter_map(transfer).collect_vec()
    }

    fn watched(&self) -> impl Iterator<Item = &Watched<'a>> {
        self.groups.iter().flatten()
    }

    fn add_watch(&mut self, term: &'a Term, transfer: &'a Transfer) -> Result<(), Failure> {
        let bit = self.watched().count();
        let is_known = self.watched().any(|known| std::ptr::eq(known.term, term));
        if is_known || bit == MOST_WATCHED || transfer.pipeline.guards().next().is_none() {
            return Ok(());
        }
        let watch = self.interpreter.watch(term, transfer)?;
        if !watch.wanted.is_exact() || watch.machine.assumes_guards {
            return Ok(());
        }
        let has_same_runs = |other: &Watch| {
            watch.parts.shared_parts(&other.parts) == watch.parts.parts.len()
                && watch.machine == other.machine
        };
        let group = self.groups.iter().position(|group| has_same_runs(&group[0].watch));
        let watched = Watched { term, transfer, watch, bit };
        match group {
            Some(group) => self.groups[group].push(watched),
            None => self.groups.push(vec![watched]),
        }
        Ok(())
    }

    /// Cases treat the groups as independent, which they are not if two have a controller in common.
    fn are_groups_independent(&self) -> bool {
        let of_group =
            |group: &Vec<Watched<'_>>| group[0].watch.parts.controllers().cloned().collect_vec();
        let controllers = self.groups.iter().map(of_group).collect_vec();
        controllers.iter().enumerate().all(|(position, own)| {
            let mut earlier = controllers[..position].iter().flatten();
            !earlier.any(|other| own.iter().any(|one| Rc::ptr_eq(one, other)))
        })
    }

    /// The words of each surplus.
    pub(super) fn words(&mut self) -> Result<Vec<Words>, Failure> {
        if self.groups.is_empty() {
            let of_bounds =
                |bounds: Bounds| Words { is_tight: bounds.is_exact(), bounds, cases: Vec::new() };
            return Ok(self.surpluses(&[])?.into_iter().map(of_bounds).collect_vec());
        }
        let (place, budget) = (self.place, self.interpreter.budget);
        let widest = self.widest_universe();
        let (all, none) = self
            .interpreter
            .report
            .build(place, || Ok((widest.all_or_nothing(true)?, widest.all_or_nothing(false)?)))?;
        let is_tight = self.are_groups_independent();
        let before_any_case = |_| Words {
            bounds: Bounds { lower: Rc::clone(&all.upper), upper: Rc::clone(&none.upper) },
            is_tight,
            cases: Vec::new(),
        };
        let mut totals: Vec<Words> =
            self.question.surpluses.iter().map(before_any_case).collect_vec();

        for case in 0..1 << self.watched().count() {
            let inputs = self
                .interpreter
                .report
                .build(place, || inputs_in_case(&self.groups, case, &all.upper, budget))?;
            if inputs.is_empty() {
                continue;
            }
            let assumed =
                self.watched().map(|watched| (watched.term, watched.is_in(case))).collect_vec();
            for (total, own) in totals.iter_mut().zip(self.surpluses(&assumed)?) {
                self.interpreter
                    .report
                    .build(place, || total.add_case(case, &inputs, &own, budget))?;
            }
        }
        Ok(totals)
    }

    /// One side may be of text and the other of bytes.
    fn widest_universe(&self) -> Universe {
        let of_bytes =
            self.universes.iter().find(|universe| universe.complement.domain == Domain::Bytes);
        of_bytes.unwrap_or(&self.universes[0]).clone()
    }

    fn surpluses(&mut self, assumed: &Assumed<'_>) -> Result<Vec<Bounds>, Failure> {
        let mut sides = Vec::new();
        for (side, universe) in self.question.sides.iter().zip(&self.universes) {
            sides.push(self.interpreter.side(&side.term, universe, assumed)?);
        }
        // Machines that have been built may always be compared.
        let states =
            sides.iter().map(|side| side.lower.state_count().max(side.upper.state_count()));
        let budget = Budget::states(self.interpreter.budget.max_states().max(states.sum()));
        let words = |surplus: &Surplus| match surplus.lacks {
            Some(lacks) => sides[surplus.has].difference(&sides[lacks], budget),
            None => Ok(sides[surplus.has].clone()),
        };
        self.interpreter
            .report
            .build(self.place, || self.question.surpluses.iter().map(words).collect())
    }

    /// Whether one side has no word at all.
    pub(super) fn is_empty(&mut self, side: usize) -> Result<bool, Failure> {
        let words =
            self.interpreter.side(&self.question.sides[side].term, &self.universes[side], &[])?;
        Ok(words.upper.is_empty())
    }

    /// Whether some input to some image gives a word of a surplus, however the guards answer.
    pub(super) fn has_sure_input(&mut self) -> Result<bool, Failure> {
        for side in 0..self.question.sides.len() {
            for (term, transfer) in self.outermost_transfers(side, End::Output) {
                // The words that would be in a surplus if the image had them.
                for wanted in self.surpluses(&[(term, true)])? {
                    if self.interpreter.surely_meets(term, transfer, &wanted.lower)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// A shortest run of one of a side's images that emits one of `words`. Its output is in their domain.
    pub(super) fn run_into(&mut self, side: usize, words: &Dfa) -> Result<Option<Run>, Failure> {
        for (term, transfer) in self.outermost_transfers(side, End::Output) {
            let [machine, _] = self.interpreter.restricted(term, transfer)?;
            let trace = shortest_trace(&machine, words, self.interpreter.budget);
            if let Some(trace) = trace.filter(|_| !machine.assumes_guards) {
                return Ok(Some(Run {
                    name: transfer.name.clone(),
                    inputs: machine.inputs().clone(),
                    trace,
                }));
            }
        }
        Ok(None)
    }

    /// How each machine whose preimages are watched must run on `word`, for that to be among `words`.
    pub(super) fn runs_on(&self, word: &[Symbol], words: &Words) -> Vec<Run> {
        let Some((case, dfa)) = words.cases.iter().find(|(_, dfa)| dfa.accepts(word)) else {
            return Vec::new();
        };
        let budget = self.interpreter.budget;
        let run = |group: &Vec<Watched<'_>>| {
            let machine = &group[0].watch.machine;
            let input = respelled(word, dfa.domain(), machine.inputs())?;
            let (outputs, is_in) = outputs_in_case(group, *case, budget).ok()?;
            let trace = machine.trace_of(&input, &outputs, is_in, budget).ok()??;
            Some(Run {
                name: group[0].transfer.name.clone(),
                inputs: machine.inputs().clone(),
                trace,
            })
        };
        self.groups.iter().filter_map(run).collect_vec()
    }
}

impl Watched<'_> {
    fn is_in(&self, case: usize) -> bool {
        case & (1 << self.bit) != 0
    }
}

impl Words {
    /// A word may be in the surplus if it is in some case that it can have, and is sure to be if in all.
    fn add_case(
        &mut self,
        case: usize,
        inputs: &Dfa,
        own: &Bounds,
        budget: Budget,
    ) -> Result<(), Error> {
        let may_be_in = inputs.intersection(&own.upper, budget)?;
        let may_be_out = inputs.difference(&own.lower, budget)?;
        self.is_tight &= may_be_in.intersection(&may_be_out, budget)?.is_empty();
        self.bounds = Bounds::between(
            self.bounds.lower.difference(&may_be_out, budget)?,
            self.bounds.upper.union(&may_be_in, budget)?,
        );
        self.cases.push((case, Rc::new(may_be_in)));
        Ok(())
    }
}

/// The outputs that put a run in just the preimages that the case says. If it is in none, the run may
/// have come to a gap too, so then this gives the outputs that it must not have, and `false`.
fn outputs_in_case(
    group: &[Watched<'_>],
    case: usize,
    budget: Budget,
) -> Result<(Dfa, bool), Error> {
    let (within, without): (Vec<_>, Vec<_>) = group.iter().partition(|watched| watched.is_in(case));
    let wanted = |watched: &&Watched<'_>| Rc::clone(&watched.watch.wanted.upper);
    let mut outputs = Dfa::clone(&wanted(within.first().unwrap_or(&&group[0])));
    if within.is_empty() {
        for other in without.iter().map(wanted) {
            outputs = outputs.union(&other, budget)?;
        }
        return Ok((outputs, false));
    }
    for other in within.iter().map(wanted) {
        outputs = outputs.intersection(&other, budget)?;
    }
    for other in without.iter().map(wanted) {
        outputs = outputs.difference(&other, budget)?;
    }
    Ok((outputs, true))
}

/// The words, out of `all`, on which each group's machine can run as the case says.
fn inputs_in_case(
    groups: &[Vec<Watched<'_>>],
    case: usize,
    all: &Dfa,
    budget: Budget,
) -> Result<Dfa, Error> {
    let mut inputs = all.clone();
    for group in groups {
        let watch = &group[0].watch;
        inputs = match outputs_in_case(group, case, budget)? {
            (outputs, true) => inputs.intersection(&watch.may_give(&outputs, budget)?, budget)?,
            (outputs, false) => inputs.difference(&watch.must_give(&outputs, budget)?, budget)?,
        };
    }
    Ok(inputs)
}

/// A shortest input whose output is one of `outputs`, or if that is too much work, one whose output is
/// a shortest of them.
fn shortest_trace(machine: &Sequential, outputs: &Dfa, budget: Budget) -> Option<Trace> {
    let trace_into = |outputs: &Dfa| machine.shortest_trace_into(outputs, budget);
    let example = outputs.shortest_word()?;
    trace_into(outputs).or_else(|_| trace_into(&just(&example, outputs.domain(), budget)?)).ok()?
}

fn just(word: &[Symbol], domain: &Domain, budget: Budget) -> Result<Dfa, Error> {
    let mut table = Table::new(TableKind::Dfa, domain.clone());
    let mut last = table.add_row("");
    table.starts.push(last);
    for &symbol in word {
        let next = table.add_row("");
        table.rows[last.index()].arms.push(Arm::new(SymbolSet::single(symbol), next));
        last = next;
    }
    table.rows[last.index()].accepting = true;
    table.to_dfa(budget)
}

/// A word in another domain, if that can spell it.
fn respelled(word: &[Symbol], from: &Domain, to: &Domain) -> Option<Vec<Symbol>> {
    if (from, to) == (&Domain::Bytes, &Domain::Text) {
        let bytes: Vec<u8> = word.iter().map(|&symbol| symbol as u8).collect_vec();
        return Some(automata_core::word(str::from_utf8(&bytes).ok()?));
    }
    word.iter().map(|&symbol| from.translate(&SymbolSet::single(symbol), to).only()).collect()
}
