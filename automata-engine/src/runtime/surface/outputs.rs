//! The outputs of one step, where there can be several. They lie in an array whose unused places are filled.

use super::{CAPACITY, MachineOutputs};

impl<__Item> MachineOutputs<__Item> {
    /// The outputs, in order.
    #[must_use]
    #[inline]
    pub const fn as_slice(&self) -> &[__Item] {
        let ::core::option::Option::Some((items, _)) =
            self.items.split_at_checked(self.end as ::core::primitive::usize)
        else {
            return &[];
        };
        let ::core::option::Option::Some((_, items)) =
            items.split_at_checked(self.start as ::core::primitive::usize)
        else {
            return &[];
        };
        items
    }

    /// Gives each output to `take`, in order.
    #[inline]
    pub fn for_each(self, take: impl ::core::ops::FnMut(__Item)) {
        ::core::iter::Iterator::for_each(::core::iter::IntoIterator::into_iter(self), take);
    }
}

impl<__Item> ::core::iter::IntoIterator for MachineOutputs<__Item> {
    type Item = __Item;
    type IntoIter =
        ::core::iter::Skip<::core::iter::Take<::core::array::IntoIter<__Item, CAPACITY>>>;

    fn into_iter(self) -> Self::IntoIter {
        let items = ::core::iter::IntoIterator::into_iter(self.items);
        let items = ::core::iter::Iterator::take(items, self.end as ::core::primitive::usize);
        ::core::iter::Iterator::skip(items, self.start as ::core::primitive::usize)
    }
}
