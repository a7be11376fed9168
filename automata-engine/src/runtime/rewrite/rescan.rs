//! Rules whose transducer would be too large: their own automaton runs over a buffer.
//!
//! What an attempt has read since its last match stays in the buffer. When the attempt fails, the next one
//! reads that again. The buffer has a fixed size, so the time is still linear.

use crate::needs::always::advance;
use crate::needs::dfa_runs::rule_of;
use crate::needs::growth::can_grow;
use crate::needs::replacements::{CAPACITY, Count, REPLACEMENT_STARTS, REPLACEMENTS};
use crate::needs::rescans::copy_untouched;
use crate::needs::rules::{NO_RULE, Rule};
use crate::needs::start::START;
use crate::needs::states::{DEAD, State};
use crate::runtime::slices::{cell, tail};

#[derive(
    ::core::clone::Clone,
    ::core::marker::Copy,
    ::core::fmt::Debug,
    ::core::hash::Hash,
    ::core::cmp::PartialEq,
    ::core::cmp::Eq,
    ::core::cmp::PartialOrd,
    ::core::cmp::Ord,
)]
pub(crate) struct Backlog {
    /// The dead state, while what the attempt has come to is being written.
    state: State,
    /// The attempt's last match.
    rule: Rule,
    /// How many bytes of its replacement have been written.
    sent: Count,
    held: [u8; CAPACITY],
    length: u16,
    /// How many of the bytes that are held the attempt has read.
    scanned: u16,
}

pub(crate) const NO_BACKLOG: Backlog =
    Backlog { state: START, rule: NO_RULE, sent: 0, held: [0; CAPACITY], length: 0, scanned: 0 };

impl Backlog {
    const fn is_idle(&self) -> bool {
        self.length == 0 && self.rule == NO_RULE
    }

    fn drop_front(&mut self, count: usize) {
        for to in 0..::core::cmp::min(self.length as usize, CAPACITY) {
            self.held[to] = self.held.get(to + count).copied().unwrap_or_default();
        }
        self.length -= count as u16;
        self.scanned = 0;
    }

    /// Writes the replacement of the last match, or else the attempt's first byte. It gives up if `output` is full.
    fn fall_back(&mut self, output: &mut [u8], written: &mut usize) -> Option<()> {
        if self.rule == NO_RULE {
            *output.get_mut(*written)? = *self.held.first()?;
            *written += 1;
            self.drop_front(1);
        } else {
            let start = cell(REPLACEMENT_STARTS, self.rule as usize);
            for at in start + self.sent as usize..cell(REPLACEMENT_STARTS, self.rule as usize + 1) {
                *output.get_mut(*written)? = cell(REPLACEMENTS, at) as u8;
                *written += 1;
                self.sent = self.sent.wrapping_add(1);
            }
        }
        self.state = START;
        self.rule = NO_RULE;
        self.sent = 0;
        self.scanned = 0;
        Some(())
    }

    /// Reads the bytes that are held, and writes all that they settle. It gives up if `output` is full.
    #[inline(always)]
    fn catch_up(&mut self, output: &mut [u8], written: &mut usize) -> Option<()> {
        loop {
            if !can_grow(self.state) {
                self.state = DEAD;
                self.fall_back(output, written)?;
            }
            if self.scanned == self.length {
                return Some(());
            }
            self.state = advance(self.state, *self.held.get(self.scanned as usize)?);
            self.scanned += 1;
            if rule_of(self.state) != NO_RULE {
                self.rule = rule_of(self.state);
                self.drop_front(self.scanned as usize);
            }
        }
    }
}

/// Gives the numbers of bytes read and written.
pub(crate) fn rewrite_by_rescans(
    machine: &mut Backlog,
    input: &[u8],
    output: &mut [u8],
) -> (usize, usize) {
    let mut read = 0;
    let mut written = 0;
    while let Some(()) = machine.catch_up(output, &mut written) {
        if machine.is_idle() {
            let copied =
                copy_untouched(tail(input, read), output.get_mut(written..).unwrap_or_default());
            read += copied;
            written += copied;
        }
        let Some(&byte) = input.get(read) else { break };
        let Some(room) = machine.held.get_mut(machine.length as usize) else { break };
        *room = byte;
        machine.length += 1;
        read += 1;
    }
    (read, written)
}

/// Gives the number of bytes written, and whether that was all.
pub(crate) fn finish_by_rescans(machine: &mut Backlog, output: &mut [u8]) -> (usize, bool) {
    let mut written = 0;
    while let Some(()) = machine.catch_up(output, &mut written) {
        if machine.is_idle() {
            return (written, true);
        }
        machine.state = DEAD;
    }
    (written, false)
}

/// The sample's one rule has the replacement `<>`.
#[test]
fn what_follows_the_last_match_is_read_again() {
    let (mut machine, mut output) = (NO_BACKLOG, [0; 9]);
    assert_eq!(rewrite_by_rescans(&mut machine, b"xabbxb", &mut output), (6, 5));
    assert_eq!(finish_by_rescans(&mut machine, &mut output[5..]), (1, true));
    assert_eq!((&output[..6], machine), (&b"x<>bxb"[..], NO_BACKLOG));
}
