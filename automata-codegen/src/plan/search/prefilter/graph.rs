//! A searcher as a graph over bytes. It may allow more than the searcher does, never less.

use std::collections::{HashSet, VecDeque};

use automata_core::{Domain, Neighbor, Searcher, Symbol, SymbolSet};

use crate::plan::layout::ascii;

const MOST_CELLS: usize = 50_000;
/// How far a window reaches on either side of its state.
const REACH: usize = 16;
const MOST_PIVOTS: usize = 24;

pub(super) struct Window {
    /// The bytes that can stand at each offset.
    pub(super) bytes: Vec<SymbolSet>,
    /// Unless the window starts the match, the bytes that can come between its start and the
    /// window's end.
    pub(super) before: Option<SymbolSet>,
}

type Node = usize;

pub(super) struct Graph {
    edges: Vec<Vec<(SymbolSet, Node)>>,
    starts: HashSet<Node>,
}

/// Stands for every state that might accept: a window ends where a match first can.
const GOAL: Node = 0;

impl Graph {
    pub(super) fn new(searcher: &Searcher) -> Option<Graph> {
        let automaton = searcher.automaton();
        if automaton.state_count() * automaton.alphabet().class_count() > MOST_CELLS {
            return None;
        }
        let node = |state| if *automaton.label(state) == 0 { state.index() } else { GOAL };
        let starts = Neighbor::ALL
            .iter()
            .map(|&behind| searcher.start_after(behind))
            .filter(|start| !start.is_dead());
        let mut graph = Graph {
            edges: vec![Vec::new(); automaton.state_count() + 1],
            starts: starts.map(node).collect(),
        };
        let spell = |class| spellings(automaton.domain(), automaton.alphabet().members(class));
        let spellings: Vec<_> = automaton.alphabet().classes().map(spell).collect();
        for state in automaton.states().filter(|&state| node(state) != GOAL) {
            for (&target, spellings) in
                automaton.row(state).iter().zip(&spellings).filter(|(target, _)| !target.is_dead())
            {
                spellings
                    .iter()
                    .for_each(|bytes| graph.add_path(state.index(), bytes, node(target)));
            }
        }
        Some(graph)
    }

    fn add_path(&mut self, mut from: Node, bytes: &[SymbolSet], to: Node) {
        for (at, set) in bytes.iter().enumerate() {
            let next = if at + 1 == bytes.len() { to } else { self.edges.len() };
            self.edges.resize(self.edges.len().max(next + 1), Vec::new());
            self.edges[from].push((set.clone(), next));
            from = next;
        }
    }

    /// The window at the start, then one around each node that every match passes through.
    pub(super) fn windows(&self) -> Vec<Window> {
        let mut windows = vec![Window { bytes: self.after(self.starts.clone()), before: None }];
        let came_from = self.search(None);
        let path: Vec<Node> = std::iter::successors(came_from[GOAL].map(|_| GOAL), |&node| {
            came_from[node].filter(|&from| from != node)
        })
        .collect();
        let stride = path.len().div_ceil(MOST_PIVOTS).max(1);
        for &pivot in path.iter().step_by(stride).filter(|node| !self.starts.contains(node)) {
            let reached = self.search(Some(pivot));
            if pivot == GOAL || reached[GOAL].is_none() {
                windows.push(self.around(pivot, &reached));
            }
        }
        windows
    }

    /// For each node that the starts reach without leaving `barrier`, the node before it.
    fn search(&self, barrier: Option<Node>) -> Vec<Option<Node>> {
        let mut came_from = vec![None; self.edges.len()];
        let mut pending: VecDeque<(Node, Node)> =
            self.starts.iter().map(|&start| (start, start)).collect();
        while let Some((from, node)) = pending.pop_front() {
            if came_from[node].is_none() {
                came_from[node] = Some(from);
                pending.extend(
                    self.edges[node]
                        .iter()
                        .filter(|_| Some(node) != barrier)
                        .map(|edge| (node, edge.1)),
                );
            }
        }
        came_from
    }

    fn after(&self, mut nodes: HashSet<Node>) -> Vec<SymbolSet> {
        let mut bytes = Vec::new();
        while !nodes.contains(&GOAL) && !nodes.is_empty() && bytes.len() < REACH {
            let edges: Vec<_> = nodes.iter().flat_map(|&node| &self.edges[node]).collect();
            bytes.push(SymbolSet::union_of(edges.iter().map(|edge| &edge.0)));
            nodes = edges.iter().map(|edge| edge.1).collect();
        }
        bytes
    }

    /// The window around a match's first visit to `pivot`.
    fn around(&self, pivot: Node, reached: &[Option<Node>]) -> Window {
        let sources =
            (0..self.edges.len()).filter(|&node| node != pivot && reached[node].is_some());
        let earlier: Vec<(Node, &SymbolSet, Node)> = sources
            .flat_map(|from| self.edges[from].iter().map(move |edge| (from, &edge.0, edge.1)))
            .collect();
        let mut nodes = HashSet::from([pivot]);
        let mut bytes = Vec::new();
        while nodes.is_disjoint(&self.starts) && bytes.len() < REACH {
            let edges: Vec<_> = earlier.iter().filter(|edge| nodes.contains(&edge.2)).collect();
            bytes.insert(0, SymbolSet::union_of(edges.iter().map(|edge| edge.1)));
            nodes = edges.iter().map(|edge| edge.0).collect();
        }
        bytes.extend(self.after(HashSet::from([pivot])));
        let starts_the_match = earlier.iter().all(|edge| !nodes.contains(&edge.2));
        let before = (!starts_the_match)
            .then(|| SymbolSet::union_of(earlier.iter().map(|edge| edge.1).chain(&bytes)));
        Window { bytes, before }
    }
}

/// For each length of encoding in `symbols`, the bytes that can stand at each position.
fn spellings(domain: &Domain, symbols: &SymbolSet) -> Vec<Vec<SymbolSet>> {
    const WIDE_LENGTHS: [(Symbol, Symbol); 3] =
        [(0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)];
    const MOST_SPELLED_OUT: u128 = 128;
    if *domain != Domain::Text {
        return vec![vec![symbols.clone()]];
    }
    let encode =
        |symbol: Symbol| char::from_u32(symbol as u32).unwrap_or_default().to_string().into_bytes();
    let mut spellings = vec![vec![ascii(symbols)]];
    for (length, (first, last)) in (2..).zip(WIDE_LENGTHS) {
        let chars = symbols.intersection(&SymbolSet::range(first, last));
        let position = |at: usize| match at {
            _ if chars.len() <= MOST_SPELLED_OUT => {
                chars.iter().map(|c| Symbol::from(encode(c)[at])).collect()
            }
            0 => SymbolSet::range(encode(first).remove(0).into(), encode(last).remove(0).into()),
            _ => SymbolSet::range(0x80, 0xBF),
        };
        spellings.push((0..length).map(position).collect());
    }
    spellings.retain(|bytes| !bytes[0].is_empty());
    spellings
}
