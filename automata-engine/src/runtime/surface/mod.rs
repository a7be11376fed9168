//! The public methods that are the same in every machine of a kind.
//!
//! Each file is copied whole, with the machine's name for `Machine` and its private module for
//! `engine`. The copy stands among the user's own items, so it names everything by its full path.

mod byte_stream;
mod outputs;
mod outputs_as_slice;
mod rewriter;
mod search;
mod string_recognizer;
mod text_stream;

/// Stands in for a machine's private module.
mod engine {
    pub(super) use crate::runtime::recognize::accept::is_accepting;
    pub(super) use crate::runtime::recognize::stream::push;
    pub(super) use crate::runtime::sample::{
        SHORTEST, START, accepts, advance, feed, longest_prefix, run,
    };
    pub(super) use crate::runtime::search::find::{find_by_tries as find, find_next};

    pub(super) const STATES: usize = 4;
}

// These stand in for the generated types.

#[derive(Clone, Copy)]
struct Machine;

struct MachineMatches<'a, const IS_TEXT: bool> {
    bytes: &'a [u8],
    at: usize,
    has_matched: bool,
}

const CAPACITY: usize = 2;

struct MachineOutputs<Item> {
    items: [Item; CAPACITY],
    start: u8,
    end: u8,
}

mod rewriting {
    pub(super) mod engine {
        pub(in super::super) use crate::runtime::sample::{AT_START, STATES, finish, rewrite};

        pub(in super::super) use crate::runtime::sample::DELAY;
    }

    pub(super) struct Machine {
        pub(super) inner: crate::runtime::rewrite::rescan::Backlog,
    }

    pub(super) struct MachineTransduce<Inputs: Iterator> {
        pub(super) machine: Machine,
        pub(super) inputs: std::iter::Peekable<std::iter::Fuse<Inputs>>,
        pub(super) is_done: bool,
    }
}

/// Both kinds of stream have the same methods, so each has types of its own.
mod of_bytes {
    #[derive(Clone, Copy)]
    pub(super) struct Machine;

    pub(super) struct MachineStream {
        pub(super) state: u8,
    }
}

mod of_text {
    #[derive(Clone, Copy)]
    pub(super) struct Machine;

    pub(super) struct MachineStream {
        pub(super) state: u8,
        pub(super) cut: [u8; 3],
    }
}
