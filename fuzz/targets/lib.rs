//! What the targets for table files share.

use automata_core::files::{self, Format, Labels, Options};
use automata_core::{Budget, Table, TableKind, workbench};

/// A file gives an error or a machine, and that machine is saved and read back unchanged.
pub fn check_file(bytes: &[u8], format: Format) {
    let mut options = Options::default();
    options.labels = [None, None, Some(Labels::Lists), Some(Labels::Strings), Some(Labels::Names)]
        [bytes.len() % 5];
    options.kind = [Some(TableKind::Mealy), Some(TableKind::Moore), Some(TableKind::Nfa)]
        .get(bytes.len() % 11)
        .copied()
        .flatten();
    options.sinks = bytes.len().is_multiple_of(2);
    let Ok(table) = files::read_table(bytes, format, &options).map(|loaded| loaded.table) else {
        return;
    };
    let saved = [
        (Format::Csv, files::to_csv(&table)),
        (Format::Dot, workbench::to_dot(&table)),
        (Format::Jflap, files::to_jflap(&table)),
    ];
    for (format, text) in saved {
        let Ok(text) = text else { continue };
        let again = files::read_table(text.as_bytes(), format, &Options::default())
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_ne!(differ(&table, &again.table), Ok(true), "{text}");
    }
}

fn differ(left: &Table, right: &Table) -> Result<bool, automata_core::Error> {
    let budget = Budget::states(500);
    if left.kind.is_transducer() {
        return Ok(left
            .to_transducer(budget)?
            .divergence(&right.to_transducer(budget)?, budget)?
            .is_some());
    }
    Ok(!left.to_dfa(budget)?.symmetric_difference(&right.to_dfa(budget)?, budget)?.is_empty())
}
