//! The plan of a machine's capture groups: a module of its own, inside the machine's.
//!
//! Its job is to find the marks of a match, which are its start, its end and its tags. It does so in
//! a second pass over the match, by the tagged DFA (`one_pass` or `tagged`) or else by the program.

mod one_pass;
mod tagged;

use automata_core::gather::Gather;
use automata_core::runnable::{Backend, Captures, Tagging};
use automata_core::syntax::{Bound, Command, Group, Groups, Mark};

use super::link::{Engine, for_each_target};
use super::module::Module;
use super::table::Table;
use super::{Options, Route, program, wide};
use crate::needs::{self, Given};

/// LLVM's time grows faster than the size of nested code. A program has far fewer rules than searchers.
const MOST_BRANCHES: usize = 80;
const MOST_BRANCHES_OF_PART: usize = 250;

/// What the public types need to know.
pub struct GroupsPlan<'a> {
    pub groups: &'a Groups,
    pub verdict: Verdict,
    /// Whether a group can start or end inside a character.
    pub can_split_character: bool,
}

/// What tells whether there is a match, and where.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// The searcher.
    Find,
    /// The recognizer, on the whole input.
    Accepts,
    /// The tagged DFA itself, on the whole input, so that there is only one pass.
    Marks,
}

/// `otherwise` is the machine's own way to tell.
pub fn plan(captures: &Captures, otherwise: Verdict, options: Options) -> (GroupsPlan<'_>, Engine) {
    let Captures { groups, tagging } = captures;
    let marks_decide = matches!(tagging, Tagging::Dfa(..)) && groups.span_whole_input();
    let verdict = if marks_decide { Verdict::Marks } else { otherwise };
    let plan =
        GroupsPlan { groups, verdict, can_split_character: groups.tagged.can_split_character() };
    // Nested code is slow to build, so the library has it only where it does all the work.
    let may_nest = options.route != Route::Library || marks_decide;
    let most_branches = |backend| (may_nest && backend == Backend::Auto).then_some(MOST_BRANCHES);
    let export = |module: &mut Module, marking| plan.export(module, marking, options.route);
    let engine = marking(captures, options, &most_branches, &export);
    (plan, engine)
}

/// For a pattern of a parser's or a lexer's rule, of which the first `skipped` bytes are left out.
pub fn plan_part(captures: &Captures, skipped: usize, options: Options) -> Engine {
    // A rule's tagged DFA is mostly a chain, whose code is smaller than its tables.
    let most_branches = |backend| match backend {
        Backend::Auto => Some(MOST_BRANCHES_OF_PART),
        Backend::Small => Some(MOST_BRANCHES),
        Backend::Match | Backend::Table => None,
    };
    marking(captures, options, &most_branches, &|module, marking| {
        needs::PartMarks { marking, SKIPPED: skipped }.give(module);
    })
}

/// `most_branches` says how large nested code may be, if there is to be any.
fn marking(
    Captures { groups, tagging }: &Captures,
    options: Options,
    most_branches: &dyn Fn(Backend) -> Option<usize>,
    export: &dyn Fn(&mut Module, Given<needs::Marking>),
) -> Engine {
    let export = |module: &mut Module, mark| {
        let marking = needs::Marking { mark }.give(module);
        export(module, marking);
    };
    let mut shared = Module::default();
    let count = needs::MarkCount { MARKS: Command::FIRST_TAG + groups.tag_count }.give(&mut shared);
    let Some(program) = tagging.program() else {
        return for_each_target(shared, options, &|module, _| export(module, count.mark_ends()));
    };
    let layout = &program::layout_of(program);
    let neighbors =
        program::define_symbols(&mut shared, program, layout, groups.tagged.tree().looks);

    let complete = |module: &mut Module, backend| {
        wide::define(module, layout, backend, wide::Tables::Short);
        let is_tuned = backend == Backend::Auto;
        let mark = if let Tagging::Dfa(_, dfa) = tagging {
            let tagged = tagged::Tagged { dfa, layout, count, neighbors };
            let nested = most_branches(backend)
                .map(|most| one_pass::define(module, program, &tagged, most, options.route));
            nested.flatten().unwrap_or_else(|| tagged.define(module, is_tuned))
        } else {
            let start_at = program::define_start(module).start_anywhere();
            let starts = needs::Starts { start_at }.give(module);
            let instructions = program::define(module, program, layout, neighbors, starts);
            by_program(needs::TaggedProgram { count, instructions }.give(module), module, is_tuned)
        };
        export(module, mark);
    };
    for_each_target(shared, options, &complete)
}

fn by_program(
    program: Given<needs::TaggedProgram>,
    module: &mut Module,
    may_backtrack: bool,
) -> needs::Mark {
    if may_backtrack {
        module.name_loop("group-backtrack");
    }
    module.name_loop("group-pike");
    if may_backtrack { program.mark_by_backtracking() } else { program.mark_by_threads() }
}

impl GroupsPlan<'_> {
    fn export(&self, module: &mut Module, marking: Given<needs::Marking>, route: Route) {
        if route == Route::Library {
            needs::MarksAlone { marking }.give(module);
            return;
        }
        let listed = &self.groups.list[..self.groups.count()];
        let rows =
            listed.iter().map(|group| bounds_row(group, self.groups.tag_count)).collect_vec();
        let spans =
            needs::Spans { marking, GROUPS: listed.len(), BOUNDS: Table::of(rows.as_flattened()) }
                .give(module);
        if self.can_split_character {
            needs::SplitCharacters { spans }.give(module);
        }
    }
}

/// A group's row of the table: for its start and then its end, the mark's index and the distance.
/// A group that no match has names a mark that does not exist.
pub fn bounds_row(group: &Group, tag_count: usize) -> [usize; 4] {
    let cells = |Bound { mark, distance }| match mark {
        Mark::Start => [0, distance],
        Mark::End => [1, distance],
        Mark::Tag(tag) => [Command::FIRST_TAG + tag.index(), distance],
    };
    let absent = [Command::FIRST_TAG + tag_count, 0];
    let [start, end] = group.bounds.map_or([absent; 2], |bounds| bounds.map(cells));
    [start[0], start[1], end[0], end[1]]
}
