//! The words of a pattern, a table or a name, among the other operands.

use std::rc::Rc;

use automata_core::{Dfa, Domain, Regex, Symbol, Table};

use super::{Bounds, Interpreter, Reading, Universe};
use crate::diagnostic::Place;
use crate::interface::symbols::OTHER_VARIANTS;
use crate::machine::variants::renamed;
use crate::report::Failure;
use crate::resolve::language::Language;
use crate::resolve::term::{DEEPEST, Definition, MOST_UNFOLDINGS, Operation, Pattern, Term};

impl Interpreter<'_> {
    pub(super) fn leaf(
        &mut self,
        term: &Term,
        language: &Language,
        universe: &Universe,
    ) -> Result<Bounds, Failure> {
        let (place, budget) = (&term.place, self.budget);
        match &language.definition {
            _ if self.reading == Reading::Closed => {}
            Definition::Confined(inner, alphabet) => return self.alone(inner, Some(alphabet)),
            Definition::Pattern(pattern) => {
                let [lower, upper] = self.regexes(pattern, place)?;
                return self.report.build(place, || {
                    Ok(Bounds::between(lower.to_dfa(budget)?, upper.to_dfa(budget)?))
                });
            }
            Definition::TooLarge => return Err(too_large(place)),
            Definition::Fixed | Definition::Let(_) | Definition::Machine(_) => {}
        }
        let built = Rc::clone(language.dfa.as_ref().ok_or(Failure::Reported)?);
        if language.symbol_type.callers_type().is_some() {
            let words =
                self.with_wildcard(&built, built.domain().symbol(OTHER_VARIANTS), universe, place)?;
            return self.report.build(place, || {
                let possible = Dfa::any_word(words.domain(), &universe.variants)?;
                words.intersection(&possible, budget).map(Bounds::exact)
            });
        }
        if let Some(open) = language.open.as_ref().filter(|_| self.reading != Reading::Closed) {
            let last = open.domain().all().iter().last();
            let words = self.with_wildcard(open, last, universe, place)?;
            return self.report.build(place, || {
                universe.complement.words()?.intersection(&Bounds::exact(words), budget)
            });
        }
        let words = self.among_names(Bounds::exact(Rc::clone(&built)), universe, place)?;
        let Some(definition) = self.reading.reopened(term) else { return Ok(words) };

        // Its code answers for the words that it can read, and its definition for all others.
        let defined = self.apply(definition, universe, &[])?;
        self.report.build(place, || {
            let (own, all) = (built.domain(), &universe.complement.domain);
            let readable = Bounds::exact(Dfa::any_word(all, &own.translate(&own.all(), all))?);
            words.union(&defined.difference(&readable, budget)?, budget)
        })
    }

    /// The automaton over all the universe's names, of which its `wildcard` takes those that it lacks.
    fn with_wildcard(
        &mut self,
        dfa: &Dfa,
        wildcard: Option<Symbol>,
        universe: &Universe,
        place: &Place,
    ) -> Result<Dfa, Failure> {
        let (names, budget): (&Domain, _) = (&universe.complement.domain, self.budget);
        self.report.build(place, || renamed(&Table::from_dfa(dfa), names, wildcard).to_dfa(budget))
    }

    /// A pattern with the lower bound of each fragment, and with the upper. A regex has no complement,
    /// so those are its own bounds.
    fn regexes(&mut self, pattern: &Pattern, place: &Place) -> Result<[Regex; 2], Failure> {
        let mut fragments = Vec::new();
        for (name, term) in &pattern.fragments {
            fragments.push((name, self.fragment(term)?));
        }
        let with_bound = |bound: usize| {
            Regex::with_fragments(&pattern.text, pattern.over_bytes, &mut |wanted| {
                let (_, bounds) = fragments.iter().find(|(name, _)| *name == wanted)?;
                Some(bounds[bound].clone())
            })
        };
        self.report.build(place, || Ok([with_bound(0)?, with_bound(1)?]))
    }

    fn fragment(&mut self, term: &Term) -> Result<[Regex; 2], Failure> {
        if let Operation::Leaf(language) = &self.reading.unfold(term).operation {
            if let Definition::Pattern(pattern) = &language.definition {
                return self.regexes(pattern, &term.place);
            }
            if !language.has_image || matches!(language.definition, Definition::Machine(_)) {
                let regex = language.to_regex(&term.place)?;
                return Ok([regex.clone(), regex]);
            }
        }
        let Bounds { lower, upper } = self.alone(term, None)?;
        let [lower, upper] = [lower, upper].map(|dfa| Regex::from_dfa(Rc::unwrap_or_clone(dfa)));
        self.report.build(&term.place, || Ok([lower?, upper?]))
    }
}

fn too_large(place: &Place) -> Failure {
    let message = format!(
        "this name stands for more than the limit of {MOST_UNFOLDINGS} definitions, or {DEEPEST} levels of them"
    );
    let remedy = "beside an image each `let` with a `!`, a `_` or an image in it is written out, so use fewer";
    place.error(message, remedy).into()
}
