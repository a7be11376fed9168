//! A table that holds the user's Rust. The core has its states, its symbols and the Rust's text.
//! Here are the tokens, in lists that run parallel to its rows, arms and outputs.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use automata_core::guarded::Merging;
use automata_core::{Alphabet, Table, group};
use proc_macro2::Span;

use crate::spec::code::Code;
use crate::spec::data::{Context, DataPattern, Variant};

/// A Mealy or Moore machine with data, guards, actions or a context.
pub struct Guarded {
    /// Minimal, unless its states are kept.
    pub(crate) table: Table,
    pub(crate) alphabet: Alphabet,
    pub(crate) code: TableCode,
    /// For each state, the names of the rows that it stands for.
    pub(crate) row_names: Vec<String>,
    /// Set once a claim or an image takes the table. Its code must then have rustc confirm what we
    /// read off the text of its Rust.
    pub(crate) is_in_proof: Cell<bool>,
}

#[derive(Clone)]
pub(crate) struct TableCode {
    pub(crate) context: Option<Context>,
    /// By symbol, if they were declared.
    pub(crate) inputs: Vec<Variant>,
    pub(crate) outputs: Vec<Variant>,
    pub(crate) rows: Vec<RowCode>,
}

#[derive(Clone, Default)]
pub(crate) struct RowCode {
    /// For a Moore machine's output.
    pub(crate) own: EffectCode,
    pub(crate) at_end: EffectCode,
    /// Any further arms of the row were not written by the user.
    pub(crate) arms: Vec<ArmCode>,
}

/// Each alternative with a pattern for its data is an arm of its own, since it may be a guard.
#[derive(Clone)]
pub(crate) struct ArmCode {
    /// Where the alternative starts.
    pub(crate) span: Span,
    pub(crate) data: Option<DataPattern>,
    /// Whether it was written as `_`, and so takes all that earlier arms leave.
    pub(crate) is_wildcard: bool,
    /// Its place in the `_:` row, if that is where it is from.
    pub(crate) default_rank: Option<usize>,
    /// The same for all alternatives of one written arm.
    pub(crate) body: Rc<ArmBody>,
}

pub(crate) struct ArmBody {
    pub(crate) binding: Option<Code>,
    pub(crate) guard: Option<Code>,
    pub(crate) effect: EffectCode,
}

#[derive(Clone, Default)]
pub(crate) struct EffectCode {
    pub(crate) action: Option<Code>,
    pub(crate) outputs: Vec<OutputCode>,
}

#[derive(Clone)]
pub(crate) struct OutputCode {
    pub(crate) span: Span,
    pub(crate) arguments: Option<Code>,
}

impl Guarded {
    /// The machine of the rows that `merging` keeps.
    pub(crate) fn new(written: &Table, mut code: TableCode, merging: Merging) -> Guarded {
        code.rows = merging.kept().iter().map(|row| code.rows[row.index()].clone()).collect();
        let rows = merging.leaders.iter().zip(&written.rows);
        let members = group(rows.filter_map(|(leader, row)| Some(((*leader)?, row.name.as_str()))));
        Guarded {
            table: written.merged(&merging),
            row_names: members.into_iter().map(|(_, names)| names.join(", ")).collect(),
            alphabet: merging.alphabet,
            code,
            is_in_proof: Cell::new(false),
        }
    }

    /// Whether any output is given data.
    pub(crate) fn gives_arguments(&self) -> bool {
        let of_row = |row: &RowCode| {
            let of_arms = row.arms.iter().map(|arm| &arm.body.effect);
            of_arms.chain([&row.own, &row.at_end]).any(|effect| effect.arguments().next().is_some())
        };
        self.code.rows.iter().any(of_row)
    }

    /// The text of each guard, with repeats.
    pub(crate) fn guards(&self) -> impl Iterator<Item = &Arc<str>> {
        self.table.rows.iter().flat_map(|row| &row.arms).filter_map(|arm| arm.guard())
    }
}

impl EffectCode {
    pub(crate) fn arguments(&self) -> impl Iterator<Item = &Code> {
        self.outputs.iter().flat_map(|output| &output.arguments)
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Code> {
        self.action.iter().chain(self.arguments())
    }
}
