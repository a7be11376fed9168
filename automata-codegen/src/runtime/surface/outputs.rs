//! The outputs of one step, where there can be several.
//!
//! The type is generic so that it asks of a caller's type only what each trait needs.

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
}

impl<__Item> ::core::ops::Deref for MachineOutputs<__Item> {
    type Target = [__Item];

    fn deref(&self) -> &[__Item] {
        self.as_slice()
    }
}

impl<__Item> ::core::convert::AsRef<[__Item]> for MachineOutputs<__Item> {
    fn as_ref(&self) -> &[__Item] {
        self.as_slice()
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

impl<__Item: ::core::fmt::Debug> ::core::fmt::Debug for MachineOutputs<__Item> {
    fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        ::core::fmt::Debug::fmt(self.as_slice(), formatter)
    }
}

impl<__Item, __Other> ::core::cmp::PartialEq<__Other> for MachineOutputs<__Item>
where
    __Item: ::core::cmp::PartialEq,
    __Other: ::core::convert::AsRef<[__Item]>,
{
    fn eq(&self, other: &__Other) -> ::core::primitive::bool {
        self.as_slice() == ::core::convert::AsRef::as_ref(other)
    }
}

impl<__Item: ::core::cmp::Eq> ::core::cmp::Eq for MachineOutputs<__Item> {}
