//! Parses the pieces of Rust in a spec. syn could, but only with features that would lengthen
//! every macro user's first build.

use automata_core::gather::Gather;
use proc_macro2::TokenStream;

use super::Cursor;
use crate::diagnostic::{Diagnostic, Place};
use crate::interface::code::{Code, Payload, spell};
use crate::interface::rust::{Derive, Path, Reach, Type, TypeForm, Visibility};
use crate::interface::token::to_stream;
use crate::spec::ast::Attribute;

const TYPE_REMEDY: &str = "name a type, as in `input path::Enum;`";

fn path(cursor: &mut Cursor<'_>, wanted: &str, remedy: &str) -> Result<Path, Diagnostic> {
    let start = cursor.clone();
    let mut segments = Vec::new();
    if cursor.eat("::") {
        segments.push(String::new());
    }
    loop {
        let word = if cursor.is_at("_") { None } else { cursor.word() };
        segments.push(word.ok_or_else(|| cursor.expected(wanted, remedy))?.text);
        if cursor.is_at("::<") || !cursor.eat("::") {
            return Ok(Path { segments, tokens: to_stream(cursor.since(&start)) });
        }
    }
}

pub(super) fn visibility(cursor: &mut Cursor<'_>) -> Result<Visibility, Diagnostic> {
    const REMEDY: &str = "write `pub`, `pub(crate)`, `pub(super)` or `pub(in path)`";
    let start = cursor.clone();
    if !cursor.eat("pub") {
        return Ok(Visibility::default());
    }
    let mut reach = Reach::Public;
    if let Some(mut inside) = cursor.group("(") {
        let keyword = ["crate", "super", "self"].into_iter().find(|word| inside.eat(word));
        reach = Reach::Within(match keyword {
            Some(keyword) => vec![keyword.into()],
            None if inside.eat("in") => path(&mut inside, "a module", REMEDY)?.segments,
            None => return Err(inside.expected("`crate`, `super`, `self` or `in`", REMEDY)),
        });
        inside.expect_end("`)`")?;
    }
    let written = code(&cursor.part_since(&start), Syntax::Visibility, "a visibility")?;
    Ok(Visibility { reach, tokens: written.tokens })
}

/// `#[path]`, `#[path(…)]` and `#[path = …]`, as many as there are.
pub(super) fn attributes(cursor: &mut Cursor<'_>) -> Result<Vec<Attribute>, Diagnostic> {
    const REMEDY: &str = "write `#[name]`, `#[name(…)]` or `#[name = …]`";
    let mut attributes = Vec::new();
    while cursor.eat("#") {
        let mut inside = cursor.group("[").ok_or_else(|| {
            cursor.expected("`[`", "write an attribute as `#[name]` before its item")
        })?;
        let tokens = to_stream(inside.rest());
        let place = inside.place();
        let name = path(&mut inside, "an attribute's name", "write `#[name]`")?.segments.join("::");
        let arguments = inside.rest().to_vec();
        if inside.eat("=") {
            if inside.is_empty() {
                return Err(inside.expected("a value", REMEDY));
            }
        } else {
            inside.any_group();
            if !inside.is_empty() {
                return Err(inside.expected("`]`", REMEDY));
            }
        }
        // A doc comment is one string, whatever signs are in it.
        if arguments.len() > 2 && arguments[0].text == "=" {
            check_length(&Code::new(&arguments, place.clone()))?;
        }
        check_syntax(&tokens, &place, Syntax::Attribute, "an attribute")?;
        attributes.push(Attribute { name, place, arguments, tokens });
    }
    Ok(attributes)
}

/// What stands in the parentheses of a `#[derive]`.
pub(crate) fn derives(mut cursor: Cursor<'_>) -> Result<Vec<Derive>, Diagnostic> {
    let mut derives = Vec::new();
    while !cursor.is_empty() {
        let place = cursor.place();
        let path = path(&mut cursor, "a trait", "list traits, parted by commas")?;
        check_syntax(&path.tokens, &place, Syntax::Type, "a trait")?;
        derives.push(Derive(path));
        if !cursor.eat(",") {
            cursor.expect_end("`,`")?;
        }
    }
    Ok(derives)
}

/// What a piece of the user's Rust must be.
#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Expression,
    Type,
    /// The brackets after a variant's name, in a pattern.
    FieldPatterns,
    /// The same in an expression.
    Arguments,
    Visibility,
    /// One entry of a `where` clause.
    Bound,
    /// What stands between the square brackets.
    Attribute,
}

/// All of `cursor`, as Rust that is passed on.
pub(super) fn code(cursor: &Cursor<'_>, syntax: Syntax, wanted: &str) -> Result<Code, Diagnostic> {
    if cursor.is_empty() {
        return Err(cursor.expected(wanted, "write it as in Rust"));
    }
    let code = Code::new(cursor.rest(), cursor.place());
    check_length(&code)?;
    check_syntax(&code.tokens, &code.place, syntax, wanted)?;
    Ok(code)
}

pub(super) fn payload(cursor: &Cursor<'_>) -> Result<Payload, Diagnostic> {
    code(cursor, Syntax::Type, "a type")?;
    Ok(Payload::new(cursor.rest(), cursor.place()))
}

/// syn parses a file's Rust by recursion, and each operator can be a level.
fn check_length(code: &Code) -> Result<(), Diagnostic> {
    const MOST_SIGNS: usize = 300;
    let is_parsed = cfg!(feature = "builder") && code.place.location().is_some();
    if is_parsed
        && code.text.matches(|c: char| c.is_ascii_punctuation() && c != '_').count() > MOST_SIGNS
    {
        let message = format!("this piece of Rust has more than the limit of {MOST_SIGNS} signs");
        return Err(code.place.error(message, "move it into a function, and call that"));
    }
    Ok(())
}

/// In a macro, rustc itself points at a syntax error. For a file it could point only at our output.
#[cfg(feature = "builder")]
fn check_syntax(
    tokens: &TokenStream,
    place: &Place,
    syntax: Syntax,
    wanted: &str,
) -> Result<(), Diagnostic> {
    use quote::quote;
    if place.location().is_none() {
        return Ok(());
    }
    let parsed = match syntax {
        Syntax::Expression => syn::parse2::<syn::Expr>(tokens.clone()).map(drop),
        Syntax::FieldPatterns => syn::parse2::<syn::Arm>(quote!(Variant #tokens => (),)).map(drop),
        Syntax::Arguments => syn::parse2::<syn::Expr>(quote!(Variant #tokens)).map(drop),
        Syntax::Type => syn::parse2::<syn::Type>(tokens.clone()).map(drop),
        Syntax::Visibility => syn::parse2::<syn::Visibility>(tokens.clone()).map(drop),
        Syntax::Bound => syn::parse2::<syn::WherePredicate>(tokens.clone()).map(drop),
        Syntax::Attribute => {
            syn::parse2::<syn::ItemStruct>(quote!(#[#tokens] struct Item;)).map(drop)
        }
    };
    parsed.map_err(|error| {
        place.error(format!("this is not {wanted}: {error}"), "write it as in Rust")
    })
}

#[cfg(not(feature = "builder"))]
fn check_syntax(_: &TokenStream, _: &Place, _: Syntax, _: &str) -> Result<(), Diagnostic> {
    Ok(())
}

/// A type that takes up all of `cursor`.
pub(super) fn whole_type(mut cursor: Cursor<'_>) -> Result<Type, Diagnostic> {
    let place = cursor.place();
    let whole = cursor.clone();
    let tokens = cursor.rest();
    let form = type_form(&mut cursor)?;
    let has_parameters =
        matches!(form, TypeForm::Path(_)) && (cursor.is_at("<") || cursor.is_at("::<"));
    let words = tokens.iter().map(|token| token.text.clone()).collect_vec();
    let text = spell(tokens);
    if has_parameters {
        let Payload { code, borrows, .. } = payload(&whole)?;
        return Ok(Type { form, tokens: code.tokens, words, text, has_parameters, borrows, place });
    }
    if tokens.iter().any(|token| token.text == "<") {
        let remedy = "give it an alias with `type`";
        return Err(place.error("a type with parameters cannot be named here", remedy));
    }
    cursor.expect_end("`;`")?;
    code(&whole, Syntax::Type, "a type")?;
    Ok(Type { form, tokens: to_stream(tokens), words, text, has_parameters, borrows: false, place })
}

fn type_form(cursor: &mut Cursor<'_>) -> Result<TypeForm, Diagnostic> {
    let mut prefixes = Vec::new();
    while let Some(prefix) = type_prefix(cursor) {
        prefixes.push(prefix);
    }
    if cursor.eat("fn") || cursor.is_at("(") || cursor.is_at("[") {
        cursor.any_group();
        return Ok(TypeForm::Other);
    }
    let path = path(cursor, "a type", TYPE_REMEDY)?;
    if cursor.eat("!") {
        cursor.any_group().ok_or_else(|| cursor.expected("a macro's arguments", TYPE_REMEDY))?;
        return Ok(TypeForm::Other);
    }
    Ok(match prefixes[..] {
        [] => TypeForm::Path(path),
        ["&"] | ["&", "'"] if path.segments == ["str"] => TypeForm::Str,
        _ => TypeForm::Other,
    })
}

/// Takes one of the things that make a type of the type after them, such as `&` or `fn() ->`.
fn type_prefix(cursor: &mut Cursor<'_>) -> Option<&'static str> {
    let mut ahead = cursor.clone();
    if ahead.eat("fn") && ahead.group("(").is_some() && ahead.eat("->") {
        *cursor = ahead;
        return Some("fn");
    }
    let prefix =
        ["&", "'", "*", "const", "mut", "dyn"].into_iter().find(|word| cursor.eat(word))?;
    if prefix == "'" {
        cursor.word();
    }
    Some(prefix)
}
