//! The numbers by which generated code knows what a rule comes to. Rules that come to the same share one.

use automata_core::{RuleId, group};

use crate::interface::lexer::Outcome;
use crate::machine::LexerBody;
use crate::plan::Route;

pub(super) struct Numbering<'a> {
    /// First those that make tokens, then a plain `skip`, and last the skips that have actions.
    pub(super) outcomes: Vec<Option<&'a Outcome>>,
    /// The number of the plain `skip`. It has one even if no rule is such.
    pub(super) skip: usize,
    /// For the comments of a written file.
    pub(super) names: Vec<Option<String>>,
    by_rule: Vec<usize>,
}

impl<'a> Numbering<'a> {
    pub(super) fn new(body: &'a LexerBody, route: Route) -> Numbering<'a> {
        let key = |rule: usize| {
            let Outcome { token, action, conversion, source, .. } = &body.outcomes[rule];
            // A function stays with its own rule, so that rustc's errors point there.
            (*token, *action, conversion.as_ref().map(|_| rule), token.map(|_| *source))
        };
        let alike = group((0..body.outcomes.len()).map(|rule| (key(rule), rule)));
        let (tokens, mut skips): (Vec<_>, Vec<_>) = alike
            .into_iter()
            .map(|(_, rules)| rules)
            .partition(|rules| body.outcomes[rules[0]].token.is_some());
        let plain = skips.iter().position(|rules| body.outcomes[rules[0]].action.is_none());
        let plain = plain.map_or(Vec::new(), |position| skips.remove(position));
        let skip = tokens.len();

        let mut numbering = Numbering {
            outcomes: Vec::new(),
            skip,
            names: Vec::new(),
            by_rule: vec![0; body.outcomes.len()],
        };
        for (number, rules) in tokens.into_iter().chain([plain]).chain(skips).enumerate() {
            rules.iter().for_each(|&rule| numbering.by_rule[rule] = number);
            let outcome = rules.first().map(|&rule| &body.outcomes[rule]);
            let name = outcome
                .and_then(|outcome| outcome.token)
                .map_or("skip", |token| &body.tokens[token].name);
            numbering.names.push((route == Route::File).then(|| name.into()));
            numbering.outcomes.push(outcome);
        }
        numbering
    }

    pub(super) fn of(&self, rule: RuleId) -> usize {
        self.by_rule[rule.index()]
    }
}
