//! Which members of a set.

pub(crate) const MOST_MEMBERS: usize = 2_048;

/// A bit for each member.
#[derive(Clone, Debug)]
pub(crate) struct Indices([u64; MOST_MEMBERS / 64]);

impl Indices {
    pub(crate) const NONE: Indices = Indices([0; MOST_MEMBERS / 64]);

    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    #[inline]
    pub(crate) fn insert(&mut self, index: usize) {
        if let Some(word) = self.0.get_mut(index / 64) {
            *word |= 1 << (index % 64);
        }
    }

    /// The lowest from `from` on, if that is under `to`.
    #[inline]
    pub(crate) fn first_in(&self, mut from: usize, to: usize) -> Option<usize> {
        while from < to {
            match self.0.get(from / 64)? >> (from % 64) {
                0 => from = (from | 63) + 1,
                later => {
                    return Some(from + later.trailing_zeros() as usize)
                        .filter(|&index| index < to);
                }
            }
        }
        None
    }
}
