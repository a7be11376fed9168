//! A plan in a few words, for `automata info` and for tests.

use super::lanes::Rest;
use super::layout::Layout;
use super::prefilter::{Lead, Prefilter};
use super::recognizer::{Leap, Recognizer};
use super::scanner::Scanner;
use super::stepper::Stepper;
use super::stride::Packing;
use super::transducer::Transducer;
use super::wide::{self, Trie};
use super::width_for;
use crate::machine::{Body, Machine};

/// How a machine runs on a hosted target.
pub struct Summary {
    /// The loops in use, the one that does most of the work first.
    pub loops: Vec<&'static str>,
    /// The size of the tables that step it.
    pub table_bytes: usize,
}

/// Plans `machine`, and describes the plan.
pub fn summarize(machine: &Machine) -> Summary {
    let backend = machine.header.backend;
    match &machine.body {
        Body::Recognizer(body) => of_recognizer(&Recognizer::plan(&body.dfa, backend)),
        Body::Search(searcher) => of_scanner(&Scanner::of_searcher(searcher, backend)),
        Body::Lexer(body) => of_scanner(&Scanner::of_lexer(body, backend)),
        Body::Transducer(body) => {
            let plan = Transducer::plan(body, backend);
            let (states, classes) = machine.dimensions();
            let loops = [
                (!plan.echo_runs.is_empty()).then_some("echo-run"),
                Some(if plan.uses_table { "table" } else { "match" }),
            ];
            let cell = width_for(states) + width_for(plan.actions().len());
            Summary {
                loops: loops.into_iter().flatten().collect(),
                table_bytes: if plan.uses_table { states * classes * cell } else { 0 },
            }
        }
    }
}

fn of_recognizer(plan: &Recognizer) -> Summary {
    let loops = &plan.loops.hosted;
    let (leap, leap_bytes) = match (&loops.leap, loops.stepper) {
        (Leap::Walk, _) => (None, 0),
        (Leap::Stride(stride), stepper) => {
            let column = if stepper == Stepper::Shift { 8 } else { plan.layout.dead() + 1 };
            let (name, classes) = if let Packing::Pairs { .. } = stride.packing {
                ("pairs", 256)
            } else {
                ("stride", 0)
            };
            (Some(name), stride.columns.len() * column + classes)
        }
        (Leap::Speculation(_), _) => (Some("speculation"), 0),
    };
    let whole = loops
        .lanes
        .as_ref()
        .map(|lanes| if let Rest::Run { .. } = lanes.rest { "short-run" } else { "lanes" });
    let has_wide_scan = loops.scans.iter().any(|scan| scan.looks_up_wide);
    let mut summary = with_stepper(
        [
            whole,
            loops.scans.first().map(|_| if has_wide_scan { "wide-scan" } else { "class-scan" }),
            leap,
        ],
        &plan.layout,
        loops.stepper,
        loops.trie.as_ref(),
    );
    summary.table_bytes += leap_bytes;
    summary
}

fn of_scanner(plan: &Scanner) -> Summary {
    let loops = &plan.loops.hosted;
    let prefilter = loops.prefilter.as_ref().map(|prefilter| match prefilter {
        Prefilter::FirstByte(_) => "first-byte",
        Prefilter::Window { lead: Lead::Fixed(_), .. } => "window",
        Prefilter::Window { lead: Lead::Run(_), .. } => "inner-window",
    });
    let tuned = [
        prefilter,
        loops
            .leading_run
            .as_ref()
            .map(|_| "leading-run")
            .or(loops.skipped_run.as_ref().map(|_| "skipped-run")),
        loops.nested.as_ref().map(|_| "nested"),
    ];
    with_stepper(tuned, &plan.layout, loops.stepper, loops.trie.as_ref())
}

fn with_stepper(
    tuned: [Option<&'static str>; 3],
    layout: &Layout,
    stepper: Stepper,
    trie: Option<&Trie>,
) -> Summary {
    let name = match stepper {
        Stepper::Match => "match",
        Stepper::Shift => "shift",
        Stepper::Table => "table",
        Stepper::Compact => "compact",
    };
    Summary {
        loops: tuned.into_iter().flatten().chain([name]).collect(),
        table_bytes: stepper.table_bytes(layout) + wide::table_bytes(layout, trie),
    }
}
