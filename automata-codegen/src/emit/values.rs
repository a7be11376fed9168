//! From some bytes of the input to a value of the user's: a lexer's token, or a field.
//!
//! This code holds the user's Rust, which must see their own items. So it stands outside the block that
//! hides those, and its variables start with two underscores, since a written file has no hygiene. It
//! reads `__input`, and `__text` if that is the same as text.

use automata_engine::plan::Tool;
use automata_spec::interface::code::Payload;
use automata_spec::interface::field::{Number, NumberKind};
use automata_spec::interface::lexer::Conversion;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::tokens::{ERR, OK, SOME, ident, respanned};
use crate::plan::message::{decimal_tool, digits_tool};

/// What a failure does. Each way is an expression that returns.
pub(super) trait Failing {
    /// The bytes are not UTF-8.
    fn not_text(&self) -> TokenStream;
    /// A conversion at `place` has given an error. It gives the pattern for that too.
    fn failed(&self, place: Span) -> (TokenStream, TokenStream);
    /// There is no value, and no error to say why. None if that cannot be expressed.
    fn no_value(&self) -> Option<TokenStream>;
}

/// Makes a value from the bytes in the range that a variable holds.
pub(super) struct Maker<'a> {
    pub(super) engine: &'a Ident,
    pub(super) range: Ident,
    pub(super) failing: &'a dyn Failing,
}

impl Maker<'_> {
    pub(super) fn tool(&self, tool: Tool) -> TokenStream {
        let (engine, name) = (self.engine, ident(tool.name()));
        quote!(#engine::#name)
    }

    fn bytes(&self) -> TokenStream {
        let (bytes_at, range) = (self.tool(Tool::BytesAt), &self.range);
        quote!(#bytes_at(__input, &#range))
    }

    fn text(&self) -> TokenStream {
        let (text_at, range, not_text) =
            (self.tool(Tool::TextAt), &self.range, self.failing.not_text());
        quote!(match #text_at(__input, __text, &#range) { #SOME(__lexeme) => __lexeme, _ => #not_text })
    }

    pub(super) fn by_function(
        &self,
        conversion: &Conversion,
        value: Option<&Payload>,
        is_text: bool,
    ) -> TokenStream {
        let Conversion { function, can_fail } = conversion;
        let (lexeme, span) = (if is_text { self.text() } else { self.bytes() }, function.span());
        let value = value.map_or(quote!(()), |value| value.code.tokens.clone());
        let caller = self.tool(if *can_fail { Tool::TryWith } else { Tool::With });
        // A wrong type is then reported at the function, and not at the whole macro.
        let before = respanned(quote!(#caller::<_,), span);
        let after = if *can_fail { quote_spanned!(span=> , _>) } else { quote_spanned!(span=> >) };
        let call = quote_spanned!(span=> #before #value #after(#lexeme, #function));
        if *can_fail { self.unless_failed(&call, span) } else { call }
    }

    /// By `From` for a type that borrows or that holds bytes, by `TryFrom` for an array of bytes, and
    /// otherwise by `FromStr`.
    pub(super) fn by_type(&self, value: &Payload) -> TokenStream {
        let (code, span) = (&value.code, value.code.span());
        let is_of_bytes = value.holds_bytes() || value.is_byte_array();
        let lexeme = if is_of_bytes { self.bytes() } else { self.text() };
        if value.is_byte_array() {
            let try_from = respanned(quote!(::core::convert::TryFrom<_>), span);
            return self.unless_failed(
                &quote_spanned!(span=> <#code as #try_from>::try_from(#lexeme)),
                span,
            );
        }
        if value.borrows || is_of_bytes {
            let from = respanned(quote!(::core::convert::From<_>), span);
            return quote_spanned!(span=> <#code as #from>::from(#lexeme));
        }
        let from_str = respanned(quote!(::core::str::FromStr), span);
        self.unless_failed(&quote_spanned!(span=> <#code as #from_str>::from_str(#lexeme)), span)
    }

    /// The same, but a short decimal takes a quicker way.
    pub(super) fn by_type_of_field(&self, value: &Payload) -> TokenStream {
        let usual = self.by_type(value);
        let Some(short) = decimal_tool(value).map(|tool| self.tool(tool)) else { return usual };
        let bytes = self.bytes();
        quote!(match #short(#bytes) { #SOME(__value) => __value, _ => #usual })
    }

    pub(super) fn by_digits(&self, value: &Payload, number: Number, radix: u8) -> TokenStream {
        let (code, radix) = (&value.code, Literal::u8_unsuffixed(radix));
        // Only the standard library's conversion has an error to give.
        let Some(failure) = self.failing.no_value() else {
            let text = self.text();
            return self
                .unless_failed(&quote!(<#code>::from_str_radix(#text, #radix)), code.span());
        };
        let read = self.tool(if number.kind == NumberKind::Signed {
            Tool::Signed
        } else {
            Tool::Unsigned
        });
        let (range, digits) = (&self.range, self.tool(digits_tool(number.bits)));
        quote!(match #read::<_, #code>(__input, &#range, #radix, #digits) { #SOME(__value) => __value, _ => #failure })
    }

    pub(super) fn by_raw_bytes(
        &self,
        value: &Payload,
        number: Number,
        is_big_endian: bool,
    ) -> TokenStream {
        let (code, is_signed) = (&value.code, number.kind == NumberKind::Signed);
        let (widened, bytes) = (self.tool(Tool::Widened), self.bytes());
        let widened = quote!(#widened(#bytes, #is_big_endian, #is_signed));
        match self.failing.no_value() {
            Some(failure) => {
                let (range, size) = (&self.range, Literal::usize_unsuffixed(number.bytes()));
                let is_float = number.kind == NumberKind::Float;
                let is_whole = is_float.then(|| quote!(if #range.end - #range.start == #size));
                quote!(match #widened { #SOME(__bytes) #is_whole => <#code>::from_le_bytes(__bytes), _ => #failure })
            }
            // The group is then known to fit.
            None => quote!(<#code>::from_le_bytes(#widened.unwrap_or_default())),
        }
    }

    fn unless_failed(&self, result: &TokenStream, place: Span) -> TokenStream {
        let (cause, failure) = self.failing.failed(place);
        quote!(match #result { #OK(__value) => __value, #ERR(#cause) => #failure })
    }
}
