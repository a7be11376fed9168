//! What is wrong with a call, as a compile error.

use std::fmt::Display;

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

pub(crate) struct Fault {
    span: Span,
    text: String,
}

impl Fault {
    pub(crate) fn new(span: Span, message: impl Display, remedy: impl Display) -> Fault {
        Fault { span, text: format!("{message}\nhelp: {remedy}") }
    }

    pub(crate) fn span(&self) -> Span {
        self.span
    }

    pub(crate) fn to_compile_error(&self) -> TokenStream {
        let placed = |mut tree: TokenTree| {
            tree.set_span(self.span);
            tree
        };
        let message = placed(Literal::string(&self.text).into());
        let mut call: TokenStream = "::core::compile_error!".parse().unwrap_or_default();
        call.extend([TokenTree::from(Group::new(Delimiter::Brace, message.into()))]);
        let mut error = TokenStream::new();
        for tree in call {
            error.extend([placed(tree)]);
        }
        error
    }
}
