//! Printing a plan as Rust. Nothing here sees an automaton, or decides how one runs.
//!
//! Each machine is a few public types over one private module. The types are built as tokens, so
//! that the user's names and attributes keep their spans, and name everything by its full path. The
//! module is text: it holds only primitives and functions, out of reach of the user's names.

mod captures;
mod fields;
#[cfg(feature = "builder")]
mod file;
mod groups;
mod lexer;
mod parser;
mod payloads;
mod recognizer;
mod rewrite;
mod search;
mod surface;
mod symbols;
mod tokens;
mod transducer;
mod values;

use automata_engine::print::print;
use proc_macro2::TokenStream;

#[cfg(feature = "builder")]
pub(crate) use self::file::file;
use self::surface::Surface;
use crate::plan::{Plan, SurfacePlan};

/// Turns Rust text into tokens. The macros pass rustc's own lexer, which is optimized, where
/// proc-macro2 would first check the text with its own, which is not.
pub type Lex = fn(&str) -> TokenStream;

/// A machine for a macro.
pub(crate) fn tokens(plan: &Plan<'_>, lex: Lex) -> TokenStream {
    let module = print(&plan.engine, plan.route);
    public_types(plan, lex).finish((!module.is_empty()).then(|| lex(&module)))
}

fn public_types<'a>(plan: &Plan<'a>, lex: Lex) -> Surface<'a> {
    let mut surface = Surface::new(plan.header, plan.route, lex);
    match &plan.surface {
        SurfacePlan::Recognizer(plan) => recognizer::add(&mut surface, plan),
        SurfacePlan::Transducer(plan) => transducer::add(&mut surface, plan),
        SurfacePlan::Rewrite { is_text } => rewrite::add(&mut surface, *is_text),
        SurfacePlan::Search => search::add(&mut surface),
        SurfacePlan::Parser(plan) => parser::add(&mut surface, plan),
        SurfacePlan::Lexer(plan) => lexer::add(&mut surface, plan),
    }
    if let Some(groups) = &plan.groups {
        captures::add(&mut surface, groups, matches!(plan.surface, SurfacePlan::Search));
    }
    surface
}
