//! A language that guards leave open, as the words that it is sure to have and those that it may have.
//!
//! This is interval arithmetic on languages. An operator that only gains words when its operands do
//! works on each bound by itself. One that loses words, as `!` and the right of `-` do, swaps them.

use std::rc::Rc;

use automata_core::{Budget, Dfa, Error};

#[derive(Clone)]
pub(in crate::resolve) struct Bounds {
    pub(in crate::resolve) lower: Rc<Dfa>,
    pub(in crate::resolve) upper: Rc<Dfa>,
}

impl Bounds {
    pub(in crate::resolve) fn exact(dfa: impl Into<Rc<Dfa>>) -> Bounds {
        let dfa = dfa.into();
        Bounds { lower: Rc::clone(&dfa), upper: dfa }
    }

    /// Both must be minimal, so that equal languages are equal values.
    pub(in crate::resolve) fn between(lower: Dfa, upper: Dfa) -> Bounds {
        if lower == upper {
            return Bounds::exact(upper);
        }
        Bounds { lower: Rc::new(lower), upper: Rc::new(upper) }
    }

    pub(in crate::resolve) fn is_exact(&self) -> bool {
        Rc::ptr_eq(&self.lower, &self.upper)
    }

    /// Applies an operator that never loses a word when its operand gains one.
    pub(in crate::resolve) fn map(
        &self,
        apply: impl Fn(&Dfa) -> Result<Dfa, Error>,
    ) -> Result<Bounds, Error> {
        self.zip(self, |dfa, _| apply(dfa))
    }

    /// The same for two operands.
    pub(in crate::resolve) fn zip(
        &self,
        other: &Bounds,
        apply: impl Fn(&Dfa, &Dfa) -> Result<Dfa, Error>,
    ) -> Result<Bounds, Error> {
        let upper = apply(&self.upper, &other.upper)?;
        if self.is_exact() && other.is_exact() {
            return Ok(Bounds::exact(upper));
        }
        Ok(Bounds::between(apply(&self.lower, &other.lower)?, upper))
    }

    pub(in crate::resolve) fn union(
        &self,
        other: &Bounds,
        budget: Budget,
    ) -> Result<Bounds, Error> {
        self.zip(other, |left, right| left.union(right, budget))
    }

    pub(in crate::resolve) fn intersection(
        &self,
        other: &Bounds,
        budget: Budget,
    ) -> Result<Bounds, Error> {
        self.zip(other, |left, right| left.intersection(right, budget))
    }

    /// A word is sure to stay only if `other` cannot have it, and may stay unless `other` is sure to.
    pub(in crate::resolve) fn difference(
        &self,
        other: &Bounds,
        budget: Budget,
    ) -> Result<Bounds, Error> {
        let swapped = Bounds { lower: Rc::clone(&other.upper), upper: Rc::clone(&other.lower) };
        self.zip(&swapped, |left, right| left.difference(right, budget))
    }

    pub(super) fn symmetric_difference(
        &self,
        other: &Bounds,
        budget: Budget,
    ) -> Result<Bounds, Error> {
        if self.is_exact() && other.is_exact() {
            return self.zip(other, |left, right| left.symmetric_difference(right, budget));
        }
        self.difference(other, budget)?.union(&other.difference(self, budget)?, budget)
    }

    /// A word that the operand gains can push out the longer ones that start with it.
    pub(super) fn shortest(&self, budget: Budget) -> Result<Bounds, Error> {
        if self.is_exact() {
            return Ok(Bounds::exact(self.upper.shortest()));
        }
        let domain = self.upper.domain();
        let anything = Dfa::any_word(domain, &domain.all())?;
        let not_empty = anything.difference(&anything.shortest(), budget)?;
        self.difference(&self.map(|dfa| dfa.concat(&not_empty, budget))?, budget)
    }
}
