//! Packs a program into tables, for a pattern whose DFA would be too large.

mod guards;

use automata_core::gather::Gather;
use automata_core::runnable::stack::{choices, pending, remembered_runs, tags_per_pass};
use automata_core::syntax::{Address, Instruction, Look, LookSet, Program, holds};
use automata_core::{ClassId, Map, Neighbor, Symbol, SymbolSet};

use self::guards::Guards;
use crate::needs::{self, Given, Holds, RuleNumber, StateNumber};
use crate::plan::byte_test::ByteTest;
use crate::plan::code::{Answer, Arm, Function, Notation, Signature};
use crate::plan::layout::Layout;
use crate::plan::module::Module;
use crate::plan::scanner::define_neighbors;
use crate::plan::stepper;
use crate::plan::table::{Table, Width};

/// A shorter chain of splits is walked as quickly as it is looked up.
const SHORTEST_SWITCH: usize = 5;
/// Each set whose runs are taken by blocks is code.
const MOST_SKIPPED_SETS: usize = 3;
const FEWEST_SKIPPED_BYTES: u128 = 64;

/// The numbers that `runtime/search/program.rs` knows the kinds of instruction by.
#[derive(Clone, Copy)]
enum Kind {
    Read,
    Split,
    LastSplit,
    Switch,
    Greedy,
    Possessive,
    Lazy,
    Look,
    Save,
    Match,
}

/// One row of the table. The runtime's `Instruction` explains the fields.
#[derive(Clone, Copy)]
struct Row {
    kind: Kind,
    set: usize,
    next: Address,
    guard: usize,
    other: usize,
    most: Option<u32>,
}

/// The symbols that the program reads. Its one live state stands for "may start here".
pub(super) fn layout_of(program: &Program) -> Layout {
    Layout::new(&program.outline(), &[0])
}

/// Defines the types of the program's symbols, and what its assertions see of them.
pub(super) fn define_symbols(
    module: &mut Module,
    program: &Program,
    layout: &Layout,
    looks: LookSet,
) -> Given<needs::Neighbors> {
    stepper::define_types(module, layout);
    let kinds = program.alphabet().classes().map(|class| program.neighbor(class)).collect_vec();
    define_neighbors(module, layout, &kinds, looks)
}

/// The state in which a try of a program begins.
pub(super) fn define_start(module: &mut Module) -> Given<needs::Start> {
    needs::Start { START: StateNumber(0) }.give(module)
}

/// Defines the tables that the backtracker and the Pike VM run on.
pub(super) fn define(
    module: &mut Module,
    program: &Program,
    layout: &Layout,
    neighbors: Given<needs::Neighbors>,
    starts: Given<needs::Starts>,
) -> Given<needs::Instructions> {
    let mut packer = Packer::new(program, layout);
    let (first_states, states) = packer.pack();
    let fields = |row: &Row| {
        let most = row.most.map_or(0, |most| most as usize + 1);
        [row.kind as usize, row.set, row.next, row.guard, row.other, most]
    };
    let free_steps = (512 + 16 * program.state_count()).min(0xFFFF);
    // A failed try that counts as longer than this is a costly one.
    needs::Rereading { BACKTRACK_LIMIT: free_steps / 4 }.give(module);
    needs::Instructions {
        rules: needs::Rules { Rule: Width::U8, NO_RULE: RuleNumber(1) }.give(module),
        classes: define_classes(module, layout),
        starts,
        skips: define_skip_set(module, layout, &packer.long_sets),
        PROGRAM: Table::of(packer.rows.iter().map(fields).collect_vec().as_flattened()),
        ENTRY: program.start,
        FIRST_STATE: Table::of(&first_states),
        SWITCHES: Table::of(&packer.switches),
        holds: packer.define_looks(module, neighbors),
        SETS: Table::of_bytes(packer.sets),
        TAGS: program.tag_count,
        TAGS_PER_PASS: tags_per_pass(program),
        REMEMBERED_RUNS: remembered_runs(program),
        FREE_STEPS: free_steps,
        CHOICES: choices(program),
        THREADS: program.most_threads(),
        PENDING: pending(program),
        SEEN_WORDS: states.div_ceil(32),
    }
    .give(module)
}

pub(super) fn define_classes(module: &mut Module, layout: &Layout) -> Given<needs::ClassesAndEnd> {
    let classes = stepper::define_classes(module, layout);
    needs::ClassesAndEnd { classes, NO_CLASS: layout.class_count() }.give(module)
}

struct Packer<'a> {
    program: &'a Program,
    layout: &'a Layout,
    guards: Guards,
    rows: Vec<Row>,
    /// For each distinct set, a cell for each class and for `NO_CLASS`.
    sets: Vec<u8>,
    set_offsets: Map<SymbolSet, usize>,
    looks: Vec<Look>,
    switches: Vec<usize>,
    /// The sets of repeats that can be long, with their bytes.
    long_sets: Vec<(usize, SymbolSet)>,
}

impl<'a> Packer<'a> {
    fn new(program: &'a Program, layout: &'a Layout) -> Packer<'a> {
        Packer {
            program,
            layout,
            guards: Guards::new(program, layout.class_count()),
            rows: Vec::new(),
            sets: Vec::new(),
            set_offsets: Map::default(),
            looks: Vec::new(),
            switches: Vec::new(),
            long_sets: Vec::new(),
        }
    }

    /// Makes the rows. Gives where the states of each start, and how many there are in all.
    fn pack(&mut self) -> (Vec<usize>, usize) {
        let mut first_states = Vec::new();
        let mut states = 0;
        for &instruction in &self.program.instructions {
            let row = self.row(instruction);
            self.rows.push(row);
            first_states.push(states);
            states += instruction.states();
        }
        for address in self.chain_heads() {
            // The split moves to a new row, which needs a state of its own in the Pike VM.
            self.add_switch(address);
            first_states.push(states);
            states += 1;
        }
        (first_states, states)
    }

    fn row(&mut self, instruction: Instruction) -> Row {
        let blank = Row { kind: Kind::Match, set: 0, next: 0, guard: 0, other: 0, most: None };
        match instruction {
            Instruction::Match => blank,
            Instruction::Read { set, next } => {
                Row { kind: Kind::Read, set: self.own_set(set), next, ..blank }
            }
            Instruction::Split { first, second } => Row {
                kind: if self.guards.is_sure_to_match(second) {
                    Kind::LastSplit
                } else {
                    Kind::Split
                },
                set: self.guard(first),
                next: first,
                guard: self.guard(second),
                other: second,
                most: None,
            },
            Instruction::Repeat { set, min, max, greedy, next } => {
                let is_unambiguous =
                    self.guards.of_set(set).intersection(self.guards.first(next)).is_empty();
                let kind = match greedy {
                    _ if is_unambiguous || max == Some(min) => Kind::Possessive,
                    true if self.guards.is_sure_to_match(next) => Kind::Possessive,
                    true => Kind::Greedy,
                    false => Kind::Lazy,
                };
                let offset = self.own_set(set);
                if !matches!(kind, Kind::Lazy) && max.is_none_or(|max| max >= 32) {
                    self.note_long_set(offset, &self.program.sets[set]);
                }
                Row {
                    kind,
                    set: offset,
                    next,
                    guard: self.guard(next),
                    other: min as usize,
                    most: max,
                }
            }
            Instruction::Save { tag, next } => {
                Row { kind: Kind::Save, set: tag.index(), next, ..blank }
            }
            Instruction::Look { look, next } => {
                if !self.looks.contains(&look) {
                    self.looks.push(look);
                }
                let row = self.looks.iter().position(|&known| known == look).unwrap_or(0);
                Row { kind: Kind::Look, set: row * Neighbor::ALL.len(), next, ..blank }
            }
        }
    }

    fn own_set(&mut self, set: usize) -> usize {
        self.offset_of(self.guards.of_set(set).clone())
    }

    fn guard(&mut self, address: Address) -> usize {
        self.offset_of(self.guards.first(address).clone())
    }

    fn offset_of(&mut self, classes: SymbolSet) -> usize {
        let width = self.layout.class_count() + 1;
        *self.set_offsets.entry(classes).or_insert_with_key(|classes| {
            let offset = self.sets.len();
            self.sets.resize(offset + width, 0);
            classes.iter().for_each(|class| self.sets[offset + class as usize] = 1);
            offset
        })
    }

    /// The second way of a split, if that is a split that was made before it.
    fn next_in_chain(&self, address: Address) -> Option<Address> {
        let Instruction::Split { second, .. } = self.program.instructions[address] else {
            return None;
        };
        (second < address && matches!(self.program.instructions[second], Instruction::Split { .. }))
            .then_some(second)
    }

    fn chain(&self, head: Address) -> Vec<Address> {
        std::iter::successors(Some(head), |&address| self.next_in_chain(address)).collect_vec()
    }

    /// The first split of each long alternation.
    fn chain_heads(&self) -> Vec<Address> {
        let addresses = 0..self.program.instructions.len();
        let mut is_inside = vec![false; addresses.len()];
        addresses
            .clone()
            .filter_map(|address| self.next_in_chain(address))
            .for_each(|next| is_inside[next] = true);
        addresses
            .filter(|&head| !is_inside[head] && self.chain(head).len() >= SHORTEST_SWITCH)
            .collect_vec()
    }

    /// Puts a switch in the place of a chain's first split. It sends each class to the first split
    /// whose own way can start with it.
    fn add_switch(&mut self, head: Address) {
        let chain = self.chain(head);
        let moved = self.rows.len();
        let offset = self.switches.len();
        self.switches.resize(offset + self.layout.class_count() + 1, chain[chain.len() - 1]);
        for &address in chain.iter().rev() {
            let Instruction::Split { first, .. } = self.program.instructions[address] else {
                continue;
            };
            for class in self.guards.first(first).iter() {
                self.switches[offset + class as usize] =
                    if address == head { moved } else { address };
            }
        }
        self.rows.push(self.rows[head]);
        self.rows[head] = Row { kind: Kind::Switch, set: offset, next: moved, ..self.rows[head] };
    }

    fn define_looks(&self, module: &mut Module, neighbors: Given<needs::Neighbors>) -> Holds {
        if self.looks.is_empty() {
            return Holds::holds_nowhere();
        }
        let allowed_ahead = |look, behind| {
            Neighbor::ALL
                .iter()
                .filter(|&&ahead| holds(look, behind, ahead))
                .map(|ahead| ahead.bit())
                .sum::<u8>()
        };
        let cells = self
            .looks
            .iter()
            .flat_map(|&look| Neighbor::ALL.map(|behind| allowed_ahead(look, behind)));
        let cells = Table::of_bytes(cells.collect_vec());
        needs::Assertions { neighbors, LOOKS: cells }.give(module).holds_between()
    }

    fn note_long_set(&mut self, offset: usize, classes: &[ClassId]) {
        if self.long_sets.len() == MOST_SKIPPED_SETS
            || self.long_sets.iter().any(|known| known.0 == offset)
        {
            return;
        }
        let bytes = self.layout.bytes_within(&self.layout.symbols(classes));
        if bytes.len() >= FEWEST_SKIPPED_BYTES && ByteTest::new(&bytes).is_affordable() {
            self.long_sets.push((offset, bytes));
        }
    }
}

/// Defines `skip_set`, which takes a run of the bytes that are listed under a number.
pub(super) fn define_skip_set(
    module: &mut Module,
    layout: &Layout,
    sets: &[(usize, SymbolSet)],
) -> Given<needs::SetSkips> {
    static SKIP_SET: Signature = Signature {
        knows_validity: true,
        ..Signature::new(&[("set", "usize"), ("input", "&[u8]"), ("at", "usize")], "usize")
    };
    let arm = |(number, bytes): &(usize, SymbolSet)| {
        let run = module.run(bytes, layout.reads_wide_text());
        Arm::new(SymbolSet::single(*number as Symbol), Answer::RunEnd(run))
    };
    let arms = sets.iter().map(arm).collect_vec();
    let otherwise = Answer::Parameter("at");
    let skip_set = Function { signature: &SKIP_SET, notation: Notation::Decimal, arms, otherwise };
    needs::SetSkips { skip_set }.give(module)
}
