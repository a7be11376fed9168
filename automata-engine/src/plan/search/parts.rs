//! A pattern as a row of parts, which is how the planner looks at its front and finds places to cut it.

use std::sync::Arc;

use automata_core::gather::PushAll;
use automata_core::syntax::{Node, Repeat, Tree};

/// The pattern as parts in a row. Of `(ab)+`, the first `a` and `b` are parts of their own.
pub(super) fn parts_of(pattern: &Arc<Tree>) -> Vec<Arc<Tree>> {
    /// Fragments can double a pattern at each level, so a large one is not taken apart to the end.
    const MOST_PARTS: usize = 256;
    let mut parts = Vec::new();
    let mut pending = vec![Arc::clone(pattern)];
    for _ in 0..4 * MOST_PARTS {
        let Some(part) = pending.pop() else { break };
        match &part.node {
            Node::Concat(inner) => pending.push_all(inner.iter().rev().cloned()),
            Node::Repeat(repeat)
                if repeat.min > 0 && matches!(repeat.body.node, Node::Concat(_)) =>
            {
                let (min, max) = (repeat.min - 1, repeat.max.map(|max| max - 1));
                pending.push_all(
                    (max != Some(0))
                        .then(|| Tree::new(Node::Repeat(Repeat { min, max, ..repeat.clone() }))),
                );
                pending.push(Arc::clone(&repeat.body));
            }
            _ => parts.push(part),
        }
    }
    parts.push_all(pending.into_iter().rev());
    parts
}
