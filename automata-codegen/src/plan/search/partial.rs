//! The likely part of a program's DFA, which makes a try before the backtracker does.

use automata_core::Neighbor;
use automata_core::syntax::{Program, Request, TaggedDfa, TaggedRow, Target, Tree};

use super::rarity;
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::Module;
use crate::plan::table::Table;

const MOST_CELLS: usize = 12_000;
/// A longer program is a hundred kilobytes of source by itself, so its table gets half the cells.
const LONG_PROGRAM: usize = 2_500;
/// The guess at how common the characters beyond ASCII of one class are.
const WIDE_SHARE: f32 = 0.01;

/// The first states, as `runtime/search/partial.rs` knows them.
const DEAD: usize = 0;
const LOST: usize = 1;

/// Has `scan` run the partial DFA first, unless the backtracker is as quick.
pub(super) fn define(module: &mut Module, program: &Program, pattern: &Tree, columns: usize) {
    if pattern.suits_backtracking() {
        return;
    }
    let alphabet = program.alphabet();
    let share = |class| {
        let members = alphabet.members(class);
        let is_wide = members.ranges().last().is_some_and(|range| range.1 >= 0x80);
        rarity::share(ByteBits::of(members, 0x80)) + if is_wide { WIDE_SHARE } else { 0.0 }
    };
    let shares: Vec<f32> = alphabet.classes().map(share).collect();
    let cells = if program.state_count() > LONG_PROGRAM { MOST_CELLS / 2 } else { MOST_CELLS };
    let request = Request { most_rows: cells / columns, may_settle: false, shares: &shares };
    let Some(dfa) = TaggedDfa::new(program, &request) else { return };

    let rows: Vec<&TaggedRow> = dfa.rows.iter().flatten().collect();
    let count = LOST + 1 + rows.len();
    let mut unused = LOST + 1..;
    let numbers: Vec<usize> = dfa
        .rows
        .iter()
        .map(|row| row.as_ref().and_then(|_| unused.next()).unwrap_or(LOST))
        .collect();
    let number = |target| if let Target::Row(row) = target { numbers[row] } else { DEAD };
    let mut cells = vec![DEAD; columns * count];
    let mut accepts = vec![0; count];
    for (row, state) in rows.iter().zip(LOST + 1..) {
        for (class, transition) in row.transitions.iter().enumerate() {
            cells[class * count + state] = number(transition.0);
        }
        let kinds = Neighbor::ALL.iter().filter(|&&kind| row.finishes[kind as usize].is_some());
        accepts[state] = kinds.map(|kind| kind.bit()).sum();
    }
    module.size("PARTIAL_STATES", "", count);
    let doc = "Where the partial DFA starts, by the kind of neighbour behind.";
    module.table("PARTIAL_STARTS", doc, Table::of(&dfa.starts.map(number)));
    module.table("PARTIAL_NEXT", "The partial DFA, by columns.", Table::of(&cells));
    let doc = "For each of its states, the kinds of neighbour that it accepts before.";
    module.table("PARTIAL_ACCEPTS", doc, Table::of_bytes(accepts));
    module.alias("scan", "scan_by_partial_dfa");
    module.name_loop("partial-dfa");
}
