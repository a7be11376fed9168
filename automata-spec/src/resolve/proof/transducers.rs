//! `==` and `!=` between transducers.

use automata_core::Domain;
use automata_core::gather::{Gather, PushAll};

use super::{Remark, Verdict, the_guards};
use crate::diagnostic::{Place, quoted};
use crate::machine::{Contrast, End, Level, Likeness, Pipeline};
use crate::report::Failure;
use crate::resolve::attributes::Settings;
use crate::resolve::compose::with_advice;
use crate::resolve::evaluator::Evaluator;
use crate::resolve::witness::{output, shown, steps, witness};
use crate::spec::ast::{Comparison, Expression};

impl Evaluator<'_> {
    pub(super) fn judge_transducers(
        &mut self,
        place: &Place,
        sides: [&Expression; 2],
        claimed: Comparison,
        settings: &Settings,
    ) -> Result<Verdict, Failure> {
        if !matches!(claimed, Comparison::Equal | Comparison::Unequal) {
            let remedy = "compare them with `==` or `!=`, or their outputs as `image(Name)`";
            return Err(place.error("transducers have no order", remedy).into());
        }
        let (left, right) =
            (self.pipeline(sides[0], settings)?, self.pipeline(sides[1], settings)?);
        let likeness = self.report.build(place, || left.compare(&right, settings.budget));
        let likeness =
            likeness.map_err(|failure| with_advice(with_advice(failure, &left), &right))?;

        let names = sides.map(shown);
        let input_type = [&left, &right]
            .into_iter()
            .find_map(|side| side.port(End::Input, Level::Own).callers_type);
        let input_type = input_type.map_or(String::new(), |declared| quoted(&declared.text));
        let guards = |contrast: &Contrast| {
            contrast.answers().map(|answer| answer.guard.clone()).collect_vec()
        };
        Ok(match (likeness, claimed) {
            (Likeness::DependsOnTwinGuards(contrast), _) => Verdict::Unproved(Remark {
                message: format!(
                    "{} and {} differ just if {} can answer one way in the one and another in the other",
                    names[0],
                    names[1],
                    the_guards(&guards(&contrast))
                ),
                remedy: "guards are not evaluated, so compare what they can emit: `image(A) == image(B)`",
            }),
            (Likeness::Equal(outputs), Comparison::Equal) => {
                Verdict::Holds(left_uncompared([&left, &right], &outputs))
            }
            (Likeness::Equal(_), _) => {
                Verdict::Fails(format!("{} and {} give the same outputs", names[0], names[1]))
            }
            (
                Likeness::Different(contrast) | Likeness::DependsOnGuards(contrast),
                Comparison::Equal,
            ) => Verdict::Fails(describe(&contrast, &names)),
            (Likeness::DependsOnVariants(contrast), Comparison::Equal) => {
                Verdict::Unproved(Remark {
                    message: format!(
                        "{input_type} may have a variant that no table names, shown as `_`, and {}",
                        describe(&contrast, &names)
                    ),
                    remedy: "let both do the same on `_`, or name every variant in place of it",
                })
            }
            (Likeness::Different(_), _) => Verdict::Holds(Vec::new()),
            (Likeness::DependsOnGuards(contrast), _) => {
                Verdict::Holds(vec![Remark::relies_on_guards(&guards(&contrast))])
            }
            (Likeness::DependsOnVariants(contrast), _) => {
                let mut remarks = vec![Remark {
                    message: format!(
                        "this holds only if {input_type} has a variant that no table names"
                    ),
                    remedy: "name that variant in an arm",
                }];
                let guards = guards(&contrast);
                remarks.push_all((!guards.is_empty()).then(|| Remark::relies_on_guards(&guards)));
                Verdict::Holds(remarks)
            }
        })
    }
}

fn describe(Contrast { difference, outputs }: &Contrast, names: &[String; 2]) -> String {
    let [ours, theirs] = [0, 1].map(|side| output(&outputs[side], &difference.traces[side]));
    let input = witness(&difference.domain, &difference.traces[0].symbols());
    let runs = names.iter().zip(&difference.traces);
    let steps: String = runs.map(|(name, trace)| steps(name, &difference.domain, trace)).collect();
    format!("on {input}, {} gives {ours} but {} gives {theirs}{steps}", names[0], names[1])
}

/// How the values that two equal machines emit could still differ.
fn left_uncompared([left, right]: [&Pipeline; 2], [ours, theirs]: &[Domain; 2]) -> Vec<Remark> {
    let mut remarks = Vec::new();
    let are_one =
        left.parts.len() == right.parts.len() && left.shared_parts(right) == left.parts.len();
    let mut controllers = left.controllers().chain(right.controllers());
    if !are_one && controllers.any(|guarded| guarded.gives_arguments()) {
        remarks.push(Remark {
            message: "only the names of the outputs are compared, and not their data".into(),
            remedy: "an output's arguments are not evaluated, so compare those in a test",
        });
    }
    let is_number = |domain: &Domain| matches!(domain, Domain::Bytes | Domain::Integers(_));
    let are_comparable = ours.join(theirs).is_ok() || (is_number(ours) && is_number(theirs));
    let emits = |side: &Pipeline| {
        side.table_at(End::Output).is_some_and(|body| !body.symbols_at(End::Output).is_empty())
    };
    if !are_comparable && emits(left) && emits(right) {
        remarks.push(Remark {
            message: format!("one emits {ours} and the other {theirs}, which are equal only in how they are written"),
            remedy: "give both the same type of output",
        });
    }
    remarks
}
