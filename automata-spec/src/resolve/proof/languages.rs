//! Claims about languages. Each must hold under all that we cannot see, from the outside in:
//!
//! 1. under each [reading](Reading) of its names;
//! 2. whichever variants the user's types have;
//! 3. however the guards answer.

use automata_core::gather::{Gather, PushAll, sort_by_key};
use automata_core::{Dfa, Domain, Error};

use super::question::{Question, Side};
use super::runs::{Inquiry, Run, Words};
use super::{Remark, Verdict, distinct, the_guards};
use crate::diagnostic::{Place, quoted};
use crate::machine::variants::{Doubt, Variants};
use crate::report::{Failure, Report};
use crate::resolve::attributes::Settings;
use crate::resolve::evaluator::Evaluator;
use crate::resolve::meaning::{Guards, Interpreter, Reading};
use crate::resolve::term::{Definition, Operation, Term};
use crate::resolve::witness::{output, shown, steps, witness};
use crate::spec::ast::{Claim, Property};

/// Each variant in doubt doubles the number of enums that the user may have.
const MOST_DOUBTS: usize = 6;

impl Evaluator<'_> {
    pub(super) fn judge_languages(
        &mut self,
        place: &Place,
        claim: &Claim,
        settings: &Settings,
    ) -> Result<Verdict, Failure> {
        let expressions = match claim {
            Claim::Is { of, .. } => vec![of],
            Claim::Compare(left, _, right) => vec![left, right],
        };
        // Each side's error is its own, so both are reported.
        let (mut sides, mut faces) = (Vec::new(), Vec::new());
        for expression in &expressions {
            let prepared = self.term(expression, settings.budget).and_then(|mut term| {
                faces.push((place, self.prepare(&mut term, settings)?));
                Ok(Side { name: shown(expression), term })
            });
            sides.push_all(self.report.ok(prepared));
        }
        if sides.len() < expressions.len() {
            return Err(Failure::Reported);
        }
        self.warn_of_misspellings(&faces, settings);

        let question = &Question::new(claim, sides);
        let first = Reading::first(faces.iter().any(|(_, face)| face.has_image));
        let mut remarks = match Trial::new(question, place, first, settings).verdict(self.report)? {
            Verdict::Holds(remarks) => remarks,
            refusal => return Ok(refusal),
        };
        for reading in further_readings(question, first) {
            let trial = Trial::new(question, place, reading, settings);
            // A reading that can only add a warning may fail to be worked out.
            let verdict = match reading {
                Reading::AsDefined => Ok(trial.verdict(self.report)?),
                _ => trial.verdict(&mut Report::default()),
            };
            match verdict {
                Ok(Verdict::Holds(more)) => add_new(&mut remarks, more),
                Ok(Verdict::Fails(why) | Verdict::Unproved(Remark { message: why, .. })) => {
                    let remark = holds_only_as_first_read(reading, &why);
                    if reading == Reading::AsDefined {
                        return Ok(Verdict::Unproved(remark));
                    }
                    remarks.push(remark);
                }
                Err(_) => {}
            }
        }
        Ok(Verdict::Holds(remarks))
    }
}

/// The other readings that could give another verdict.
fn further_readings(question: &Question, first: Reading) -> Vec<Reading> {
    let (mut has_definition, mut has_machine, mut has_bytes, mut has_names) =
        (false, false, false, false);
    let mut note = |term: &Term| {
        if let Operation::Leaf(language) = &term.operation {
            has_definition |= !matches!(language.definition, Definition::Fixed);
            has_machine |= matches!(language.definition, Definition::Machine(_));
            has_bytes |= language.domain().is_bytes();
            has_names |= matches!(language.domain(), Domain::Names(_));
        }
    };
    question.sides.iter().for_each(|side| side.term.walk(&mut note));
    if first == Reading::Closed {
        let is_open = question.sides.iter().any(|side| side.term.is_open());
        return Vec::from_iter((has_definition || (has_names && is_open)).then_some(Reading::Open));
    }
    let transfers = question.transfers();
    has_bytes |= transfers
        .iter()
        .any(|transfer| !transfer.pipeline.is_text() && transfer.pipeline.inputs().is_string());
    let has_text_rules = transfers
        .iter()
        .any(|transfer| transfer.pipeline.has_rules() && transfer.pipeline.is_text());
    let readings = [
        has_machine.then_some(Reading::AsDefined),
        (has_bytes && has_text_rules).then_some(Reading::OnBytes),
    ];
    readings.into_iter().flatten().collect_vec()
}

/// `why` is the reason that the claim does not hold under the further reading.
fn holds_only_as_first_read(reading: Reading, why: &str) -> Remark {
    match reading {
        Reading::AsDefined => Remark {
            message: format!(
                "a recognizer in it was built without regard to guards, or to the other names here. By its definition, {why}"
            ),
            remedy: "name that language with `let`, and correct the claim",
        },
        Reading::OnBytes => Remark {
            message: format!(
                "this holds only of valid text, and the rules' code takes any bytes: {why}"
            ),
            remedy: "say which inputs are meant, as in `image(Rules, br\"(?su).*\")`",
        },
        _ => Remark {
            message: format!(
                "this holds only because a `!` or a `_` ranges over the symbols of its own expression. Over those of the whole claim, {why}"
            ),
            remedy: "list the same symbols in each table, or give them with `#[alphabet]`",
        },
    }
}

fn add_new(remarks: &mut Vec<Remark>, more: Vec<Remark>) {
    for remark in more {
        if !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }
}

/// A claim under one reading.
struct Trial<'a> {
    question: &'a Question,
    place: &'a Place,
    reading: Reading,
    settings: &'a Settings,
    variants: Variants,
}

impl<'a> Trial<'a> {
    fn new(
        question: &'a Question,
        place: &'a Place,
        reading: Reading,
        settings: &'a Settings,
    ) -> Trial<'a> {
        let mut variants = reading.variants(&question.terms());
        question
            .transfers()
            .iter()
            .for_each(|transfer| transfer.pipeline.declare_echoes(&mut variants));
        Trial { question, place, reading, settings, variants }
    }

    fn inquiry<'b>(
        &'b self,
        absent: &'b [Doubt],
        guards: Guards,
        report: &'b mut Report,
    ) -> Result<Inquiry<'b>, Failure> {
        let (reading, budget) = (self.reading, self.settings.budget);
        let interpreter =
            Interpreter { reading, guards, variants: &self.variants, absent, budget, report };
        Inquiry::new(self.question, self.place, self.settings.alphabet.as_ref(), interpreter)
    }

    /// The claim must hold if every variant that is in doubt exists. Whether it does without them
    /// decides only what is said.
    fn verdict(&self, report: &mut Report) -> Result<Verdict, Failure> {
        let doubts = self.variants.doubts();
        match self.verdict_without(&[], report)? {
            verdict if doubts.is_empty() => Ok(verdict),
            Verdict::Holds(mut remarks) => {
                add_new(&mut remarks, self.reliance_on(&doubts, report)?);
                Ok(Verdict::Holds(remarks))
            }
            Verdict::Fails(why) => Ok(match self.refutation_with_or_without(&doubts, report)? {
                Some(why) => Verdict::Fails(why),
                None => Verdict::Unproved(Remark {
                    message: format!(
                        "{} may have {}, and then {why}",
                        quoted(&doubts[0].of.text),
                        the_variants(&doubts)
                    ),
                    remedy: "make it hold for those too, or name every variant in a transducer that has no `_`",
                }),
            }),
            unproved => Ok(unproved),
        }
    }

    /// Remarks on the variants that a claim needs to exist.
    fn reliance_on(&self, doubts: &[Doubt], report: &mut Report) -> Result<Vec<Remark>, Failure> {
        // Fewer variants only take words away, which cannot harm a claim that needs none to be there.
        if self.question.is_universal && self.question.relied_on().is_empty() {
            return Ok(Vec::new());
        }
        let needs = |needed: &[Doubt]| Remark {
            message: format!(
                "this holds only if {} has {}",
                quoted(&needed[0].of.text),
                the_variants(needed)
            ),
            remedy: "name that variant in an arm of a table over the type",
        };
        if doubts.len() > MOST_DOUBTS {
            return Ok(vec![needs(doubts)]);
        }
        let mut choices: Vec<usize> = (1..1 << doubts.len()).collect_vec();
        sort_by_key(&mut choices, |choice| choice.count_ones());
        let mut remarks = Vec::new();
        for choice in choices {
            let chosen = doubts.iter().enumerate().filter(|(bit, _)| choice & (1 << bit) != 0);
            let absent: Vec<Doubt> = chosen.map(|(_, doubt)| doubt.clone()).collect_vec();
            match self.verdict_without(&absent, report)? {
                Verdict::Holds(more) => add_new(&mut remarks, more),
                _ => return Ok(vec![needs(&absent)]),
            }
        }
        Ok(remarks)
    }

    /// Why a claim that fails if all the variants in doubt exist also fails if none does.
    fn refutation_with_or_without(
        &self,
        doubts: &[Doubt],
        report: &mut Report,
    ) -> Result<Option<String>, Failure> {
        if !(self.question.is_universal && matches!(self.question.property, Property::Empty)) {
            let verdict = self.verdict_without(doubts, report)?;
            return Ok(if let Verdict::Fails(why) = verdict { Some(why) } else { None });
        }
        // The witness must be one in both cases.
        let with_all = self.inquiry(&[], Guards::Free, report)?.words()?;
        let mut inquiry = self.inquiry(doubts, Guards::Free, report)?;
        let with_none = inquiry.words()?;
        let in_both = with_none.iter().zip(&with_all).map(|(one, other)| {
            one.attained().intersection(other.attained(), self.settings.budget)
        });
        let in_both = in_both
            .collect::<Result<Vec<Dfa>, Error>>()
            .map_err(|error| self.place.failed(&error))?;
        self.counterexample(&mut inquiry, &with_none, &Vec::from_iter(&in_both))
    }

    /// The verdict if the user's types lack just these variants.
    fn verdict_without(&self, absent: &[Doubt], report: &mut Report) -> Result<Verdict, Failure> {
        let question = self.question;
        let guards = question
            .transfers()
            .into_iter()
            .flat_map(|transfer| transfer.pipeline.guards())
            .collect_vec();

        // First with nothing assumed of the guards.
        let mut inquiry = self.inquiry(absent, Guards::Unknown, report)?;
        let mut words = inquiry.words()?;
        let is_surely_small =
            question.are_all_small(words.iter().map(|words| &*words.bounds.upper));
        if is_surely_small {
            return Ok(if question.is_universal {
                Verdict::Holds(Vec::new())
            } else {
                Verdict::Fails(self.has_few())
            });
        }
        if !question.is_universal {
            let is_surely_large =
                !question.are_all_small(words.iter().map(|words| &*words.bounds.lower));
            if is_surely_large
                || (matches!(question.property, Property::Empty) && inquiry.has_sure_input()?)
            {
                return Ok(Verdict::Holds(Vec::new()));
            }
        }

        // Then with each guard able to go either way.
        if !guards.is_empty() {
            inquiry = self.inquiry(absent, Guards::Free, report)?;
            words = inquiry.words()?;
        }
        let attained: Vec<&Dfa> = words.iter().map(Words::attained).collect_vec();
        let relied_on =
            question.relied_on().into_iter().flat_map(|transfer| transfer.pipeline.guards());
        if question.is_universal
            && question.are_all_small(words.iter().map(|words| &*words.bounds.upper))
        {
            return Ok(Verdict::Holds(vec![Remark::relies_on_guards(relied_on)]));
        }
        if question.are_all_small(attained.iter().copied()) {
            return Ok(Verdict::Unproved(Remark {
                message: format!("it depends on the answers of {}", the_guards(guards)),
                remedy: "guards are not evaluated, so claim what holds for any answers, as in `image(Machine, inputs) <= outputs`",
            }));
        }
        Ok(match (question.is_universal, question.property) {
            (true, Property::Empty) => Verdict::Fails(
                self.counterexample(&mut inquiry, &words, &attained)?.unwrap_or_default(),
            ),
            (true, Property::Finite) => {
                Verdict::Fails(format!("{} accepts infinitely many words", question.sides[0].name))
            }
            (false, Property::Finite) => Verdict::Holds(vec![Remark::relies_on_guards(guards)]),
            (false, Property::Empty) => {
                let example = self.example(&mut inquiry, &words, &attained)?;
                let runs = example
                    .iter()
                    .flat_map(|example| example.by_image.iter().chain(&example.by_preimages));
                let answers =
                    runs.flat_map(|run| &run.trace.input).flat_map(|(_, answers)| answers);
                let asked = answers.map(|answer| &answer.guard).collect_vec();
                Verdict::Holds(vec![Remark::relies_on_guards(if asked.is_empty() {
                    guards
                } else {
                    asked
                })])
            }
        })
    }

    /// What refutes a claim that there are some words, or infinitely many.
    fn has_few(&self) -> String {
        match (&self.question.sides[..], self.question.property) {
            ([left, right], _) => format!("{} and {} accept the same words", left.name, right.name),
            (sides, Property::Empty) => format!("{} accepts nothing", sides[0].name),
            (sides, Property::Finite) => format!("{} accepts finitely many words", sides[0].name),
        }
    }

    /// The best word to show, out of those that are `chosen` for each surplus.
    fn example(
        &self,
        inquiry: &mut Inquiry<'_>,
        words: &[Words],
        chosen: &[&Dfa],
    ) -> Result<Option<Example>, Failure> {
        let mut examples = Vec::new();
        for (surplus, dfa) in chosen.iter().enumerate() {
            let Some(shortest) = dfa.shortest_word() else { continue };
            let by_image = inquiry.run_into(self.question.surpluses[surplus].has, dfa)?;
            let word =
                by_image.as_ref().and_then(|run| run.trace.output.clone()).unwrap_or(shortest);
            let by_preimages = inquiry.runs_on(&word, &words[surplus]);
            examples.push(Example { surplus, word, by_image, by_preimages });
        }
        // An output that should not be is of more use than one that is missing, since it has an input.
        Ok(examples
            .into_iter()
            .min_by_key(|example| (example.by_image.is_none(), example.word.len())))
    }

    fn counterexample(
        &self,
        inquiry: &mut Inquiry<'_>,
        words: &[Words],
        chosen: &[&Dfa],
    ) -> Result<Option<String>, Failure> {
        let Some(Example { surplus, word, by_image, by_preimages }) =
            self.example(inquiry, words, chosen)?
        else {
            return Ok(None);
        };
        let domain = chosen[surplus].domain();
        let (sides, surplus) = (&self.question.sides, self.question.surpluses[surplus]);
        let has = &sides[surplus.has].name;
        let mut message = match (&by_image, surplus.lacks) {
            (None, None) => format!("{} is accepted by {has}", witness(domain, &word)),
            (None, Some(lacks)) => format!(
                "{} is accepted by {has} but not by {}",
                witness(domain, &word),
                sides[lacks].name
            ),
            (Some(Run { name, inputs, trace }), lacks) => {
                let fault = match lacks {
                    None => format!("is in {has}"),
                    Some(lacks) if inquiry.is_empty(lacks)? => {
                        format!("is not accepted by {}, which accepts nothing", sides[lacks].name)
                    }
                    Some(lacks) => format!("is not accepted by {}", sides[lacks].name),
                };
                let (input, name) =
                    (witness(inputs, &trace.symbols()), automata_core::shorten(name));
                format!("on {input}, {name} gives {}, which {fault}", output(domain, trace))
            }
        };
        for Run { name, inputs, trace } in by_image.iter().chain(&by_preimages) {
            message += &steps(name, inputs, trace);
        }
        Ok(Some(message))
    }
}

/// A word of a surplus, and the runs that put it there.
struct Example {
    /// The surplus's position in the question.
    surplus: usize,
    word: Vec<automata_core::Symbol>,
    /// A run that emits the word.
    by_image: Option<Run>,
    /// Runs that read it.
    by_preimages: Vec<Run>,
}

/// "the variant `Fire`", "a variant that no table names", or both.
fn the_variants(doubts: &[Doubt]) -> String {
    let named = doubts.iter().filter(|doubt| !doubt.is_of_others());
    let names = distinct(named.map(|doubt| &*doubt.name));
    let plural = if names.len() > 1 { "s" } else { "" };
    let named = (!names.is_empty()).then(|| format!("the variant{plural} {}", names.join(", ")));
    let others =
        doubts.iter().any(Doubt::is_of_others).then(|| "variants that no table names (`_`)".into());
    named.into_iter().chain(others).collect_vec().join(", or ")
}
