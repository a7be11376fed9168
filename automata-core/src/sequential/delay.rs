//! How much input rewrite rules hold back, or an example of why there is no bound.

use super::Unbounded;
use crate::gather::{Gather, PushAll};
use crate::{Automaton, RuleId, StateId, Symbol};

/// Kahn's order of the states, along the transitions into those that pass `is_followed`. A state on a
/// cycle of such transitions, or after one, is left out.
fn topological_order(
    matching: &Automaton<Option<RuleId>>,
    is_followed: &dyn Fn(StateId) -> bool,
) -> Vec<StateId> {
    let targets =
        |state| matching.row(state).iter().copied().filter(|&to| !to.is_dead() && is_followed(to));
    let mut ways_in = vec![0_usize; matching.state_count() + 1];
    matching.states().flat_map(targets).for_each(|target| ways_in[target.index()] += 1);
    let mut order = matching.states().filter(|state| ways_in[state.index()] == 0).collect_vec();
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        for target in targets(state) {
            ways_in[target.index()] -= 1;
            order.push_all((ways_in[target.index()] == 0).then_some(target));
        }
        next += 1;
    }
    order
}

/// An attempt holds back without bound just if it can go round a cycle on which it never accepts.
pub(super) fn unbounded(matching: &Automaton<Option<RuleId>>) -> Option<Unbounded> {
    let mut is_left = vec![true; matching.state_count() + 1];
    is_left[StateId::DEAD.index()] = false;
    topological_order(matching, &|state| matching.label(state).is_none())
        .iter()
        .for_each(|state| is_left[state.index()] = false);
    // Each state that is left has a way in from another, so going backwards must come round.
    let examples = matching.alphabet().examples();
    let mut way_in: Vec<Option<((usize, Symbol), StateId)>> = vec![None; is_left.len()];
    for source in matching.states().filter(|state| is_left[state.index()]) {
        for (target, &example) in matching.row(source).iter().zip(&examples) {
            let known = &mut way_in[target.index()];
            *known =
                Some(known.map_or((example, source), |earlier| earlier.min((example, source))));
        }
    }
    let mut state = matching.states().find(|state| is_left[state.index()])?;
    while std::mem::take(&mut is_left[state.index()]) {
        state = way_in[state.index()]?.1;
    }
    let mut cycle = Vec::new();
    let mut earlier = state;
    while cycle.is_empty() || earlier != state {
        let ((_, symbol), source) = way_in[earlier.index()]?;
        cycle.push(symbol);
        earlier = source;
    }
    cycle.reverse();

    let mut numbers = 0..;
    let (lead, _) = matching
        .clone()
        .map_labels(|_| numbers.next())
        .shortest_to(|&number| number == Some(state.index()))?;
    let (_, accepting) =
        Automaton { starts: vec![state], ..matching.clone() }.shortest_to(Option::is_some)?;
    Some(Unbounded { rule: (*matching.label(accepting))?, lead, cycle })
}

/// The longest paths from where nothing is held back.
///
/// That is so wherever the replacement is sure. A match that can be of any length needs only its rule
/// to be remembered, so it counts as nothing too.
pub(super) fn delays(matching: &Automaton<Option<RuleId>>) -> Vec<usize> {
    let mut is_bounded = vec![false; matching.state_count() + 1];
    // By state, the first rule that can win from there on, and whether another can.
    let mut outlooks = vec![(None, false); is_bounded.len()];
    let mut sources = vec![Vec::new(); is_bounded.len()];
    topological_order(matching, &|_| true)
        .iter()
        .for_each(|state| is_bounded[state.index()] = true);
    matching.states().for_each(|state| {
        matching
            .row(state)
            .iter()
            .filter(|to| !to.is_dead())
            .for_each(|to| sources[to.index()].push(state))
    });
    let mut pending = matching
        .states()
        .filter_map(|state| Some((state, (*matching.label(state))?)))
        .collect_vec();
    while let Some((state, rule)) = pending.pop() {
        match &mut outlooks[state.index()] {
            (first @ None, _) => *first = Some(rule),
            (Some(first), is_open @ false) if *first != rule => *is_open = true,
            _ => continue,
        }
        pending.push_all(sources[state.index()].iter().map(|&source| (source, rule)));
    }

    let holds = |state: StateId| {
        matching.label(state).is_none() || (is_bounded[state.index()] && outlooks[state.index()].1)
    };
    let mut delays = vec![0; is_bounded.len()];
    for state in topological_order(matching, &holds) {
        for target in matching.row(state).iter().filter(|&&to| !to.is_dead() && holds(to)) {
            delays[target.index()] = delays[target.index()].max(delays[state.index()] + 1);
        }
    }
    delays
}
