//! Printing a plan as Rust.
//!
//! Each machine is a few public types over one private module. The module holds only primitives and
//! functions, out of reach of the user's names; the types name everything by its full path.

/// `quote!` for longer code that interpolates nothing. It is one string to rustc rather than a call
/// for each token, which shortens every macro user's first build.
macro_rules! verbatim {
    ($($token:tt)*) => {
        stringify!($($token)*).parse::<proc_macro2::TokenStream>().expect("rustc has lexed these tokens")
    };
}

mod loops;
mod recognizer;
mod scanner;
mod surface;
mod symbols;
mod tokens;
mod transducer;

use proc_macro2::TokenStream;

use self::surface::Surface;
use crate::machine::{Body, Machine};

pub(crate) fn machine(machine: &Machine) -> TokenStream {
    let surface = Surface::new(&machine.header);
    match &machine.body {
        Body::Recognizer(body) => recognizer::emit(surface, body),
        Body::Transducer(body) => transducer::emit(surface, body),
        Body::Search(searcher) => scanner::search::emit(surface, searcher),
        Body::Lexer(body) => scanner::lexer::emit(surface, body),
    }
}

/// The names of the types that a machine may generate.
pub(crate) fn type_names(machine: &Machine) -> Vec<String> {
    let suffixes = match &machine.body {
        Body::Recognizer(body) => recognizer::suffixes(body),
        Body::Transducer(body) => transducer::suffixes(body),
        Body::Search(_) => vec!["Matches"],
        Body::Lexer(_) => vec!["Lexer", "BytesLexer", "Chunks", "Error"],
    };
    suffixes.into_iter().chain([""]).map(|suffix| machine.name() + suffix).collect()
}
