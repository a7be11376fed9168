//! What lets the outputs of one step read as a slice, however they are stored.
//!
//! The type is generic so that it asks of a caller's type only what each trait needs.

use super::MachineOutputs;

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
