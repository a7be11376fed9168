//! Packs a tagged DFA into tables. `runtime/groups/tagged.rs` explains their form.

use std::rc::Rc;

use automata_core::gather::{Gather, PushAll, sort_by_key};
use automata_core::syntax::{Command, TaggedDfa, TaggedRow, Target};
use automata_core::{Map, Neighbor, SymbolSet};

use crate::needs::{self, Given, Mark};
use crate::plan::byte_test::ByteTest;
use crate::plan::layout::Layout;
use crate::plan::module::Module;
use crate::plan::program;
use crate::plan::table::Table;

/// The dead state and the settled one come first, and have no transitions.
const DEAD: usize = 0;
const FIRST_ROW: usize = 2;

/// Each set whose runs are skipped is code.
const MOST_SKIPPED_SETS: usize = 4;
/// A run of fewer kinds of byte is mostly too short to be worth leaving the loop for.
const FEWEST_SKIPPED_BYTES: u128 = 100;

/// A tagged DFA, and what has been given for it on every target.
pub(super) struct Tagged<'a> {
    pub(super) dfa: &'a TaggedDfa,
    pub(super) layout: &'a Layout,
    pub(super) count: Given<needs::MarkCount>,
    pub(super) neighbors: Given<needs::Neighbors>,
}

impl Tagged<'_> {
    /// Gives the loop over its table.
    pub(super) fn define(&self, module: &mut Module, may_skip: bool) -> Mark {
        let Tagged { dfa, layout, .. } = self;
        let states = FIRST_ROW + dfa.rows.len();
        let loops =
            dfa.rows.iter().enumerate().map(|(row, own)| loop_of(own, row, layout)).collect_vec();
        let skipped = if may_skip { skipped_sets(&loops) } else { Vec::new() };
        let mut actions = Actions::new(dfa.register_count, skipped.len());

        let mut next = vec![DEAD; layout.class_count() * states];
        let mut cells = vec![0; next.len()];
        for (row, own) in dfa.rows.iter().enumerate() {
            let skip =
                skipped.iter().find(|set| set.1 == loops[row]).map(|set| actions.skip(set.0));
            for (class, transition) in own.transitions.iter().enumerate() {
                let cell = class * states + FIRST_ROW + row;
                next[cell] = number(transition.0);
                cells[cell] = match skip {
                    Some(skip) if is_idle(transition, row) => skip,
                    _ => actions.of(&transition.1),
                };
            }
        }
        module.name_loop("tagged-dfa");
        let table = needs::TaggedTable {
            finishes: self.define_actions(module, cells, actions),
            skips: program::define_skip_set(module, layout, &skipped),
            STARTS: Table::of(&dfa.starts.map(number)),
            TAGGED_COLUMN: layout.by_symbol(&|class| class.index() * states),
            TAGGED_NEXT: Table::of(&next),
        };
        table.give(module).mark_by_dfa()
    }

    /// For nested code, which has the transitions' actions itself.
    pub(super) fn define_finishes(&self, module: &mut Module) -> Given<needs::Finishes> {
        self.define_actions(module, Vec::new(), Actions::new(self.dfa.register_count, 0))
    }

    /// `cells` has the actions of the transitions.
    fn define_actions(
        &self,
        module: &mut Module,
        mut cells: Vec<usize>,
        mut actions: Actions,
    ) -> Given<needs::Finishes> {
        let finish_columns = add_finishes(&mut cells, &self.dfa.rows, &mut actions);
        needs::Finishes {
            count: self.count,
            neighbors: self.neighbors,
            REGISTERS: actions.registers,
            SKIPS: actions.skips,
            ACTIONS: Table::of(&cells),
            FINISH_COLUMN: Table::of(&finish_columns),
            COMMANDS: Table::of(&actions.commands),
        }
        .give(module)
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
