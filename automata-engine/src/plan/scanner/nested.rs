//! Nested code, or a direct-coded scanner: a state is a place in the program rather than a value.
//!
//! Rust has no `goto`. A state with one way in is written where it is entered. The others are hubs,
//! laid out in reverse postorder so that most jumps go forward, which is a `break` out of a labelled
//! block. Only a true cycle between hubs is dispatched, through a loop around them all.

use automata_core::gather::{Gather, PushAll};
use automata_core::{StateId, SymbolSet};

use super::states::{Accept, Scanner};
use crate::needs::{Name, helper};
use crate::plan::code::{Block, Branch, Exit, Hub, Nested};
use crate::plan::layout::{WIDE, ascii};
use crate::plan::module::Module;

/// Each hub and each inlined state is a level of nesting, which rustc handles by recursion.
const MOST_HUBS: usize = 120;
const DEEPEST_INLINING: usize = 16;
const WEIGHT_OF_BRANCH: usize = 2;
/// What decoding a character weighs in the compiler's time, counted in branches.
const WEIGHT_OF_DECODING: usize = 4;

/// A state's transitions, before their targets have places.
#[derive(Default)]
struct Exits {
    on_bytes: Vec<(SymbolSet, StateId)>,
    on_wide: Vec<(SymbolSet, StateId)>,
    /// The hub that handles all other input as this state would, as a name's does for a keyword's.
    otherwise: Option<StateId>,
}

impl Exits {
    fn targets(&self) -> impl Iterator<Item = StateId> {
        self.on_bytes.iter().chain(&self.on_wide).map(|arm| arm.1).chain(self.otherwise)
    }

    fn weight(&self) -> usize {
        let decoding = if self.on_wide.is_empty() { 0 } else { WEIGHT_OF_DECODING };
        // A link in a chain, as through a literal, is next to nothing to compile.
        let is_link = self.on_bytes.len() == 1 && self.targets().count() == 1;
        if is_link { 1 } else { WEIGHT_OF_BRANCH * (self.targets().count() + decoding) }
    }
}

/// The scanner as nested code, unless that would be too large to compile quickly.
pub(in crate::plan) fn plan(
    module: &mut Module,
    scanner: &Scanner,
    most_branches: usize,
) -> Option<Nested> {
    let layout = &scanner.layout;
    if layout.state_count() > WEIGHT_OF_BRANCH * most_branches || !layout.has_live_transition() {
        return None;
    }
    let mut exits = vec![Exits::default()];
    let mut weight = 0;
    for state in layout.states() {
        exits.push(exits_of(scanner, state));
        weight += exits[state.index()].weight();
        if weight > WEIGHT_OF_BRANCH * most_branches {
            return None;
        }
    }
    let hubs = choose_hubs(scanner, &exits);
    if hubs.is_empty() || hubs.len() > MOST_HUBS {
        return None;
    }
    Some(Builder::new(module, scanner, &exits, &hubs).finish())
}

fn exits_of(scanner: &Scanner, state: StateId) -> Exits {
    let layout = &scanner.layout;
    let run = scanner.own_loop(state);
    let otherwise = if run.is_empty() {
        twin(scanner, state).or_else(|| stand_in(scanner, state))
    } else {
        None
    };
    let mut exits = Exits { otherwise, ..Exits::default() };
    // A class needs a branch only where the state differs from what `otherwise` would do.
    let own = layout.own_row(state);
    let default = layout.row(otherwise.unwrap_or(StateId::DEAD));
    let mut targets: Vec<StateId> = Vec::new();
    for (target, default) in own.iter().zip(default) {
        if target != default && !targets.contains(target) {
            targets.push(*target);
        }
    }
    for target in targets {
        let symbols = layout.symbols_where(&|class| {
            own.get(class.index()) == Some(&target) && default[class.index()] != target
        });
        let (narrow, wide) = if layout.reads_wide_text() {
            (ascii(&symbols), symbols.minus(&SymbolSet::range(0, WIDE - 1)))
        } else {
            (symbols, SymbolSet::default())
        };
        let narrow = narrow.minus(run);
        exits.on_bytes.push_all((!narrow.is_empty()).then_some((narrow, target)));
        exits.on_wide.push_all((!wide.is_empty()).then_some((wide, target)));
    }
    exits
}

/// With registers, states can differ just in the commands that lead into them. One has the code for
/// all: the one with a run, or else the first.
fn twin(scanner: &Scanner, state: StateId) -> Option<StateId> {
    let layout = &scanner.layout;
    let is_alike = |&other: &StateId| {
        layout.row(other) == layout.row(state)
            && scanner.accept(other) == Accept::Never
            && scanner.accept(state) == Accept::Never
    };
    let twins = layout.states().filter(is_alike);
    scanner.writes.as_ref()?;
    twins.min_by_key(|&twin| scanner.own_loop(twin).is_empty()).filter(|&twin| twin != state)
}

/// A looping state that accepts alike, that `state` mostly goes to, and that differs from it only
/// where `state` goes somewhere.
fn stand_in(scanner: &Scanner, state: StateId) -> Option<StateId> {
    let layout = &scanner.layout;
    let own = layout.own_row(state);
    let looping = own.iter().filter(|&&target| !ascii(scanner.own_loop(target)).is_empty());
    let uses = |target: StateId| own.iter().filter(|&&other| other == target).count();
    let hub = *looping.max_by_key(|&&target| uses(target))?;
    let dies_only_with_it =
        |(ours, theirs): (&StateId, &StateId)| !ours.is_dead() || theirs.is_dead();
    let is_fit = hub != state
        && uses(hub) > 1
        && scanner.accept(hub) == scanner.accept(state)
        && !matches!(scanner.accept(state), Accept::Before(_))
        && own.iter().zip(layout.row(hub)).all(dies_only_with_it);
    is_fit.then_some(hub)
}

/// The states that get code of their own, in the order that it is laid out.
fn choose_hubs(scanner: &Scanner, exits: &[Exits]) -> Vec<StateId> {
    let starts: Vec<StateId> =
        scanner.starts.iter().copied().filter(|start| !start.is_dead()).collect_vec();
    let mut ways_in = vec![0; exits.len()];
    exits.iter().flat_map(Exits::targets).for_each(|target| ways_in[target.index()] += 1);
    let mut must_be_hub = vec![false; exits.len()];
    for state in exits.iter().filter_map(|exits| exits.otherwise).chain(starts.iter().copied()) {
        must_be_hub[state.index()] = true;
    }

    let mut depths = vec![0; exits.len()];
    let mut hubs = Vec::new();
    for state in reverse_postorder(exits, &starts) {
        let own = &exits[state.index()];
        // A state that only accepts, or only passes on to its stand-in, is less code than a jump to it.
        let has_branches = !own.on_bytes.is_empty() || !own.on_wide.is_empty();
        let is_leaf = scanner.own_loop(state).is_empty() && !has_branches;
        let is_shared = ways_in[state.index()] > 1 || depths[state.index()] > DEEPEST_INLINING;
        if must_be_hub[state.index()] || (is_shared && !is_leaf) {
            hubs.push(state);
            depths[state.index()] = 0;
        }
        let depth = depths[state.index()] + 1;
        own.targets().for_each(|target| depths[target.index()] = depth);
    }
    hubs
}

/// An order in which every state comes before its targets, but where a cycle closes.
fn reverse_postorder(exits: &[Exits], starts: &[StateId]) -> Vec<StateId> {
    let mut is_seen = vec![false; exits.len()];
    let mut order = Vec::new();
    let mut pending: Vec<(StateId, bool)> =
        starts.iter().map(|&start| (start, false)).collect_vec();
    while let Some((state, is_finished)) = pending.pop() {
        if is_finished {
            order.push(state);
        } else if !is_seen[state.index()] {
            is_seen[state.index()] = true;
            pending.push((state, true));
            pending.push_all(exits[state.index()].targets().map(|target| (target, false)));
        }
    }
    order.reverse();
    order
}

/// Gives each transition its kind of jump.
struct Builder<'a> {
    module: &'a mut Module,
    scanner: &'a Scanner,
    exits: &'a [Exits],
    hubs: &'a [StateId],
    /// The hub in hand, by its position, and whether anything in it has jumped to its top.
    current: usize,
    repeats: bool,
    dispatched: Vec<StateId>,
    nested: Nested,
}

impl<'a> Builder<'a> {
    fn new(
        module: &'a mut Module,
        scanner: &'a Scanner,
        exits: &'a [Exits],
        hubs: &'a [StateId],
    ) -> Self {
        let nested = Nested {
            hubs: Vec::new(),
            notation: scanner.layout.notation(),
            dispatches: false,
            backtracks: false,
            can_fail: false,
            may_stop_early: scanner.may_stop_early,
            looks_ahead: false,
            has_registers: scanner.writes.is_some(),
            writes: false,
            mentions: vec![helper!(State), helper!(Scan), helper!(NO_RULE)],
        };
        Builder {
            module,
            scanner,
            exits,
            hubs,
            current: 0,
            repeats: false,
            dispatched: Vec::new(),
            nested,
        }
    }

    fn finish(mut self) -> Nested {
        for (position, &state) in self.hubs.iter().enumerate() {
            self.current = position;
            self.repeats = false;
            let block = self.block(state);
            self.nested.hubs.push(Hub { block, is_entry: false, repeats: self.repeats });
        }
        for (hub, state) in self.nested.hubs.iter_mut().zip(self.hubs) {
            hub.is_entry = self.scanner.starts.contains(state) || self.dispatched.contains(state);
        }
        self.nested.dispatches = !self.dispatched.is_empty();
        self.nested
    }

    fn block(&mut self, state: StateId) -> Block {
        let scanner = self.scanner;
        let (layout, exits) = (&scanner.layout, &self.exits[state.index()]);
        let bytes = scanner.own_loop(state);
        let run = (!bytes.is_empty()).then(|| self.module.run(bytes, layout.reads_wide_text()));
        self.nested.mentions.push_all(run.map(|run| run.helper()));
        self.nested.mentions.push_all(exits.targets().next().map(|_| Name::unchecked("Some")));
        self.nested.mentions.push_all(exits.on_wide.first().map(|_| helper!(read_wide)));

        let mut accepts_before = None;
        if let Accept::Before(kinds) = scanner.accept(state) {
            accepts_before = Some(kinds);
            self.nested.backtracks = true;
            self.nested.looks_ahead = true;
            self.nested.mentions.push(helper!(neighbor_ahead));
        }
        let otherwise = match (exits.otherwise, scanner.accept(state)) {
            (Some(hub), _) => self.exit_to(hub),
            (None, Accept::Always(rule)) => Exit::Accept(rule, scanner.rule_names[rule].clone()),
            (None, _) => Exit::Fail,
        };
        self.nested.can_fail |= otherwise == Exit::Fail;
        let reads_on = run.is_some() || exits.targets().next().is_some();
        Block {
            state: layout.number(state),
            note: scanner.names.get(layout.origin(state)),
            run,
            accepts_early: match scanner.accept(state) {
                Accept::Always(rule) if scanner.may_stop_early && reads_on => Some(rule),
                _ => None,
            },
            accepts_before,
            on_bytes: self.branches(state, &exits.on_bytes),
            on_wide: self.branches(state, &exits.on_wide),
            otherwise,
        }
    }

    fn branches(&mut self, state: StateId, edges: &[(SymbolSet, StateId)]) -> Vec<Branch> {
        let mut branches = Vec::new();
        for (symbols, target) in edges {
            let fallback = match (self.scanner.accept(state), self.scanner.accept(*target)) {
                (Accept::Always(rule), Accept::Never | Accept::Before(_)) => Some(rule),
                _ => None,
            };
            self.nested.backtracks |= fallback.is_some();
            let Scanner { layout, writes, .. } = self.scanner;
            let edge = (layout.origin(state), layout.origin(*target));
            let writes =
                writes.as_ref().and_then(|all| all.get(&edge)).cloned().unwrap_or_default();
            self.nested.writes |= !writes.is_empty();
            // Where the state has a run of ASCII, each turn of its loop would begin by looking for one.
            let takes_wide_run = *target == state
                && writes.is_empty()
                && !ascii(self.scanner.own_loop(state)).is_empty()
                && layout.reads_wide_text()
                && ascii(symbols).is_empty()
                && symbols.minus(&self.scanner.skippable(state)).is_empty();
            self.nested.mentions.push_all(takes_wide_run.then(|| helper!(wide_run_end)));
            branches.push(Branch {
                on: symbols.clone(),
                fallback,
                writes,
                takes_wide_run,
                exit: self.exit_to(*target),
            });
        }
        branches
    }

    fn exit_to(&mut self, target: StateId) -> Exit {
        let number = self.scanner.layout.number(target);
        match self.hubs.iter().position(|&hub| hub == target) {
            None => Exit::Inline(Box::new(self.block(target))),
            Some(later) if later > self.current => Exit::Forward(number),
            Some(same) if same == self.current => {
                self.repeats = true;
                Exit::Repeat(number)
            }
            Some(_) => {
                self.dispatched.push(target);
                Exit::Dispatch(number)
            }
        }
    }
}
