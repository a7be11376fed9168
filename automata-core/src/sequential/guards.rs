//! What a machine is sure to do, however its guards answer.
//!
//! [`image`](Sequential::image) and [`preimage`](Sequential::preimage) tell what it *can* do. Those are
//! upper bounds on the truth, and the languages here are the lower ones.

use super::compare::choices;
use super::{Answer, START, Sequential, Step, Trace};
use crate::gather::Gather;
use crate::{Budget, Dfa, Error, RowId, Symbol};

impl Sequential {
    /// The same machine, as the part with this number in a composition.
    pub fn numbered(mut self, part: usize) -> Sequential {
        let steps = self.rows.iter_mut().flat_map(|row| &mut row.steps);
        steps.flat_map(|step| &mut step.answers).for_each(|answer| answer.part = part);
        self
    }

    /// Outputs that it gives for some input whatever the guards answer: those that need no step on
    /// which a guard makes a difference.
    pub fn sure_image(&self, budget: Budget) -> Result<Dfa, Error> {
        let mut sure = self.clone();
        for row in &mut sure.rows {
            let choices = row.steps.chunk_by(|one, other| one.class == other.class);
            let agreed = choices.filter(|steps| steps.iter().all(|step| step.acts_as(&steps[0])));
            row.steps = agreed.map(|steps| steps[0].clone()).collect_vec();
            row.at_end.take_if(|_| self.assumes_guards);
        }
        sure.image(budget)
    }

    /// The inputs for which it can come to a gap, or emit a word that is not in `language`.
    pub fn escapes(&self, language: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        let wanted = self.then(&Sequential::filter(language, budget)?, budget)?;
        if wanted.assumes_guards {
            return Dfa::any_word(self.inputs(), &self.inputs().all());
        }
        wanted.inputs_that(Ending::Gap, budget)
    }

    /// A way for the guards to answer on `input`, such that the output is in `language` or, if
    /// `is_in` is false, such that it is not.
    pub fn trace_of(
        &self,
        input: &[Symbol],
        language: &Dfa,
        is_in: bool,
        budget: Budget,
    ) -> Result<Option<Trace>, Error> {
        let wanted = self.then(&Sequential::filter(language, budget)?, budget)?;
        let mut meter = budget.meter();
        // After each symbol, the rows that it can be in. No row stands for a gap.
        let mut layers = vec![vec![Visit { row: Some(START), earlier: 0, step: None }]];
        for &symbol in input {
            let mut layer: Vec<Visit<'_>> = Vec::new();
            for (earlier, visit) in layers[layers.len() - 1].iter().enumerate() {
                let class = wanted.alphabet.class_of(symbol);
                let steps = visit
                    .row
                    .zip(class)
                    .map(|(row, class)| wanted.rows[row.index()].steps_on(class));
                for step in choices(steps.unwrap_or_default()) {
                    meter.spend(16 + layer.len())?;
                    let row = step.map(|step| step.to);
                    if layer.iter().all(|known| known.row != row) {
                        layer.push(Visit { row, earlier, step });
                    }
                }
            }
            layers.push(layer);
        }

        let has_output = |visit: &Visit<'_>| {
            visit.row.is_some_and(|row| wanted.rows[row.index()].at_end.is_some())
        };
        let last = layers[input.len()].iter().position(|visit| has_output(visit) == is_in);
        let Some(mut position) = last else { return Ok(None) };
        let mut steps = Vec::new();
        for layer in layers[1..].iter().rev() {
            steps.push(layer[position].step);
            position = layer[position].earlier;
        }
        steps.reverse();
        Ok(Some(wanted.replay(input, &steps)))
    }
}

/// How a run ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Output,
    Gap,
}

/// A row that a prefix of the input leads to.
struct Visit<'a> {
    row: Option<RowId>,
    /// The position, in the layer before, of the visit that it came from.
    earlier: usize,
    step: Option<&'a Step>,
}

impl Step {
    fn acts_as(&self, other: &Step) -> bool {
        (self.to, &self.output, &self.keep) == (other.to, &other.output, &other.keep)
    }
}

impl Answer {
    /// Whether the two are the same guard's, by its text, and differ.
    pub fn contradicts(&self, other: &Answer) -> bool {
        self.guard == other.guard && self.holds != other.holds
    }
}
