//! `rewrite`: rules that replace matches in a stream, or a composition that runs like them.

use std::rc::Rc;

use automata_core::gather::{Gather, PushAll};
use automata_core::runnable::Rewriting;
use automata_core::sequential::{Rules, Unbounded};
use automata_core::{Budget, Dfa, Domain, Lexer, Symbol};

use super::attributes::{Settings, allows_warnings};
use super::evaluator::{Evaluator, Within};
use super::witness::witness;
use crate::diagnostic::{Place, quoted};
use crate::interface::token::Name;
use crate::machine::{Level, Part, Pipeline, RewriteBody, RuleSet, Stage};
use crate::report::Failure;
use crate::spec::ast::{Expression, Value};
use crate::spec::item::Replacement;

/// What is held back lies in the machine, which is meant to be a small value.
const LONGEST_DELAY: usize = 4_096;
/// With more cells than this, the transducer takes longer to build than it is worth.
const MOST_CELLS: usize = 1 << 15;

/// A rule that is sound by itself.
struct Checked<'a> {
    written: &'a Replacement,
    language: Dfa,
    replacement: Vec<u8>,
    is_text: bool,
}

impl Evaluator<'_> {
    pub(super) fn rewrite_rules(
        &mut self,
        name: &Name,
        written: &[Replacement],
        settings: &Settings,
    ) -> Result<RewriteBody, Failure> {
        self.within = Within::RewriteRule;
        let mut checked = Vec::new();
        for rule in written {
            let outcome = self.rewrite_rule(rule, settings);
            checked.push_all(self.report.ok(outcome));
        }
        if checked.len() < written.len() {
            return Err(Failure::Reported);
        }
        if checked.is_empty() {
            return Err(name
                .place
                .error("there are no rules", "add one such as `\"<\" => \"&lt;\";`")
                .into());
        }

        let is_text = checked.iter().all(|rule| rule.is_text);
        let over_text = is_text
            .then(|| self.rules_over(&Domain::Text, &checked, &name.place, settings))
            .transpose()?;
        let over_bytes = self.rules_over(&Domain::Bytes, &checked, &name.place, settings)?;
        check_delay(over_bytes.delay(), &name.place)?;
        let trial =
            settings.budget.trial(MOST_CELLS / over_bytes.matching.alphabet().class_count());
        let rewriting = match over_bytes.to_sequential(trial) {
            Ok(machine) => Rewriting::Transducer(machine),
            Err(_) => Rewriting::Rescan(over_bytes.clone()),
        };
        let stage = Stage::Rules(Rc::new(RuleSet { over_text, over_bytes }));
        Ok(RewriteBody {
            pipeline: Pipeline {
                parts: vec![Part { name: name.text.clone(), stage, is_generated: true }],
            },
            rewriting,
        })
    }

    fn rewrite_rule<'a>(
        &mut self,
        written: &'a Replacement,
        settings: &Settings,
    ) -> Result<Checked<'a>, Failure> {
        if let Some(stray) =
            written.attributes.iter().find(|one| one.name != "doc" && one.name != "allow")
        {
            return Err(stray
                .place
                .error(
                    format!("{} does not apply to one rule", quoted(&stray.name)),
                    "put it on the `rewrite`",
                )
                .into());
        }
        let language = Rc::unwrap_or_clone(self.expression_dfa(&written.language, settings)?);
        let literal = written.text.as_ref().ok_or(Failure::Reported)?;
        let (replacement, is_text) = match &literal.value {
            Value::Text(text) => (text.clone().into_bytes(), true),
            Value::Char(character) => (character.to_string().into_bytes(), true),
            Value::Bytes(bytes) => (bytes.clone(), false),
            Value::Byte(byte) => (vec![*byte], false),
            _ => {
                return Err(literal
                    .place
                    .error(
                        format!("{} is not a replacement", quoted(&literal.text)),
                        "write plain text in quotes",
                    )
                    .into());
            }
        };
        let has_groups =
            matches!(&written.language, Expression::Literal(pattern) if pattern.text.contains('('));
        let names_group =
            replacement.windows(2).any(|pair| matches!(pair, [b'$', b'0'..=b'9' | b'{']));
        if has_groups
            && names_group
            && !settings.allows_warnings
            && !written.attributes.iter().any(allows_warnings)
        {
            self.report.warn(literal.place.error(
                "a replacement is plain text, so this `$` is written as it stands",
                "for groups, use `replace_all` of automata-regex; `#[allow(deprecated)]` on the rule says that `$` is meant",
            ));
        }
        let (fault, remedy) = if !language.domain().is_string() {
            ("does not read text or bytes", "for events, write a `mealy` table")
        } else if language.accepts(&[]) {
            (
                "matches the empty word, \"\", and so would match between any two symbols",
                "use `+` for `*`, or subtract `\"\"`",
            )
        } else if language.state_count() == 0 {
            ("matches nothing", "remove it")
        } else {
            return Ok(Checked {
                written,
                is_text: is_text && *language.domain() == Domain::Text,
                language,
                replacement,
            });
        };
        Err(written
            .language
            .place()
            .error(format!("the rule {} {fault}", title(written)), remedy)
            .into())
    }

    fn rules_over(
        &mut self,
        domain: &Domain,
        checked: &[Checked<'_>],
        place: &Place,
        settings: &Settings,
    ) -> Result<Rules, Failure> {
        let budget = settings.budget;
        let lexer = self.report.build(place, || {
            let languages = checked.iter().map(|rule| rule.language.clone().widen(domain, budget));
            Lexer::new(&languages.collect::<Result<Vec<_>, _>>()?, budget)
        })?;
        for shadowed in lexer
            .shadowed_rules()
            .iter()
            .filter(|_| *domain == Domain::Bytes && !settings.allows_warnings)
        {
            let [loser, winner] =
                [shadowed.rule, shadowed.winner].map(|rule| checked[rule.index()].written);
            if !loser.attributes.iter().any(allows_warnings) {
                let message = format!(
                    "the rule {} can never win: {} takes {}",
                    title(loser),
                    title(winner),
                    witness(domain, &shadowed.example)
                );
                let remedy = "the earlier rule wins a tie, so move it up or remove it; to keep it, put `#[allow(deprecated)]` on it";
                self.report.warn(loser.language.place().error(message, remedy));
            }
        }
        let symbols = |rule: &Checked<'_>| match str::from_utf8(&rule.replacement) {
            Ok(text) if *domain == Domain::Text => automata_core::word(text),
            _ => rule.replacement.iter().copied().map(Symbol::from).collect_vec(),
        };
        Rules::new(&lexer, checked.iter().map(symbols).collect_vec()).map_err(|Unbounded { rule, lead, cycle }| {
            let rule = checked[rule.index()].written;
            let [short, long] = [1, 3].map(|count| witness(domain, &[lead.clone(), cycle.repeat(count)].concat()));
            let message = format!("the rule {} could hold back input without bound: after {short}, {long} and so on, it is still open whether it matches", title(rule));
            rule.language.place().error(message, "bound the repeat, as in `{1,20}`, or let the rule match wherever the repeat can stop").into()
        })
    }

    /// `rewrite Name = compose(…);`
    pub(super) fn rewrite_of(
        &mut self,
        expression: &Expression,
        settings: &Settings,
    ) -> Result<RewriteBody, Failure> {
        let (pipeline, place) = (self.pipeline(expression, settings)?, expression.place());
        for Part { name, stage, .. } in &pipeline.parts {
            if let Some(other) = stage
                .domains()
                .into_iter()
                .flatten()
                .find(|domain| !domain.is_string() && !domain.is_bytes())
            {
                let message = format!(
                    "a `rewrite` takes and gives text or bytes, but {} has {other}",
                    quoted(name)
                );
                return Err(place.error(message, "declare it as `mealy`").into());
            }
        }
        super::compose::refuse_rust(&pipeline, place)?;
        let built = self.report.build(place, || pipeline.build(Level::Bytes, settings.budget));
        let machine = built
            .map_err(|failure| super::compose::with_advice(failure, &pipeline))?
            .with_first_deferred();
        if !machine.is_total() {
            return Err(place
                .error(
                    "a `rewrite` must take every input, but a part of this one has gaps",
                    "fill them, or declare it as `mealy`",
                )
                .into());
        }
        check_delay(machine.delay(), place)?;
        Ok(RewriteBody { pipeline, rewriting: Rewriting::Transducer(machine.normalized()) })
    }
}

/// The machine that stands in for one with an error.
pub(super) fn stand_in() -> Option<RewriteBody> {
    let pipeline = Pipeline::default();
    let rewriting = Rewriting::Transducer(pipeline.build(Level::Bytes, Budget::default()).ok()?);
    Some(RewriteBody { pipeline, rewriting })
}

fn check_delay(delay: usize, place: &Place) -> Result<(), Failure> {
    if delay <= LONGEST_DELAY {
        return Ok(());
    }
    let message = format!(
        "the machine could hold back {delay} bytes, which is over the limit of {LONGEST_DELAY}"
    );
    Err(place.error(message, "lower the counts of the repeats").into())
}

fn title(rule: &Replacement) -> String {
    automata_core::shorten(&rule.language.to_string())
}
