//! `image` and `preimage`: the languages of a transducer's outputs and inputs.

use std::rc::Rc;

use automata_core::sequential::Sequential;
use automata_core::{Budget, Dfa, Domain, Error, Table};

use super::{Bounds, Guards, Interpreter, Universe};
use crate::diagnostic::Place;
use crate::machine::variants::renamed;
use crate::machine::{End, Pipeline};
use crate::report::Failure;
use crate::resolve::compose::with_advice;
use crate::resolve::term::{Term, Transfer};

/// A preimage, as a machine and the outputs that are wanted of it.
pub(in crate::resolve) struct Watch {
    /// The parts up to the last that has a guard. Two preimages with the same such parts are about
    /// the same runs, whatever comes after.
    pub(in crate::resolve) parts: Pipeline,
    pub(in crate::resolve) machine: Sequential,
    /// In the domain of the machine's outputs.
    pub(in crate::resolve) wanted: Bounds,
    /// The inputs that there are, if the machine reads a type of the user's.
    possible: Option<Dfa>,
}

impl Watch {
    /// The inputs that can give one of `outputs`.
    pub(in crate::resolve) fn may_give(&self, outputs: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        self.among_possible(self.machine.preimage(outputs, budget)?, budget)
    }

    /// The inputs that give one of `outputs` however the guards answer.
    pub(in crate::resolve) fn must_give(
        &self,
        outputs: &Dfa,
        budget: Budget,
    ) -> Result<Dfa, Error> {
        let escapes = self.machine.escapes(outputs, budget)?;
        self.among_possible(escapes.complement(&escapes.domain().all(), budget)?, budget)
    }

    fn among_possible(&self, inputs: Dfa, budget: Budget) -> Result<Dfa, Error> {
        match &self.possible {
            Some(possible) => inputs.intersection(possible, budget),
            None => Ok(inputs),
        }
    }
}

impl Interpreter<'_> {
    pub(super) fn transfer(
        &mut self,
        term: &Term,
        transfer: &Transfer,
        universe: &Universe,
    ) -> Result<Bounds, Failure> {
        let words = match transfer.end {
            End::Output => self.image(term, transfer)?,
            End::Input => self.preimage(term, transfer)?,
        };
        self.among_names(words, universe, &term.place)
    }

    fn image(&mut self, term: &Term, transfer: &Transfer) -> Result<Bounds, Failure> {
        let (guards, budget) = (self.guards, self.budget);
        let [on_sure_inputs, on_all_inputs] = self.restricted(term, transfer)?;
        self.build(transfer, &term.place, || {
            let upper = on_all_inputs.image(budget)?;
            let is_free = guards == Guards::Favorable
                || (guards == Guards::Free && !on_all_inputs.assumes_guards);
            if !is_free && on_all_inputs.has_guards() {
                // No words at all are a lower bound too, so this need not fit the budget.
                let lower = on_sure_inputs
                    .sure_image(budget)
                    .or_else(|_| upper.difference(&upper, budget))?;
                return Ok(Bounds::between(lower, upper));
            }
            if Rc::ptr_eq(&on_sure_inputs, &on_all_inputs) {
                return Ok(Bounds::exact(upper));
            }
            Ok(Bounds::between(on_sure_inputs.image(budget)?, upper))
        })
    }

    fn preimage(&mut self, term: &Term, transfer: &Transfer) -> Result<Bounds, Failure> {
        let (guards, budget) = (self.guards, self.budget);
        let watch = self.watch(term, transfer)?;
        self.build(transfer, &term.place, || {
            if guards == Guards::Favorable || !watch.machine.has_guards() {
                return watch.wanted.map(|wanted| watch.may_give(wanted, budget));
            }
            let lower = watch.must_give(&watch.wanted.lower, budget)?;
            Ok(Bounds::between(lower, watch.may_give(&watch.wanted.upper, budget)?))
        })
    }

    /// An image's machine, cut down to the lower bound of its inputs and to the upper.
    pub(in crate::resolve) fn restricted(
        &mut self,
        term: &Term,
        transfer: &Transfer,
    ) -> Result<[Rc<Sequential>; 2], Failure> {
        let (variants, level, budget) = (self.variants, self.reading.level(transfer), self.budget);
        let asked = self.operand(term, transfer)?;
        let possible = self.possible_inputs(transfer, &term.place)?;
        self.build(transfer, &term.place, || {
            let machine = transfer.pipeline.build_among(variants, level, budget)?;
            let inputs = match (asked, possible.map(Bounds::exact)) {
                (Some(asked), Some(possible)) => asked.intersection(&possible, budget)?,
                (Some(inputs), None) | (None, Some(inputs)) => inputs,
                (None, None) => {
                    let machine = Rc::new(machine);
                    return Ok([Rc::clone(&machine), machine]);
                }
            };
            let on = |inputs: &Dfa| {
                let filter =
                    Sequential::filter(&in_symbols_of(machine.inputs(), inputs, budget)?, budget)?;
                filter.then(&machine, budget).map(Rc::new)
            };
            let upper = on(&inputs.upper)?;
            let lower = if inputs.is_exact() { Rc::clone(&upper) } else { on(&inputs.lower)? };
            Ok([lower, upper])
        })
    }

    /// A preimage, taken apart.
    pub(in crate::resolve) fn watch(
        &mut self,
        term: &Term,
        transfer: &Transfer,
    ) -> Result<Watch, Failure> {
        let (variants, level, budget) = (self.variants, self.reading.level(transfer), self.budget);
        let outputs = self.operand(term, transfer)?.ok_or(Failure::Reported)?;
        let possible = self.possible_inputs(transfer, &term.place)?;
        let pipeline = &transfer.pipeline;
        let (cut, end) = (pipeline.through_last_guard(), pipeline.parts.len());
        self.build(transfer, &term.place, || {
            let inputs = pipeline.port(End::Input, level).domain;
            let machine = pipeline.build_parts(0..cut, &inputs, variants, level, budget)?;
            let mut wanted = outputs;
            if cut < end {
                let rest =
                    pipeline.build_parts(cut..end, &machine.outputs, variants, level, budget)?;
                wanted = wanted.map(|dfa| {
                    rest.preimage(&in_symbols_of(&rest.outputs, dfa, budget)?, budget)
                })?;
            }
            let wanted = wanted.map(|dfa| in_symbols_of(&machine.outputs, dfa, budget))?;
            let parts = Pipeline { parts: pipeline.parts[..cut].to_vec() };
            Ok(Watch { parts, machine, wanted, possible })
        })
    }

    /// Whether an image is sure to have a word of `outputs`, because some input gives one however the
    /// guards answer. Which word it is may depend on them, so no lower bound shows this.
    pub(in crate::resolve) fn surely_meets(
        &mut self,
        term: &Term,
        transfer: &Transfer,
        outputs: &Dfa,
    ) -> Result<bool, Failure> {
        let ([machine, _], budget) = (self.restricted(term, transfer)?, self.budget);
        if machine.outputs == Domain::Text && *outputs.domain() != Domain::Text {
            return Ok(false);
        }
        self.build(transfer, &term.place, || {
            let escapes =
                machine.escapes(&in_symbols_of(&machine.outputs, outputs, budget)?, budget)?;
            Ok(!escapes.complement(&escapes.domain().all(), budget)?.is_empty())
        })
    }

    /// The language on the far side of the transducer, if one is given.
    fn operand(&mut self, term: &Term, transfer: &Transfer) -> Result<Option<Bounds>, Failure> {
        let Some(operand) = term.operands.first() else { return Ok(None) };
        let beside = Some((transfer, transfer.far_end()));
        let universes = self.universes(&[operand], beside, None, &term.place)?;
        self.side(operand, &universes[0], &[]).map(Some)
    }

    /// All words of the variants that there are, if the transducer reads a type of the user's.
    fn possible_inputs(
        &mut self,
        transfer: &Transfer,
        place: &Place,
    ) -> Result<Option<Dfa>, Failure> {
        let port = self.reading.port_at(transfer, End::Input);
        let Some(pool) = self.variants.pool_of(&port) else { return Ok(None) };
        self.report
            .build(place, || Dfa::any_word(&pool.names, &pool.present(self.absent)).map(Some))
    }

    fn build<T>(
        &mut self,
        transfer: &Transfer,
        place: &Place,
        construct: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Failure> {
        self.report
            .build(place, construct)
            .map_err(|failure| with_advice(failure, &transfer.pipeline))
    }
}

/// The words of a language that one end of a transducer can have, in that end's own symbols.
fn in_symbols_of(end: &Domain, language: &Dfa, budget: Budget) -> Result<Dfa, Error> {
    match (end, language.domain()) {
        (Domain::Names(ours), Domain::Names(theirs)) if ours != theirs => {
            renamed(&Table::from_dfa(language), end, None).to_dfa(budget)
        }
        _ => language.clone().widen(end, budget),
    }
}
