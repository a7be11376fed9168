//! Class scan: where a run of some bytes needs only a membership test for each.
//!
//! That holds for a state that loops on those bytes. It also holds for a group of states that those
//! bytes never leave and that is *definite*: the last few bytes alone decide the state, wherever in
//! the group the run began. `runtime/recognize/class_scan.rs` has the loop, and an example.

use automata_core::gather::{Gather, PushAll, sort_by_key};
use automata_core::{ClassId, Map, StateId, SymbolSet};

use crate::needs::{self, Given, helper};
use crate::plan::byte_test::ByteTest;
use crate::plan::code::{Answer, Arm, Function, Notation, Signature};
use crate::plan::graph::components;
use crate::plan::layout::{Layout, Reading, WIDE, ascii};
use crate::plan::module::Module;

/// A scan takes at least one block of this many bytes, so no memory may be longer.
const LONGEST_MEMORY: usize = 32;
const MOST_SCANS: usize = 4;
/// The test for which scan applies must stay cheap.
const MOST_STATE_RANGES: usize = 8;
/// A loop inside a larger cycle is usually short, unless it takes most bytes, as in a string.
const FEWEST_BYTES_OF_INNER_LOOP: u128 = 64;

struct ClassScan {
    states: Vec<StateId>,
    bytes: SymbolSet,
    /// How many of the run's last bytes decide the state after it. A loop needs none.
    memory: usize,
}

pub(super) struct ClassScans {
    scans: Vec<ClassScan>,
    /// Whether no cycle is left that would gain from another loop. One state's own loop never does.
    pub(super) are_enough: bool,
}

impl ClassScans {
    pub(super) const NONE: ClassScans = ClassScans { scans: Vec::new(), are_enough: true };

    pub(super) fn find(layout: &Layout) -> ClassScans {
        let mut found = ClassScans::NONE;
        for component in components(layout) {
            if let Some(scan) = definite_group(layout, &component) {
                found.scans.push(scan);
                continue;
            }
            found.are_enough &= component.len() == 1;
            for &state in &component {
                found.add_loop(layout, state, component.len() == 1);
            }
        }
        found.keep_the_best(layout);
        found
    }

    /// Adds a scan for the bytes on which `state` loops, or adds the state to one that has them.
    fn add_loop(&mut self, layout: &Layout, state: StateId, is_alone: bool) {
        if !layout.row(state).contains(&state) {
            return;
        }
        let bytes = layout.bytes_within(&layout.symbols_between(state, state));
        if bytes.is_empty() || (!is_alone && ascii(&bytes).len() < FEWEST_BYTES_OF_INNER_LOOP) {
            return;
        }
        // Only a few scans are kept, and looking through all would take quadratic time.
        let mut earlier = self.scans.iter_mut().take(4 * MOST_SCANS);
        match earlier.find(|scan| scan.bytes == bytes && scan.memory == 0) {
            Some(scan) => scan.states.push(state),
            None => self.scans.push(ClassScan { states: vec![state], bytes, memory: 0 }),
        }
    }

    /// Keeps the few with the most bytes, of those that are cheap to test for.
    fn keep_the_best(&mut self, layout: &Layout) {
        let count = self.scans.len();
        sort_by_key(&mut self.scans, |scan| std::cmp::Reverse(scan.bytes.len()));
        self.scans.retain(|scan| {
            ByteTest::new(&scan.bytes).is_affordable()
                && layout.numbers(&scan.states).ranges().len() <= MOST_STATE_RANGES
        });
        self.scans.truncate(MOST_SCANS);
        self.are_enough &= self.scans.len() == count;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.scans.is_empty()
    }

    /// Defines `class_scan`, `scan_memory` and `longest_prefix`.
    /// Whether some scan is of one state's own loop.
    pub(super) fn has_loop(&self) -> bool {
        self.scans.iter().any(|scan| scan.memory == 0)
    }

    pub(super) fn define(
        &self,
        module: &mut Module,
        layout: &Layout,
    ) -> Option<Given<needs::ClassScans>> {
        static CLASS_SCAN: Signature =
            Signature::new(&[("state", "State"), ("input", "&[u8]")], "usize");
        static SCAN_MEMORY: Signature = Signature::new(&[("state", "State")], "usize");
        if self.is_empty() {
            return None;
        }
        let counts_strays =
            self.scans.iter().any(|scan| ByteTest::new(&scan.bytes).is_like_a_switch());
        let mut lengths = Vec::new();
        let mut memories = Vec::new();
        for scan in &self.scans {
            let states = layout.numbers(&scan.states);
            let helper = if scan.takes_wide(layout) {
                helper!(scan_wide_blocks)
            } else {
                helper!(scan_blocks)
            };
            let set = module.compared_set(&scan.bytes);
            lengths.push(Arm::new(
                states.clone(),
                Answer::Call { helper, set, arguments: &["state", "input"] },
            ));
            memories.push_all(
                (scan.memory > 0).then_some(Arm::new(states, Answer::Number(scan.memory))),
            );
        }
        let by_state = |signature, arms| Function {
            signature,
            notation: Notation::Decimal,
            arms,
            otherwise: Answer::Number(0),
        };
        let takes_wide = self.scans.iter().any(|scan| scan.takes_wide(layout));
        module.name_loop(if takes_wide { "wide-scan" } else { "class-scan" });
        let scans = needs::ClassScans {
            COUNTS_STRAYS: counts_strays,
            class_scan: by_state(&CLASS_SCAN, lengths),
            scan_memory: by_state(&SCAN_MEMORY, memories),
        };
        Some(scans.give(module))
    }
}

impl ClassScan {
    /// Whether the run can go on through wide characters, each of which is then looked up.
    fn takes_wide(&self, layout: &Layout) -> bool {
        let loops_on_wide = |&state: &StateId| {
            layout.class_of[WIDE as usize..].iter().any(|&class| layout.next(state, class) == state)
        };
        self.memory == 0 && !layout.steps_by_byte() && self.states.iter().any(loops_on_wide)
    }
}

/// The scan for a group of states, if it is definite on the bytes that never leave it.
fn definite_group(layout: &Layout, group: &[StateId]) -> Option<ClassScan> {
    if group.len() == 1 {
        return None;
    }
    let position: Map<StateId, usize> = group.iter().copied().zip(0..).collect();
    let mut classes: Vec<ClassId> = Vec::new();
    for class in layout.classes() {
        // A wide character is several bytes but one symbol, which would throw the count off.
        if layout.reading != Reading::Bytes && ascii(layout.members(class)).is_empty() {
            continue;
        }
        let stays = |&&state: &&StateId| position.contains_key(&layout.next(state, class));
        match group.iter().filter(stays).count() {
            0 => {}
            all if all == group.len() => classes.push(class),
            _ => return None,
        }
    }
    if classes.is_empty() {
        return None;
    }
    let row = |&state: &StateId| {
        classes.iter().map(|&class| position[&layout.next(state, class)]).collect_vec()
    };
    let memory = order_of_definiteness(group.iter().map(row).collect_vec())?;
    let symbols = layout.symbols(&classes);
    let bytes = if layout.reading == Reading::Bytes { symbols } else { ascii(&symbols) };
    Some(ClassScan { states: group.to_vec(), bytes, memory })
}

/// How many symbols take all states to the same one, if some number always does.
///
/// This is the test of Perles, Rabin and Shamir. States with equal rows are alike after one symbol,
/// so they are merged. Rows that are equal then are alike after two, and so on until one is left.
fn order_of_definiteness(mut rows: Vec<Vec<usize>>) -> Option<usize> {
    for symbols in 1..=LONGEST_MEMORY {
        let mut numbers: Map<&[usize], usize> = Map::default();
        let mut distinct = Vec::new();
        let mut merged_into = Vec::with_capacity(rows.len());
        for row in &rows {
            let number = *numbers.entry(row).or_insert(distinct.len());
            if number == distinct.len() {
                distinct.push(row);
            }
            merged_into.push(number);
        }
        if distinct.len() == 1 {
            return Some(symbols);
        }
        if distinct.len() == rows.len() {
            break;
        }
        let renumbered = |row: &&Vec<usize>| row.iter().map(|&to| merged_into[to]).collect_vec();
        rows = distinct.iter().map(renumbered).collect_vec();
    }
    None
}
