//! The subset construction, row by row.

use std::collections::BTreeSet;

use super::{braced, check_readable, own_classes};
use crate::workbench::text::align;
use crate::{Arm, Budget, Error, RowId, Table, TableKind};

const MAX_ROWS: usize = 256;

/// The DFA of a `dfa` or `nfa` table, each state named by its subset. The empty subset is a state
/// like any other.
pub fn subset_table(table: &Table) -> Result<Table, Error> {
    if !matches!(table.kind, TableKind::Dfa | TableKind::Nfa) {
        return Err(Error::WrongKind(table.kind));
    }
    check_readable(table.rows.len(), MAX_ROWS)?;
    let (alphabet, cells) = table.cells(&mut Budget::default().meter(), Vec::push)?;
    let classes = own_classes(table, &alphabet)?;
    let arms_taken = if table.kind == TableKind::Nfa { usize::MAX } else { 1 };
    let mut result = Table::new(TableKind::Dfa, table.inputs.clone());
    result.starts.push(RowId(0));
    let mut found: Vec<BTreeSet<RowId>> = vec![table.closure(table.starts.iter().copied())];
    while let Some(subset) = found.get(result.rows.len()).cloned() {
        check_readable(found.len(), MAX_ROWS)?;
        let name = if subset.is_empty() {
            "∅".into()
        } else {
            braced(table, subset.iter().map(|row| row.index()))
        };
        let id = result.add_row(name);
        let row = &mut result.rows[id.index()];
        row.accepting = subset.iter().any(|member| table.rows[member.index()].accepting);
        for &class in &classes {
            let targets = table.closure(subset.iter().flat_map(|member| {
                let arms = cells[member.index()][class.index()].iter().take(arms_taken);
                arms.map(|&arm| table.rows[member.index()].arms[arm].to)
            }));
            let target = found.iter().position(|known| *known == targets).unwrap_or_else(|| {
                found.push(targets);
                found.len() - 1
            });
            row.arms.push(Arm::new(alphabet.members(class).clone(), RowId::new(target)));
        }
    }
    Ok(result)
}

/// The table of subsets, in the order that they are found.
pub fn subsets(table: &Table) -> Result<String, Error> {
    let dfa = subset_table(table)?;
    let symbols = dfa.rows[0].arms.iter().flat_map(|arm| &arm.on).map(|on| dfa.inputs.describe(on));
    let mut grid = vec![[String::new()].into_iter().chain(symbols).collect::<Vec<_>>()];
    for (index, row) in dfa.rows.iter().enumerate() {
        let marks = format!(
            "{}{}",
            if index == 0 { '→' } else { ' ' },
            if row.accepting { '*' } else { ' ' }
        );
        let targets = row.arms.iter().map(|arm| dfa.rows[arm.to.index()].name.clone());
        grid.push([format!("{marks}{}", row.name)].into_iter().chain(targets).collect());
    }
    let text = align(&grid);
    check_readable(text.len(), 200_000)
        .map_err(|_| Error::TooLarge(crate::Limit::Readable(MAX_ROWS)))?;
    Ok(format!(
        "Each row is a set of states that the machine can be in at once, empty moves taken.\n\
         A set not met before becomes a new row. → marks the start and * acceptance.\n\n\
         {text}\n{} subsets are reached.\n",
        dfa.rows.len()
    ))
}
