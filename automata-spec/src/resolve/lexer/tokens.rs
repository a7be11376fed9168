//! The variants of a lexer's enum. Several rules may make one.

use std::collections::HashMap;

use crate::diagnostic::quoted;
use crate::interface::code::Payload;
use crate::interface::lexer::Token;
use crate::report::Report;
use crate::resolve::attributes;
use crate::spec::rules::Rule;

#[derive(Default)]
pub(super) struct Tokens {
    pub(super) list: Vec<Token>,
    numbers: HashMap<String, usize>,
}

impl Tokens {
    /// The number of the rule's token, which is added if it is new. `skip` has none.
    pub(super) fn number(&mut self, rule: &Rule, report: &mut Report) -> Option<usize> {
        let attributes = attributes::of_rule(rule, report);
        let name = rule.name.as_ref()?;
        let number = *self.numbers.entry(name.text.clone()).or_insert_with(|| {
            self.list.push(Token {
                name: name.text.clone(),
                value: rule.value.clone(),
                attributes: Default::default(),
            });
            self.list.len() - 1
        });
        let token = &mut self.list[number];
        token.attributes.extend(attributes);

        let type_of = |value: &Option<Payload>| value.as_ref().map(|value| value.code.text.clone());
        if type_of(&token.value) == type_of(&rule.value) {
            return Some(number);
        }
        let describe = |value: &Option<Payload>| {
            value.as_ref().map_or("no value".into(), |value| quoted(&value.text))
        };
        report.add(rule.value.as_ref().map_or(&name.place, |value| &value.code.place).error(
            format!(
                "the token {} holds {} here, but {} in an earlier rule",
                quoted(&name.text),
                describe(&rule.value),
                describe(&token.value)
            ),
            "one name is one variant, so give its rules the same type",
        ));
        None
    }
}
