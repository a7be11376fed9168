//! The pieces of the user's Rust, each wrapped so that it can leave its method only as the table allows.

use automata_core::Emit;
use automata_core::gather::Gather;
use automata_spec::interface::code::Code;
use automata_spec::interface::table::EffectCode;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::guarded::Printer;
use crate::emit::tokens::{OK, respanned};

/// What the function around a piece of Rust can do.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    /// The error that it can end with.
    pub(super) error: Option<&'a Code>,
    pub(super) is_async: bool,
}

impl Site<'_> {
    pub(super) fn infallible(is_async: bool) -> Site<'static> {
        Site { error: None, is_async }
    }

    /// Whether the function may end, or be dropped, in the middle of `piece`.
    pub(super) fn may_stop_in(self, piece: &Code) -> bool {
        (self.error.is_some() && piece.can_fail()) || self.may_wait_in(piece)
    }

    /// A macro such as `select!` can hide an `.await`.
    pub(super) fn may_wait_in(self, piece: &Code) -> bool {
        self.is_async && (piece.awaits() || piece.calls_macro())
    }
}

impl Printer<'_> {
    /// A `return` would leave `step` with an output that no proof knows of. A macro can hide one, which
    /// matters once there is a proof. A `?` is let through if it can only give the table's error.
    pub(super) fn needs_confining(&self, source: &Code, site: Site<'_>) -> bool {
        source.has_word("return")
            || (source.has_word("?") && site.error.is_none())
            || (self.plan.is_in_proof && source.calls_macro())
    }

    /// In a closure or an `async` block, a `return` leaves only the piece of Rust that it is in.
    pub(super) fn confined(
        &self,
        expression: TokenStream,
        source: &Code,
        site: Site<'_>,
    ) -> TokenStream {
        if !self.needs_confining(source, site) {
            return expression;
        }
        let run = |body: TokenStream| match site.may_wait_in(source) {
            true => quote!(async { #body }.await),
            false => quote!((|| #body)()),
        };
        match site.error.filter(|_| source.can_fail()) {
            Some(error) => {
                let outcome = run(quote!(#OK::<_, #error>(#expression)));
                quote!(#outcome?)
            }
            None => run(expression),
        }
    }

    /// An action as a statement.
    pub(super) fn action(&self, effect: &EffectCode, site: Site<'_>) -> Option<TokenStream> {
        let action = effect.action.as_ref()?;
        let action = self.confined(action.to_token_stream(), action, site);
        Some(quote!(#action;))
    }

    /// An expression for each output.
    pub(super) fn values(
        &self,
        output: &[Emit],
        effect: &EffectCode,
        site: Site<'_>,
    ) -> Vec<TokenStream> {
        let values = output.iter().zip(&effect.outputs).map(|(emit, code)| {
            let value = match emit {
                Emit::Symbol(symbol) => self.parts.outputs.symbols.value(*symbol),
                Emit::Echo => self.input.to_token_stream(),
            };
            let value = respanned(value, code.span);
            match &code.arguments {
                Some(arguments) => self.with_arguments(value, arguments, site),
                None => value,
            }
        });
        values.collect_vec()
    }

    fn with_arguments(
        &self,
        variant: TokenStream,
        arguments: &Code,
        site: Site<'_>,
    ) -> TokenStream {
        if !(self.plan.is_in_proof && self.needs_confining(arguments, site)) {
            return self.confined(quote!(#variant #arguments), arguments, site);
        }
        // A `return` could still put another variant in this one's place. No one else can make a value
        // of a closure's type, so beside one that is a type error.
        let pair = self.confined(quote!((#variant #arguments, || ())), arguments, site);
        quote!(#pair.0)
    }
}
