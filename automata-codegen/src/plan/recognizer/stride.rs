//! Stride: with few classes, the classes of several bytes pack into one index and take one step.

use automata_core::gather::{Gather, sort_by_key};
use automata_core::{ClassId, StateId, SymbolSet};

use crate::plan::byte_test::{AFFORDABLE, ByteTest};
use crate::plan::layout::Layout;
use crate::plan::module::Module;
use crate::plan::name::{helper, supplied};
use crate::plan::stepper::{Stepper, shift_word};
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
    pub(super) fn define(&self, module: &mut Module, layout: &Layout, stepper: Stepper) -> usize {
        let doc = "For each packed sequence of classes, a column with the target of every state.";
        let targets: Vec<usize> =
            self.columns.iter().flatten().map(|&to| layout.number(to)).collect_vec();
        if stepper == Stepper::Shift {
            let words = targets.chunks(layout.state_count() + 1).map(shift_word).collect_vec();
            module.table(supplied!(SHIFT_STRIDE), doc, Table::of_words(&words));
        } else {
            module.table(supplied!(STRIDE), doc, Table::of(&targets));
        }
        match &self.packing {
            Packing::Bits { live, planes } => {
                let set = module.compared_set(live);
                module.name_set(
                    supplied!(LIVE_BYTES),
                    "The set of bytes that keep some state alive.",
                    set,
                );
                for (bit, plane) in planes.iter().enumerate() {
                    let set = module.compared_set(plane);
                    let doc = "The set of bytes whose code has this bit.";
                    module.name_set([supplied!(BIT_0), supplied!(BIT_1)][bit], doc, set);
                }
                module.alias(
                    supplied!(step_block),
                    if planes.len() == 1 {
                        helper!(stride_by_eight)
                    } else {
                        helper!(stride_by_four)
                    },
                );
                module.name_loop("stride");
            }
            Packing::Pairs { base } => {
                module.table(supplied!(CLASS), "Each byte's class.", layout.class_table());
                module.size(
                    supplied!(CLASS_BASE),
                    "The base in which two classes make one number.",
                    *base,
                );
                module.alias(supplied!(step_block), helper!(stride_by_two));
                module.name_loop("pairs");
            }
        }
        BLOCK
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
