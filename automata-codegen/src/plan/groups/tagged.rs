//! Packs a tagged DFA into tables. `runtime/groups/tagged.rs` explains their form.

use std::rc::Rc;

use automata_core::gather::{Gather, PushAll, sort_by_key};
use automata_core::syntax::{Command, Program, TaggedDfa, TaggedRow, Target};
use automata_core::{Map, Neighbor, SymbolSet};

use crate::interface::header::Backend;
use crate::plan::byte_test::ByteTest;
use crate::plan::layout::Layout;
use crate::plan::module::Module;
use crate::plan::name::{helper, supplied};
use crate::plan::table::Table;
use crate::plan::{program, stepper};

/// The dead state and the settled one come first, and have no transitions.
const DEAD: usize = 0;
const FIRST_ROW: usize = 2;

/// Each set whose runs are skipped is code.
const MOST_SKIPPED_SETS: usize = 4;
/// A run of fewer kinds of byte is mostly too short to be worth leaving the loop for.
const FEWEST_SKIPPED_BYTES: u128 = 100;

/// Defines `mark`. Where nested code has the transitions, only the finishes are left to define.
pub(super) fn define(
    module: &mut Module,
    program: &Program,
    dfa: &TaggedDfa,
    layout: &Layout,
    backend: Backend,
    is_nested: bool,
) {
    let rows = &dfa.rows;
    let states = FIRST_ROW + rows.len();
    let loops = rows.iter().enumerate().map(|(row, own)| loop_of(own, row, layout)).collect_vec();
    let skipped =
        if backend == Backend::Auto && !is_nested { skipped_sets(&loops) } else { Vec::new() };
    let mut actions = Actions::new(dfa.register_count, skipped.len());

    let mut next = vec![DEAD; layout.class_count() * states];
    let mut cells = vec![0; next.len()];
    for (row, own) in rows.iter().enumerate() {
        let skip = skipped.iter().find(|set| set.1 == loops[row]).map(|set| actions.skip(set.0));
        for (class, transition) in own.transitions.iter().enumerate() {
            let cell = class * states + FIRST_ROW + row;
            next[cell] = number(transition.0);
            cells[cell] = match skip {
                Some(skip) if is_idle(transition, row) => skip,
                _ => actions.of(&transition.1),
            };
        }
    }
    if is_nested {
        cells.clear();
    }
    let finish_columns = add_finishes(&mut cells, rows, &mut actions);

    stepper::define_types(module, layout);
    program::define_neighbors(module, program, layout);
    let doc = "The end of a run on which a state loops and sets nothing.";
    program::define_skip_set(module, layout, doc, &skipped);
    module.size(
        supplied!(REGISTERS),
        "The marks, and then more versions of the tags.",
        dfa.register_count,
    );
    module.size(supplied!(SKIPS), "How many actions skip a run.", skipped.len());
    let doc = "The first state, by the kind of neighbour behind.";
    module.table(supplied!(STARTS), doc, Table::of(&dfa.starts.map(number)));
    let offsets = layout.by_symbol(&|class| class.index() * states);
    module.table(supplied!(TAGGED_COLUMN), "Where each symbol's column starts.", offsets);
    module.table(supplied!(TAGGED_NEXT), "The tagged DFA, by columns.", Table::of(&next));
    module.table(
        supplied!(ACTIONS),
        "The action of each transition, and then of each finish.",
        Table::of(&cells),
    );
    let doc = "Where the column of finishes starts, by the kind of neighbour ahead.";
    module.table(supplied!(FINISH_COLUMN), doc, Table::of(&finish_columns));
    module.table(
        supplied!(COMMANDS),
        "Lists of copies between registers.",
        Table::of(&actions.commands),
    );
    if !is_nested {
        module.alias(supplied!(mark), helper!(mark_by_dfa));
        module.name_loop("tagged-dfa");
    }
}

fn number(target: Target) -> usize {
    target.state().index()
}

/// Whether a transition from `row` stays there, and sets nothing.
fn is_idle((target, commands): &(Target, Rc<[Command]>), row: usize) -> bool {
    *target == Target::Row(row) && commands.is_empty()
}

/// The bytes on which a state is idle.
fn loop_of(own: &TaggedRow, row: usize, layout: &Layout) -> SymbolSet {
    let idles = |transition| is_idle(transition, row);
    if !own.transitions.iter().any(idles) {
        return SymbolSet::default();
    }
    let symbols =
        layout.symbols_where(&|class| own.transitions.get(class.index()).is_some_and(idles));
    layout.bytes_within(&symbols)
}

/// The widest of the states' loops, each with its number.
fn skipped_sets(loops: &[SymbolSet]) -> Vec<(usize, SymbolSet)> {
    let mut sets: Vec<&SymbolSet> = Vec::new();
    for bytes in loops.iter().filter(|bytes| bytes.len() >= FEWEST_SKIPPED_BYTES) {
        if !sets.contains(&bytes) && ByteTest::new(bytes).is_affordable() {
            sets.push(bytes);
        }
    }
    sort_by_key(&mut sets, |bytes| std::cmp::Reverse(bytes.len()));
    sets.into_iter().take(MOST_SKIPPED_SETS).cloned().enumerate().collect_vec()
}

/// Appends a column of finishes for each kind of neighbour that needs one of its own, and gives
/// where each kind's starts. A cell is one more than its action, or 0 where no match can end.
fn add_finishes(cells: &mut Vec<usize>, rows: &[TaggedRow], actions: &mut Actions) -> [usize; 7] {
    let mut known: Map<Vec<usize>, usize> = Map::default();
    Neighbor::ALL.map(|kind| {
        let mut column = vec![0; FIRST_ROW];
        let finishes = rows.iter().map(|row| row.finishes[kind as usize].as_ref());
        column
            .push_all(finishes.map(|finish| finish.map_or(0, |commands| 1 + actions.of(commands))));
        *known.entry(column).or_insert_with_key(|column| {
            cells.extend(column);
            cells.len() - column.len()
        })
    })
}

/// Numbers the actions: first one for each register, then the skips, and then the lists of commands.
struct Actions {
    registers: usize,
    skips: usize,
    commands: Vec<usize>,
    offsets: Map<Rc<[Command]>, usize>,
}

impl Actions {
    fn new(registers: usize, skips: usize) -> Actions {
        Actions { registers, skips, commands: Vec::new(), offsets: Map::default() }
    }

    fn skip(&self, set: usize) -> usize {
        self.registers + set
    }

    fn of(&mut self, commands: &Rc<[Command]>) -> usize {
        let offset = match **commands {
            [] => return Command::POSITION,
            [Command { to, from: Command::POSITION }] => return to,
            _ => *self.offsets.entry(Rc::clone(commands)).or_insert_with(|| {
                let offset = self.commands.len();
                self.commands
                    .push_all(commands.iter().flat_map(|command| [command.to, command.from]));
                self.commands.push(Command::POSITION);
                offset
            }),
        };
        self.registers + self.skips + offset
    }
}
