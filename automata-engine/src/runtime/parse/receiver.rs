//! A receiver: a buffer, the race for the message at its front, and what to do when that fails.
//!
//! After a failure the next race starts one byte on. No race is longer than the buffer, so neither is the
//! work for one byte.

use super::marks::Marker;
use super::race::Race;
use super::rules::Miss;
use crate::needs::always::{advance, can_continue, read};
use crate::needs::candidate_lists::is_skip;
use crate::needs::dfa_runs::accepts_at;
use crate::needs::mark_commands::REGISTERS;
use crate::needs::receiving::{CAPACITY, Count, RESYNC, WORKS_AHEAD};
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
    /// How many of the next bytes are part of a failed message, which has had its item.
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
        marker: &mut Marker,
        mut judge: impl ::core::ops::FnMut(usize, &[u8], &mut [usize; REGISTERS]) -> Result<(), Miss>,
    ) -> Option<Result<(usize, &[u8]), Miss>> {
        let offered = *bytes;
        let mut wants_input = ::core::matches!(self.phase, Phase::Racing);
        loop {
            if wants_input {
                self.take(bytes)?;
            }
            wants_input = true;
            if RESYNC != DEAD && self.drop_to_resync().is_none() {
                continue;
            }
            // With nothing held, a race runs on the caller's bytes, and only its winner is copied.
            let is_in_place = WORKS_AHEAD && self.start == self.end;
            let held = tail(head(&self.buffer, self.end as usize), self.start as usize);
            let input = if is_in_place { head(bytes, CAPACITY) } else { held };
            if input.is_empty() {
                continue;
            }
            if let Phase::BetweenMessages = self.phase {
                self.race = Race::new(input, marker);
                self.phase = Phase::Racing;
            }
            let Some((winner, length)) = self.race.proceed(input, marker, &mut judge) else {
                continue;
            };
            wants_input = false;

            let (used, has_item) = self.settle(winner, length);
            let mut start = self.start as usize;
            if is_in_place {
                if has_item {
                    start = 0;
                    copy(&mut self.buffer, head(bytes, used));
                }
                *bytes = tail(bytes, used);
            } else {
                self.start += used as Count;
                if WORKS_AHEAD {
                    self.give_back(offered, bytes);
                }
            }
            if has_item {
                let message = head(tail(&self.buffer, start), length);
                return Some(winner.map(|rule| (rule, message)));
            }
        }
    }

    /// Ends a race. It gives how many bytes are done with, and whether there is an item.
    #[inline(always)]
    fn settle(&mut self, winner: Result<usize, Miss>, length: usize) -> (usize, bool) {
        self.phase = Phase::BetweenMessages;
        if let Ok(_) | Err(Miss::Value(_)) = winner {
            self.excused = 0;
            self.is_in_noise = false;
            return (length, !::core::matches!(winner, Ok(rule) if is_skip(rule)));
        }
        if RESYNC != DEAD {
            self.phase = Phase::Dropping(RESYNC);
            return (0, true);
        }
        let is_more_noise = self.is_in_noise && ::core::matches!(winner, Err(Miss::NoMatch));
        self.is_in_noise = true;
        let has_item = !is_more_noise && self.excused == 0;
        self.excused = ::core::cmp::max(self.excused, length as Count).saturating_sub(1);
        (1, has_item)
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

    /// Takes at least one byte, if there is one. The bytes held never fill the buffer, since their race
    /// would be over.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn take(&mut self, bytes: &mut &[u8]) -> Option<()> {
        /// It mostly holds the rest of a message.
        const PIECE: usize = 64;
        let first = *bytes.first()?;
        if self.start == self.end || self.end as usize == CAPACITY {
            self.move_to_front();
        }
        let room = self.buffer.get_mut(self.end as usize..)?;
        let mut taken = 1;
        if WORKS_AHEAD && bytes.len() > 1 {
            taken = copy(room, head(bytes, PIECE));
        } else {
            *room.first_mut()? = first;
        }
        self.end += taken as Count;
        *bytes = tail(bytes, taken);
        Some(())
    }

    /// By swaps, since LLVM would make a call of `memmove` of a plain copy, and that is large.
    #[inline(always)]
    fn move_to_front(&mut self) {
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

    /// Leaves to the caller what it has offered of the bytes held, which were only taken ahead.
    #[inline(always)]
    fn give_back<'a>(&mut self, offered: &'a [u8], bytes: &mut &'a [u8]) {
        let taken = offered.len() - bytes.len();
        let unused = ::core::cmp::min(taken, (self.end - self.start) as usize);
        self.end -= unused as Count;
        *bytes = tail(offered, taken - unused);
    }
}

/// Copies as much as there is room for, and says how much that is.
#[inline(always)]
fn copy(room: &mut [u8], bytes: &[u8]) -> usize {
    let piece = head(bytes, ::core::cmp::min(room.len(), bytes.len()));
    let Some(room) = room.get_mut(..piece.len()) else { return 0 };
    room.copy_from_slice(piece);
    piece.len()
}

#[test]
fn noise_gives_one_item_and_no_byte_is_taken_past_a_message() {
    let mut receiver = Receiver::EMPTY;
    let mut bytes = &b"xxbxbbabaax"[..];
    let mut next = || {
        let item = receiver.receive(&mut bytes, &mut { Marker::BLANK }, |_, _, _| Ok(()));
        (item.map(|item| item.ok().map(|(_, message)| message.to_vec())), bytes.len())
    };
    assert_eq!(next(), (Some(None), 10));
    assert_eq!(next(), (Some(Some(b"bbab".to_vec())), 3));
    assert_eq!(next(), (Some(Some(b"aa".to_vec())), 1));
    assert_eq!([next(), next()], [(Some(None), 0), (None, 0)]);
}
