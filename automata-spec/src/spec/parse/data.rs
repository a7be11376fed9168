//! The declarations of a table's data: its variants, its states' data, its context and its generics.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Cursor;
use super::rust::{self, Syntax};
use crate::diagnostic::Diagnostic;
use crate::interface::code::{Code, LIFETIME, length_of_type, spell, with_lifetime};
use crate::interface::data::{Context, ContextLifetime, Fields, Variant};
use crate::interface::generics::{Generics, Parameter};
use crate::interface::token::{Token, to_stream};

/// What stands in the braces of `input { … }`.
pub(super) fn variants(mut cursor: Cursor<'_>) -> Result<Vec<Variant>, Diagnostic> {
    let mut variants = Vec::new();
    while variants.is_empty() || (cursor.eat(",") && !cursor.is_empty()) {
        let name = cursor.name("a name")?;
        let are_named = cursor.is_at("{");
        let has_fields = are_named || cursor.is_at("(");
        let fields = has_fields.then(|| fields(cursor.one_tree(), are_named)).transpose()?;
        variants.push(Variant { name, fields });
    }
    if !cursor.is_empty() {
        return Err(cursor.expected("`,` or `;`", "end each statement with `;`"));
    }
    Ok(variants)
}

/// A name at the head of a row, with any data, as in `Playing(track: u8)`.
pub(super) fn state(cursor: &mut Cursor<'_>) -> Result<Variant, Diagnostic> {
    const REMEDY: &str = "name each value for the state's arms, as in `Playing(track: u8)`";
    let name = cursor.name("a state")?;
    if cursor.is_at("{") {
        return Err(cursor.place().error("a state's data stands in parentheses", REMEDY));
    }
    let Some(mut inside) = cursor.clone().group("(") else {
        return Ok(Variant { name, fields: None });
    };
    inside.word();
    if !inside.is_at(":") || inside.is_at("::") {
        return Err(cursor.place().error("a state's data needs a name and a type", REMEDY));
    }
    Ok(Variant { name, fields: Some(fields(cursor.one_tree(), true)?) })
}

fn fields(mut brackets: Cursor<'_>, are_named: bool) -> Result<Fields, Diagnostic> {
    let text = spell(brackets.rest());
    let mut inside = brackets.any_group().unwrap_or(brackets);
    let mut members = Vec::new();
    while members.is_empty() || !inside.is_empty() {
        let mut member = inside.until_outside_angles(",");
        let name = are_named.then(|| variable(&mut member, "a field's name")).transpose()?;
        if are_named {
            member.expect(":", "write a field as `name: Type`")?;
        }
        members.push((name, rust::payload(&member)?));
    }
    Ok(Fields { text, members })
}

/// An identifier, as the user's own token.
pub(super) fn variable(cursor: &mut Cursor<'_>, wanted: &str) -> Result<Code, Diagnostic> {
    let start = cursor.clone();
    let name = cursor.identifier(wanted)?;
    let code = Code::new(cursor.since(&start), name.place);
    if !code.text.starts_with("r#") && !crate::names::is_plain_identifier(&code.text) {
        return Err(code
            .place
            .error("this name is a keyword of Rust", "choose another, or put `r#` before it"));
    }
    Ok(code)
}

/// What follows the word `context`.
pub(super) fn context(mut cursor: Cursor<'_>) -> Result<Context, Diagnostic> {
    let name = variable(&mut cursor, "the context's name")?;
    cursor.expect(":", "write `context name: Type;`")?;
    let written = rust::code(&cursor, Syntax::Type, "a type")?;
    if written.text.starts_with("&mut ") {
        let remedy = "remove `&mut`: `step` takes a `&mut` to the type that is named here";
        return Err(written.place.error("the context would be borrowed twice", remedy));
    }
    let names_lifetime = |pair: &[String]| pair[0] == "'" && pair[1] != "_" && pair[1] != "static";
    let (lifetime, lifetime_name) = match written.words.windows(2).any(names_lifetime) {
        true => (ContextLifetime::Shared, LIFETIME),
        false => (ContextLifetime::Own, "b"),
    };
    let named = with_lifetime(cursor.rest(), lifetime_name);
    let (rust_type, type_parameters) =
        with_type_parameters(named.as_deref().unwrap_or(cursor.rest()));
    let lifetime = if named.is_some() { lifetime } else { ContextLifetime::None };
    Ok(Context { name, written, rust_type, lifetime, type_parameters })
}

/// A type with a parameter in the place of each `impl Trait`, and those parameters.
fn with_type_parameters(written: &[Token]) -> (TokenStream, Vec<TokenStream>) {
    let mut tokens = Vec::new();
    let mut parameters = Vec::new();
    let mut rest = written;
    while let [first, later @ ..] = rest {
        rest = later;
        if first.text != "impl" {
            tokens.push(first.clone());
            continue;
        }
        let bounds;
        (bounds, rest) = later.split_at(length_of_type(later, &[]));
        let name = format_ident!("__Type{}", tokens.len());
        let bounds = to_stream(bounds);
        parameters.push(quote!(#name: #bounds));
        tokens.push(first.replaced_by(name.into()));
    }
    (to_stream(&tokens), parameters)
}

/// Takes any `<…>` after a table's name, and any `where` after that.
pub(super) fn generics(cursor: &mut Cursor<'_>) -> Result<Generics, Diagnostic> {
    let mut generics = Generics::default();
    if !cursor.eat("<") {
        return Ok(generics);
    }
    let mut list = cursor.until_outside_angles(">");
    while !list.is_empty() {
        let mut one = list.until_outside_angles(",");
        let whole = one.clone();
        // All that borrows has one lifetime, which needs no declaration.
        if one.is_at("'") {
            continue;
        }
        let is_const = one.eat("const");
        let name = variable(&mut one, "a parameter")?;
        let mut value_type = None;
        if is_const {
            one.expect(":", "write `const N: usize`")?;
            value_type = Some(rust::code(&one, Syntax::Type, "a type")?);
        } else if !one.is_empty() {
            generics.bounds.push(rust::code(&whole, Syntax::Bound, "a bound")?);
        }
        generics.parameters.push(Parameter { name, value_type });
    }
    if cursor.eat("where") {
        let start = cursor.clone();
        while !cursor.is_empty() && !cursor.is_at("{") {
            cursor.one_tree();
        }
        let mut list = cursor.part_since(&start);
        while !list.is_empty() {
            let bound = list.until_outside_angles(",");
            generics.bounds.push(rust::code(&bound, Syntax::Bound, "a bound")?);
        }
    }
    Ok(generics)
}
