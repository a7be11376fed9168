//! The languages of a machine: what it can emit, and the inputs for which it emits something wanted.

use super::compose::Extent;
use super::guards::Ending;
use super::{Piece, START, Sequential, Step, Trace};
use crate::budget::Meter;
use crate::gather::Gather;
use crate::hash::Map;
use crate::ids::{NodeId, SetId};
use crate::nfa::Nfa;
use crate::{Budget, Dfa, Error, RowId, SymbolSet, group};

/// Builds an NFA that reads what the machine emits. Its states know which symbols each register can hold.
struct Imager {
    nfa: Nfa,
    nodes: Map<(RowId, Vec<SetId>), NodeId>,
    pending: Vec<(RowId, Vec<SetId>, NodeId)>,
    meter: Meter,
}

impl Sequential {
    /// The language of its outputs.
    pub fn image(&self, budget: Budget) -> Result<Dfa, Error> {
        let nfa = Nfa::new(self.outputs.clone(), budget);
        let mut imager =
            Imager { nfa, nodes: Map::default(), pending: Vec::new(), meter: budget.meter() };
        let start = imager.node(START, Vec::new())?;
        let first = self.first.iter().copied().map(Piece::Symbol).collect_vec();
        imager.add_path(Nfa::START, &first, &[], start)?;
        while let Some((id, registers, node)) = imager.pending.pop() {
            let row = &self.rows[id.index()];
            if let Some(output) = &row.at_end {
                for sets in imager.settle(&registers, output, &[])? {
                    imager.add_path(node, output, &sets, Nfa::ACCEPT)?;
                }
            }
            let size = |step: &Step| 32 + step.output.len() + step.keep.len();
            imager.meter.spend(row.steps.iter().map(size).sum())?;
            let by_effect = row.steps.iter().map(|step| {
                ((step.to, &step.output, &step.keep), self.alphabet.members(step.class))
            });
            for ((to, output, keep), classes) in group(by_effect) {
                // The symbol read counts as one more register.
                let read = imager.nfa.set(&SymbolSet::union_of(classes));
                for sets in imager.settle(&[&registers[..], &[read]].concat(), output, keep)? {
                    let kept = keep
                        .iter()
                        .filter_map(|&piece| Some(sets[position(piece, &sets)?]))
                        .collect_vec();
                    let target = imager.node(to, kept)?;
                    imager.add_path(node, output, &sets, target)?;
                }
            }
        }
        imager.nfa.to_dfa(budget)
    }

    /// The inputs for which it can emit a word of `language`.
    pub fn preimage(&self, language: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        self.then(&Sequential::filter(language, budget)?, budget)?
            .inputs_that(Ending::Output, budget)
    }

    /// The inputs on which some run has this ending.
    pub(super) fn inputs_that(&self, ending: Ending, budget: Budget) -> Result<Dfa, Error> {
        let mut nfa = Nfa::new(self.inputs().clone(), budget);
        let mut meter = budget.meter();
        let nodes = self.rows.iter().map(|_| nfa.node()).collect::<Result<Vec<_>, _>>()?;
        let sets = self
            .alphabet
            .classes()
            .map(|class| nfa.set(self.alphabet.members(class)))
            .collect_vec();
        // Once a run has come to a gap, no more input changes that.
        let (past_gap, anything) = (nfa.node()?, nfa.set(&self.inputs().all()));
        nfa.read(past_gap, anything, past_gap);
        nfa.jump(past_gap, Nfa::ACCEPT);

        nfa.jump(Nfa::START, nodes[START.index()]);
        for (row, &node) in self.rows.iter().zip(&nodes) {
            for step in &row.steps {
                nfa.read(node, sets[step.class.index()], nodes[step.to.index()]);
            }
            if row.at_end.is_some() == (ending == Ending::Output) {
                nfa.jump(node, Nfa::ACCEPT);
            }
            if ending == Ending::Gap {
                meter.spend(4 * sets.len())?;
                for class in self.alphabet.classes().filter(|&class| row.steps_on(class).is_empty())
                {
                    nfa.read(node, sets[class.index()], past_gap);
                }
            }
        }
        nfa.to_dfa(budget)
    }

    /// A shortest input for which it can emit a word of `language`. Its output is in the domain of `language`.
    pub fn shortest_trace_into(
        &self,
        language: &Dfa,
        budget: Budget,
    ) -> Result<Option<Trace>, Error> {
        Ok(self
            .compose(&Sequential::filter(language, budget)?, Extent::UntilAnOutput, budget)?
            .shortest_trace())
    }
}

/// Where among the registers a piece lies. The symbol read is the last.
fn position(piece: Piece, sets: &[SetId]) -> Option<usize> {
    match piece {
        Piece::Symbol(_) => None,
        Piece::Held(register) => Some(register),
        Piece::Read => Some(sets.len() - 1),
    }
}

impl Imager {
    fn node(&mut self, row: RowId, registers: Vec<SetId>) -> Result<NodeId, Error> {
        self.meter.spend(32 + 8 * registers.len())?;
        if let Some(&known) = self.nodes.get(&(row, registers.clone())) {
            return Ok(known);
        }
        let node = self.nfa.node()?;
        self.nodes.insert((row, registers.clone()), node);
        self.pending.push((row, registers, node));
        Ok(node)
    }

    /// A symbol that is used twice is the same both times. So each that it can be is a case of its own.
    fn settle(
        &mut self,
        sets: &[SetId],
        output: &[Piece],
        keep: &[Piece],
    ) -> Result<Vec<Vec<SetId>>, Error> {
        let mut uses = vec![0; sets.len()];
        output
            .iter()
            .chain(keep)
            .filter_map(|&piece| position(piece, sets))
            .for_each(|register| uses[register] += 1);
        let mut cases = vec![sets.to_vec()];
        for register in (0..sets.len()).filter(|&register| uses[register] > 1) {
            let symbols = self.nfa.sets[sets[register].index()].clone();
            let count =
                usize::try_from(symbols.len()).unwrap_or(usize::MAX).saturating_mul(cases.len());
            self.meter.spend(count.saturating_mul(256 + sets.len()))?;
            for case in std::mem::take(&mut cases) {
                for symbol in symbols.iter() {
                    let mut settled = case.clone();
                    settled[register] = self.nfa.set(&SymbolSet::single(symbol));
                    cases.push(settled);
                }
            }
        }
        Ok(cases)
    }

    fn add_path(
        &mut self,
        mut from: NodeId,
        output: &[Piece],
        sets: &[SetId],
        to: NodeId,
    ) -> Result<(), Error> {
        self.meter.spend(8 + sets.len())?;
        for &piece in output {
            let set = match piece {
                Piece::Symbol(symbol) => self.nfa.set(&SymbolSet::single(symbol)),
                Piece::Held(register) => sets[register],
                Piece::Read => sets[sets.len() - 1],
            };
            let next = self.nfa.node()?;
            self.nfa.read(from, set, next);
            from = next;
        }
        self.nfa.jump(from, to);
        Ok(())
    }
}
