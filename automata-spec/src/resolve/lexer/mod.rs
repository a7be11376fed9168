//! A lexer's rules, each of which must be able to win and must take some input.

mod fields;
mod misleading;
mod modes;
mod overlaps;
mod signs;

use std::rc::Rc;

use automata_core::context::{self, Condition, ContextualLexer, ModeId, Test};
use automata_core::gather::Gather;
use automata_core::runnable::Munching;
use automata_core::{Dfa, Domain, Lexer, RuleId, Shadowed, SymbolSet, shorten};

use self::modes::Modes;
use super::attributes::{self, Settings};
use super::evaluator::{Evaluator, Within};
use super::tokens::{Declared, Tokens};
use super::witness::witness;
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::lexer::{Outcome, ValueSource};
use crate::machine::LexerBody;
use crate::report::Failure;
use crate::spec::rules::{self, BareVariant, LexerRules, Rule};

/// How many pushes the stack of modes takes, unless `#[max_depth]` says otherwise.
const USUAL_DEPTH: usize = 32;
/// A run has room for a candidate in each state that checks a condition, at about 16 bytes each.
const MOST_CHECKING_STATES: usize = 4_096;

impl Evaluator<'_> {
    pub(super) fn lexer(
        &mut self,
        place: &Place,
        written: &LexerRules,
        settings: &Settings,
    ) -> Option<LexerBody> {
        self.within = Within::Lexer;
        let nothing = Dfa::any_word(&Domain::Text, &SymbolSet::default())
            .and_then(|empty| empty.difference(&empty, settings.budget))
            .ok()?;
        let modes = Modes::new(written, self.report);
        let mut tokens = Tokens::default();
        let (mut rules, mut outcomes, mut messages) = (Vec::new(), Vec::new(), Vec::new());
        let mut bare_variants = written.bare_variants.iter().peekable();
        for (position, rule) in written.rules.iter().enumerate() {
            while let Some(variant) = bare_variants.next_if(|one| one.rules_above == position) {
                self.declare_bare(variant, &mut tokens);
            }
            let language = self.rule_dfa(rule, settings);
            let language = self.report.ok(language);
            if language.is_some() && !misleading::is_allowed(rule, written, settings) {
                self.warn_if_misleading(rule, settings);
                signs::warning(rule).into_iter().for_each(|warning| self.report.warn(warning));
            }
            let has_fields = language.is_some() && !rule.fields.is_empty();
            let message =
                has_fields.then(|| self.token_fields(rule, written.error.is_some(), settings));
            messages.push(message.and_then(|message| self.report.ok(message)));
            let source = match language.as_ref().map(Dfa::domain) {
                Some(Domain::Bytes) => ValueSource::Bytes,
                _ => ValueSource::Text,
            };
            let condition = rule
                .condition
                .as_ref()
                .map_or(Ok(Condition::ALWAYS), |own| self.condition(own, settings));
            // A rule with an error matches nothing, so it neither wins nor makes another lose.
            let (language, condition) = language
                .zip(self.report.ok(condition))
                .unwrap_or((nothing.clone(), Condition::ALWAYS));
            let action = modes.action(rule, self.report);
            let mode = ModeId::new(rule.mode.map_or(0, |mode| 1 + mode));
            let attributes =
                attributes::of_rule(&rule.attributes, rule.name.is_some(), "lexer", self.report);
            let declared = |name| Declared {
                name,
                value: rule.value.as_ref(),
                fields: &rule.fields,
                attributes,
            };
            let token =
                rule.name.as_ref().and_then(|name| tokens.number(declared(name), self.report));
            outcomes.push(Outcome {
                token,
                action,
                rust: rule.rust.clone(),
                source,
                caption: rule.caption(),
            });
            rules.push(context::Rule { language, condition, mode, action });
        }
        bare_variants.for_each(|variant| self.declare_bare(variant, &mut tokens));
        if !written.is_damaged {
            modes.check_use(&rules, self.report);
            if written.rules.iter().all(|rule| rule.name.is_none()) {
                self.report.add(
                    place.error(
                        "the lexer has no tokens",
                        "add a rule such as `Word = \"[a-z]+\";`",
                    ),
                );
            }
        }

        let overlaps = overlaps::warnings(&written.rules, &rules, settings.budget);
        let faults = self.report.count();
        let lexer = self.munching(place, written, rules, settings)?;
        // A rule that never wins has its error, and needs no warning besides.
        for (rule, warning) in overlaps {
            if self.report.count() == faults
                && !misleading::is_allowed(&written.rules[rule], written, settings)
            {
                self.report.warn(warning);
            }
        }
        let max_depth = settings.max_depth.as_ref().map_or(USUAL_DEPTH, |given| given.1);
        let body = LexerBody {
            lexer,
            tokens: tokens.list,
            outcomes,
            messages,
            modes: modes.names,
            max_depth,
            error: written.error.clone(),
            context: written.context.clone(),
        };
        if let Some((place, _)) =
            settings.max_depth.as_ref().filter(|_| !body.has_modes() && !written.is_damaged)
        {
            self.report.add(place.error(
                "`max_depth` bounds the stack of modes, and this lexer has none",
                "remove it",
            ));
        }
        Some(body)
    }

    fn declare_bare(&mut self, variant: &BareVariant, tokens: &mut Tokens) {
        let BareVariant { attributes, name, value, fields, .. } = variant;
        let attributes = attributes::of_rule(attributes, true, "lexer", self.report);
        tokens.number(Declared { name, value: value.as_ref(), fields, attributes }, self.report);
    }

    /// The automaton, or after an error one that stands in for it.
    fn munching(
        &mut self,
        place: &Place,
        written: &LexerRules,
        mut rules: Vec<context::Rule>,
        settings: &Settings,
    ) -> Option<Munching> {
        let budget = settings.budget;
        let is_contextual = |rule: &Rule| rule.condition.is_some() || rule.action.is_some();
        if written.modes.is_empty() && !written.rules.iter().any(is_contextual) {
            let languages = rules.into_iter().map(|rule| rule.language).collect_vec();
            let built = self.report.build(place, || Lexer::new(&languages, budget));
            let lexer = self.report.ok(built).or_else(|| Lexer::new(&[], budget).ok())?;
            for shadowed in lexer.shadowed_rules() {
                self.report.add(never_wins(&written.rules, shadowed, lexer.automaton().domain()));
            }
            return Some(Munching::Plain(lexer));
        }

        let mode_count = 1 + written.modes.len();
        let built = self.report.build(place, || ContextualLexer::new(&rules, mode_count, budget));
        let lexer =
            self.report.ok(built.and_then(|lexer| check_size(lexer, place))).or_else(|| {
                rules.clear();
                ContextualLexer::new(&rules, mode_count, automata_core::Budget::default()).ok()
            })?;
        for shadowed in &lexer.shadowed {
            self.report.add(never_wins(&written.rules, shadowed, lexer.automaton().domain()));
        }
        for rule in lexer.impossible.iter().map(|rule| &written.rules[rule.index()]) {
            let message =
                format!("the rule {} can never win: its condition never holds", title(rule));
            self.report.add(
                rule.place().error(message, "no input passes all its tests at once, so drop one"),
            );
        }
        Some(Munching::Contextual(lexer))
    }

    fn rule_dfa(&mut self, rule: &Rule, settings: &Settings) -> Result<Dfa, Failure> {
        let dfa = self.expression_dfa(&rule.language, settings)?;
        let (fault, remedy) = if !dfa.domain().is_string() {
            ("does not read text or bytes", "a lexer splits strings")
        } else if dfa.accepts(&[]) {
            (
                "matches the empty string",
                "a token must take some input: use `+` for `*`, subtract `\"\"`, or write signs as `literal(\"||\")`",
            )
        } else if dfa.state_count() == 0 {
            ("matches nothing", "remove it")
        } else {
            return Ok(Rc::unwrap_or_clone(dfa));
        };
        Err(rule.language.place().error(format!("the rule {} {fault}", title(rule)), remedy).into())
    }

    fn condition(
        &mut self,
        written: &rules::Condition,
        settings: &Settings,
    ) -> Result<Condition, Failure> {
        let mut each = |parts: &[rules::Condition]| {
            parts.iter().map(|part| self.condition(part, settings)).collect::<Result<_, _>>()
        };
        Ok(match written {
            rules::Condition::All(parts) => Condition::All(each(parts)?),
            rules::Condition::Any(parts) => Condition::Any(each(parts)?),
            rules::Condition::Not(inner) => {
                Condition::Not(Box::new(self.condition(inner, settings)?))
            }
            rules::Condition::AtEnd => Condition::Test(Test::AtEnd),
            rules::Condition::LineStart => Condition::line_start(),
            rules::Condition::LineEnd(place) => self.report.build(place, Condition::line_end)?,
            rules::Condition::Before(language) => {
                let dfa = self.expression_dfa(language, settings)?;
                if !dfa.domain().is_string() {
                    return Err(language
                        .place()
                        .error(
                            "`before` takes a language of text or bytes",
                            "a lexer splits strings",
                        )
                        .into());
                }
                Condition::Test(Test::Before(Rc::unwrap_or_clone(dfa)))
            }
            rules::Condition::After(language) => {
                let remedy = "give a class such as \"[a-z]\"; a mode can remember more";
                let refusal = || {
                    language.place().error("`after` looks at one character, or one byte", remedy)
                };
                Condition::after(&*self.expression_dfa(language, settings)?).ok_or_else(refusal)?
            }
        })
    }
}

fn check_size(lexer: ContextualLexer, place: &Place) -> Result<ContextualLexer, Failure> {
    if lexer.checking_state_count() <= MOST_CHECKING_STATES {
        return Ok(lexer);
    }
    let message =
        format!("the conditions need more than the limit of {MOST_CHECKING_STATES} states");
    Err(place.error(message, "let `before` look less far, or match more in the rule itself").into())
}

fn title(rule: &Rule) -> String {
    quoted(
        &rule
            .name
            .as_ref()
            .map_or_else(|| format!("skip {}", rule.language), |name| name.text.clone()),
    )
}

fn never_wins(rules: &[Rule], shadowed: &Shadowed, domain: &Domain) -> Diagnostic {
    let title_of = |rule: &RuleId| title(&rules[rule.index()]);
    let (loser, winner) = (&rules[shadowed.rule.index()], title_of(&shadowed.winner));
    let example = witness(domain, &shadowed.example);
    let is_conditional =
        loser.condition.is_some() || rules[shadowed.winner.index()].condition.is_some();
    let mut message = match is_conditional {
        true => format!(
            "the rule {} can never win, whatever the context: {winner} takes {example}, for one",
            title(loser)
        ),
        false => {
            format!("the rule {} can never win: {winner} always takes {example}", title(loser))
        }
    };
    if !shadowed.other_winners.is_empty() {
        let others = shadowed.other_winners.iter().map(title_of).collect_vec();
        message += &format!(", and other words go to {}", shorten(&others.join(", ")));
    }
    let remedy = match is_conditional {
        true => {
            "a longer match wins, and then the earlier rule; reorder them, or change a condition"
                .into()
        }
        false => format!("the earlier rule wins a tie, so move it above {winner}"),
    };
    loser.place().error(message, remedy)
}
