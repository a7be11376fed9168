//! The shortest input on which two transducers differ.

use super::Transducer;
use crate::gather::Gather;
use crate::sequential::{Difference, Sequential};
use crate::{Budget, Domain, Error, Symbol, Table};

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
        let [left, right] = [self, other]
            .map(|machine| Sequential::of_table(&Table::from_transducer(machine), budget));
        let difference = left?.difference(&right?, &|_, _| true, budget)?;
        Ok(difference
            .map(|difference| Divergence::new(&difference, [&self.outputs, &other.outputs])))
    }
}

impl Divergence {
    /// A difference between two machines with these kinds of output.
    #[doc(hidden)]
    pub fn new(Difference { domain, traces }: &Difference, outputs: [&Domain; 2]) -> Divergence {
        let names = |side: usize| {
            Some(
                traces[side]
                    .output
                    .as_ref()?
                    .iter()
                    .map(|&symbol| outputs[side].beside(outputs[1 - side]).name(symbol))
                    .collect_vec(),
            )
        };
        Divergence {
            input: traces[0].symbols(),
            domain: domain.clone(),
            left: names(0),
            right: names(1),
        }
    }
}
