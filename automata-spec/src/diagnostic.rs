//! Faults in a spec: where each is, what is wrong, and what to do.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use automata_core::excerpt;
use automata_core::files::{FileError, Position};
use automata_core::gather::PushAll;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// A file, or text that stands for one.
pub struct Origin {
    /// The name that messages show.
    name: PathBuf,
    /// The place that led here. In a macro, that is where rustc will point.
    named_at: Place,
}

#[derive(Clone)]
pub enum Place {
    /// A macro's token and its number, or the number of an input to `Builder`.
    Macro(Span, usize),
    File(Rc<Origin>, Position),
}

impl Place {
    pub fn call_site() -> Place {
        Place::Macro(Span::call_site(), 0)
    }

    /// The start of the file that this place names.
    pub fn file_start(&self, name: impl Into<PathBuf>) -> Place {
        Place::File(Rc::new(Origin { name: name.into(), named_at: self.clone() }), Position::START)
    }

    pub fn span(&self) -> Span {
        match self {
            Place::Macro(span, _) => *span,
            Place::File(origin, _) => origin.named_at.span(),
        }
    }

    /// A key that sorts places as they are read, an included file's where it is included.
    pub fn order(&self) -> Vec<usize> {
        match self {
            Place::Macro(_, number) => vec![*number],
            Place::File(origin, position) => {
                let mut order = origin.named_at.order();
                order.push_all([position.line, position.column]);
                order
            }
        }
    }

    /// The file and the position in it, unless this is in a macro.
    pub fn location(&self) -> Option<(PathBuf, Position)> {
        match self {
            Place::Macro(..) => None,
            Place::File(origin, position) => Some((origin.name.clone(), *position)),
        }
    }

    /// The place just after `text`, which begins here.
    pub fn after(&self, text: &str) -> Place {
        match self {
            Place::Macro(..) => self.clone(),
            Place::File(origin, position) => Place::File(Rc::clone(origin), position.after(text)),
        }
    }

    pub fn error(&self, message: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Fault {
            place: self.clone(),
            message: message.into(),
            excerpt: String::new(),
            remedy: remedy.into(),
        }))
    }

    pub fn failed(&self, error: &automata_core::Error) -> Diagnostic {
        self.error(error.to_string(), error.remedy())
    }

    /// An error at its own position in this place's file.
    pub fn file_error(&self, error: FileError) -> Diagnostic {
        match self {
            Place::File(origin, _) => {
                Place::File(Rc::clone(origin), error.position).error(error.message, error.remedy)
            }
            Place::Macro(..) => self.error(error.message, error.remedy),
        }
    }
}

pub struct Diagnostic(Box<Fault>);

struct Fault {
    place: Place,
    message: String,
    excerpt: String,
    remedy: String,
}

impl Diagnostic {
    pub fn place(&self) -> &Place {
        &self.0.place
    }

    #[cfg(feature = "builder")]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn remedy(&self) -> &str {
        &self.0.remedy
    }

    pub fn with_remedy(mut self, remedy: String) -> Diagnostic {
        self.0.remedy = remedy;
        self
    }

    pub fn moved_to(mut self, place: Place) -> Diagnostic {
        self.0.place = place;
        self
    }

    /// Adds the line of `pattern` that holds `span`, with carets under it.
    pub fn with_caret(mut self, pattern: &str, span: &Range<usize>) -> Diagnostic {
        self.0.excerpt = excerpt::with_caret(pattern, span);
        self
    }

    pub fn to_compile_error(&self) -> TokenStream {
        let span = self.0.place.span();
        let mut message = proc_macro2::Literal::string(&self.to_string());
        message.set_span(span);
        quote_spanned!(span=> ::core::compile_error! { #message })
    }

    /// The use of a deprecated item, which is the one way that a macro can warn.
    pub fn to_compile_warning(&self) -> TokenStream {
        let message = self.to_string();
        let name = proc_macro2::Ident::new("PATTERN", self.0.place.span());
        quote::quote!(const _: () = { #[deprecated = #message] const #name: () = (); #name };)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { place, message, excerpt, remedy } = &*self.0;
        if let Some((file, Position { line, column })) = place.location() {
            write!(f, "{}:{line}:{column}: ", file.display())?;
        }
        write!(f, "{message}{excerpt}\nhelp: {remedy}")
    }
}

/// A user's text, as a message quotes it.
pub fn quoted(text: &str) -> String {
    format!("`{}`", automata_core::shorten(text))
}

/// Suggests the nearest of `known`, or else gives `otherwise`.
pub fn suggestion<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> String {
    automata_core::nearest(name, known)
        .map_or(otherwise.into(), |meant| format!("did you mean {}?", quoted(meant)))
}
