//! The plan of a parser.

use automata_engine::plan::parser::{self, Outline};
use automata_engine::plan::{Engine, Options};
use automata_spec::machine::ParserBody;

use super::message::{MessagePlan, Modules};

pub(crate) struct ParserPlan<'a> {
    pub(crate) body: &'a ParserBody,
    /// Those that make a message.
    pub(crate) rules: Vec<RulePlan<'a>>,
}

pub(crate) struct RulePlan<'a> {
    pub(crate) number: usize,
    pub(crate) variant: usize,
    pub(crate) message: MessagePlan<'a>,
    /// For a rule with counts, the state in which each of its parts starts.
    pub(crate) starts: Vec<usize>,
}

pub(super) fn plan(body: &ParserBody, options: Options) -> (ParserPlan<'_>, Engine) {
    let mut modules = Modules::default();
    let mut tools = Vec::new();
    let mut rules = Vec::new();
    for (number, rule) in body.rules.iter().enumerate() {
        let (Some(variant), Some(message)) = (rule.variant, &rule.message) else { continue };
        let placed = Some(&*body.parser.marks[number]);
        let message = modules.plan(&body.variants[variant].name, message, placed, options);
        message.add_tools(&mut tools);
        rules.push(RulePlan { number, variant, message, starts: Vec::new() });
    }
    let has_guard = rules.iter().any(|rule| rule.message.message.guard.is_some());
    let (names, max_length) = (&body.rule_names(), body.max_length);
    let outline = Outline { names, max_length, has_guard, tools: &tools };
    let (mut starts, mut engine) = parser::plan(&body.parser, &outline, options);
    modules.put_into(&mut engine);
    for rule in &mut rules {
        rule.starts = std::mem::take(&mut starts[rule.number]);
    }
    (ParserPlan { body, rules }, engine)
}
