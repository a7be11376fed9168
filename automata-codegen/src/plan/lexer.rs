//! The plan of a lexer, and the numbers by which its code knows what a rule comes to.

use automata_core::gather::Gather;
use automata_core::group;
use automata_engine::plan::lexer::{self, Conversions, Numbering};
use automata_engine::plan::{Engine, Options, Route};
use automata_spec::interface::lexer::Outcome;
use automata_spec::machine::LexerBody;

pub(crate) struct LexerPlan<'a> {
    pub(crate) body: &'a LexerBody,
    /// Whether a token can end inside a character, so that what remains after it is not text.
    pub(crate) reads_bytes: bool,
    /// What makes each token, by the number that the engine gives for it.
    pub(crate) outcomes: Vec<&'a Outcome>,
}

pub(super) fn plan(body: &LexerBody, options: Options) -> (LexerPlan<'_>, Engine) {
    let (alike, skip) = alike_rules(body);
    let mut numbering = Numbering {
        by_rule: vec![0; body.outcomes.len()],
        skip,
        actions: Vec::new(),
        names: Vec::new(),
        modes: body.has_modes().then_some(&body.modes),
        max_depth: body.max_depth,
    };
    for (number, rules) in alike.iter().enumerate() {
        for &rule in rules {
            numbering.by_rule[rule] = number;
        }
        let outcome = rules.first().map(|&rule| &body.outcomes[rule]);
        let name = outcome
            .and_then(|outcome| outcome.token)
            .map_or("skip", |token| &body.tokens[token].name);
        numbering.names.push((options.route == Route::File).then(|| name.into()));
        numbering.actions.push(outcome.and_then(|outcome| outcome.action));
    }
    let has_conversion = |can_fail| {
        let mut conversions =
            body.outcomes.iter().filter_map(|outcome| outcome.conversion.as_ref());
        conversions.any(|conversion| conversion.can_fail == can_fail)
    };
    let conversions = Conversions {
        has_values: body.has_values(),
        has_with: has_conversion(false),
        has_try_with: has_conversion(true),
    };
    let (reads_bytes, engine) = lexer::plan(&body.lexer, &numbering, &conversions, options);
    let outcomes = alike[..skip].iter().map(|rules| &body.outcomes[rules[0]]).collect_vec();
    (LexerPlan { body, reads_bytes, outcomes }, engine)
}

/// The rules that come to the same, in the order of a [`Numbering`], and the place of the plain `skip`.
fn alike_rules(body: &LexerBody) -> (Vec<Vec<usize>>, usize) {
    let key = |rule: usize| {
        let Outcome { token, action, conversion, source, .. } = &body.outcomes[rule];
        // A function stays with its own rule, so that rustc's errors point there.
        (*token, *action, conversion.as_ref().map(|_| rule), token.map(|_| *source))
    };
    let mut tokens = Vec::new();
    let mut skips = vec![Vec::new()];
    for ((token, action, ..), rules) in
        group((0..body.outcomes.len()).map(|rule| (key(rule), rule)))
    {
        match (token, action) {
            (Some(_), _) => tokens.push(rules),
            (None, None) if skips[0].is_empty() => skips[0] = rules,
            (None, _) => skips.push(rules),
        }
    }
    let skip = tokens.len();
    tokens.append(&mut skips);
    (tokens, skip)
}
