//! The plan of a machine's capture groups: a module of its own, inside the machine's.
//!
//! Its job is to find the marks of a match, which are its start, its end and its tags. It does so in
//! a second pass over the match, by the tagged DFA (`one_pass` or `tagged`) or else by the program.

mod one_pass;
mod tagged;

use automata_core::gather::Gather;
use automata_core::syntax::{Bound, Command, Group, Groups, Mark};

use super::link::Engine;
use super::module::Module;
use super::scanner::simplify_neighbors;
use super::table::Table;
use super::{Route, for_each_target, program, wide};
use crate::interface::header::Backend;
use crate::machine::{Body, Captures, Machine, Tagging};
use crate::plan::name::{Name, helper, supplied};

/// What the public types need to know.
pub(crate) struct GroupsPlan<'a> {
    pub(crate) groups: &'a Groups,
    pub(crate) verdict: Verdict,
    /// Whether a group can start or end inside a character.
    pub(crate) can_split_character: bool,
}

/// What tells whether there is a match, and where.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    /// The searcher.
    Find,
    /// The recognizer, on the whole input.
    Accepts,
    /// The tagged DFA itself, on the whole input, so that there is only one pass.
    Marks,
}

pub(super) fn plan<'a>(
    machine: &Machine,
    captures: &'a Captures,
    route: Route,
) -> (GroupsPlan<'a>, Engine) {
    let groups = &captures.groups;
    let verdict = match (&captures.tagging, &machine.body) {
        (Tagging::Dfa(..), _) if groups.span_whole_input() => Verdict::Marks,
        (_, Body::Recognizer(_)) => Verdict::Accepts,
        _ => Verdict::Find,
    };
    let layout = captures.tagging.program().map(program::layout_of);
    let mut shared = match (&captures.tagging, &layout) {
        (Tagging::Program(program), Some(layout)) => program::shared_module(program, layout),
        _ => Module::default(),
    };
    simplify_neighbors(&mut shared, groups.tagged.tree().looks);
    define_bounds(&mut shared, groups);

    let complete = |module: &mut Module, backend| {
        layout.iter().for_each(|layout| wide::define(module, layout, backend, wide::Tables::Short));
        match (&captures.tagging, &layout) {
            (Tagging::Dfa(program, dfa), Some(layout)) => {
                // Nested code is slow to build, so the library has it only where it does all the work.
                let may_nest = backend == Backend::Auto
                    && (route != Route::Library || verdict == Verdict::Marks);
                let is_nested = may_nest && one_pass::define(module, program, dfa, route);
                tagged::define(module, program, dfa, layout, backend, is_nested);
            }
            (Tagging::Program(_), _) => {
                define_program(module, backend == Backend::Auto);
            }
            _ => module.alias(supplied!(mark), helper!(mark_ends)),
        }
    };
    let exports: &[Name] = match route {
        Route::Library => &[helper!(mark_into)],
        Route::Macro | Route::File => {
            &[supplied!(GROUPS), helper!(Marks), supplied!(mark), helper!(group_span)]
        }
    };
    let can_split_character = groups.tagged.can_split_character();
    let exports = [
        exports,
        if can_split_character && route != Route::Library { &[helper!(is_text)] } else { &[] },
    ]
    .concat();
    let engine = for_each_target(shared, machine.header.backend, &exports, &complete);
    (GroupsPlan { groups, verdict, can_split_character }, engine)
}

/// A group's row of the table: for its start and then its end, the mark's index and the distance.
/// A group that no match has names a mark that does not exist.
pub(crate) fn bounds_row(group: &Group, tag_count: usize) -> [usize; 4] {
    let cells = |Bound { mark, distance }| match mark {
        Mark::Start => [0, distance],
        Mark::End => [1, distance],
        Mark::Tag(tag) => [Command::FIRST_TAG + tag.index(), distance],
    };
    let absent = [Command::FIRST_TAG + tag_count, 0];
    let [start, end] = group.bounds.map_or([absent; 2], |bounds| bounds.map(cells));
    [start[0], start[1], end[0], end[1]]
}

fn define_bounds(module: &mut Module, groups: &Groups) {
    let listed = &groups.list[..groups.count()];
    let cells = listed.iter().flat_map(|group| bounds_row(group, groups.tag_count)).collect_vec();
    module.size(supplied!(GROUPS), "", listed.len());
    let doc = "How many marks a match has: its start, its end, and its tags.";
    module.size(supplied!(MARKS), doc, Command::FIRST_TAG + groups.tag_count);
    let doc = "For the start and the end of each group, a mark and the distance from it.";
    module.table(supplied!(BOUNDS), doc, Table::of(&cells));
}

fn define_program(module: &mut Module, may_backtrack: bool) {
    module.alias(supplied!(start_at), helper!(start_anywhere));
    module.alias(
        supplied!(mark),
        if may_backtrack { helper!(mark_by_backtracking) } else { helper!(mark_by_threads) },
    );
    if may_backtrack {
        module.name_loop("group-backtrack");
    }
    module.name_loop("group-pike");
}
