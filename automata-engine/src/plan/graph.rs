//! Questions about a layout as a graph.

use automata_core::StateId;

use super::layout::Layout;

/// The most symbols that it takes to reach any state, by breadth-first search.
pub(super) fn depth(layout: &Layout, starts: &[StateId]) -> usize {
    let mut is_seen = vec![false; layout.state_count() + 1];
    let is_seen = is_seen.as_mut_slice();
    let mut layer = starts.to_vec();
    let mut depth = 0;
    while !layer.is_empty() {
        for state in std::mem::take(&mut layer) {
            for &target in layout.row(state) {
                if !is_seen[target.index()] {
                    is_seen[target.index()] = true;
                    layer.push(target);
                }
            }
        }
        depth += 1;
    }
    depth
}

/// A state on the path of a depth-first search.
struct Visit {
    state: StateId,
    /// Its position among the open states, counted from 1.
    position: usize,
    /// The next of its transitions to follow.
    class: usize,
}

/// The strongly connected components of the live states, by Tarjan's algorithm without recursion.
pub(super) fn components(layout: &Layout) -> Vec<Vec<StateId>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For each state, the earliest open state that it is known to reach: Tarjan's "low link".
    let mut low = vec![UNSEEN; layout.state_count() + 1];
    low[StateId::DEAD.index()] = DONE;
    let mut components = Vec::new();
    // The states that have been seen and are in no component yet.
    let mut open = Vec::new();
    let mut path: Vec<Visit> = Vec::new();
    for root in layout.states() {
        let mut entering = (low[root.index()] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                open.push(state);
                low[state.index()] = open.len();
                path.push(Visit { state, position: open.len(), class: 0 });
            }
            let Some(visit) = path.last_mut() else { break };
            let own = visit.state.index();
            match layout.row(visit.state).get(visit.class) {
                Some(&target) if low[target.index()] == UNSEEN => entering = Some(target),
                Some(&target) => {
                    low[own] = low[own].min(low[target.index()]);
                    visit.class += 1;
                }
                None => {
                    // A state that reaches nothing earlier is the first of its component.
                    if low[own] == visit.position {
                        let component = open.split_off(visit.position - 1);
                        component.iter().for_each(|member| low[member.index()] = DONE);
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
