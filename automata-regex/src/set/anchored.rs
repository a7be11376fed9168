//! One DFA for the members of a set that are anchored at the start. The engine's `set/anchored.rs` lays
//! out its tables.

use crate::__private::shared::cell;

/// A transition to nowhere: the DFA has no need to read on, or cannot.
const STOP: usize = 0;

/// The DFA's tables. All are empty if no member is anchored.
pub struct Anchored {
    /// By byte, its column.
    pub columns: &'static [[u8; 1]],
    /// For each state: where its verdicts start and end, and then by column where the next state's row is.
    pub rows: &'static [[u8; 2]],
    /// A member's number times four, and 0 if it may yet match, 1 if it does so should the haystack end
    /// here, or 2 if it does whatever follows.
    pub verdicts: &'static [[u8; 2]],
}

pub(super) enum Verdict {
    Matches,
    /// Only the member's own search can tell.
    Unknown,
}

impl Anchored {
    /// Calls `visit` with each member that it cannot rule out.
    #[inline]
    pub(super) fn run(&self, haystack: &[u8], mut visit: impl FnMut(usize, Verdict)) {
        let Some(columns) = self.columns.as_flattened().first_chunk::<256>() else { return };
        let mut row = 0;
        let is_all_read = haystack.iter().all(|&byte| {
            // The column is added first, so that each step waits only for a load.
            let column =
                self.rows.get(usize::from(columns[usize::from(byte)])..).unwrap_or_default();
            let next = cell(column, row);
            if next == STOP {
                return false;
            }
            row = next;
            true
        });
        for place in cell(self.rows, row)..cell(self.rows, row + 1) {
            let verdict = cell(self.verdicts, place);
            match (verdict % 4, is_all_read) {
                (0, true) => {}
                (0 | 1, false) => visit(verdict / 4, Verdict::Unknown),
                _ => visit(verdict / 4, Verdict::Matches),
            }
        }
    }
}
