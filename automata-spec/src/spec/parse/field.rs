//! The fields in the braces after a rule's name.

use proc_macro2::TokenStream;
use quote::quote;

use super::Cursor;
use super::data::variable;
use super::rust::{self, Syntax, attributes};
use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::code::Payload;
use crate::interface::field::{Field, Making, Number, NumberKind, Quantity};
use crate::interface::lexer::Conversion;
use crate::spec::ast::{Attribute, Value};

/// Each place is a copy of its repeat's body.
const MOST_PLACES: usize = 64;
const WAYS: [&str; 5] = ["radix", "le", "be", "with", "try_with"];

pub(super) fn fields(mut cursor: Cursor<'_>) -> Result<Vec<Field>, Diagnostic> {
    let mut fields: Vec<Field> = Vec::new();
    while !cursor.is_empty() {
        let field = field(cursor.until_outside_angles(","))?;
        if fields.iter().any(|earlier| earlier.plain_name() == field.plain_name()) {
            let message = format!("the field {} is given twice", quoted(field.plain_name()));
            return Err(field.name.place.error(message, "rename or remove one"));
        }
        fields.push(field);
    }
    Ok(fields)
}

fn field(mut cursor: Cursor<'_>) -> Result<Field, Diagnostic> {
    let written = attributes(&mut cursor)?;
    let name = variable(&mut cursor, "a field's name")?;
    cursor.expect(":", "write a field as `name: Type`")?;
    let rust_type = rust::payload(&cursor)?;
    let (quantity, value) = quantity(cursor)?;
    let value = rust::payload(&value)?;

    let mut passed = TokenStream::new();
    let mut making = None;
    for attribute in &written {
        if !WAYS.contains(&&*attribute.name) {
            let tokens = &attribute.tokens;
            passed.extend(quote!(#[#tokens]));
        } else if making.replace(way(attribute, &value)?).is_some() {
            return Err(attribute
                .place
                .error("a field is made in only one way", "remove one of its attributes"));
        }
    }
    let usual = integer(&value).map_or(Making::ByType, |number| Making::Digits(number, 10));
    Ok(Field {
        name,
        attributes: passed,
        rust_type,
        value,
        quantity,
        making: making.unwrap_or(usual),
    })
}

fn integer(rust_type: &Payload) -> Option<Number> {
    Number::of(rust_type).filter(|number| number.kind != NumberKind::Float)
}

/// Takes the `Option` and the array off a type.
fn quantity(written: Cursor<'_>) -> Result<(Quantity, Cursor<'_>), Diagnostic> {
    if let Some(inner) = inside_option(written.clone()) {
        return Ok((Quantity::Optional, inner));
    }
    let Some(mut array) = written.clone().group("[") else { return Ok((Quantity::One, written)) };
    let element = array.until(";");
    let Some(inner) = inside_option(element) else { return Ok((Quantity::One, written)) };
    let place = array.place();
    match array.literal("a length").map(|literal| literal.value) {
        Ok(Value::Integer(places, _))
            if array.is_empty() && (1..=MOST_PLACES as i128).contains(&places) =>
        {
            Ok((Quantity::Turns(places as usize), inner))
        }
        _ => Err(place.error(
            format!("an array of turns has from 1 to {MOST_PLACES} places, written as a number"),
            "for more, take the whole list as one field, and split that",
        )),
    }
}

fn inside_option(mut written: Cursor<'_>) -> Option<Cursor<'_>> {
    written.eat("::");
    if written.eat("core") || written.eat("std") {
        (written.eat("::") && written.eat("option") && written.eat("::")).then_some(())?;
    }
    (written.eat("Option") && written.eat("<")).then_some(())?;
    let (closing, inside) = written.rest().split_last()?;
    (closing.text == ">").then(|| Cursor::new(inside, &closing.place))
}

/// What one of our attributes asks for.
fn way(attribute: &Attribute, value: &Payload) -> Result<Making, Diagnostic> {
    let (name, place) = (&*attribute.name, &attribute.place);
    let arguments = Cursor::new(&attribute.arguments, place).group("(");
    let needs = |what: &str| {
        let message = format!("`{name}` makes {what}, and {} is none", quoted(&value.text));
        place.error(
            message,
            "name one of Rust's own types, or convert it with `#[try_with(function)]`",
        )
    };
    match (name, arguments) {
        ("le" | "be", None) if attribute.arguments.is_empty() => {
            let number = Number::of(value).ok_or_else(|| needs("a number"))?;
            Ok(Making::Binary { number, is_big_endian: name == "be" })
        }
        ("le" | "be", _) => {
            Err(place.error(format!("`{name}` takes no arguments"), format!("write `#[{name}]`")))
        }
        ("radix", arguments) => {
            let radix = arguments.and_then(|mut inside| {
                inside.literal("a radix").ok().filter(|_| inside.is_empty())
            });
            let Some(Value::Integer(radix @ 2..=36, _)) = radix.map(|literal| literal.value) else {
                return Err(
                    place.error("this is not a radix", "write `#[radix(N)]`, with N from 2 to 36")
                );
            };
            Ok(Making::Digits(integer(value).ok_or_else(|| needs("an integer"))?, radix as u8))
        }
        (_, Some(inside)) => {
            let function = rust::code(&inside, Syntax::Expression, "a function")?;
            Ok(Making::Function(Conversion { function, can_fail: name == "try_with" }))
        }
        (_, None) => Err(place
            .error(format!("`{name}` needs a function"), format!("write `#[{name}(function)]`"))),
    }
}
