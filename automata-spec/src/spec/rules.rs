//! A lexer's rules as they were written.

use std::fmt;

use automata_core::gather::Gather;

use super::ast::{Attribute, Expression};
use super::parser::spell_fields;
use crate::diagnostic::Place;
use crate::interface::code::Payload;
use crate::interface::field::Field;
use crate::interface::lexer::{Conversion, Holding, OwnedContext, RuleRust};
use crate::interface::token::Name;

#[derive(Default)]
pub struct LexerRules {
    pub rules: Vec<Rule>,
    /// The modes in braces. The outer rules are the mode `main`, which is not among them.
    pub modes: Vec<Mode>,
    /// The type after `error`.
    pub error: Option<Payload>,
    pub context: Option<Box<OwnedContext>>,
    pub bare_variants: Vec<BareVariant>,
    /// Whether a syntax error lost a rule, so that what seems missing may not be.
    pub is_damaged: bool,
}

pub struct Mode {
    pub attributes: Vec<Attribute>,
    pub name: Name,
}

/// A variant that is declared without a rule, as in `Root;`.
pub struct BareVariant {
    pub attributes: Vec<Attribute>,
    pub name: Name,
    pub value: Option<Payload>,
    pub fields: Vec<Field>,
    /// How many rules stand above it.
    pub rules_above: usize,
}

pub struct Rule {
    pub attributes: Vec<Attribute>,
    /// None for `skip`.
    pub name: Option<Name>,
    pub value: Option<Payload>,
    pub fields: Vec<Field>,
    pub language: Expression,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
    pub rust: RuleRust,
    /// The position of its mode among the lexer's, unless it is an outer rule.
    pub mode: Option<usize>,
}

pub enum Condition {
    Before(Expression),
    After(Expression),
    LineStart,
    LineEnd(Place),
    AtEnd,
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

pub enum Action {
    Push(Name),
    Pop,
    Goto(Name),
}

impl Rule {
    pub fn place(&self) -> &Place {
        self.name.as_ref().map_or(self.language.place(), |name| &name.place)
    }

    /// The rule as text, with another language and with more tests in its condition.
    pub fn rewritten(&self, language: &str, more_tests: &[String]) -> String {
        let value = spell_contents(self.value.as_ref(), &self.fields);
        let mut text = match &self.name {
            Some(name) => format!("{}{value} = {language}", name.text),
            None => format!("skip {language}"),
        };
        text += &self.condition_and_action(more_tests);
        if let Some(function) = &self.rust.extension {
            text += &format!(" extend {}", function.text);
        }
        if let Some(effect) = &self.rust.effect {
            text += &format!(" do {}", effect.code().text);
        }
        if let Some(Conversion { function, can_fail }) = &self.rust.conversion {
            text += &format!(" {} {}", if *can_fail { "try_with" } else { "with" }, function.text);
        }
        text + ";"
    }

    pub fn caption(&self) -> String {
        let name = self.name.as_ref().map_or("skip", |name| &name.text);
        let extension = if self.rust.extension.is_some() { " extend" } else { "" };
        format!("{name}{}{extension}", self.condition_and_action(&[]))
    }

    fn condition_and_action(&self, more_tests: &[String]) -> String {
        let spell =
            if more_tests.is_empty() { Condition::to_string } else { Condition::as_operand };
        let tests =
            more_tests.iter().cloned().chain(self.condition.as_ref().map(spell)).collect_vec();
        let condition =
            if tests.is_empty() { String::new() } else { format!(" if {}", tests.join(" && ")) };
        match &self.action {
            Some(Action::Push(mode)) => format!("{condition} => push({})", mode.text),
            Some(Action::Goto(mode)) => format!("{condition} => goto({})", mode.text),
            Some(Action::Pop) => format!("{condition} => pop"),
            None => condition,
        }
    }
}

/// What a variant holds, with its brackets.
fn spell_contents(value: Option<&Payload>, fields: &[Field]) -> String {
    value.map_or(spell_fields(fields), |value| format!("({})", value.text))
}

impl LexerRules {
    /// A line for each rule, and each mode's braces around its own.
    pub fn listing(&self) -> Vec<String> {
        let mut lines = vec![Vec::new(); 1 + self.modes.len()];
        if let Some(OwnedContext { name, rust_type, holding }) = self.context.as_deref() {
            let reference = match holding {
                Holding::Value => "",
                Holding::Shared => "&",
                Holding::Mutable => "&mut ",
            };
            lines[0].push(format!("context {}: {reference}{};", name.text, rust_type.text));
        }
        for rule in &self.rules {
            let indent = if rule.mode.is_some() { "    " } else { "" };
            let line = format!("{indent}{}", rule.rewritten(&rule.language.to_string(), &[]));
            lines[rule.mode.map_or(0, |mode| 1 + mode)].push(line);
        }
        for BareVariant { name, value, fields, .. } in &self.bare_variants {
            lines[0].push(format!("{}{};", name.text, spell_contents(value.as_ref(), fields)));
        }
        for (own, mode) in lines[1..].iter_mut().zip(&self.modes) {
            own.insert(0, format!("mode {} {{", mode.name.text));
            own.push("}".into());
        }
        lines.concat()
    }
}

impl Condition {
    fn as_operand(&self) -> String {
        match self {
            Condition::All(_) | Condition::Any(_) => format!("({self})"),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Condition], sign| {
            parts.iter().map(Condition::as_operand).collect_vec().join(sign)
        };
        match self {
            Condition::Before(language) => write!(f, "before({language})"),
            Condition::After(language) => write!(f, "after({language})"),
            Condition::LineStart => f.write_str("line_start"),
            Condition::LineEnd(_) => f.write_str("line_end"),
            Condition::AtEnd => f.write_str("at_end"),
            Condition::Not(inner) => write!(f, "!{}", inner.as_operand()),
            Condition::All(parts) => f.write_str(&joined(parts, " && ")),
            Condition::Any(parts) => f.write_str(&joined(parts, " || ")),
        }
    }
}
