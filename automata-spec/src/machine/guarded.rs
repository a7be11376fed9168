//! A table that holds the user's Rust. The core has its states, its symbols and the Rust's text.
//! The tokens are in its [`TableCode`].

use std::cell::Cell;
use std::sync::Arc;

use automata_core::gather::Gather;
use automata_core::guarded::Merging;
use automata_core::{Alphabet, Table, group};

use crate::interface::code::Code;
use crate::interface::table::{Hook, RowCode, TableCode};

/// A Mealy or Moore machine with data, guards, actions or a context.
#[derive(Clone)]
pub struct Guarded {
    /// Minimal, unless its states are kept.
    pub table: Table,
    pub alphabet: Alphabet,
    pub code: TableCode,
    /// For each state, the names of the rows that it stands for.
    pub row_names: Vec<String>,
    /// Set once a claim or an image takes the table. Its code must then have rustc confirm what we
    /// read off the text of its Rust.
    pub is_in_proof: Cell<bool>,
}

impl Guarded {
    /// The machine of the rows that `merging` keeps.
    pub fn new(written: &Table, mut code: TableCode, merging: Merging) -> Guarded {
        code.rows = merging.kept().iter().map(|row| code.rows[row.index()].clone()).collect_vec();
        let rows = merging.leaders.iter().zip(&written.rows);
        let members = group(rows.filter_map(|(leader, row)| Some(((*leader)?, row.name.as_str()))));
        Guarded {
            table: written.merged(&merging),
            row_names: members.into_iter().map(|(_, names)| names.join(", ")).collect_vec(),
            alphabet: merging.alphabet,
            code,
            is_in_proof: Cell::new(false),
        }
    }

    /// Whether any output is given data.
    pub fn gives_arguments(&self) -> bool {
        let of_row = |row: &RowCode| {
            let of_arms = row.arms.iter().map(|arm| &arm.body.effect);
            of_arms.chain([&row.own, &row.at_end]).any(|effect| effect.arguments().next().is_some())
        };
        let of_hook = |hook: &Hook| hook.effect.arguments().next().is_some();
        self.code.rows.iter().any(of_row) || self.code.hooks.iter().any(of_hook)
    }

    /// Whether the machine is made by `start`, since coming to its first state emits, runs an action,
    /// needs the context or waits. Otherwise it has `new`.
    pub fn has_start(&self) -> bool {
        let TableCode { opening, context, is_async, .. } = &self.code;
        let needs_more = |arguments: &Code| {
            (*is_async && arguments.awaits())
                || context.as_ref().is_some_and(|context| arguments.mentions(&context.name.text))
        };
        !opening.entries.is_empty() || opening.arguments.as_ref().is_some_and(needs_more)
    }

    /// The text of each guard, and of each way to fail, with repeats.
    pub fn guards(&self) -> impl Iterator<Item = &Arc<str>> {
        let arms = self.table.rows.iter().flat_map(|row| &row.arms);
        arms.flat_map(|arm| arm.questions()).flatten()
    }
}
