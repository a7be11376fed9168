//! The context that a lexer owns.
//!
//! Its type is a parameter with a default, so that each derive of the lexer holds just if that type allows.

use automata_spec::interface::lexer::{Holding, OwnedContext};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

pub(super) struct ContextTypes<'a>(pub(super) &'a OwnedContext);

impl ContextTypes<'_> {
    pub(super) fn borrows_input(&self) -> bool {
        self.0.rust_type.borrows
    }

    pub(super) fn is_reference(&self) -> bool {
        self.0.holding != Holding::Value
    }

    /// What the lexer holds. If that is a reference, it has this `lifetime`.
    pub(super) fn held(&self, lifetime: TokenStream) -> TokenStream {
        self.behind_reference(lifetime, self.0.rust_type.code.to_token_stream())
    }

    /// The same for a type that has no lifetime of its own.
    pub(super) fn held_for_ever(&self) -> TokenStream {
        self.behind_reference(quote!('static), self.0.rust_type.with_every_lifetime("static"))
    }

    fn behind_reference(&self, lifetime: TokenStream, referent: TokenStream) -> TokenStream {
        match self.0.holding {
            Holding::Value => referent,
            Holding::Shared => quote!(&#lifetime #referent),
            Holding::Mutable => quote!(&#lifetime mut #referent),
        }
    }

    /// The parameter by which the user's Rust sees it, with a comma ahead.
    pub(super) fn parameter(&self) -> TokenStream {
        let (name, referent) = (&self.0.name, &self.0.rust_type.code);
        let mutable = (self.0.holding != Holding::Shared).then(|| quote!(mut));
        quote!(, #[allow(unused_variables)] #name: &#mutable #referent)
    }

    /// What is passed for that, in a method of the lexer.
    pub(super) fn borrowed(&self) -> TokenStream {
        match self.0.holding {
            Holding::Value => quote!(&mut self.context),
            Holding::Shared => quote!(self.context),
            Holding::Mutable => quote!(&mut *self.context),
        }
    }
}

/// The methods of each lexer that has a context.
pub(super) fn methods() -> TokenStream {
    quote! {
        /// The context, as the rules so far have left it.
        #[must_use]
        #[inline]
        pub const fn context(&self) -> &__Context { &self.context }

        /// The same, to change it between two tokens.
        #[inline]
        pub const fn context_mut(&mut self) -> &mut __Context { &mut self.context }

        /// Ends the lexer, and gives its context.
        #[must_use]
        #[inline]
        pub fn into_context(self) -> __Context { self.context }
    }
}
