//! `assert`: claims about languages, proved or refuted with a shortest witness.

use automata_core::{Divergence, Domain, Symbol, shorten};

use super::attributes::Settings;
use super::evaluator::Evaluator;
use super::scope::Binding;
use crate::diagnostic::Place;
use crate::report::Failure;
use crate::spec::ast::{Claim, Comparison, Expression, Literal, Property, Value};

const LONGEST_WITNESS: usize = 200;

impl Evaluator<'_> {
    pub(super) fn prove(
        &mut self,
        place: &Place,
        claim: &Claim,
        settings: &Settings,
    ) -> Result<(), Failure> {
        let refutation = match claim {
            Claim::Is { property, holds, of } => {
                self.refute_property(*property, *holds, of, settings)?
            }
            Claim::Compare(left, comparison, right)
                if self.is_transducer(left) || self.is_transducer(right) =>
            {
                self.refute_likeness(place, [left, right], *comparison, settings)?
            }
            Claim::Compare(left, comparison, right) => {
                self.refute_relation(place, [left, right], *comparison, settings)?
            }
        };
        refutation.map_or(Ok(()), |message| {
            Err(place
                .error(format!("assertion failed: {message}"), "correct the machine, or the claim")
                .into())
        })
    }

    fn refute_property(
        &mut self,
        property: Property,
        holds: bool,
        of: &Expression,
        settings: &Settings,
    ) -> Result<Option<String>, Failure> {
        let (dfa, name) = (self.expression_dfa(of, settings)?, shown(of));
        Ok(match (property, holds) {
            (Property::Empty, true) => dfa
                .shortest_word()
                .map(|word| format!("{} is accepted by {name}", witness(dfa.domain(), &word))),
            (Property::Empty, false) => dfa.is_empty().then(|| format!("{name} accepts nothing")),
            (Property::Finite, _) => (dfa.is_finite() != holds).then(|| {
                format!("{name} accepts {}finitely many words", if holds { "in" } else { "" })
            }),
        })
    }

    fn refute_relation(
        &mut self,
        place: &Place,
        sides: [&Expression; 2],
        claimed: Comparison,
        settings: &Settings,
    ) -> Result<Option<String>, Failure> {
        let [left, right] = sides.map(|side| {
            let dfa = self.expression_dfa(side, settings);
            self.report.ok(dfa)
        });
        let (left, right) = left.zip(right).ok_or(Failure::Reported)?;
        let found = self.report.build(place, || left.compare(&right, settings.budget))?;
        let [left, right] = sides.map(shown);
        if claimed == Comparison::Unequal {
            let are_equal = found.only_left.is_none() && found.only_right.is_none();
            return Ok(are_equal.then(|| format!("{left} and {right} accept the same words")));
        }
        let surplus = [
            found
                .only_left
                .filter(|_| claimed != Comparison::Superset)
                .map(|word| (word, &left, &right)),
            found
                .only_right
                .filter(|_| claimed != Comparison::Subset)
                .map(|word| (word, &right, &left)),
        ];
        let shortest = surplus.into_iter().flatten().min_by_key(|(word, ..)| word.len());
        Ok(shortest.map(|(word, has, lacks)| {
            format!("{} is accepted by {has} but not by {lacks}", witness(&found.domain, &word))
        }))
    }

    fn refute_likeness(
        &mut self,
        place: &Place,
        sides: [&Expression; 2],
        claimed: Comparison,
        settings: &Settings,
    ) -> Result<Option<String>, Failure> {
        if !matches!(claimed, Comparison::Equal | Comparison::Unequal) {
            return Err(place
                .error("transducers have no order", "compare them with `==` or `!=`")
                .into());
        }
        let (left, right) =
            (self.transducer(sides[0], settings)?.0, self.transducer(sides[1], settings)?.0);
        let divergence = self
            .report
            .build(place, || left.transducer.divergence(&right.transducer, settings.budget))?;
        let [left, right] = sides.map(shown);
        let outputs = |names: &Option<Vec<String>>| {
            names
                .as_ref()
                .map_or("no answer".into(), |names| format!("[{}]", shorten(&names.join(", "))))
        };
        Ok(match (divergence, claimed) {
            (
                Some(Divergence { input, domain, left: ours, right: theirs, .. }),
                Comparison::Equal,
            ) => Some(format!(
                "on {}, {left} gives {} but {right} gives {}",
                witness(&domain, &input),
                outputs(&ours),
                outputs(&theirs)
            )),
            (None, Comparison::Unequal) => {
                Some(format!("{left} and {right} give the same outputs"))
            }
            _ => None,
        })
    }

    fn is_transducer(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Literal(Literal { value: Value::Name(name), place, .. }) => {
                matches!(self.lookup(name, place), Ok(Binding::Transducer(..)))
            }
            Expression::Call(function, _) => {
                matches!(&*function.text, "detector" | "to_mealy" | "to_moore")
            }
            _ => false,
        }
    }
}

fn shown(expression: &Expression) -> String {
    shorten(&expression.to_string())
}

pub(super) fn witness(domain: &Domain, word: &[Symbol]) -> String {
    match word.get(..LONGEST_WITNESS).filter(|start| start.len() < word.len()) {
        Some(start) => format!("{}… ({} symbols)", domain.quote(start), word.len()),
        None => domain.quote(word),
    }
}
