//! What `regex!` makes for one pattern, and the groups of one of its matches.

use core::ops::Range;

/// How many groups a plain `Regex` has room for. The whole match counts as one.
pub(crate) const USUAL_GROUPS: usize = 17;

/// The first two marks of a match. The rest are the positions of its tags.
const START: usize = 0;
const END: usize = 1;
/// Stands for a mark that a match does not have.
const UNSET: usize = usize::MAX;

/// Searches a haystack from one position up to another.
pub(crate) type Find = fn(&[u8], usize, usize) -> Option<Range<usize>>;

/// A compiled pattern.
#[derive(Debug)]
pub struct Machine {
    /// As it was written.
    pub pattern: &'static str,
    /// Gives the leftmost match.
    pub find: Find,
    /// Stops at the first sign of a match, so the span that it gives means nothing.
    pub find_any: Find,
    /// Writes the marks of the match with this span, and says whether there is one.
    pub mark: fn(&[u8], Range<usize>, &mut [usize]) -> bool,
    /// Whether only the whole haystack can match, and `mark` alone can tell if it does.
    pub marks_decide: bool,
    /// For each group: the mark and the distance of its start, and then those of its end.
    pub bounds: &'static [[usize; 4]],
    /// By group.
    pub names: &'static [Option<&'static str>],
    /// How many groups each match has, if that is the same for all.
    pub fixed_count: Option<usize>,
}

impl Machine {
    /// The span of the leftmost match from `from` on, or where `marks_decide`, the one that it could have.
    #[inline]
    pub(crate) fn candidate(&self, haystack: &[u8], from: usize) -> Option<Range<usize>> {
        match self.marks_decide {
            true => (from == 0).then_some(0..haystack.len()),
            false => (self.find)(haystack, from, haystack.len()),
        }
    }
}

/// `Machine::mark` for a pattern whose groups all lie at fixed distances from the match's ends.
pub fn mark_ends(_haystack: &[u8], span: Range<usize>, marks: &mut [usize]) -> bool {
    marks[START] = span.start;
    marks[END] = span.end;
    true
}

/// The groups of one match, or of none yet.
#[derive(Clone)]
pub(crate) struct Groups<const GROUPS: usize> {
    pub(crate) machine: &'static Machine,
    /// No pattern needs more than two marks for each group.
    marks: [[usize; 2]; GROUPS],
}

impl<const GROUPS: usize> Groups<GROUPS> {
    #[inline]
    pub(crate) const fn new(machine: &'static Machine) -> Self {
        Groups { machine, marks: [[UNSET; 2]; GROUPS] }
    }

    /// The groups of the leftmost match from `from` on. Their room is made only once there is one.
    #[inline]
    pub(crate) fn find(machine: &'static Machine, haystack: &[u8], from: usize) -> Option<Self> {
        let span = machine.candidate(haystack, from)?;
        let mut groups = Groups::new(machine);
        groups.mark(haystack, span).then_some(groups)
    }

    /// The same in this room. It gives the match's span.
    #[inline]
    pub(crate) fn search(&mut self, haystack: &[u8], from: usize) -> Option<Range<usize>> {
        let span = self.machine.candidate(haystack, from)?;
        self.mark(haystack, span.clone()).then_some(span)
    }

    /// Notes the groups of the match with this span, and says whether there is one.
    #[inline]
    pub(crate) fn mark(&mut self, haystack: &[u8], span: Range<usize>) -> bool {
        (self.machine.mark)(haystack, span, self.marks.as_flattened_mut())
    }

    pub(crate) fn clear(&mut self) {
        self.marks.iter_mut().take(self.machine.bounds.len()).for_each(|pair| *pair = [UNSET; 2]);
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.machine.bounds.len()
    }

    #[inline]
    pub(crate) fn span(&self, group: usize) -> Option<Range<usize>> {
        let &[start_mark, start_distance, end_mark, end_distance] =
            self.machine.bounds.get(group)?;
        let end = self.position(end_mark, end_distance)?;
        Some(self.position(start_mark, start_distance)?..end)
    }

    /// A distance counts on from the match's start, and back from any other mark.
    #[inline]
    fn position(&self, mark: usize, distance: usize) -> Option<usize> {
        match *self.marks.as_flattened().get(mark)? {
            UNSET => None,
            start if mark == START => Some(start + distance),
            later => Some(later - distance),
        }
    }

    pub(crate) fn number_of(&self, name: &str) -> Option<usize> {
        self.machine.names.iter().position(|known| *known == Some(name))
    }
}

/// An argument that takes its parameter from the type that the caller expects, before `Needs` can
/// settle it. Too little room is then reported by `FitsIn`, and not as two types that differ.
pub struct Room<const GROUPS: usize>;

/// The number of groups that a pattern has, as a type.
pub struct Needs<const GROUPS: usize>;

/// Its one `impl` lets rustc infer the parameter of a `Regex`, or else explain it.
#[diagnostic::on_unimplemented(
    message = "the pattern has more groups than a `Regex<{GROUPS}>` has room for",
    label = "too many groups",
    note = "a plain `Regex` holds 16 groups; write the type as `Regex<N>`, with the N of `{Self}`"
)]
pub trait FitsIn<const GROUPS: usize> {}

impl<const GROUPS: usize> FitsIn<GROUPS> for Needs<GROUPS> {}

/// No type has it, so that a leftover call of the regex crate's `new` is explained.
#[diagnostic::on_unimplemented(
    message = "automata-regex compiles patterns at build time, so it has no `new`",
    label = "write this in a macro",
    note = "write `regex!(…)` for `Regex::new(…).unwrap()`, and `regex_set![…]` for `RegexSet::new([…]).unwrap()`",
    note = "for a pattern that is made at run time, keep the regex crate"
)]
pub trait Unwritten {}
