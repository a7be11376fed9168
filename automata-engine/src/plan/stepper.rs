//! How one symbol is stepped over: the `match` that defines a machine, or a table made from it.

use automata_core::gather::{Gather, sort_by_key};
use automata_core::runnable::Backend;
use automata_core::{ClassId, StateId, SymbolSet};

use super::code::{Answer, Arm, Function, Row, Signature, Transitions};
use super::layout::{Layout, Reading};
use super::library::Variant;
use super::module::Module;
use super::state_names::StateNames;
use super::table::{Table, Width};
use super::{Route, sparse};
use crate::needs::{self, Described, Given, List, StateNumber};

/// rustc's time grows quickly with the arms of a `match`.
pub(super) const MOST_ARMS: usize = 2_000;
const MOST_RANGES: usize = 4 * MOST_ARMS;
/// Ten fields of six bits fill a word, and the dead state lives in its sign.
const MOST_SHIFTED_STATES: usize = 10;
const SHIFT_FIELD_BITS: usize = 6;
/// A dense table is quicker than a packed one only while it stays in the second-level cache.
pub(super) const LARGEST_DENSE_TABLE: usize = 128 << 10;
/// Thumb code for one comparison and its branch.
const BYTES_PER_RANGE: usize = 8;
/// The same for the search of a list, and for calling that.
const BYTES_OF_LIST_SEARCH: usize = 120;
/// A longer list would make a step slow.
const MOST_LISTED_RANGES: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stepper {
    /// The `match` that defines the machine.
    Match,
    /// A symbol's whole column is one word, and a step is a shift.
    Shift,
    /// A column per class, found by a lookup.
    Table,
    /// A column per live class, found by a `match`.
    Compact,
    /// Each state's ranges in a list, which is searched.
    Listed,
    /// Only the live transitions, packed into each other's gaps.
    Sparse,
}

pub(super) fn define_types(module: &mut Module, layout: &Layout) {
    let symbols = layout.class_of.len();
    let what_a_symbol_is = match layout.reading {
        Reading::Bytes | Reading::Ascii => "A byte.",
        Reading::Uniform => "A byte of valid UTF-8. A lead byte stands for its whole character.",
        Reading::Decoded(_) => "An ASCII character, or from 128 on a class of wider ones.",
        Reading::Events => "The number of a class of inputs.",
    };
    needs::States {
        State: Width::of(layout.state_count()),
        Symbol: Described(Width::of(symbols.saturating_sub(1)), what_a_symbol_is),
        DEAD: StateNumber(layout.number(StateId::DEAD)),
    }
    .give(module);
}

pub(super) fn define_classes(module: &mut Module, layout: &Layout) -> Given<needs::Classes> {
    needs::Classes { CLASS: layout.class_table() }.give(module)
}

/// A written file shows the `match`, whichever way it steps.
fn shows_match(layout: &Layout, names: &StateNames) -> bool {
    names.route == Route::File && ranges_in_match(layout, MOST_RANGES).is_some()
}

fn define_match(
    module: &mut Module,
    layout: &Layout,
    names: &StateNames,
) -> Given<needs::Definition> {
    let row = |state| Row {
        note: names.get(layout.origin(state)),
        edges: layout
            .edges(state)
            .into_iter()
            .map(|(on, to)| (on, layout.number(to)))
            .collect_vec(),
    };
    let step =
        Transitions { notation: layout.notation(), rows: layout.states().map(row).collect_vec() };
    needs::Definition { step }.give(module)
}

impl Stepper {
    /// A table of more than `largest_dense` bytes is packed, if that saves enough.
    pub(super) fn choose(layout: &Layout, backend: Backend, largest_dense: usize) -> Stepper {
        let dense = layout.class_count()
            * (layout.state_count() + 1)
            * Width::of(layout.state_count()).bytes();
        let is_sparse = || {
            largest_dense == 0
                || (dense > largest_dense && 3 * sparse::estimated_bytes(layout) < 2 * dense)
        };
        let fits_shift =
            layout.state_count() <= MOST_SHIFTED_STATES && layout.class_of.len() <= 256;
        match backend {
            _ if !layout.has_live_transition() => Stepper::Match,
            Backend::Match if ranges_in_match(layout, MOST_RANGES).is_some() => Stepper::Match,
            Backend::Auto if fits_shift => Stepper::Shift,
            _ if is_sparse() => Stepper::Sparse,
            Backend::Small => Stepper::smallest(layout),
            _ => Stepper::Table,
        }
    }

    /// By an estimate of the bytes that code and data take together.
    fn smallest(layout: &Layout) -> Stepper {
        let column = (layout.state_count() + 1) * Width::of(layout.state_count()).bytes();
        let offset = Width::of(layout.class_count() * (layout.state_count() + 1)).bytes();
        let table = layout.class_count() * column + layout.class_of.len().max(256) * offset;

        let live = layout.live_classes();
        let ranges: usize = live.iter().map(|&class| layout.members(class).ranges().len()).sum();
        let compact = live.len() * column + ranges * BYTES_PER_RANGE;

        let listed = listed_bytes(layout).unwrap_or(usize::MAX);

        let least = table.min(compact).min(listed);
        match ranges_in_match(layout, MOST_RANGES.min((least - 1) / BYTES_PER_RANGE)) {
            Some(_) => Stepper::Match,
            None if listed == least => Stepper::Listed,
            None if compact < table => Stepper::Compact,
            None => Stepper::Table,
        }
    }

    /// Defines `advance` and the cursor. A padded table has a power of two of cells.
    pub(super) fn define(
        self,
        module: &mut Module,
        layout: &Layout,
        names: &StateNames,
        is_padded: bool,
    ) {
        if self != Stepper::Shift {
            module.choose(Variant::StateCursor);
        }
        match self {
            Stepper::Match => {
                let advance = define_match(module, layout, names).step();
                needs::MatchSteps { advance }.give(module);
            }
            Stepper::Shift => define_shift(module, layout),
            Stepper::Table => define_table(module, layout, is_padded),
            Stepper::Compact => define_compact(module, layout),
            Stepper::Listed => define_listed(module, layout),
            Stepper::Sparse => {
                let classes = define_classes(module, layout);
                sparse::define(module, layout, classes);
            }
        }
        if self != Stepper::Match && shows_match(layout, names) {
            define_check(module, layout, names);
        }
        module.name_loop(match self {
            Stepper::Match => "match",
            Stepper::Shift => "shift",
            Stepper::Table => "table",
            Stepper::Compact => "compact",
            Stepper::Listed => "listed",
            Stepper::Sparse => "sparse",
        });
    }
}

fn define_check(module: &mut Module, layout: &Layout, names: &StateNames) {
    let definition = define_match(module, layout, names);
    let ends = layout.stretches.iter().map(|&(_, last, _)| last + 1).collect_vec();
    let check = needs::Check { definition, RUN_ENDS: List(Width::U32, ends) }.give(module);
    module.check_step(check);
}

/// For a machine that takes no steps: a table whose only job is to make an edit of `step` noticed.
pub(super) fn define_check_alone(module: &mut Module, layout: &Layout, names: &StateNames) {
    if shows_match(layout, names) {
        define_compact(module, layout);
        define_check(module, layout, names);
    }
}

fn define_table(module: &mut Module, layout: &Layout, is_padded: bool) {
    let mut targets = layout.columns(&layout.classes().collect_vec());
    if is_padded {
        targets.resize(targets.len().next_power_of_two(), 0);
    }
    let offsets = layout.by_symbol(&|class| class.index() * (layout.state_count() + 1));
    let steps = needs::TableSteps { NEXT: Table::of(&targets), COLUMN: offsets }.give(module);
    module.choose(Variant::TableSteps(steps));
}

fn listed_bytes(layout: &Layout) -> Option<usize> {
    let mut cells = 0;
    for state in layout.states() {
        let ranges: usize = layout.edges(state).iter().map(|(on, _)| on.ranges().len()).sum();
        cells += 3 * Some(ranges).filter(|&ranges| ranges <= MOST_LISTED_RANGES)?;
    }
    let cell = Width::of(layout.state_count().max(layout.class_of.len().saturating_sub(1))).bytes();
    Some(BYTES_OF_LIST_SEARCH + layout.state_count() * Width::of(cells).bytes() + cells * cell)
}

fn define_listed(module: &mut Module, layout: &Layout) {
    let (mut firsts, mut cells) = (vec![0], Vec::new());
    for state in layout.states_by_number() {
        for (on, target) in layout.edges(state) {
            for &(first, last) in on.ranges() {
                cells.extend([first as usize, last as usize, layout.number(target)]);
            }
        }
        firsts.push(cells.len());
    }
    let steps = needs::ListedSteps { FIRST_EDGE: Table::of(&firsts), EDGES: Table::of(&cells) };
    let steps = steps.give(module);
    module.choose(Variant::ListedSteps(steps));
}

fn define_compact(module: &mut Module, layout: &Layout) {
    static COLUMN_OF: Signature = Signature::new(&[("symbol", "Symbol")], "Option<usize>");
    let live = layout.live_classes();
    let arm = |(column, &class): (usize, &ClassId)| {
        let offset = column * (layout.state_count() + 1);
        Arm::new(layout.members(class).clone(), Answer::Maybe(Some(offset)))
    };
    let mut arms: Vec<Arm> = live.iter().enumerate().map(arm).collect_vec();
    bridge_gaps(&mut arms);
    // rustc would warn of a wildcard after arms that cover the whole type.
    let covers_all = live.len() == layout.class_count();
    let widest = arms.pop_if(|_| covers_all);
    let otherwise = widest.map_or(Answer::Maybe(None), |arm| arm.answer);
    let column_of =
        Function { signature: &COLUMN_OF, notation: layout.notation(), arms, otherwise };
    let steps =
        needs::CompactSteps { NEXT: Table::of(&layout.columns(&live)), column_of }.give(module);
    module.choose(Variant::CompactSteps(steps));
}

/// Puts the arms of fewest ranges first, and lets each later one span what those have taken. After
/// the letters of keywords, all the other letters are then one comparison.
fn bridge_gaps(arms: &mut [Arm]) {
    sort_by_key(arms, |arm| arm.on.ranges().len());
    let mut taken = SymbolSet::default();
    for arm in arms {
        let gaps = arm.on.ranges().windows(2).map(|pair| (pair[0].1 + 1, pair[1].0 - 1));
        let is_taken =
            |&(first, last): &(_, _)| SymbolSet::range(first, last).minus(&taken).is_empty();
        arm.on = arm.on.union(&SymbolSet::from_ranges(gaps.filter(is_taken)));
        taken = taken.union(&arm.on);
    }
}

fn define_shift(module: &mut Module, layout: &Layout) {
    let columns = layout.columns(&layout.classes().collect_vec());
    let words: Vec<u64> = columns.chunks(layout.state_count() + 1).map(shift_word).collect_vec();
    let mut by_symbol: Vec<u64> =
        layout.class_of.iter().map(|class| words[class.index()]).collect_vec();
    by_symbol.resize(256, words[0]);
    let steps = needs::ShiftSteps { SHIFT: Table::of_words(&by_symbol) }.give(module);
    module.choose(Variant::ShiftSteps(steps));
}

/// A column of targets as one word. `runtime/step/shift.rs` explains the form.
pub(super) fn shift_word(column: &[usize]) -> u64 {
    const TOP_FOUR_BITS: u64 = 0xF << 60;
    let mut word = 0;
    for (state, &target) in column.iter().enumerate() {
        word |= if state == MOST_SHIFTED_STATES {
            TOP_FOUR_BITS
        } else {
            ((target * SHIFT_FIELD_BITS) as u64) << (state * SHIFT_FIELD_BITS)
        };
    }
    word
}

/// The number of ranges in the machine's `match`, unless it has too many of them or of arms.
fn ranges_in_match(layout: &Layout, most_ranges: usize) -> Option<usize> {
    if layout.state_count() > MOST_ARMS.min(most_ranges + 1) {
        return None;
    }
    let mut arms = 0;
    let mut ranges = 0;
    for state in layout.states() {
        let edges = layout.edges(state);
        arms += edges.len();
        ranges += edges.iter().map(|(symbols, _)| symbols.ranges().len()).sum::<usize>();
        if arms > MOST_ARMS || ranges > most_ranges {
            return None;
        }
    }
    Some(ranges)
}
