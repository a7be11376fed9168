//! The data in a table: variants that hold values, patterns for them, and the context.

use proc_macro2::TokenStream;

use super::code::{Code, Payload};
use super::token::Name;

/// One entry of `input { … }` or `output { … }`, or a state at the head of a row.
#[derive(Clone)]
pub struct Variant {
    pub name: Name,
    pub fields: Option<Fields>,
}

#[derive(Clone)]
pub struct Fields {
    /// With their brackets.
    pub text: String,
    /// Those of a struct variant or of a state have names.
    pub members: Vec<(Option<Code>, Payload)>,
}

/// The brackets after a variant's name in an arm, and what is in them.
#[derive(Clone)]
pub struct DataPattern {
    pub code: Code,
}

/// `context name: Type;`
#[derive(Clone)]
pub struct Context {
    pub name: Code,
    /// The type as the user wrote it.
    pub written: Code,
    /// With its lifetimes named, and a parameter for each `impl Trait`.
    pub rust_type: TokenStream,
    pub lifetime: ContextLifetime,
    /// Those parameters, with their bounds.
    pub type_parameters: Vec<TokenStream>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ContextLifetime {
    None,
    /// It is `'b`, and unrelated to the inputs.
    Own,
    /// The user has named it. It is `'a`, as for inputs and outputs, so that data can pass between them.
    Shared,
}

impl PartialEq for Variant {
    fn eq(&self, other: &Variant) -> bool {
        let text = |variant: &Variant| variant.fields.as_ref().map(|fields| fields.text.clone());
        self.name.text == other.name.text && text(self) == text(other)
    }
}

impl Fields {
    pub fn are_named(&self) -> bool {
        self.text.starts_with('{')
    }
}

impl Variant {
    /// A state's data: the name and the type of each value.
    pub fn named_data(&self) -> impl Iterator<Item = (&Code, &Payload)> {
        let members = self.fields.iter().flat_map(|fields| &fields.members);
        members.filter_map(|(name, payload)| Some((name.as_ref()?, payload)))
    }

    pub fn has_data_named(&self, name: &str) -> bool {
        self.named_data().any(|(own, _)| own.text == name)
    }

    pub fn payloads(&self) -> impl Iterator<Item = &Payload> {
        self.fields.iter().flat_map(|fields| &fields.members).map(|(_, payload)| payload)
    }
}

/// Whether a word in a pattern makes a variable. Constants and variants start with a capital.
pub fn is_variable(word: &str) -> bool {
    let word = word.strip_prefix("r#").unwrap_or(word);
    word.starts_with(|c: char| c.is_lowercase() || c == '_')
        && !word.contains(['"', '\''])
        && !matches!(word, "_" | "true" | "false" | "ref" | "mut")
}

impl DataPattern {
    /// The variables that it binds. A word ahead of `:` only names a field.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let pairs = self.code.words.windows(2);
        pairs.filter(|pair| is_variable(&pair[0]) && pair[1] != ":").map(|pair| &*pair[0])
    }

    /// Whether it has a name ahead of brackets, as `Point { x, y }` does.
    pub fn takes_struct_apart(&self) -> bool {
        let is_head = |pair: &[String]| {
            pair[0].starts_with(char::is_alphabetic) && matches!(&*pair[1], "(" | "{")
        };
        self.code.words.windows(2).any(is_head)
    }

    /// Whether it might not match, as far as its text tells. `variant` is the declaration, if we have it.
    pub fn can_fail(&self, variant: Option<&Variant>) -> bool {
        let is_payload_type = |word: &String| {
            let mut payloads = variant.into_iter().flat_map(Variant::payloads);
            payloads.any(|payload| payload.code.words.contains(word))
        };
        let words = &self.code.words;
        let always_matches = |(index, word): (usize, &String)| {
            let next = words.get(index + 1).map_or("", String::as_str);
            match &**word {
                "_" | "ref" | "mut" | "&" | "@" | "," | "." | "(" | ")" | "{" | "}" => true,
                // Two make a path, which leads to a variant or a constant.
                ":" => next != ":",
                // `Point { x, y }` takes a struct apart, if `Point` is the payload's type.
                _ if next == "(" || next == "{" => is_payload_type(word),
                _ => is_variable(word),
            }
        };
        !words.iter().enumerate().all(always_matches)
    }
}
