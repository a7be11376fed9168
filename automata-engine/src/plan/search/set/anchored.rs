//! One DFA for the members that are anchored at the start, as a router's are: the product of their own.
//!
//! It reads only ASCII, and has only so many states. Where it stops short, it names the members that could
//! still match, and those are searched for. automata-regex's `set/anchored.rs` runs it.

use std::sync::Arc;

use automata_core::gather::Gather;
use automata_core::syntax::{Node, Repeat, Tree};
use automata_core::{Budget, Dfa, Map, Regex, StateId};

use crate::plan::byte_bits::ByteBits;

const MOST_OWN_STATES: usize = 256;
/// So that a cell of two bytes can name each.
const MOST_CELLS: usize = 0xFFFF;
/// A transition to nowhere. It is the start's row too, to which none leads.
const STOP: u16 = 0;
/// Stands for all that is beyond ASCII.
const WIDE: u8 = 0x80;
/// Two cells of a row come before it. It is for the bytes beyond ASCII.
const FIRST_COLUMN: usize = 2;

/// Each as the bytes of its cells.
#[derive(Default)]
pub struct Anchored {
    /// By byte, its column.
    pub columns: Vec<u8>,
    /// For each state: where its verdicts start and end, and then by column where the next state's row is.
    pub rows: Vec<u8>,
    /// A member's number times four, and 0 if it may yet match, 1 if it does so should the haystack end
    /// here, or 2 if it does whatever follows.
    pub verdicts: Vec<u8>,
}

/// The members that are alive, as places in the list of DFAs, each with its own state.
type State = Vec<(usize, StateId)>;

/// The DFA of the haystacks in which the pattern matches, if that is anchored and small.
pub(super) fn own_dfa(pattern: &Arc<Tree>) -> Option<Dfa> {
    let is_suited = pattern.starts_at_edge
        && !pattern.looks.contains_word_unicode()
        && pattern.expanded <= MOST_OWN_STATES;
    if !is_suited {
        return None;
    }
    let rest = Regex::bytes("(?s:.)*").ok()?;
    let haystack = Regex::concat(&[Regex::of_byte_tree(narrowed(pattern)?), rest]);
    haystack.to_dfa(Budget::default().trial(MOST_OWN_STATES)).ok()
}

/// The pattern with one byte for all that is beyond ASCII. It takes the same ASCII words, and is alive
/// wherever the pattern is.
fn narrowed(tree: &Arc<Tree>) -> Option<Arc<Tree>> {
    let each = |trees: &[Arc<Tree>]| trees.iter().map(narrowed).collect::<Option<Vec<_>>>();
    let node = match &tree.node {
        Node::Chars(symbols) | Node::Bytes(symbols) => {
            let is_wide = symbols.ranges().last().is_some_and(|range| range.1 >= WIDE.into());
            let wide = if is_wide { ByteBits::range(WIDE, WIDE) } else { ByteBits::NONE };
            Node::Bytes((ByteBits::of(symbols, WIDE.into()) | wide).to_symbols())
        }
        Node::Concat(parts) => Node::Concat(each(parts)?),
        Node::Union(branches) => Node::Union(each(branches)?),
        Node::Repeat(repeat) => {
            Node::Repeat(Repeat { body: narrowed(&repeat.body)?, ..repeat.clone() })
        }
        Node::Look(_) | Node::Tag(_) => return Some(Arc::clone(tree)),
        Node::Machine(_) => return None,
    };
    Some(Tree::new(node))
}

/// Each DFA comes with the number of its member. The states nearest the start are made first.
pub(super) fn product(dfas: &[(usize, Dfa)]) -> Anchored {
    let (columns, examples) = columns(dfas);
    let width = FIRST_COLUMN + examples.len() + 1;
    let start: State =
        dfas.iter().enumerate().map(|(place, (_, dfa))| (place, dfa.start())).collect_vec();
    let (mut verdict_count, mut states, mut numbers) = (start.len(), vec![start], Map::default());
    let (mut rows, mut verdicts) = (Vec::new(), Vec::new());
    while let Some(state) = states.get(rows.len() / width).cloned() {
        let own = state
            .iter()
            .map(|&(place, at)| (dfas[place].0, verdict(&dfas[place].1, at)))
            .collect_vec();
        rows.extend([verdicts.len() as u16, (verdicts.len() + own.len()) as u16, STOP]);
        verdicts.extend(own.iter().map(|&(member, verdict)| 4 * member as u16 + verdict as u16));
        let is_settled = own.iter().all(|own| own.1 == Verdict::Matched);
        for &byte in &examples {
            let step =
                |&(place, at): &(usize, StateId)| (place, dfas[place].1.step(at, byte.into()));
            let next = state.iter().map(step).filter(|own| !own.1.is_dead()).collect_vec();
            let has_room = (states.len() + 1) * width <= MOST_CELLS
                && verdict_count + next.len() <= MOST_CELLS;
            rows.push(match numbers.get(&next) {
                _ if is_settled => STOP,
                Some(&row) => row,
                None if !has_room => STOP,
                None => {
                    let row = (states.len() * width) as u16;
                    verdict_count += next.len();
                    numbers.insert(next.clone(), row);
                    states.push(next);
                    row
                }
            });
        }
    }
    let bytes = |cells: Vec<u16>| cells.into_iter().flat_map(u16::to_le_bytes).collect_vec();
    Anchored { columns, rows: bytes(rows), verdicts: bytes(verdicts) }
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Open,
    MatchedAtEnd,
    Matched,
}

fn verdict(dfa: &Dfa, state: StateId) -> Verdict {
    match dfa.label(state) {
        false => Verdict::Open,
        true if dfa.row(state).iter().all(|&next| next == state) => Verdict::Matched,
        true => Verdict::MatchedAtEnd,
    }
}

/// The column of each byte, and a byte of each column but the first. No DFA tells a column's bytes apart.
fn columns(dfas: &[(usize, Dfa)]) -> (Vec<u8>, Vec<u8>) {
    let (mut columns, mut examples, mut known) =
        (vec![FIRST_COLUMN as u8; 256], Vec::new(), Map::default());
    for byte in 0..WIDE {
        let classes =
            dfas.iter().map(|(_, dfa)| dfa.alphabet().class_of(byte.into())).collect_vec();
        columns[usize::from(byte)] = *known.entry(classes).or_insert_with(|| {
            examples.push(byte);
            (FIRST_COLUMN + examples.len()) as u8
        });
    }
    (columns, examples)
}
