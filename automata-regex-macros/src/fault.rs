//! What is wrong with a call, as a compile error.

use std::fmt::Display;

use automata_core::Error;
use automata_core::excerpt::with_caret;
use automata_core::runnable::Refusal;
use proc_macro::{Group, Literal, Span, TokenStream, TokenTree};

use crate::expand::tokens;
use crate::pattern::Pattern;

pub(crate) struct Fault {
    span: Span,
    text: String,
}

impl Fault {
    pub(crate) fn new(span: Span, message: impl Display, remedy: impl Display) -> Fault {
        Fault { span, text: format!("{message}\nhelp: {remedy}") }
    }

    pub(crate) fn of_refusal(pattern: &Pattern, refusal: &Refusal) -> Fault {
        let excerpt = match refusal {
            Refusal::Failed(Error::Syntax(at)) => with_caret(&pattern.text, &at.span),
            _ => String::new(),
        };
        Fault::new(pattern.span, format!("{refusal}{excerpt}"), refusal.remedy())
    }

    pub(crate) fn span(&self) -> Span {
        self.span
    }

    pub(crate) fn to_compile_error(&self) -> TokenStream {
        self.placed(tokens(&format!(
            "::core::compile_error! {{ {} }}",
            Literal::string(&self.text)
        )))
    }

    /// A deprecated item is the one way that a macro can warn.
    pub(crate) fn to_compile_warning(&self) -> TokenStream {
        let note = Literal::string(&self.text);
        self.placed(tokens(&format!(
            "const _: () = {{ #[deprecated = {note}] const PATTERN: () = (); PATTERN }};"
        )))
    }

    fn placed(&self, code: TokenStream) -> TokenStream {
        let place = |mut tree: TokenTree| {
            if let TokenTree::Group(group) = &tree {
                tree = Group::new(group.delimiter(), self.placed(group.stream())).into();
            }
            tree.set_span(self.span);
            tree
        };
        code.into_iter().map(place).collect()
    }
}
