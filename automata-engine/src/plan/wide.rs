//! Reading input: from bytes to symbols, and above all the symbol of a character beyond ASCII.

use automata_core::runnable::Backend;
use automata_core::{Map, Symbol, SymbolSet};

use super::code::{Answer, Arm, Function, Notation, Signature};
use super::layout::{Layout, Reading, WIDE, WideRun};
use super::library::Variant;
use super::module::Module;
use super::table::{Table, Width};
use crate::needs::{self, Given};

/// Up to this many runs are compared one by one, and more are searched.
const MOST_MATCHED_RUNS: usize = 12;
/// The code points in one leaf of the trie, and the first that the trie does not cover.
const LEAF: usize = 64;
const TRIE_END: usize = 0x1_0000;

/// What the tables of wide characters are to be good at.
#[derive(Clone, Copy)]
pub(super) enum Tables {
    /// They hold the symbols themselves, for a loop that does little but look them up.
    Quick,
    /// They hold each symbol less a bias, so that the first few are the digits from `0`. A byte string
    /// spells those with one character, where it takes four for 128.
    Short,
}

impl Tables {
    fn bias(self) -> usize {
        match self {
            Tables::Quick => 0,
            Tables::Short => WIDE as usize - b'0' as usize,
        }
    }
}

/// Defines `read`, and what it needs.
pub(super) fn define(module: &mut Module, layout: &Layout, backend: Backend, tables: Tables) {
    let bias = tables.bias();
    needs::Symbols { IS_TEXT: layout.reads_wide_text() }.give(module);
    let characters = match &layout.reading {
        Reading::Bytes | Reading::Ascii | Reading::Events => {
            return module.choose(Variant::ReadBytes);
        }
        // Any lead byte would do to stand for them all.
        Reading::Uniform => by_matches(&[WideRun { last: char::MAX.into(), symbol: 0xFF }]),
        Reading::Decoded(runs) if runs.len() <= MOST_MATCHED_RUNS => by_matches(runs),
        Reading::Decoded(runs) if backend == Backend::Small => {
            let runs = define_runs(module, runs, bias);
            needs::Characters {
                wide_symbol: runs.symbol_by_search(),
                last_of_run: runs.run_end_by_search(),
            }
        }
        Reading::Decoded(runs) => {
            let trie = define_trie(module, runs, bias);
            needs::Characters {
                wide_symbol: trie.symbol_by_trie(),
                last_of_run: trie.run_end_by_trie(),
            }
        }
    };
    let characters = characters.give(module);
    module.choose(Variant::ReadCharacters(characters));
}

fn by_matches(runs: &[WideRun]) -> needs::Characters {
    static WIDE_SYMBOL: Signature = Signature::new(&[("code", "u32")], "Symbol");
    static LAST_OF_RUN: Signature = Signature::new(&[("code", "u32")], "u32");
    let function = |signature, answer: fn(&WideRun) -> Answer| {
        let mut arms = Vec::new();
        let mut first = WIDE;
        for run in &runs[..runs.len() - 1] {
            arms.push(Arm::new(SymbolSet::range(first, run.last.into()), answer(run)));
            first = Symbol::from(run.last) + 1;
        }
        let otherwise = answer(&runs[runs.len() - 1]);
        Function { signature, notation: Notation::CodePoints, arms, otherwise }
    };
    needs::Characters {
        wide_symbol: function(&WIDE_SYMBOL, |run| Answer::Number(run.symbol)).into(),
        last_of_run: function(&LAST_OF_RUN, |run| Answer::CodePoint(run.last)).into(),
    }
}

fn define_runs(module: &mut Module, runs: &[WideRun], bias: usize) -> Given<needs::WideRuns> {
    let mut ends = Vec::with_capacity(4 * runs.len());
    let mut symbols = Vec::with_capacity(runs.len());
    for run in runs {
        ends.extend_from_slice(&run.last.to_le_bytes());
        symbols.push(run.symbol - bias);
    }
    let ends = Table { width: Width::U32, bytes: ends };
    needs::WideRuns { SYMBOL_BIAS: bias, RUN_END: ends, RUN_SYMBOL: Table::of(&symbols) }
        .give(module)
}

/// The symbols of the Basic Multilingual Plane in blocks of 64, each distinct block stored once.
fn define_trie(module: &mut Module, runs: &[WideRun], bias: usize) -> Given<needs::WideTrie> {
    let mut leaf_of_block = Vec::with_capacity(TRIE_END / LEAF);
    let mut leaves = Vec::new();
    // A block is known by its pieces, each an end and a symbol: far less to hash than its symbols.
    let mut known: Map<Vec<usize>, usize> = Map::default();
    let mut run = 0;
    while leaf_of_block.len() < TRIE_END / LEAF {
        let start = leaf_of_block.len() * LEAF;
        let mut pieces = Vec::new();
        let mut end = 0;
        while end < LEAF {
            let after_run = runs[run].last as usize + 1;
            if after_run > start {
                end = LEAF.min(after_run - start);
                pieces.push((runs[run].symbol - bias) << 8 | end);
            }
            run += usize::from(end < LEAF);
        }
        let is_one_run = pieces.len() == 1;
        let leaf = *known.entry(pieces).or_insert_with_key(|pieces| {
            let base = leaves.len();
            pieces.iter().for_each(|piece| leaves.resize(base + (piece & 0xFF), piece >> 8));
            base / LEAF
        });
        // A long run fills many blocks alike.
        let blocks_in_run = TRIE_END.min(runs[run].last as usize + 1) / LEAF;
        leaf_of_block.resize(if is_one_run { blocks_in_run } else { start / LEAF + 1 }, leaf);
    }
    let beyond = &runs[runs.partition_point(|run| (run.last as usize) < TRIE_END)..];
    let runs = define_runs(module, beyond, bias);
    needs::WideTrie { runs, LEAF_OF_BLOCK: Table::of(&leaf_of_block), LEAVES: Table::of(&leaves) }
        .give(module)
}
