//! The language equations of a table, and their solution.

use std::fmt::Write;

use super::{check_readable, name};
use crate::workbench::equations::{Equation, System};
use crate::{Budget, Error, Limit, Table, TableKind};

const MAX_STATES: usize = 64;
const MAX_TEXT: usize = 50_000;

/// One equation per state, each solved in turn by Arden's rule, and the regex that results.
pub fn equations(table: &Table) -> Result<String, Error> {
    table.check()?;
    let table = match table.kind {
        TableKind::Dfa | TableKind::Nfa => table.clone(),
        _ => Table::from_dfa(&table.to_dfa(Budget::default())?),
    };
    check_readable(table.rows.len(), MAX_STATES)?;
    let table = table.merged_arms();
    let system = System::new(&table);
    let mut text =
        String::from("Each state stands for the words that lead from it to acceptance.\n\n");
    for (state, equation) in system.equations.iter().enumerate().take(table.rows.len()) {
        write_equation(&mut text, &table, state, equation);
    }
    text.push_str("\nBy Arden's rule, X = a X | b has the solution X = a* b. Solve for each state in turn,\nand put the result into the equations that remain.\n\n");
    let solution = system.solve(&mut Budget::default().meter(), |state, equation| {
        write_equation(&mut text, &table, state.index(), equation);
    })?;
    let _ = writeln!(
        text,
        "\nThe language: {}",
        solution.map_or("∅".into(), |found| found.print(&table.inputs))
    );
    if text.len() > MAX_TEXT { Err(Error::TooLarge(Limit::Expression)) } else { Ok(text) }
}

fn write_equation(text: &mut String, table: &Table, state: usize, equation: &Equation) {
    let mut terms: Vec<String> = Vec::new();
    for (variable, coefficient) in equation {
        let factor =
            (!coefficient.is_empty_word()).then(|| coefficient.print_factor(&table.inputs));
        let parts: Vec<_> =
            factor.into_iter().chain(variable.map(|row| name(table, row.index()))).collect();
        terms.push(if parts.is_empty() { "ε".into() } else { parts.join(" ") });
    }
    // The constant term sorts first, and reads better last.
    terms.rotate_left(usize::from(equation.contains_key(&None)));
    let _ = writeln!(
        text,
        "  {} = {}",
        name(table, state),
        if terms.is_empty() { "∅".into() } else { terms.join(" | ") }
    );
}
