//! Faults in a spec: where each is, what is wrong, and what to do.

use std::fmt::{self, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use automata_core::files::{FileError, Position};
use automata_core::gather::PushAll;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// How much of a pattern is shown on each side of a fault, in characters.
const CONTEXT: usize = 36;

/// A file, or text that stands for one.
pub(crate) struct Origin {
    /// The name that messages show.
    name: PathBuf,
    /// The place that led here. In a macro, that is where rustc will point.
    named_at: Place,
}

#[derive(Clone)]
pub(crate) enum Place {
    /// A macro's token and its number, or the number of an input to `Builder`.
    Macro(Span, usize),
    File(Rc<Origin>, Position),
}

impl Place {
    pub(crate) fn call_site() -> Place {
        Place::Macro(Span::call_site(), 0)
    }

    /// The start of the file that this place names.
    pub(crate) fn file_start(&self, name: impl Into<PathBuf>) -> Place {
        Place::File(Rc::new(Origin { name: name.into(), named_at: self.clone() }), Position::START)
    }

    pub(crate) fn span(&self) -> Span {
        match self {
            Place::Macro(span, _) => *span,
            Place::File(origin, _) => origin.named_at.span(),
        }
    }

    /// A key that sorts places as they are read, an included file's where it is included.
    pub(crate) fn order(&self) -> Vec<usize> {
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
    pub(crate) fn location(&self) -> Option<(PathBuf, Position)> {
        match self {
            Place::Macro(..) => None,
            Place::File(origin, position) => Some((origin.name.clone(), *position)),
        }
    }

    /// The place just after `text`, which begins here.
    pub(crate) fn after(&self, text: &str) -> Place {
        match self {
            Place::Macro(..) => self.clone(),
            Place::File(origin, position) => Place::File(Rc::clone(origin), position.after(text)),
        }
    }

    pub(crate) fn error(
        &self,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic(Box::new(Fault {
            place: self.clone(),
            message: message.into(),
            excerpt: None,
            remedy: remedy.into(),
        }))
    }

    pub(crate) fn failed(&self, error: &automata_core::Error) -> Diagnostic {
        self.error(error.to_string(), error.remedy())
    }

    /// An error at its own position in this place's file.
    pub(crate) fn file_error(&self, error: FileError) -> Diagnostic {
        match self {
            Place::File(origin, _) => {
                Place::File(Rc::clone(origin), error.position).error(error.message, error.remedy)
            }
            Place::Macro(..) => self.error(error.message, error.remedy),
        }
    }
}

pub(crate) struct Diagnostic(Box<Fault>);

struct Fault {
    place: Place,
    message: String,
    excerpt: Option<[String; 2]>,
    remedy: String,
}

impl Diagnostic {
    pub(crate) fn place(&self) -> &Place {
        &self.0.place
    }

    #[cfg(feature = "builder")]
    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn remedy(&self) -> &str {
        &self.0.remedy
    }

    pub(crate) fn with_remedy(mut self, remedy: String) -> Diagnostic {
        self.0.remedy = remedy;
        self
    }

    pub(crate) fn moved_to(mut self, place: Place) -> Diagnostic {
        self.0.place = place;
        self
    }

    /// Adds the line of `pattern` that holds `span`, with carets under it.
    pub(crate) fn with_caret(mut self, pattern: &str, span: &Range<usize>) -> Diagnostic {
        let before =
            pattern.get(..span.start).unwrap_or_default().rsplit('\n').next().unwrap_or_default();
        let after =
            pattern.get(span.start..).unwrap_or_default().split('\n').next().unwrap_or_default();
        let first = before.char_indices().rev().nth(CONTEXT).map_or(0, |(at, _)| at);
        let last = after.char_indices().nth(CONTEXT).map_or(after.len(), |(at, _)| at);
        let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
        let lead = format!("{}{}", ellipsis(first > 0), printable(&before[first..]));
        let marked = printable(after.get(..span.len().min(last)).unwrap_or_default());
        self.0.excerpt = Some([
            format!("{lead}{}{}", printable(&after[..last]), ellipsis(last < after.len())),
            " ".repeat(width(&lead)) + &"^".repeat(width(&marked).max(1)),
        ]);
        self
    }

    pub(crate) fn to_compile_error(&self) -> TokenStream {
        let span = self.0.place.span();
        let mut message = proc_macro2::Literal::string(&self.to_string());
        message.set_span(span);
        quote_spanned!(span=> ::core::compile_error! { #message })
    }

    /// The use of a deprecated item, which is the one way that a macro can warn.
    pub(crate) fn to_compile_warning(&self) -> TokenStream {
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
        f.write_str(message)?;
        excerpt.iter().flatten().try_for_each(|line| write!(f, "\n    {line}"))?;
        write!(f, "\nhelp: {remedy}")
    }
}

/// Text with what cannot be seen, or could reorder the line, written as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        let _ = if c.is_ascii_graphic() {
            shown.write_char(c)
        } else {
            write!(shown, "{}", c.escape_debug())
        };
    }
    shown
}

/// Terminal columns, near enough: a table of widths is not worth a macro user's build time.
fn width(text: &str) -> usize {
    let is_wide = |c| matches!(c, '\u{2E80}'..='\u{D7A3}' | '\u{F900}'..='\u{FAFF}' | '\u{FF01}'..='\u{FF60}' | '\u{1F300}'..);
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}

/// A user's text, as a message quotes it.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", automata_core::shorten(text))
}

/// Suggests the nearest of `known`, or else gives `otherwise`.
pub(crate) fn suggestion<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> String {
    automata_core::nearest(name, known)
        .map_or(otherwise.into(), |meant| format!("did you mean {}?", quoted(meant)))
}
