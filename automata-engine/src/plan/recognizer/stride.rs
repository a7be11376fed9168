//! Stride: with few classes, the classes of several bytes pack into one index and take one step.

use automata_core::gather::{Gather, sort_by_key};
use automata_core::{ClassId, StateId, SymbolSet};

use crate::needs::{self, StepBlock};
use crate::plan::byte_test::{AFFORDABLE, ByteTest};
use crate::plan::layout::Layout;
use crate::plan::module::Module;
use crate::plan::stepper::{Stepper, define_classes, shift_word};
use crate::plan::table::Table;

const BLOCK: usize = 256;
/// The table must stay in the first-level cache.
const MOST_TABLE_BYTES: usize = 32 << 10;
const MOST_PAIRED_CLASSES: usize = 32;

pub(super) struct Stride {
    packing: Packing,
    /// For each packed index, the target of each state, in the order of their numbers.
    columns: Vec<Vec<StateId>>,
}

enum Packing {
    /// Vector tests give each byte a code of one or two bits, and eight bits make an index.
    Bits {
        /// The bytes that keep some state alive.
        live: SymbolSet,
        /// For each bit of the code, the bytes that have it set.
        planes: Vec<SymbolSet>,
    },
    /// The classes of two bytes are looked up, and make an index in this base.
    Pairs { base: usize },
}

impl Stride {
    pub(super) fn of_bits(layout: &Layout) -> Option<Stride> {
        let mut classes = layout.live_classes();
        let bits = match classes.len() {
            1..=2 => 1,
            3..=4 => 2,
            _ => return None,
        };
        // A class's code is its position. Code 0 is never tested for, so it goes to the costliest.
        sort_by_key(&mut classes, |&class| {
            std::cmp::Reverse(ByteTest::new(layout.members(class)).cost())
        });
        let plane = |bit: usize| {
            let codes = (0..classes.len()).filter(|code| code >> bit & 1 == 1);
            SymbolSet::union_of(codes.map(|code| layout.members(classes[code])))
        };
        let planes = (0..bits).map(plane).collect_vec();
        let live = layout.symbols(&classes);
        let cost: usize = planes.iter().chain([&live]).map(|set| ByteTest::new(set).cost()).sum();
        if cost > 2 * AFFORDABLE {
            return None;
        }
        let columns = columns(layout, &classes, 1 << bits, 8 / bits)?;
        Some(Stride { packing: Packing::Bits { live, planes }, columns })
    }

    pub(super) fn of_pairs(layout: &Layout) -> Option<Stride> {
        let base = layout.class_count().next_power_of_two();
        if base > MOST_PAIRED_CLASSES {
            return None;
        }
        let columns = columns(layout, &layout.classes().collect_vec(), base, 2)?;
        Some(Stride { packing: Packing::Pairs { base }, columns })
    }

    /// Defines `step_block`, and gives the length of a block.
    pub(super) fn define(
        &self,
        module: &mut Module,
        layout: &Layout,
        stepper: Stepper,
    ) -> (usize, StepBlock) {
        let targets: Vec<usize> =
            self.columns.iter().flatten().map(|&to| layout.number(to)).collect_vec();
        if stepper == Stepper::Shift {
            let words = targets.chunks(layout.state_count() + 1).map(shift_word).collect_vec();
            needs::ShiftStrides { SHIFT_STRIDE: Table::of_words(&words) }.give(module);
        } else {
            needs::TableStrides { STRIDE: Table::of(&targets) }.give(module);
        }
        let step_block = match &self.packing {
            Packing::Bits { live, planes } => {
                module.name_loop("stride");
                let low = needs::OneBit {
                    LIVE_BYTES: module.compared_set(live),
                    BIT_0: module.compared_set(&planes[0]),
                };
                let low = low.give(module);
                match planes.get(1) {
                    Some(high) => needs::TwoBits { low, BIT_1: module.compared_set(high) }
                        .give(module)
                        .stride_by_four(),
                    None => low.stride_by_eight(),
                }
            }
            Packing::Pairs { base } => {
                module.name_loop("pairs");
                let classes = define_classes(module, layout);
                needs::Pairs { classes, CLASS_BASE: *base }.give(module).stride_by_two()
            }
        };
        (BLOCK, step_block)
    }
}

/// The column for each number of `length` digits, whose lowest digit is the first symbol's class.
/// A digit past the last class never occurs, and any class stands in for it.
fn columns(
    layout: &Layout,
    classes: &[ClassId],
    base: usize,
    length: usize,
) -> Option<Vec<Vec<StateId>>> {
    let table_bytes = base.pow(length as u32) * (layout.state_count() + 1);
    if layout.state_count() > 0xFF || table_bytes > MOST_TABLE_BYTES {
        return None;
    }
    let mut columns = vec![layout.states_by_number()];
    for _ in 0..length {
        let mut longer = Vec::with_capacity(base * columns.len());
        for digit in 0..base {
            let class = classes[digit % classes.len()];
            for column in &columns {
                longer.push(column.iter().map(|&state| layout.next(state, class)).collect_vec());
            }
        }
        columns = longer;
    }
    Some(columns)
}
