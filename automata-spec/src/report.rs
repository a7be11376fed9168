//! Collecting the faults of a whole spec, in the order that a reader meets them.

use automata_core::runnable::Refusal;
use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Place};

const MOST_FAULTS: usize = 50;
/// Each refusal for size can take seconds, so a spec full of them is not worked through to the end.
const MOST_REFUSALS: usize = 2;

/// Why there is no value.
pub enum Failure {
    /// A fault that has yet to be reported.
    New(Diagnostic),
    /// The consequence of a fault that has been, which needs no second message.
    Reported,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::New(diagnostic)
    }
}

pub struct Entry {
    pub diagnostic: Diagnostic,
    /// The `#[cfg]` attributes of the item that it was found in.
    pub condition: TokenStream,
    order: Vec<usize>,
}

/// The first faults in source order. They are found in another order, since a whole spec is parsed
/// before any of it is resolved.
#[derive(Default)]
pub struct Report {
    entries: Vec<Entry>,
    warnings: Vec<Entry>,
    /// How many have been found, those past the limit included.
    count: usize,
    refusals: usize,
    /// The `#[cfg]` attributes of the item in hand.
    pub condition: TokenStream,
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.count += 1;
        let order = diagnostic.place().order();
        let position = self.entries.partition_point(|earlier| earlier.order <= order);
        let condition = self.condition.clone();
        self.entries.insert(position, Entry { diagnostic, condition, order });
        self.entries.truncate(MOST_FAULTS);
    }

    /// Adds what is worth saying, and does not stop the build.
    pub fn warn(&mut self, diagnostic: Diagnostic) {
        if self.warnings.len() < MOST_FAULTS {
            let order = diagnostic.place().order();
            self.warnings.push(Entry { diagnostic, condition: self.condition.clone(), order });
        }
    }

    pub fn warnings(&self) -> &[Entry] {
        &self.warnings
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether a fault at `place` would be too far down to be shown.
    pub fn is_full_before(&self, place: &Place) -> bool {
        self.entries.get(MOST_FAULTS - 1).is_some_and(|last| last.order <= place.order())
    }

    /// The value, or nothing once its fault has been reported.
    pub fn ok<T>(&mut self, result: Result<T, impl Into<Failure>>) -> Option<T> {
        match result.map_err(Into::into) {
            Ok(value) => return Some(value),
            Err(Failure::New(diagnostic)) => self.add(diagnostic),
            Err(Failure::Reported) => {}
        }
        None
    }

    /// Runs a construction that takes the budget, unless too many have been refused already.
    pub(crate) fn build<T>(
        &mut self,
        place: &Place,
        construct: impl FnOnce() -> Result<T, automata_core::Error>,
    ) -> Result<T, Failure> {
        self.build_runnable(place, || Ok(construct()?))
    }

    /// The same for one that can also be refused for its stack.
    pub(crate) fn build_runnable<T>(
        &mut self,
        place: &Place,
        construct: impl FnOnce() -> Result<T, Refusal>,
    ) -> Result<T, Failure> {
        if self.refusals >= MOST_REFUSALS {
            return Err(Failure::Reported);
        }
        construct().map_err(|refusal| self.refuse(place, &refusal))
    }

    fn refuse(&mut self, place: &Place, refusal: &Refusal) -> Failure {
        // An error under a `#[cfg]` may never be shown, so it cannot stand for later ones.
        if self.condition.is_empty() && refusal.is_for_size() {
            self.refusals += 1;
        }
        place.error(refusal.to_string(), refusal.remedy()).into()
    }
}
