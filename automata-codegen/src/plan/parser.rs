//! The plan of a parser.

use automata_engine::plan::parser::{self, Outline};
use automata_engine::plan::{Engine, Options};
use automata_spec::machine::ParserBody;

use super::message::{MessagePlan, Modules};

pub(crate) struct ParserPlan<'a> {
    pub(crate) body: &'a ParserBody,
    /// Those that make a message.
    pub(crate) rules: Vec<RulePlan<'a>>,
    /// The most that any rule has.
    pub(crate) mark_count: usize,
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
        let message = modules.plan(&body.variants[variant].name, message, options);
        message.add_tools(&mut tools);
        rules.push(RulePlan { number, variant, message, starts: Vec::new() });
    }
    let outline = Outline { names: &body.rule_names(), max_length: body.max_length, tools: &tools };
    let (mut starts, mut engine) = parser::plan(&body.parser, &outline, options);
    modules.put_into(&mut engine);
    for rule in &mut rules {
        rule.starts = std::mem::take(&mut starts[rule.number]);
    }
    let mark_count = rules.iter().map(|rule| rule.message.mark_count).fold(0, usize::max);
    (ParserPlan { body, rules, mark_count }, engine)
}
