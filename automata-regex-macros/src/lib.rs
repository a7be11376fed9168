//! The macros behind automata-regex. They can change in any release.
//!
//! They stand on the core and the engine alone, so that their users do not compile the rest of the
//! generator.

mod expand;
mod fault;
mod pattern;
mod regexes;
mod set;

use automata_core::runnable::Backend;
use proc_macro::TokenStream;

/// What `regex!` stands on. That passes its crate's path in brackets, then `text` or `bytes`, and then
/// the user's tokens.
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    expand::regex(input, Backend::Auto)
}

/// The same in the least code, for bare metal.
#[proc_macro]
pub fn small_regex(input: TokenStream) -> TokenStream {
    expand::regex(input, Backend::Small)
}

/// What `regex_set!` stands on. It passes the same.
#[proc_macro]
pub fn regex_set(input: TokenStream) -> TokenStream {
    set::regex_set(input, Backend::Auto)
}

/// The same in the least code, for bare metal.
#[proc_macro]
pub fn small_regex_set(input: TokenStream) -> TokenStream {
    set::regex_set(input, Backend::Small)
}

/// What `regexes!` stands on. It passes the same.
#[proc_macro]
pub fn regexes(input: TokenStream) -> TokenStream {
    regexes::regexes(input, Backend::Auto)
}

/// The same in the least code, for bare metal.
#[proc_macro]
pub fn small_regexes(input: TokenStream) -> TokenStream {
    regexes::regexes(input, Backend::Small)
}

/// The fixed code that serves every pattern alike, so that rustc checks it only once.
#[proc_macro]
pub fn shared_code(_: TokenStream) -> TokenStream {
    expand::tokens(&automata_engine::print::shared_code())
}
