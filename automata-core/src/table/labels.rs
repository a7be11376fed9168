//! The text of a table's cells and edges, shared by everything that shows or saves one.

use super::{Arm, Emit, Head, Table, TableKind};
use crate::symbols::notation::token;
use crate::{Alphabet, Budget, ClassId, Domain, Error, RowId, SymbolSet};

/// Turns a set of symbols into text, exactly or cut short.
pub(crate) type Notation = fn(&Domain, &SymbolSet) -> String;

/// What a diagram declares in place of its kind, if it cannot be read back.
pub const PICTURE: &str = "a picture";

impl Table {
    /// Says what a saved file holds, so that its labels can be read back exactly.
    pub(crate) fn declaration(&self) -> String {
        let Table { kind, inputs, outputs, .. } = self;
        if self.annotation.is_some() {
            PICTURE.into()
        } else if kind.is_transducer() {
            format!("{kind} of {inputs} to {outputs}")
        } else {
            format!("{kind} of {inputs}")
        }
    }

    /// The outputs of one step, parted by spaces, or `ε` for none.
    pub(crate) fn output_label(&self, output: &[Emit]) -> String {
        let one = |emit: &Emit| match emit {
            Emit::Symbol(symbol) => self.outputs.notation(&SymbolSet::single(*symbol)),
            Emit::Echo => "echo".into(),
        };
        if output.is_empty() {
            "ε".into()
        } else {
            output.iter().map(one).collect::<Vec<_>>().join(" ")
        }
    }

    /// What an arm does besides changing state, if its kind of machine has more to say.
    pub(crate) fn action_label(&self, arm: &Arm) -> Option<String> {
        match (self.kind, arm.head) {
            (TableKind::Mealy, _) => Some(self.output_label(&arm.output)),
            (TableKind::TwoWay, Head::Left) => Some("L".into()),
            (TableKind::TwoWay, Head::Right) => Some("R".into()),
            _ => None,
        }
    }

    /// The header and the rows of the table as a grid.
    pub(crate) fn to_grid(
        &self,
        notation: Notation,
        arrow: &str,
    ) -> Result<Vec<Vec<String>>, Error> {
        self.refuse_rust()?;
        let (alphabet, cells) = self.cells(&mut Budget::default().meter(), Vec::push)?;
        let classes = self.own_classes(&alphabet);
        let has_empty_moves = self.arms().any(|arm| arm.on.is_none());
        let has_ends = self.rows.iter().any(|row| !row.at_end.is_empty());
        let is_moore = self.kind == TableKind::Moore;

        let mut header = vec![String::new()];
        header.extend(classes.iter().map(|&class| notation(&self.inputs, alphabet.members(class))));
        let extras = [(has_empty_moves, "ε"), (is_moore, "output"), (has_ends, "end")];
        header.extend(extras.iter().filter(|extra| extra.0).map(|extra| extra.1.to_owned()));
        let mut grid = vec![header];
        for ((id, row), cells) in self.row_ids().zip(&self.rows).zip(cells) {
            let mut line = vec![self.marked_name(id, arrow)];
            line.extend(
                classes
                    .iter()
                    .map(|class| self.cell(cells[class.index()].iter().map(|&arm| &row.arms[arm]))),
            );
            line.extend(
                has_empty_moves.then(|| self.cell(row.arms.iter().filter(|arm| arm.on.is_none()))),
            );
            line.extend(is_moore.then(|| self.output_label(&row.output)));
            line.extend(has_ends.then(|| self.output_label(&row.at_end)));
            grid.push(line);
        }
        Ok(grid)
    }

    /// The classes that belong to the table's own alphabet.
    pub(crate) fn own_classes(&self, alphabet: &Alphabet) -> Vec<ClassId> {
        let symbols = self.symbols();
        let is_own =
            |&class: &ClassId| alphabet.members(class).first().is_some_and(|s| symbols.contains(s));
        alphabet.classes().filter(is_own).collect()
    }

    pub(crate) fn marked_name(&self, id: RowId, arrow: &str) -> String {
        let row = &self.rows[id.index()];
        let start = if self.starts.contains(&id) { arrow } else { "" };
        format!("{start}{}{}", if row.accepting { "*" } else { "" }, token(&row.name))
    }

    fn cell<'a>(&self, arms: impl Iterator<Item = &'a Arm>) -> String {
        let targets = arms.map(|arm| {
            let target = token(&self.rows[arm.to.index()].name);
            match self.action_label(arm) {
                Some(head) if self.kind == TableKind::TwoWay => format!("({target},{head})"),
                Some(output) if !arm.output.is_empty() => format!("{target}/{output}"),
                _ => target,
            }
        });
        targets
            .take(if self.kind == TableKind::Nfa { usize::MAX } else { 1 })
            .collect::<Vec<_>>()
            .join(", ")
    }
}
