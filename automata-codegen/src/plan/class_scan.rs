//! Class scan: where a run of some bytes needs only a membership test for each.
//!
//! That holds for a state that loops on those bytes, and for any group of states that those bytes
//! never leave and in which the last few of them alone decide the state.

use std::collections::HashMap;

use automata_core::SymbolSet;

use super::byte_test::ByteTest;
use super::layout::{Class, Layout, Reading, State, WIDE, ascii};

/// The bytes tested at once.
pub(crate) const BLOCK: usize = 32;
const MOST_SCANS: usize = 4;
const MOST_STATE_RANGES: usize = 8;
/// A loop inside a larger cycle is usually short, unless it takes most bytes, as in a string.
const FEWEST_BYTES_OF_INNER_LOOP: u128 = 64;

pub(crate) struct ClassScan {
    pub(crate) states: SymbolSet,
    pub(crate) test: ByteTest,
    /// How many of the run's last bytes decide the state after it.
    pub(crate) memory: usize,
    /// Whether the run can go on through wide characters, each of which is then looked up.
    pub(crate) looks_up_wide: bool,
}

/// The scans, and whether they take every cycle, so that what is left between them is short.
pub(crate) fn plan(layout: &Layout) -> (Vec<ClassScan>, bool) {
    let mut takes_every_cycle = true;
    let mut found: Vec<(SymbolSet, Vec<State>, usize)> = Vec::new();
    for group in cycles(layout) {
        if let Some((bytes, memory)) = forgetful(layout, &group) {
            found.push((bytes, group, memory));
            continue;
        }
        takes_every_cycle &= group.len() == 1;
        for &state in group.iter().filter(|&&state| layout.row(state).contains(&state)) {
            let bytes = layout.bytes_within(&layout.symbols_between(state, state));
            if !bytes.is_empty()
                && (group.len() == 1 || ascii(&bytes).len() >= FEWEST_BYTES_OF_INNER_LOOP)
            {
                match found
                    .iter_mut()
                    .take(4 * MOST_SCANS)
                    .find(|known| known.0 == bytes && known.2 == 0)
                {
                    Some(known) => known.1.push(state),
                    None => found.push((bytes, vec![state], 0)),
                }
            }
        }
    }
    found.sort_by_key(|(bytes, ..)| std::cmp::Reverse(bytes.len()));
    let count = found.len();
    let loops_on_wide = |&state: &State| {
        layout.class_of[WIDE as usize..].iter().any(|&class| layout.next(state, class) == state)
    };
    let scans = found.into_iter().map(|(bytes, states, memory)| ClassScan {
        looks_up_wide: memory == 0 && !layout.steps_by_byte() && states.iter().any(loops_on_wide),
        states: states.into_iter().map(|state| state as u64).collect(),
        test: ByteTest::new(&bytes),
        memory,
    });
    let is_cheap = |scan: &ClassScan| {
        scan.test.cost() <= ByteTest::AFFORDABLE && scan.states.ranges().len() <= MOST_STATE_RANGES
    };
    let scans: Vec<_> = scans.filter(is_cheap).take(MOST_SCANS).collect();
    takes_every_cycle &= scans.len() == count;
    (scans, takes_every_cycle)
}

/// The bytes that never leave `group`, and how many of them make it forget where it was.
fn forgetful(layout: &Layout, group: &[State]) -> Option<(SymbolSet, usize)> {
    if group.len() == 1 {
        return None;
    }
    let position: HashMap<State, usize> = group.iter().copied().zip(0..).collect();
    // A wide character is several bytes but one symbol, which would throw the count off.
    let is_counted = |&class: &Class| {
        layout.reading == Reading::Bytes || !ascii(&layout.members[class]).is_empty()
    };
    let stays = |class: Class| {
        group.iter().filter(|&&state| position.contains_key(&layout.next(state, class))).count()
    };
    let mut classes = Vec::new();
    for class in layout.classes().filter(is_counted) {
        match stays(class) {
            0 => {}
            all if all == group.len() => classes.push(class),
            _ => return None,
        }
    }
    // Each round merges the states that one more symbol makes alike.
    let row = |&state: &State| {
        classes.iter().map(|&class| position[&layout.next(state, class)]).collect()
    };
    let mut rows: Vec<Vec<usize>> = group.iter().map(row).collect();
    for memory in 1..=BLOCK {
        let mut distinct: HashMap<&[usize], usize> = HashMap::new();
        let mut kept = Vec::new();
        let mut merged = Vec::with_capacity(rows.len());
        for row in &rows {
            merged.push(*distinct.entry(row).or_insert_with(|| {
                kept.push(row);
                kept.len() - 1
            }));
        }
        if kept.len() == 1 && !classes.is_empty() {
            let symbols = layout.symbols(classes);
            return Some((
                if layout.reading == Reading::Bytes { symbols } else { ascii(&symbols) },
                memory,
            ));
        }
        if kept.len() == rows.len() {
            break;
        }
        rows = kept.iter().map(|row| row.iter().map(|&target| merged[target]).collect()).collect();
    }
    None
}

/// The strongly connected groups of live states, by Tarjan's algorithm without recursion.
fn cycles(layout: &Layout) -> Vec<Vec<State>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = vec![UNSEEN; layout.dead()];
    low.push(DONE);
    let (mut groups, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in layout.states() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                open.push(state);
                low[state] = open.len();
                path.push((state, open.len(), 0));
            }
            let Some((state, depth, class)) = path.last_mut() else { break };
            match layout.row(*state).get(*class) {
                Some(&target) if low[target] == UNSEEN => entering = Some(target),
                Some(&target) => (low[*state], *class) = (low[*state].min(low[target]), *class + 1),
                None => {
                    if low[*state] == *depth {
                        let group = open.split_off(*depth - 1);
                        group.iter().for_each(|&member| low[member] = DONE);
                        groups.push(group);
                    }
                    path.pop();
                }
            }
        }
    }
    groups
}
