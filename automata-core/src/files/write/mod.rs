//! Saving a table so that it reads back as the same machine.

mod jflap;

pub use jflap::{jflap_obstacle, to_jflap};

use crate::{Domain, Error, Table};

/// The table as CSV. No cell starts with a character that a spreadsheet takes for a formula.
pub fn to_csv(table: &Table) -> Result<String, Error> {
    let mut grid = table.to_grid(Domain::notation, ">")?;
    grid[0][0] = table.declaration();
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing rows of one width to memory cannot fail.
    grid.iter().try_for_each(|row| writer.write_record(row)).map_err(|_| Error::MalformedTable)?;
    let bytes = writer.into_inner().map_err(|_| Error::MalformedTable)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
