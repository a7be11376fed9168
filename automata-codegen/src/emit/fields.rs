//! A variant's fields: their declarations, and their values from the array `__marks`.

use automata_core::gather::Gather;
use automata_engine::plan::Tool;
use automata_spec::interface::field::{Field, Making, Quantity};
use automata_spec::interface::lexer::Token;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::surface::{Surface, Variant, code, has_doc};
use super::tokens::{NONE, SOME, ident, number};
use super::values::{Failing, Maker};
use crate::plan::message::{FieldPlan, PartPlan, Position, Span};

/// A lexer's or a parser's enum.
pub(super) struct Enum {
    pub(super) variants: Vec<Ident>,
    /// Whether it has the lifetime `'a`.
    pub(super) borrows: bool,
}

/// Adds the machine's own type, as an enum of these variants.
pub(super) fn add_enum(surface: &mut Surface<'_>, summary: &str, tokens: &[Token]) -> Enum {
    let (name, users_docs) = (&surface.header.name, &surface.header.passed.on_machine);
    let docs = surface.docs(summary);
    let listed = tokens.iter().map(variant).collect_vec();
    let borrows = tokens.iter().any(|token| token.payloads().any(|payload| payload.borrows));
    let generics = borrows.then(|| quote!(<'a>));
    let derives = match listed.iter().any(|variant| variant.fields.is_some()) {
        true => surface.derives_beside(&["Clone", "Debug", "PartialEq"]),
        false => surface.usual_derives(),
    };
    let variants =
        surface.add_enum_of(quote!(#name #generics), quote!(#users_docs #docs), derives, &listed);
    Enum { variants, borrows }
}

fn variant(Token { name, value, fields, attributes }: &Token) -> Variant<'_> {
    let declare = |Field { name, attributes, rust_type, .. }: &Field| {
        let doc = (!has_doc(attributes)).then(|| format!(" {}", code(&name.text))).into_iter();
        let rust_type = &rust_type.code;
        quote!(#(#[doc = #doc])* #attributes #name: #rust_type,)
    };
    let declared = fields.iter().map(declare);
    let fields = match value.as_ref().map(|value| &value.code) {
        Some(code) => Some(quote!((#code))),
        None => (!fields.is_empty()).then(|| quote!({ #(#declared)* })),
    };
    Variant { text: name, attributes: attributes.clone(), fields }
}

/// The statements that write the marks of a part, which has matched from `start` to `end`.
pub(super) fn mark(
    engine: &Ident,
    part: &PartPlan,
    start: &TokenStream,
    end: &TokenStream,
) -> TokenStream {
    let (first, second) = (number(part.first_mark), number(part.first_mark + 1));
    match part.module.as_deref().map(ident) {
        Some(module) => {
            quote!(#engine::#module::mark_part(__input, #start..#end, &mut __marks[#first..]);)
        }
        None => quote!(__marks[#first] = #start; __marks[#second] = #end;),
    }
}

/// The expression for a field.
pub(super) fn value(engine: &Ident, plan: &FieldPlan<'_>, failing: &dyn Failing) -> TokenStream {
    let FieldPlan { field, spans, excess, is_text } = plan;
    let maker = Maker { engine, range: ident("__field"), failing };
    let made = match &field.making {
        Making::ByType => maker.by_type_of_field(&field.value),
        Making::Digits(number, radix) => maker.by_digits(&field.value, *number, *radix),
        Making::Binary { number, is_big_endian } => {
            maker.by_raw_bytes(&field.value, *number, *is_big_endian)
        }
        Making::Function(conversion) => maker.by_function(conversion, Some(&field.value), *is_text),
    };
    let unset = maker.tool(Tool::Unset);
    let has_value = (!field.keeps_empty()).then(|| quote!(if !__field.is_empty()));
    let if_there = |range: TokenStream| quote!(match #range { #SOME(__field) #has_value => #SOME(#made), _ => #NONE });
    let places = match field.quantity {
        Quantity::One => {
            let range = required_range(spans, &unset);
            return quote!({ let __field = #range; #made });
        }
        Quantity::Optional => return if_there(last_range(spans, &unset)),
        Quantity::Turns(places) => places,
    };
    let too_many = excess.map(number).zip(failing.no_value());
    let too_many =
        too_many.map(|(mark, failure)| quote!(if __marks[#mark] != #unset { #failure; }));
    let ranges = spans.chunks(1).map(|turn| last_range(turn, &unset));
    let (places, item) = (number(places), if_there(quote!(__range)));
    quote!({
        #too_many
        let mut __turns = [const { #NONE }; #places];
        for (__turn, __range) in ::core::iter::zip(&mut __turns, [#(#ranges),*]) {
            *__turn = #item;
        }
        __turns
    })
}

/// The range of the last copy that a match has, as an `Option`.
fn last_range(copies: &[Span], unset: &TokenStream) -> TokenStream {
    let mut found = quote!(#NONE);
    for copy in copies {
        let range = range(copy);
        found = unless_absent(copy, quote!(#SOME(#range)), &found, unset);
    }
    found
}

/// The same where every match has the first.
fn required_range(copies: &[Span], unset: &TokenStream) -> TokenStream {
    let mut found = TokenStream::new();
    for copy in copies {
        found = unless_absent(copy, range(copy), &found, unset);
    }
    found
}

fn unless_absent(
    copy: &Span,
    present: TokenStream,
    absent: &TokenStream,
    unset: &TokenStream,
) -> TokenStream {
    let mark = number(copy.end.mark);
    if copy.is_required {
        present
    } else {
        quote!(if __marks[#mark] == #unset { #absent } else { #present })
    }
}

fn range(Span { start, end, .. }: &Span) -> TokenStream {
    let [start, end] = [start, end].map(|&Position { mark, offset }| {
        let (mark, distance) = (number(mark), number(offset.unsigned_abs()));
        match offset {
            0 => quote!(__marks[#mark]),
            1.. => quote!(__marks[#mark] + #distance),
            _ => quote!(__marks[#mark] - #distance),
        }
    });
    quote!(#start..#end)
}

/// What the code of fields would otherwise be told.
pub(super) fn lints() -> TokenStream {
    quote! {
        #[allow(clippy::range_plus_one, clippy::manual_map, clippy::needless_question_mark, clippy::ptr_arg)]
        #[allow(clippy::from_str_radix_10, clippy::needless_match, clippy::manual_unwrap_or, clippy::question_mark)]
    }
}
