//! Running a program without generating code: a plain Pike VM, for the command.

use std::ops::Range;

use super::Program;
use super::closure::{Place, Thread};
use crate::Symbol;
use crate::gather::Gather;
use crate::look::Neighbor;

/// A match, by symbol.
#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    /// Where it starts and ends.
    pub span: Range<usize>,
    /// Where each tag was last passed.
    pub tags: Vec<Option<usize>>,
}

impl Program {
    /// The matches that do not overlap. A symbol outside the domain stands for invalid UTF-8.
    pub fn matches(&self, haystack: &[Symbol]) -> Vec<Found> {
        let mut matches: Vec<Found> = Vec::new();
        let mut from = 0;
        while let Some(found) = self.find(haystack, from) {
            from = found.span.end.max(found.span.start + 1);
            // An empty match where the last one ended does not count.
            if matches.last().is_none_or(|last| last.span.end != found.span.end) {
                matches.push(found);
            }
        }
        matches
    }

    /// The first match from `from` on.
    ///
    /// All threads move in step, in order of preference, and a new one starts at each position.
    pub fn find(&self, haystack: &[Symbol], from: usize) -> Option<Found> {
        let class_at = |at: usize| haystack.get(at).map(|&symbol| self.alphabet.class_of(symbol));
        let neighbor = |at: Option<usize>| match at.and_then(class_at) {
            None => Neighbor::Edge,
            Some(class) => class.map_or(Neighbor::Invalid, |class| self.neighbor(class)),
        };
        let mut threads = Vec::new();
        let mut found = None;
        for at in from..=haystack.len() {
            if found.is_none() {
                let notes = Found { span: at..at, tags: vec![None; self.tag_count] };
                threads.push(Thread { place: Place::at(self.start), notes });
            } else if threads.is_empty() {
                break;
            }
            let neighbors = [neighbor(at.checked_sub(1)), neighbor(Some(at))];
            let closure =
                self.close(&threads, neighbors, &|notes, tag| notes.tags[tag.index()] = Some(at));
            if let Some(winner) = closure.winner {
                found = Some(Found { span: winner.span.start..at, ..winner });
            }
            let class = class_at(at).flatten();
            let can_read = |set: usize| class.is_some_and(|class| self.sets[set].contains(&class));
            let survivors = closure.readers.into_iter().filter(|&(set, _)| can_read(set));
            threads = survivors.map(|(_, thread)| thread).collect_vec();
        }
        found
    }
}
