//! A machine of rewrite rules, and its iterator.

use super::rewriting::{Machine, MachineTransduce, engine};

impl Machine {
    /// The number of states.
    pub const STATES: ::core::primitive::usize = engine::STATES;

    /// The most bytes of input that are ever held back.
    pub const DELAY: ::core::primitive::usize = engine::DELAY;

    /// The machine at its start.
    #[must_use]
    #[inline]
    pub const fn new() -> Self {
        Self { inner: engine::AT_START }
    }

    /// Goes back to the start, and forgets what is held back.
    #[inline]
    pub const fn reset(&mut self) {
        *self = Self::new();
    }

    /// Rewrites until `input` is used up or `output` is full, and gives the numbers of bytes
    /// read and written. Call again with the unread input to go on: no byte is lost or repeated.
    ///
    /// The part of `output` past what is written may be used as scratch space.
    #[inline]
    pub fn transduce_into(
        &mut self,
        input: &[::core::primitive::u8],
        output: &mut [::core::primitive::u8],
    ) -> (::core::primitive::usize, ::core::primitive::usize) {
        engine::rewrite(&mut self.inner, input, output)
    }

    /// Writes what is still held back, and gives the number of bytes written and whether that was
    /// all. If so the machine is back at its start, and if not, call again.
    #[inline]
    pub fn finish_into(
        &mut self,
        output: &mut [::core::primitive::u8],
    ) -> (::core::primitive::usize, ::core::primitive::bool) {
        engine::finish(&mut self.inner, output)
    }

    /// The rewritten bytes, lazily and one at a time. [`Self::transduce_into`] is far quicker.
    #[inline]
    pub fn transduce<__Inputs: ::core::iter::IntoIterator<Item = ::core::primitive::u8>>(
        self,
        inputs: __Inputs,
    ) -> MachineTransduce<__Inputs::IntoIter> {
        let inputs = ::core::iter::Iterator::fuse(::core::iter::IntoIterator::into_iter(inputs));
        MachineTransduce {
            machine: self,
            inputs: ::core::iter::Iterator::peekable(inputs),
            is_done: false,
        }
    }
}

impl<__Inputs: ::core::iter::Iterator<Item = ::core::primitive::u8>> ::core::iter::Iterator
    for MachineTransduce<__Inputs>
{
    type Item = ::core::primitive::u8;

    fn next(&mut self) -> ::core::option::Option<::core::primitive::u8> {
        let mut output = [0];
        let mut written = 0;
        while written == 0 && !self.is_done {
            if let ::core::option::Option::Some(&byte) = self.inputs.peek() {
                let read;
                (read, written) = self.machine.transduce_into(&[byte], &mut output);
                self.inputs.next_if(|_| read == 1);
            } else {
                (written, self.is_done) = self.machine.finish_into(&mut output);
            }
        }
        (written == 1).then_some(output[0])
    }
}
