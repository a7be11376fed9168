//! The variants of a lexer's or a parser's enum. Several rules may make one.

use automata_core::Map;
use proc_macro2::TokenStream;

use crate::diagnostic::quoted;
use crate::interface::code::Payload;
use crate::interface::field::Field;
use crate::interface::lexer::Token;
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::parser::spell_fields;

#[derive(Default)]
pub(super) struct Tokens {
    pub(super) list: Vec<Token>,
    numbers: Map<String, usize>,
}

/// A variant as one rule has it.
pub(super) struct Declared<'a> {
    pub(super) name: &'a Name,
    pub(super) value: Option<&'a Payload>,
    pub(super) fields: &'a [Field],
    pub(super) attributes: TokenStream,
}

impl Tokens {
    /// The number of the variant, which is added if it is new.
    pub(super) fn number(&mut self, declared: Declared<'_>, report: &mut Report) -> Option<usize> {
        let Declared { name, value, fields, attributes } = declared;
        let number = *self.numbers.entry(name.text.clone()).or_insert_with(|| {
            let (name, value, fields) = (name.text.clone(), value.cloned(), fields.to_vec());
            self.list.push(Token { name, value, fields, attributes: TokenStream::new() });
            self.list.len() - 1
        });
        let token = &mut self.list[number];
        token.attributes.extend(attributes);

        let type_of = |value: Option<&Payload>| value.map(|value| value.code.text.clone());
        if type_of(token.value.as_ref()) == type_of(value)
            && spell_fields(&token.fields) == spell_fields(fields)
        {
            return Some(number);
        }
        let describe = |value: Option<&Payload>, fields: &[Field]| match (value, fields) {
            (Some(value), _) => quoted(&value.text),
            (None, []) => "no value".into(),
            (None, _) => quoted(spell_fields(fields).trim_start()),
        };
        report.add(value.map_or(&name.place, |value| &value.code.place).error(
            format!(
                "the variant {} holds {} here, but {} in an earlier rule",
                quoted(&name.text),
                describe(value, fields),
                describe(token.value.as_ref(), &token.fields)
            ),
            "one name is one variant, so give its rules the same type",
        ));
        None
    }
}
