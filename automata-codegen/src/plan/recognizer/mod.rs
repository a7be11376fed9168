//! The plan of a recognizer. `define_tuned_loops` is where each of its loops is tried.

mod class_scan;
mod lanes;
mod speculation;
mod stride;

use automata_core::gather::Gather;
use automata_core::{Alphabet, Dfa, StateId};

use self::class_scan::ClassScans;
use self::lanes::Lanes;
use self::speculation::Speculation;
use self::stride::Stride;
use super::layout::{Layout, Reading};
use super::link::Engine;
use super::module::{Module, Value};
use super::state_names::StateNames;
use super::stepper::{self, Stepper};
use super::{Route, SurfacePlan, for_each_target, wide};
use crate::interface::header::Backend;
use crate::interface::symbols::SymbolType;
use crate::machine::{Machine, RecognizerBody};
use crate::plan::name::{Name, helper, supplied};

/// How much is stepped over between two tries at a class scan.
const WALKED_BLOCK: usize = 64;

pub(crate) struct RecognizerPlan<'a> {
    pub(crate) state_count: usize,
    pub(crate) input: Input<'a>,
    pub(crate) kept: Option<KeptStates<'a>>,
}

pub(crate) enum Input<'a> {
    /// Bytes, or text in which only ASCII can match.
    Bytes,
    /// Text that has to be decoded, so that a stream can be inside a character.
    Text,
    /// Values of a type, whose classes are the symbols.
    Events(&'a SymbolType, &'a Alphabet),
}

/// The states under `#[keep_states]`.
pub(crate) struct KeptStates<'a> {
    /// In the order of the table.
    pub(crate) names: &'a [String],
    /// For each state's number, its position among the names.
    pub(crate) rows: Vec<usize>,
    pub(crate) start_row: usize,
}

/// States are laid out in this order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Kind {
    Rejecting,
    Accepting,
    /// It can never accept, and exists only under `#[keep_states]`.
    Trap,
}

struct Recognizer<'a> {
    dfa: &'a Dfa,
    layout: Layout,
    start: StateId,
}

pub(super) fn plan<'a>(
    machine: &Machine,
    body: &'a RecognizerBody,
    route: Route,
) -> (SurfacePlan<'a>, Engine) {
    let dfa = &*body.dfa;
    let is_live = dfa.live_states();
    let kind = |state: StateId| match (is_live[state.index()], dfa.label(state)) {
        (false, _) => Kind::Trap,
        (true, false) => Kind::Rejecting,
        (true, true) => Kind::Accepting,
    };
    let ranks: Vec<usize> = dfa.states().map(|state| kind(state) as usize).collect_vec();
    let count = |wanted: Kind| ranks.iter().filter(|&&rank| rank == wanted as usize).count();
    let layout = Layout::new(dfa, &ranks);
    let recognizer = Recognizer { dfa, start: layout.place_of(dfa.start()), layout };
    let layout = &recognizer.layout;

    let names = match &body.state_names {
        Some(names) => StateNames::kept(names, route),
        None => StateNames::new(dfa, machine.source.table.as_deref(), route),
    };
    let mut shared = Module::default();
    stepper::define_machine(&mut shared, layout, &names, route);
    shared.state(supplied!(START), "", layout.number(recognizer.start));
    shared.state(supplied!(FIRST_ACCEPTING), "", count(Kind::Rejecting));
    shared.state(supplied!(ACCEPTING_STATES), "", count(Kind::Accepting));
    let doc = "How many states can still lead to acceptance. They have the lowest numbers.";
    shared.state(supplied!(LIVE_STATES), doc, layout.state_count() - count(Kind::Trap));

    let (input, exports): (_, &[Name]) = match layout.reading {
        Reading::Events => {
            (Input::Events(&body.input, dfa.alphabet()), &[supplied!(advance), helper!(is_dead)])
        }
        Reading::Bytes | Reading::Ascii => (
            Input::Bytes,
            &[
                supplied!(accepts),
                supplied!(longest_prefix),
                supplied!(run),
                supplied!(advance),
                helper!(is_dead),
            ],
        ),
        Reading::Uniform | Reading::Decoded(_) => (
            Input::Text,
            &[
                supplied!(accepts),
                supplied!(longest_prefix),
                supplied!(feed),
                helper!(push),
                helper!(is_stream_dead),
            ],
        ),
    };
    let exports = [exports, &[supplied!(State), supplied!(START), helper!(is_accepting)]].concat();
    let complete = |module: &mut Module, backend| recognizer.define_loops(module, backend);
    let engine = for_each_target(shared, machine.header.backend, &exports, &complete);

    let row_of = |state| layout.origin(state).index() - 1;
    let kept = body.state_names.as_ref().map(|names| KeptStates {
        names,
        rows: layout.states().map(row_of).collect_vec(),
        start_row: row_of(recognizer.start),
    });
    let surface = RecognizerPlan { state_count: layout.state_count(), input, kept };
    (SurfacePlan::Recognizer(surface), engine)
}

impl Recognizer<'_> {
    fn define_loops(&self, module: &mut Module, backend: Backend) {
        let layout = &self.layout;
        let stepper = Stepper::choose(layout, backend, stepper::LARGEST_DENSE_TABLE);
        // Beside a table's steps, the time of a lookup is hidden.
        let tables =
            if stepper == Stepper::Shift { wide::Tables::Quick } else { wide::Tables::Short };
        wide::define(module, layout, backend, tables);
        let walk = if layout.steps_by_byte() { helper!(walk_bytes) } else { helper!(walk_text) };
        module.alias(supplied!(walk), walk);
        module.alias(
            supplied!(feed),
            if backend == Backend::Small { helper!(feed_bytes) } else { helper!(feed_pieces) },
        );
        let is_tuned = backend == Backend::Auto
            && layout.reading != Reading::Events
            && stepper != Stepper::Match;
        if is_tuned {
            return self.define_tuned_loops(module, stepper, walk);
        }
        module.size(supplied!(SHORTEST), "", 0);
        module.alias(supplied!(accepts), helper!(accepts_by_run));
        module.alias(supplied!(longest_prefix), helper!(longest_prefix_by_steps));
        module.alias(supplied!(run), walk);
        stepper.define(module, layout, false);
    }

    fn define_tuned_loops(&self, module: &mut Module, stepper: Stepper, walk: Name) {
        let layout = &self.layout;
        let is_accepting = |state| *self.dfa.label(layout.origin(state));
        match Lanes::find(layout, self.start, &is_accepting) {
            Some(lanes) => lanes.define(module, layout),
            None => {
                let shortest = self.dfa.shortest_word().map_or(0, |word| word.len());
                module.size(
                    supplied!(SHORTEST),
                    "Input of fewer bytes is rejected unread.",
                    shortest,
                );
                module.alias(supplied!(accepts), helper!(accepts_by_run));
            }
        }

        let has_cycle = self.dfa.has_cycle(|_| true);
        let scans = if has_cycle { ClassScans::find(layout) } else { ClassScans::NONE };
        scans.define(module, layout);
        // What scans leave between them is short, unless some cycle has none.
        let blocks = if scans.are_enough { None } else { Blocks::find(self, stepper) };
        let block = match &blocks {
            Some(blocks) => Some(blocks.define(module, layout, stepper)),
            None => (!scans.is_empty()).then(|| define_walked_blocks(module, layout, walk)),
        };

        let doc = "Whether every byte is a symbol, and not only those of ASCII.";
        module.define(supplied!(SYMBOL_IS_BYTE), doc, Value::Flag(layout.steps_by_byte()));
        module.alias(
            supplied!(walk_short),
            if layout.steps_by_byte() { helper!(walk_by_word) } else { walk },
        );
        match block {
            Some(block) => {
                let shortest = if scans.is_empty() { block } else { WALKED_BLOCK };
                module.size(supplied!(BLOCK), "", block);
                module.size(supplied!(LONG_INPUT), "Shorter input is simply walked.", shortest);
                module.alias(supplied!(run), helper!(run_by_length));
                module.alias(
                    supplied!(run_long),
                    if scans.is_empty() { helper!(run_by_blocks) } else { helper!(run_by_scans) },
                );
            }
            None => module.alias(
                supplied!(run),
                if layout.steps_by_byte() { helper!(run_short) } else { walk },
            ),
        }
        stepper.define(module, layout, matches!(blocks, Some(Blocks::Speculation(_))));
    }
}

/// A way to step over a block of long input that beats one symbol at a time.
enum Blocks {
    Stride(Stride),
    Speculation(Speculation),
}

impl Blocks {
    /// The quickest that applies.
    fn find(Recognizer { layout, start, .. }: &Recognizer<'_>, stepper: Stepper) -> Option<Blocks> {
        if !layout.steps_by_byte() {
            return None;
        }
        if let Some(stride) = Stride::of_bits(layout) {
            return Some(Blocks::Stride(stride));
        }
        if stepper == Stepper::Table
            && let Some(speculation) = Speculation::find(layout, *start)
        {
            return Some(Blocks::Speculation(speculation));
        }
        Stride::of_pairs(layout).map(Blocks::Stride)
    }

    /// Defines `take_block`, and gives the length of a block.
    fn define(&self, module: &mut Module, layout: &Layout, stepper: Stepper) -> usize {
        module.alias(supplied!(take_block), helper!(take_whole_block));
        match self {
            Blocks::Stride(stride) => stride.define(module, layout, stepper),
            Blocks::Speculation(speculation) => speculation.define(module, layout),
        }
    }
}

fn define_walked_blocks(module: &mut Module, layout: &Layout, walk: Name) -> usize {
    if layout.steps_by_byte() {
        module.alias(supplied!(take_block), helper!(take_whole_block));
        module.alias(supplied!(step_block), walk);
        return WALKED_BLOCK;
    }
    // Wide characters end a scan, so in text that has them it is tried less often.
    module.alias(supplied!(take_block), helper!(take_text_block));
    4 * WALKED_BLOCK
}
