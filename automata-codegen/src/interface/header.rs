//! What stands at the head of every machine: its name, its visibility and its attributes.

use proc_macro2::{Ident, TokenStream};

use super::rust::{Derive, Visibility};

pub(crate) struct Header {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
    pub(crate) passed: Passed,
    pub(crate) backend: Backend,
    /// The pattern or table, for the docs.
    pub(crate) listing: Vec<String>,
}

/// The user's attributes, by where they go.
#[derive(Clone, Default)]
pub(crate) struct Passed {
    /// `cfg` and lint levels.
    pub(crate) on_every_item: TokenStream,
    /// Docs and the like.
    pub(crate) on_machine: TokenStream,
    /// `repr`, derive helpers and anything unknown.
    pub(crate) on_enums: TokenStream,
    /// All derives but the standard library's of a small value.
    pub(crate) derives: Vec<Derive>,
    /// Those, which only an enum with values has to be asked for.
    pub(crate) value_derives: Vec<Derive>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Backend {
    /// Tuned loops, but `Small` on bare metal.
    #[default]
    Auto,
    Match,
    Table,
    Small,
}
