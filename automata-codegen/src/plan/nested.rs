//! Nested code: a state is a place in the program rather than a value.
//!
//! A state with one way in is written where it is entered. The others are hubs, laid out so that
//! most jumps go forward, out of a labelled block. Only a true cycle between hubs is dispatched.

use automata_core::{Neighbor, SymbolSet, group};

use super::byte_test::Run;
use super::layout::{Layout, State, WIDE, ascii};
use super::scanner::Accept;

const MOST_STATES: usize = 1_000;
/// Each hub and each inlined state is a level of nesting, which rustc handles by recursion.
const MOST_HUBS: usize = 120;
const DEEPEST_INLINING: usize = 16;

pub(crate) struct Nested {
    pub(crate) hubs: Vec<Block>,
    /// The distinct sets of bytes that states loop on.
    pub(crate) runs: Vec<Run>,
}

pub(crate) struct Block {
    pub(crate) state: State,
    /// The run to skip before anything else.
    pub(crate) run: Option<usize>,
    pub(crate) on_bytes: Vec<(SymbolSet, Jump)>,
    pub(crate) on_wide: Vec<(SymbolSet, Jump)>,
    /// The hub that handles all other input as this state would, as a name's does for a keyword's.
    pub(crate) otherwise: Option<usize>,
}

pub(crate) enum Jump {
    Inline(Box<Block>),
    Hub(usize),
}

/// A state's transitions, before their targets have places.
struct Exits {
    run: SymbolSet,
    on_bytes: Vec<(SymbolSet, State)>,
    on_wide: Vec<(SymbolSet, State)>,
    otherwise: Option<State>,
}

impl Exits {
    fn targets(&self) -> impl Iterator<Item = State> {
        self.on_bytes.iter().chain(&self.on_wide).map(|arm| arm.1).chain(self.otherwise)
    }
}

impl Nested {
    pub(crate) fn plan(
        layout: &Layout,
        accepts: &[Accept],
        starts: &[State],
        neighbors: Option<&[Neighbor]>,
    ) -> Option<Nested> {
        if layout.dead() > MOST_STATES || layout.live_transitions() == 0 {
            return None;
        }
        let exits: Vec<Exits> =
            layout.states().map(|state| exits(layout, accepts, neighbors, state)).collect();
        if exits.iter().flat_map(Exits::targets).count() > super::stepper::MOST_ARMS {
            return None;
        }
        let starts: Vec<State> =
            starts.iter().copied().filter(|&start| start != layout.dead()).collect();
        let mut ways_in = vec![0; exits.len()];
        exits.iter().flat_map(Exits::targets).for_each(|target| ways_in[target] += 1);
        exits
            .iter()
            .filter_map(|exits| exits.otherwise)
            .chain(starts.iter().copied())
            .for_each(|hub| ways_in[hub] = usize::MAX);

        let mut hub_of = vec![None; exits.len()];
        let mut depths = vec![0; exits.len()];
        let mut order = Vec::new();
        for state in reverse_postorder(&exits, &starts) {
            // A state that only accepts is less code than a jump to it.
            let is_leaf = exits[state].run.is_empty()
                && exits[state].targets().next().is_none()
                && ways_in[state] != usize::MAX;
            if !is_leaf && (ways_in[state] > 1 || depths[state] > DEEPEST_INLINING) {
                (hub_of[state], depths[state]) = (Some(order.len()), 0);
                order.push(state);
            }
            let depth = depths[state] + 1;
            exits[state].targets().for_each(|target| depths[target] = depth);
        }
        if order.len() > MOST_HUBS {
            return None;
        }
        let mut runs = Vec::new();
        Some(Nested {
            hubs: order.into_iter().map(|state| block(state, &exits, &hub_of, &mut runs)).collect(),
            runs,
        })
    }
}

fn block(state: State, all: &[Exits], hub_of: &[Option<usize>], runs: &mut Vec<Run>) -> Block {
    let exits = &all[state];
    let run = (!exits.run.is_empty()).then(|| {
        runs.iter().position(|known| known.bytes == exits.run).unwrap_or_else(|| {
            runs.push(Run::new(exits.run.clone()));
            runs.len() - 1
        })
    });
    let mut arms = |arms: &[(SymbolSet, State)]| -> Vec<_> {
        let mut jump = |target: State| {
            hub_of[target]
                .map_or_else(|| Jump::Inline(Box::new(block(target, all, hub_of, runs))), Jump::Hub)
        };
        arms.iter().map(|(symbols, target)| (symbols.clone(), jump(*target))).collect()
    };
    Block {
        state,
        run,
        on_bytes: arms(&exits.on_bytes),
        on_wide: arms(&exits.on_wide),
        otherwise: exits.otherwise.and_then(|hub| hub_of[hub]),
    }
}

fn exits(
    layout: &Layout,
    accepts: &[Accept],
    neighbors: Option<&[Neighbor]>,
    state: State,
) -> Exits {
    // A run cannot skip a position at which the state might accept, unless it always does.
    let might_accept_before =
        |class: usize| match (accepts[state], neighbors.and_then(|kinds| kinds.get(class))) {
            (Accept::Before(kinds), Some(kind)) => kinds & kind.bit() != 0,
            _ => false,
        };
    let looped = layout
        .classes()
        .filter(|&class| layout.next(state, class) == state && !might_accept_before(class));
    let run = layout.bytes_within(&layout.symbols(looped));
    let otherwise = stand_in(layout, accepts, state).filter(|_| run.is_empty());

    let steps = (0..layout.own_classes()).map(|class| (layout.next(state, class), class));
    let by_target = group(steps.filter(|&(target, class)| {
        target != otherwise.map_or(layout.dead(), |hub| layout.next(hub, class))
    }));
    let (mut on_bytes, mut on_wide) = (Vec::new(), Vec::new());
    for (target, classes) in by_target {
        let symbols = layout.symbols(classes);
        let (narrow, wide) = if layout.reads_wide_text() {
            (ascii(&symbols), symbols.minus(&SymbolSet::range(0, WIDE - 1)))
        } else {
            (symbols, SymbolSet::default())
        };
        on_bytes.extend(Some((narrow.minus(&run), target)).filter(|arm| !arm.0.is_empty()));
        on_wide.extend(Some((wide, target)).filter(|arm| !arm.0.is_empty()));
    }
    Exits { run, on_bytes, on_wide, otherwise }
}

/// A looping state that accepts alike, that `state` mostly goes to, and that differs from it only
/// where `state` goes somewhere.
fn stand_in(layout: &Layout, accepts: &[Accept], state: State) -> Option<State> {
    let own = &layout.row(state)[..layout.own_classes()];
    let is_fit = |&hub: &State| {
        let theirs = &layout.row(hub)[..own.len()];
        hub != state
            && accepts.get(hub) == Some(&accepts[state])
            && !matches!(accepts[state], Accept::Before(_))
            && !ascii(&layout.symbols_between(hub, hub)).is_empty()
            && own
                .iter()
                .zip(theirs)
                .all(|(&ours, &theirs)| ours != layout.dead() || theirs == layout.dead())
    };
    let targets =
        group(own.iter().copied().zip(0..own.len()).filter(|step| step.0 != layout.dead()));
    let commonest = targets.into_iter().max_by_key(|(_, classes)| classes.len());
    commonest.filter(|(_, classes)| classes.len() > 1).map(|(target, _)| target).filter(is_fit)
}

fn reverse_postorder(exits: &[Exits], starts: &[State]) -> Vec<State> {
    let mut is_seen = vec![false; exits.len()];
    let mut order = Vec::new();
    let mut pending: Vec<(State, bool)> = starts.iter().map(|&start| (start, false)).collect();
    while let Some((state, is_finished)) = pending.pop() {
        if is_finished {
            order.push(state);
        } else if !std::mem::replace(&mut is_seen[state], true) {
            pending.push((state, true));
            pending.extend(exits[state].targets().map(|target| (target, false)));
        }
    }
    order.reverse();
    order
}
