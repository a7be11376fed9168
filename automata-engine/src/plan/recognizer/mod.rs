//! The plan of a recognizer. `define_tuned_loops` is where each of its loops is tried.

mod class_scan;
mod lanes;
mod speculation;
mod stride;

use automata_core::gather::Gather;
use automata_core::runnable::Backend;
use automata_core::{Dfa, StateId};

use self::class_scan::ClassScans;
use self::lanes::Lanes;
use self::speculation::Speculation;
use self::stride::Stride;
use super::layout::{Layout, Reading, number_among};
use super::link::{Engine, for_each_target};
use super::module::Module;
use super::state_names::StateNames;
use super::stepper::{self, Stepper};
use super::{Options, wide};
use crate::needs::{self, Feed, Given, StateNumber, StepBlock, Steps};

/// How much is stepped over between two tries at a class scan.
const WALKED_BLOCK: usize = 64;

/// What the public types need to know.
pub struct RecognizerPlan {
    pub input: Input,
    /// For each state's number, its position among the automaton's live states.
    pub rows: Vec<usize>,
    pub start_row: usize,
}

#[derive(Clone, Copy)]
pub enum Input {
    /// Bytes, or text in which only ASCII can match.
    Bytes,
    /// Text that has to be decoded, so that a stream can be inside a character.
    Text,
    /// Values of a type, whose classes are the symbols.
    Events,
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
    names: &'a StateNames,
    layout: &'a Layout,
    start: StateId,
    input: Input,
    verdict: Given<needs::Verdict>,
}

pub fn plan(dfa: &Dfa, names: &StateNames, options: Options) -> (RecognizerPlan, Engine) {
    let is_live = dfa.live_states();
    let kind = |state: StateId| match (is_live[state.index()], dfa.label(state)) {
        (false, _) => Kind::Trap,
        (true, false) => Kind::Rejecting,
        (true, true) => Kind::Accepting,
    };
    let ranks: Vec<usize> = dfa.states().map(|state| kind(state) as usize).collect_vec();
    let count = |wanted: Kind| ranks.iter().filter(|&&rank| rank == wanted as usize).count();
    let layout = &Layout::new(dfa, &ranks);
    let start = layout.place_of(dfa.start());
    let input = match layout.reading {
        Reading::Events => Input::Events,
        Reading::Bytes | Reading::Ascii => Input::Bytes,
        Reading::Uniform | Reading::Decoded(_) => Input::Text,
    };

    let mut shared = Module::default();
    stepper::define_types(&mut shared, layout);
    let verdict = needs::Verdict {
        start: needs::Start { START: StateNumber(layout.number(start)) }.give(&mut shared),
        accepting: needs::Accepting { FIRST_ACCEPTING: StateNumber(count(Kind::Rejecting)) }
            .give(&mut shared),
        ACCEPTING_STATES: StateNumber(count(Kind::Accepting)),
        LIVE_STATES: StateNumber(layout.state_count() - count(Kind::Trap)),
    }
    .give(&mut shared);
    let recognizer = Recognizer { dfa, names, layout, start, input, verdict };
    let engine = for_each_target(shared, options, &|module, backend| {
        recognizer.define_loops(module, backend)
    });

    let row_of = |state| number_among(dfa.state_count(), layout.origin(state));
    let rows = layout.states().map(row_of).collect_vec();
    (RecognizerPlan { input, rows, start_row: row_of(start) }, engine)
}

impl Recognizer<'_> {
    fn define_loops(&self, module: &mut Module, backend: Backend) {
        let Recognizer { layout, names, verdict, .. } = *self;
        let stepper = Stepper::choose(layout, backend, stepper::LARGEST_DENSE_TABLE);
        // Beside a table's steps, the time of a lookup is hidden.
        let tables =
            if stepper == Stepper::Shift { wide::Tables::Quick } else { wide::Tables::Short };
        wide::define(module, layout, backend, tables);
        if let Input::Events = self.input {
            needs::OfEvents { verdict }.give(module);
            return stepper.define(module, layout, names, false);
        }
        let strings = if backend == Backend::Auto && stepper != Stepper::Match {
            self.define_tuned_loops(module, stepper)
        } else {
            stepper.define(module, layout, names, false);
            needs::OfStrings {
                verdict,
                accepts: needs::ShortestWord { SHORTEST: 0 }.give(module).accepts_by_run(),
                longest_prefix: verdict.longest_prefix_by_steps(),
                run: self.walk(),
            }
        };
        let strings = strings.give(module);
        if let Input::Text = self.input {
            let feed =
                if backend == Backend::Small { Feed::feed_bytes() } else { Feed::feed_pieces() };
            needs::OfText { strings, feed }.give(module);
        } else {
            needs::OfBytes { strings }.give(module);
        }
    }

    /// The plainest loop.
    fn walk(&self) -> Steps {
        if self.layout.steps_by_byte() { Steps::walk_bytes() } else { Steps::walk_text() }
    }

    fn define_tuned_loops(&self, module: &mut Module, stepper: Stepper) -> needs::OfStrings {
        let Recognizer { layout, verdict, .. } = *self;
        let is_accepting = |state| *self.dfa.label(layout.origin(state));
        let accepts = match Lanes::find(layout, self.start, &is_accepting) {
            Some(lanes) => lanes.define(module, layout),
            None => {
                let shortest = self.dfa.shortest_word().map_or(0, |word| word.len());
                needs::ShortestWord { SHORTEST: shortest }.give(module).accepts_by_run()
            }
        };

        let has_cycle = self.dfa.has_cycle(|_| true);
        let found = if has_cycle { ClassScans::find(layout) } else { ClassScans::NONE };
        let scans = found.define(module, layout);
        let longest_prefix = match scans {
            Some(scans) if found.has_loop() => scans.longest_prefix_by_scans(),
            _ => verdict.longest_prefix_by_steps(),
        };

        // What scans leave between them is short, unless some cycle has none.
        let blocks = if found.are_enough { None } else { Blocks::find(self, stepper) };
        let run = self.define_run(module, stepper, scans, blocks.as_ref());
        stepper.define(module, layout, self.names, matches!(blocks, Some(Blocks::Speculation(_))));
        needs::OfStrings { verdict, accepts, longest_prefix, run }
    }

    fn define_run(
        &self,
        module: &mut Module,
        stepper: Stepper,
        scans: Option<Given<needs::ClassScans>>,
        blocks: Option<&Blocks>,
    ) -> Steps {
        let by_byte = self.layout.steps_by_byte();
        let walk_short = if by_byte { Steps::walk_by_word() } else { self.walk() };
        let walks =
            needs::Walks { walk: self.walk(), walk_short, SYMBOL_IS_BYTE: by_byte }.give(module);
        let (block, step_block) = match (blocks, scans) {
            (None, None) => return if by_byte { walks.run_short() } else { self.walk() },
            (Some(blocks), _) => {
                let (block, step_block) = blocks.define(module, self.layout, stepper);
                (block, Some(step_block))
            }
            (None, Some(_)) if by_byte => (WALKED_BLOCK, Some(StepBlock::walk_bytes())),
            // Wide characters end a scan, so in text that has them it is tried less often.
            (None, Some(_)) => (4 * WALKED_BLOCK, None),
        };
        let length = needs::BlockLength { walks, BLOCK: block }.give(module);
        let take_block = match step_block {
            Some(step_block) => {
                needs::WholeBlocks { length, step_block }.give(module).take_whole_block()
            }
            None => length.take_text_block(),
        };
        let blocks = needs::BlockSteps { take_block }.give(module);
        let (shortest, run_long) = match scans {
            Some(scans) => {
                (WALKED_BLOCK, needs::ScansAndBlocks { scans, blocks }.give(module).run_by_scans())
            }
            None => (block, blocks.run_by_blocks()),
        };
        needs::LongInput { walks, LONG_INPUT: shortest, run_long }.give(module).run_by_length()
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

    /// Gives the length of a block, and the steps over one.
    fn define(&self, module: &mut Module, layout: &Layout, stepper: Stepper) -> (usize, StepBlock) {
        match self {
            Blocks::Stride(stride) => stride.define(module, layout, stepper),
            Blocks::Speculation(speculation) => speculation.define(module, layout),
        }
    }
}
