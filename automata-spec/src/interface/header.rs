//! What stands at the head of every machine: its name, its visibility and its attributes.

use automata_core::runnable::Backend;
use proc_macro2::{Ident, TokenStream};

use super::rust::{Derive, Visibility};

pub struct Header {
    pub name: Ident,
    pub visibility: Visibility,
    pub passed: Passed,
    pub backend: Backend,
    /// The pattern or table, for the docs.
    pub listing: Vec<String>,
}

/// The user's attributes, by where they go.
#[derive(Clone, Default)]
pub struct Passed {
    /// `cfg` and lint levels.
    pub on_every_item: TokenStream,
    /// Docs and the like.
    pub on_machine: TokenStream,
    /// `repr`, derive helpers and anything unknown.
    pub on_enums: TokenStream,
    /// All derives but the standard library's of a small value.
    pub derives: Vec<Derive>,
    /// Those, which only an enum with values has to be asked for.
    pub value_derives: Vec<Derive>,
}
