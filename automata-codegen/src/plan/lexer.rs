//! The plan of a lexer, and the numbers by which its code knows what a rule comes to.

use automata_core::gather::PushAll;
use automata_core::group;
use automata_engine::plan::lexer::{self, Numbering};
use automata_engine::plan::{Engine, Options, Route, Tool};
use automata_spec::interface::lexer::{Effect, Outcome, ValueSource};
use automata_spec::machine::LexerBody;

use super::message::{MessagePlan, Modules};

pub(crate) struct LexerPlan<'a> {
    pub(crate) body: &'a LexerBody,
    /// Whether a token can end inside a character, so that what remains after it is not text.
    pub(crate) reads_bytes: bool,
    /// What makes each token, or is a `skip` with a `do`, by the number that the engine gives for it.
    pub(crate) outcomes: Vec<&'a Outcome>,
    /// Each rule that has `extend`, with its number.
    pub(crate) extended: Vec<(usize, &'a Outcome)>,
    /// The same for the tokens that have fields.
    pub(crate) messages: Vec<Option<MessagePlan<'a>>>,
}

pub(super) fn plan(body: &LexerBody, options: Options) -> (LexerPlan<'_>, Engine) {
    let (alike, skip) = alike_rules(body);
    let mut numbering = Numbering {
        by_rule: vec![0; body.outcomes.len()],
        skip,
        actions: Vec::new(),
        extends: Vec::new(),
        names: Vec::new(),
        modes: body.has_modes().then_some(&body.modes),
        max_depth: body.max_depth,
    };
    let mut extended = Vec::new();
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
        let extending = outcome.filter(|outcome| outcome.rust.extension.is_some());
        numbering.extends.push(extending.is_some());
        extended.push_all(extending.map(|outcome| (number, outcome)));
    }
    let mut tools = tools_of(body);
    let mut modules = Modules::default();
    let (mut outcomes, mut messages) = (Vec::new(), Vec::new());
    for rules in &alike[..skip] {
        let outcome = &body.outcomes[rules[0]];
        let message = body.messages[rules[0]]
            .as_ref()
            .map(|message| modules.plan(&outcome.caption, message, None, options));
        message.iter().for_each(|message| message.add_tools(&mut tools));
        outcomes.push(outcome);
        messages.push(message);
    }
    let (reads_bytes, mut engine) = lexer::plan(&body.lexer, &numbering, &tools, options);
    modules.put_into(&mut engine);
    (LexerPlan { body, reads_bytes, outcomes, extended, messages }, engine)
}

/// The helpers that the rules' Rust is called through.
fn tools_of(body: &LexerBody) -> Vec<Tool> {
    let mut tools = match body.has_extensions() {
        true => vec![Tool::Ending, Tool::NoEnd],
        false => vec![Tool::AsMatched],
    };
    tools.push_all(body.extends_text().then_some(Tool::Outlook));
    if body.has_values() {
        tools.push_all([Tool::TextAt, Tool::BytesAt]);
    }
    for Outcome { rust, source, .. } in &body.outcomes {
        let is_text = *source == ValueSource::Text;
        if rust.extension.is_some() {
            tools.push(if is_text { Tool::ExtendText } else { Tool::ExtendBytes });
        }
        if let Some(Effect::Function(_)) = rust.effect {
            tools.push(Tool::RunEffect);
            tools.push(if is_text { Tool::TextAt } else { Tool::BytesAt });
        }
        if let Some(conversion) = &rust.conversion {
            tools.push(if conversion.can_fail { Tool::TryWith } else { Tool::With });
        }
    }
    tools
}

/// The rules that come to the same, in the order of a [`Numbering`], and the place of the plain `skip`.
fn alike_rules(body: &LexerBody) -> (Vec<Vec<usize>>, usize) {
    let key = |rule: usize| {
        let Outcome { token, action, rust, source, .. } = &body.outcomes[rule];
        // A function stays with its own rule, so that rustc's errors point there.
        let is_alone = !rust.is_empty() || body.messages[rule].is_some();
        (*token, *action, is_alone.then_some(rule), token.map(|_| *source))
    };
    let mut tokens = Vec::new();
    let mut skips = vec![Vec::new()];
    for ((token, action, alone, _), rules) in
        group((0..body.outcomes.len()).map(|rule| (key(rule), rule)))
    {
        if token.is_some() || body.outcomes[rules[0]].rust.effect.is_some() {
            tokens.push(rules);
        } else if action.is_none() && alone.is_none() {
            skips[0] = rules;
        } else {
            skips.push(rules);
        }
    }
    let skip = tokens.len();
    tokens.append(&mut skips);
    (tokens, skip)
}
