//! Ways to fill and sort a `Vec` that are quick to compile.
//!
//! A macro's user compiles all of the generator, unoptimized. For each call of `collect` or `extend`,
//! rustc then makes a dozen functions of the standard library anew, and some forty for each sort. That
//! would be a quarter of a first build.

use std::cmp::Ordering;

/// Stands for `collect` into a `Vec`.
pub trait Gather: Iterator + Sized {
    /// All the items.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::with_capacity(self.size_hint().0);
        #[allow(clippy::while_let_on_iterator, reason = "`for` would compile one more function")]
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> Gather for I {}

/// Stands for `extend`.
pub trait PushAll<T> {
    /// Appends the items.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// A stable sort. It sorts positions and not items, so that all callers share one copy of the algorithm.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = sorted_positions(items.len(), &|a, b| compare(&items[a], &items[b]));
    permute(order, &mut |a, b| items.swap(a, b));
}

/// The same by a key.
pub fn sort_by_key<T, Key: Ord>(items: &mut [T], key: impl Fn(&T) -> Key) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

fn sorted_positions(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions = (0..count).collect_vec();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at `sources[place]` to each place, a cycle of the permutation at a time.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[test]
fn the_sort_is_the_standard_librarys() {
    for length in 0..40_usize {
        let mut ours = (0..length).map(|at| ((at * at + length) % 7, at)).collect_vec();
        let mut theirs = ours.clone();
        sort_by_key(&mut ours, |pair| pair.0);
        theirs.sort_by_key(|pair| pair.0);
        assert_eq!(ours, theirs);
    }
}
