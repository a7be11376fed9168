//! `assert`: claims about languages, proved or refuted with a shortest witness.

use std::rc::Rc;

use automata_core::sequential::{Answer, Trace};
use automata_core::{Budget, Dfa, Domain, Symbol, shorten};

use super::attributes::Settings;
use super::compose::with_advice;
use super::evaluator::Evaluator;
use super::image::{Guards, Image};
use super::monitor::{admit, misspelling};
use super::scope::Binding;
use crate::diagnostic::{Place, quoted};
use crate::report::Failure;
use crate::spec::ast::{Claim, Comparison, Expression, Literal, Property, Value};

const LONGEST_WITNESS: usize = 200;

/// A language in a claim.
struct Side {
    name: String,
    dfa: Dfa,
    open: Rc<Dfa>,
    has_image: bool,
    images: Vec<Image>,
}

impl Evaluator<'_> {
    pub(super) fn prove(
        &mut self,
        place: &Place,
        claim: &Claim,
        settings: &Settings,
    ) -> Result<(), Failure> {
        let mut refutation = self.refute(place, claim, settings)?;
        if refutation.is_none() && self.guards == Guards::Some {
            self.guards = Guards::All;
            refutation = self
                .refute(place, claim, settings)?
                .map(|message| format!("{message}, if the guards go against it"));
        }
        refutation.map_or(Ok(()), |message| {
            Err(place
                .error(format!("assertion failed: {message}"), "correct the machine, or the claim")
                .into())
        })
    }

    fn refute(
        &mut self,
        place: &Place,
        claim: &Claim,
        settings: &Settings,
    ) -> Result<Option<String>, Failure> {
        match claim {
            Claim::Is { property, holds, of } => {
                self.refute_property(*property, *holds, of, settings)
            }
            Claim::Compare(left, comparison, right)
                if self.is_transducer(left) || self.is_transducer(right) =>
            {
                self.refute_likeness(place, [left, right], *comparison, settings)
            }
            Claim::Compare(left, comparison, right) => {
                self.refute_relation(place, [left, right], *comparison, settings)
            }
        }
    }

    fn side(&mut self, expression: &Expression, settings: &Settings) -> Result<Side, Failure> {
        let language = self.language(expression, settings);
        let images = std::mem::take(&mut self.images);
        let mut language = language?;
        let dfa = self.dfa(&mut language, expression.place(), settings.budget)?;
        Ok(Side {
            name: shown(expression),
            open: language.open_or(Rc::clone(&dfa)),
            dfa: Rc::unwrap_or_clone(dfa),
            has_image: language.has_image,
            images,
        })
    }

    fn refute_property(
        &mut self,
        property: Property,
        holds: bool,
        of: &Expression,
        settings: &Settings,
    ) -> Result<Option<String>, Failure> {
        let side = self.side(of, settings)?;
        let Side { name, dfa, .. } = &side;
        Ok(match (property, holds) {
            (Property::Empty, true) => dfa.shortest_word().map(|word| {
                side.by_image(dfa, &word, &format!("is in {name}"), settings.budget).unwrap_or_else(
                    || format!("{} is accepted by {name}", witness(dfa.domain(), &word)),
                )
            }),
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
            let side = self.side(side, settings);
            self.report.ok(side)
        });
        let (mut left, mut right) = left.zip(right).ok_or(Failure::Reported)?;
        let budget = settings.budget;
        let (machine, monitor) =
            if left.has_image { (&left, &mut right) } else { (&right, &mut left) };
        if machine.has_image {
            let names = machine.dfa.domain();
            if let Some(warning) = misspelling(monitor.dfa.domain(), names, place) {
                self.warn_once(warning, settings);
            }
            monitor.dfa = self.report.build(place, || admit(&monitor.open, names, budget))?;
        }
        let found = self.report.build(place, || left.dfa.compare(&right.dfa, budget))?;
        if claimed == Comparison::Unequal {
            let are_equal = found.only_left.is_none() && found.only_right.is_none();
            return Ok(are_equal
                .then(|| format!("{} and {} accept the same words", left.name, right.name)));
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
        // An output that should not be is of more use than one that is missing, since it has an input.
        let best = surplus
            .into_iter()
            .flatten()
            .min_by_key(|(word, has, _)| (has.images.is_empty(), word.len()));
        Ok(best.map(|(word, has, lacks)| {
            let surplus = || has.dfa.difference(&lacks.dfa, budget).ok();
            let example = |surplus: &Dfa| surplus.shortest_word().unwrap_or_default();
            let by_image = (!has.images.is_empty()).then(surplus).flatten().and_then(|surplus| {
                has.by_image(
                    &surplus,
                    &example(&surplus),
                    &format!(
                        "is not accepted by {}{}",
                        lacks.name,
                        if lacks.dfa.is_empty() { ", which accepts nothing" } else { "" }
                    ),
                    budget,
                )
            });
            by_image.unwrap_or_else(|| {
                format!(
                    "{} is accepted by {} but not by {}",
                    witness(&found.domain, &word),
                    has.name,
                    lacks.name
                )
            })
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
                .error(
                    "transducers have no order",
                    "compare them with `==` or `!=`, or their outputs as `image(Name)`",
                )
                .into());
        }
        let (left, right) =
            (self.pipeline(sides[0], settings)?, self.pipeline(sides[1], settings)?);
        let compared = self.report.build(place, || left.difference(&right, settings.budget));
        let compared =
            compared.map_err(|failure| with_advice(with_advice(failure, &left), &right))?;
        let [left, right] = sides.map(shown);
        Ok(match (compared, claimed) {
            (Some((difference, domains)), Comparison::Equal) => {
                let [ours, theirs] =
                    [0, 1].map(|side| output(&domains[side], &difference.traces[side]));
                let input = witness(&difference.domain, &difference.traces[0].symbols());
                let steps = [&left, &right]
                    .into_iter()
                    .zip(&difference.traces)
                    .map(|(name, trace)| steps(name, &difference.domain, trace));
                Some(format!(
                    "on {input}, {left} gives {ours} but {right} gives {theirs}{}",
                    steps.collect::<String>()
                ))
            }
            (None, Comparison::Unequal) => {
                Some(format!("{left} and {right} give the same outputs"))
            }
            _ => None,
        })
    }

    fn is_transducer(&self, expression: &Expression) -> bool {
        match expression {
            _ if self.is_identity(expression) => true,
            Expression::Literal(Literal { value: Value::Name(name), place, .. }) => {
                matches!(
                    self.lookup(name, place),
                    Ok(Binding::Transducer(..) | Binding::Rewrite(_))
                )
            }
            Expression::Call(function, _) => {
                matches!(&*function.text, "detector" | "to_mealy" | "to_moore" | "compose")
            }
            _ => false,
        }
    }
}

impl Side {
    /// The counterexample in terms of a shortest input, if the side has an image with one of the `wrong` words.
    fn by_image(
        &self,
        wrong: &Dfa,
        example: &[Symbol],
        fault: &str,
        budget: Budget,
    ) -> Option<String> {
        self.images.iter().find_map(|image| {
            let trace = image.trace_into(wrong, example, budget)?;
            let (name, inputs) = (shorten(&image.name), image.machine.inputs());
            let (input, output) =
                (witness(inputs, &trace.symbols()), output(wrong.domain(), &trace));
            Some(format!(
                "on {input}, {name} gives {output}, which {fault}{}",
                steps(&name, inputs, &trace)
            ))
        })
    }
}

fn output(domain: &Domain, trace: &Trace) -> String {
    trace.output.as_ref().map_or("no answer".into(), |word| witness(domain, word))
}

/// A line for each input with the way that each guard went, if there were any guards.
fn steps(name: &str, domain: &Domain, trace: &Trace) -> String {
    if trace.input.iter().all(|(_, answers)| answers.is_empty()) {
        return String::new();
    }
    let mut lines = format!("\nthe steps of {name}:");
    for (symbol, answers) in trace.input.iter().take(LONGEST_WITNESS) {
        let said =
            |Answer { guard, holds }: &Answer| format!(", where {} is {holds}", quoted(guard));
        let input =
            if domain.is_string() { domain.quote(&[*symbol]) } else { domain.name(*symbol) };
        lines +=
            &format!("\n    {}{}", shorten(&input), answers.iter().map(said).collect::<String>());
    }
    lines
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
