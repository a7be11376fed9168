//! A lexer's rules, each of which must be able to win and must take some input.

use std::collections::HashSet;
use std::rc::Rc;

use automata_core::{Dfa, Domain, Lexer, RuleId, Shadowed, SymbolSet, shorten};

use super::attributes::{self, Settings};
use super::claim::witness;
use super::evaluator::Evaluator;
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::machine::LexerBody;
use crate::report::Failure;
use crate::spec::ast::{LexerRules, Rule};

impl Evaluator<'_> {
    pub(super) fn lexer(
        &mut self,
        place: &Place,
        LexerRules { rules, is_damaged }: &LexerRules,
        settings: &Settings,
    ) -> Option<LexerBody> {
        let (mut token_of, mut tokens, mut token_attributes) = (Vec::new(), Vec::new(), Vec::new());
        let (mut dfas, mut taken) = (Vec::new(), HashSet::new());
        let nothing = Dfa::any_word(&Domain::Text, &SymbolSet::default())
            .and_then(|empty| empty.difference(&empty, settings.budget))
            .ok()?;
        for rule in rules {
            let attributes = attributes::of_rule(rule, self.report);
            let dfa = self.rule_dfa(rule, settings);
            dfas.push(self.report.ok(dfa).unwrap_or(nothing.clone()));
            token_of.push(match &rule.name {
                Some(name) if taken.insert(&name.text) => {
                    tokens.push(name.text.clone());
                    token_attributes.push(attributes);
                    Some(tokens.len() - 1)
                }
                Some(name) => {
                    self.report.add(name.place.error(
                        format!("the token {} is defined twice", quoted(&name.text)),
                        "join the two languages with `|`",
                    ));
                    None
                }
                None => None,
            });
        }
        if tokens.is_empty() && !is_damaged {
            self.report.add(
                place.error("the lexer has no tokens", "add a rule such as `Word = \"[a-z]+\";`"),
            );
        }
        let built = self.report.build(place, || Lexer::new(&dfas, settings.budget));
        let lexer = self.report.ok(built).or_else(|| Lexer::new(&[], settings.budget).ok())?;
        for shadowed in lexer.shadowed_rules() {
            self.report.add(never_wins(rules, shadowed, lexer.automaton().domain()));
        }
        Some(LexerBody { lexer, token_of, tokens, token_attributes })
    }

    fn rule_dfa(&mut self, rule: &Rule, settings: &Settings) -> Result<Dfa, Failure> {
        let dfa = self.expression_dfa(&rule.language, settings)?;
        let (fault, remedy) = if !dfa.domain().is_string() {
            ("does not read text or bytes", "a lexer splits strings")
        } else if dfa.accepts(&[]) {
            (
                "matches the empty string",
                "a token must take some input: use `+` for `*`, or subtract `\"\"`",
            )
        } else if dfa.state_count() == 0 {
            ("matches nothing", "remove it")
        } else {
            return Ok(Rc::unwrap_or_clone(dfa));
        };
        Err(rule.language.place().error(format!("the rule {} {fault}", title(rule)), remedy).into())
    }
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
    let mut message = format!(
        "the rule {} can never win: {winner} always takes {}",
        title(loser),
        witness(domain, &shadowed.example)
    );
    if !shadowed.other_winners.is_empty() {
        let others: Vec<_> = shadowed.other_winners.iter().map(title_of).collect();
        message += &format!(", and other words go to {}", shorten(&others.join(", ")));
    }
    let place = loser.name.as_ref().map_or(loser.language.place(), |name| &name.place);
    place.error(message, format!("the earlier rule wins a tie, so move it above {winner}"))
}
