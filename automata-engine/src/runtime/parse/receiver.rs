//! A receiver: a buffer, the race for the message at its front, and what to do when that fails.
//!
//! After a failure the next race starts one byte on. No race is longer than the buffer, so neither is the
//! work for one byte.

use super::race::Race;
use super::rules::Miss;
use crate::needs::always::{advance, can_continue, read};
use crate::needs::candidate_lists::is_skip;
use crate::needs::dfa_runs::accepts_at;
use crate::needs::receiving::{CAPACITY, Count, RESYNC, take_input};
use crate::needs::states::{DEAD, State};
use crate::runtime::slices::{head, tail};

#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
enum Phase {
    BetweenMessages,
    Racing,
    /// It drops input up to the end of a `resync` word, and has come to this state.
    Dropping(State),
}

#[derive(::core::clone::Clone, ::core::fmt::Debug)]
pub(crate) struct Receiver {
    buffer: [u8; CAPACITY],
    /// The bytes from `start` to `end` are held.
    start: Count,
    end: Count,
    phase: Phase,
    race: Race,
    /// How many of the bytes held are part of a failed message, which has had its item.
    excused: Count,
    /// Whether there has been a failure since the last message.
    is_in_noise: bool,
}

impl Receiver {
    pub(crate) const EMPTY: Receiver = Receiver {
        buffer: [0; CAPACITY],
        start: 0,
        end: 0,
        phase: Phase::BetweenMessages,
        race: Race::BLANK,
        excused: 0,
        is_in_noise: false,
    };

    pub(crate) const fn reset(&mut self) {
        self.start = 0;
        self.end = 0;
        self.phase = Phase::BetweenMessages;
        self.excused = 0;
        self.is_in_noise = false;
    }

    #[inline(always)]
    pub(crate) const fn held(&self) -> &[u8] {
        tail(head(&self.buffer, self.end as usize), self.start as usize)
    }

    /// Takes bytes until it has the rule and the bytes of a message, or a failure.
    #[inline(always)]
    pub(crate) fn receive(
        &mut self,
        bytes: &mut &[u8],
        mut judge: impl ::core::ops::FnMut(usize, &[u8]) -> Result<(), Miss>,
    ) -> Option<Result<(usize, &[u8]), Miss>> {
        let offered = *bytes;
        loop {
            let Some((winner, length)) = self.finish_race(&mut judge) else {
                if bytes.is_empty() {
                    return None;
                }
                self.take(bytes);
                continue;
            };
            let start = self.start as usize;
            let has_item = self.settle(winner, length);
            if has_item || winner.is_ok() {
                self.give_back(start + ::core::cmp::max(length, 1), offered, bytes);
            }
            if has_item {
                return Some(winner.map(|rule| (rule, head(tail(&self.buffer, start), length))));
            }
        }
    }

    /// Gives nothing if the bytes held are not enough.
    #[inline(always)]
    fn finish_race(
        &mut self,
        judge: &mut impl ::core::ops::FnMut(usize, &[u8]) -> Result<(), Miss>,
    ) -> Option<(Result<usize, Miss>, usize)> {
        if RESYNC != DEAD {
            self.drop_to_resync()?;
        }
        let held = tail(head(&self.buffer, self.end as usize), self.start as usize);
        if held.is_empty() {
            return None;
        }
        if let Phase::BetweenMessages = self.phase {
            self.race = Race::new(held);
            self.phase = Phase::Racing;
        }
        self.race.proceed(held, judge)
    }

    /// Moves on to where the next race starts, and says whether the last one gives an item.
    #[inline(always)]
    fn settle(&mut self, winner: Result<usize, Miss>, length: usize) -> bool {
        self.phase = Phase::BetweenMessages;
        if let Ok(_) | Err(Miss::Value(_)) = winner {
            self.start += length as Count;
            self.excused = 0;
            self.is_in_noise = false;
            return !::core::matches!(winner, Ok(rule) if is_skip(rule));
        }
        let is_more_noise = self.is_in_noise && ::core::matches!(winner, Err(Miss::NoMatch));
        let has_item = !is_more_noise && self.excused == 0;
        self.is_in_noise = true;
        if RESYNC == DEAD {
            self.start += 1;
            self.excused = ::core::cmp::max(self.excused, length as Count).saturating_sub(1);
        } else {
            self.phase = Phase::Dropping(RESYNC);
        }
        has_item
    }

    /// Gives nothing if the bytes held are all dropped, and more must be.
    #[inline(always)]
    fn drop_to_resync(&mut self) -> Option<()> {
        while let Phase::Dropping(state) = self.phase {
            let held = self.held();
            let (state, width) = match read(held, 0) {
                Some((symbol, width)) => (advance(state, symbol), width),
                None if held.is_empty() => return None,
                None if held.len() < CAPACITY && can_continue(state, held, DEAD) => return None,
                None => (RESYNC, 1),
            };
            let is_found = accepts_at(state, held, width);
            self.phase = if is_found { Phase::BetweenMessages } else { Phase::Dropping(state) };
            self.start += width as Count;
        }
        Some(())
    }

    /// Takes at least one byte. The bytes held never fill the buffer, since their race would be over.
    #[inline(always)]
    fn take(&mut self, bytes: &mut &[u8]) {
        if self.start == self.end || self.end as usize == CAPACITY {
            // By swaps, since LLVM would make a call of `memmove` of a plain copy, and that is large.
            let mut to = 0;
            let mut from = self.start as usize;
            while from < self.end as usize && from < CAPACITY && to < from {
                self.buffer.swap(to, from);
                to += 1;
                from += 1;
            }
            self.end -= self.start;
            self.start = 0;
        }
        let room = self.buffer.get_mut(self.end as usize..).unwrap_or_default();
        let taken = take_input(room, bytes);
        self.end += taken as Count;
        *bytes = tail(bytes, taken);
    }

    /// Leaves to the caller what it has offered of the bytes past `used`, which were only taken ahead.
    #[inline(always)]
    fn give_back<'a>(&mut self, used: usize, offered: &'a [u8], bytes: &mut &'a [u8]) {
        let taken = offered.len() - bytes.len();
        let unused = ::core::cmp::min(taken, self.end as usize - used);
        self.end -= unused as Count;
        *bytes = tail(offered, taken - unused);
    }
}

/// Copies a piece that mostly holds a whole message, and gives its length.
#[inline(always)]
pub(crate) fn take_piece(room: &mut [u8], bytes: &[u8]) -> usize {
    const PIECE: usize = 256;
    let piece = head(bytes, ::core::cmp::min(room.len(), PIECE));
    let Some(room) = room.get_mut(..piece.len()) else { return 0 };
    room.copy_from_slice(piece);
    piece.len()
}

/// The same in the least code.
#[inline(always)]
pub(crate) fn take_one_byte(room: &mut [u8], bytes: &[u8]) -> usize {
    if let ([place, ..], [byte, ..]) = (room, bytes) {
        *place = *byte;
    }
    1
}

#[test]
fn noise_gives_one_item_and_no_byte_is_taken_past_a_message() {
    let mut receiver = Receiver::EMPTY;
    let mut bytes = &b"xxbxbbabaax"[..];
    let mut next = || {
        let item = receiver.receive(&mut bytes, |_, _| Ok(()));
        (item.map(|item| item.ok().map(|(_, message)| message.to_vec())), bytes.len())
    };
    assert_eq!(next(), (Some(None), 10));
    assert_eq!(next(), (Some(Some(b"bbab".to_vec())), 3));
    assert_eq!(next(), (Some(Some(b"aa".to_vec())), 1));
    assert_eq!([next(), next()], [(Some(None), 0), (None, 0)]);
}
