//! The shortest input on which two transducers differ.

use super::{Transducer, resolve};
use crate::budget::Meter;
use crate::explore::Explorer;
use crate::{Alphabet, Budget, Domain, Emit, Error, StateId, Symbol, SymbolSet};

/// An input on which two transducers differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divergence {
    /// A shortest such input.
    pub input: Vec<Symbol>,
    /// The domain of that input.
    pub domain: Domain,
    /// The names of the left machine's outputs, or none if it runs into a gap.
    pub left: Option<Vec<String>>,
    /// The same for the right machine.
    pub right: Option<Vec<String>>,
}

/// One machine's part in a comparison: its state, and what it has emitted that the other has not.
type Side = (StateId, Vec<String>);

impl Transducer {
    /// A shortest input for which [`transduce`](Transducer::transduce) differs, if there is one.
    ///
    /// Outputs are compared by name, and as whole sequences: it does not matter at which step each
    /// is emitted. A Moore machine's first output counts only against another Moore machine.
    pub fn divergence(
        &self,
        other: &Transducer,
        budget: Budget,
    ) -> Result<Option<Divergence>, Error> {
        if self.kind != other.kind {
            return self.to_mealy().divergence(&other.to_mealy(), budget);
        }
        let (ours, theirs) = (self.automaton.domain(), other.automaton.domain());
        let domain = ours.join(theirs)?;
        if domain.is_string() && ours != theirs {
            return Err(Error::MixedDomains(ours.clone(), theirs.clone()));
        }
        let budget = budget.at_least(self.automaton.state_count() + other.automaton.state_count());
        let mut explorer: Explorer<Option<[Side; 2]>> = Explorer::new(budget);
        let machines = [self, other];
        let sets = [self.telling_sets(&domain), other.telling_sets(&domain)].concat();
        let (mut alphabet, _) =
            Alphabet::split(&domain, &sets.iter().collect::<Vec<_>>(), &mut explorer.meter)?;
        if machines.iter().any(|machine| machine.emits().any(|emit| emit == Emit::Echo)) {
            alphabet = with_two_samples(&alphabet, &mut explorer.meter)?;
        }
        let examples = alphabet.examples();

        // `None` is the pair that has differed for good. Once a pair differs, nothing further is
        // queued: the search is breadth first, so what is queued holds every shorter input.
        let mut has_differed = false;
        let start =
            machines.map(|m| (m.automaton.start(), m.names(m.state_output(m.automaton.start()))));
        let pairs = explorer.run(alphabet, [Some(cancel(start))], |pair, explorer| {
            let differs = pair.as_ref().is_none_or(|sides| {
                let whole = |at: usize| {
                    [sides[at].1.clone(), machines[at].names(machines[at].end_output(sides[at].0))]
                        .concat()
                };
                whole(0) != whole(1)
            });
            has_differed |= differs;
            for &(_, symbol) in &examples {
                let Some(sides) = pair.as_ref().filter(|_| !has_differed) else {
                    explorer.go(None)?;
                    continue;
                };
                explorer.meter.spend(16 + sides[0].1.len() + sides[1].1.len())?;
                explorer.go(
                    match [0, 1].map(|at| machines[at].advance(&sides[at], &domain, symbol)) {
                        [None, None] => None,
                        [Some(left), Some(right)] => Some(cancel([left, right])),
                        _ => Some(None),
                    },
                )?;
            }
            Ok(differs)
        })?;
        Ok(pairs.shortest_word().map(|input| {
            let [left, right] = machines.map(|machine| {
                let own: Option<Vec<_>> =
                    input.iter().map(|&s| machine.own_symbol(&domain, s)).collect();
                Some(machine.transduce(&own?)?.iter().map(|&s| machine.outputs.name(s)).collect())
            });
            Divergence { input, domain: domain.clone(), left, right }
        }))
    }

    fn emits(&self) -> impl Iterator<Item = Emit> {
        let outputs =
            self.automaton.labels.iter().flat_map(|r| r.by_class.iter().chain([&r.own, &r.at_end]));
        outputs.flatten().copied()
    }

    /// The classes, and each fixed output that an echo could be mistaken for.
    fn telling_sets(&self, domain: &Domain) -> Vec<SymbolSet> {
        let alphabet = &self.automaton.alphabet;
        let classes = alphabet
            .classes()
            .map(|class| alphabet.domain().translate(alphabet.members(class), domain));
        let fixed: SymbolSet = self
            .emits()
            .filter_map(|emit| if let Emit::Symbol(s) = emit { Some(s) } else { None })
            .collect();
        let as_inputs = fixed.iter().filter_map(|symbol| domain.symbol(&self.outputs.name(symbol)));
        classes.chain(as_inputs.map(SymbolSet::single)).collect()
    }

    fn own_symbol(&self, domain: &Domain, symbol: Symbol) -> Option<Symbol> {
        let own = self.automaton.domain();
        if own == domain { Some(symbol) } else { own.symbol(&domain.name(symbol)) }
    }

    fn names(&self, output: &[Emit]) -> Vec<String> {
        resolve(output, 0).into_iter().map(|symbol| self.outputs.name(symbol)).collect()
    }

    fn advance(&self, (state, lead): &Side, domain: &Domain, symbol: Symbol) -> Option<Side> {
        let (target, output) = self.step(*state, self.own_symbol(domain, symbol)?)?;
        let names = output.into_iter().map(|symbol| self.outputs.name(symbol));
        Some((target, lead.iter().cloned().chain(names).collect()))
    }
}

/// Drops the outputs that both sides have emitted, or gives none if they disagree.
fn cancel(mut sides: [Side; 2]) -> Option<[Side; 2]> {
    let shared = sides[0].1.len().min(sides[1].1.len());
    let [left, right] = &mut sides;
    left.1.drain(..shared).eq(right.1.drain(..shared)).then_some(sides)
}

/// Splits a symbol off each class, since echoes at different steps differ only for unlike symbols.
fn with_two_samples(alphabet: &Alphabet, meter: &mut Meter) -> Result<Alphabet, Error> {
    let samples: Vec<_> =
        alphabet.examples().iter().map(|&(_, symbol)| SymbolSet::single(symbol)).collect();
    let sets: Vec<_> =
        alphabet.classes().map(|class| alphabet.members(class)).chain(&samples).collect();
    Ok(Alphabet::split(alphabet.domain(), &sets, meter)?.0)
}
