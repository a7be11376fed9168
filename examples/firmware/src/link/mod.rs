//! A controller that sends a frame, waits for its acknowledgement, and tries again after a timeout.
//!
//! The two peers are the same controller, for comparing flash and time.

#![allow(dead_code)]

pub mod by_hand;
pub mod by_smlang;

const TIMEOUT: u32 = 100;
const MOST_TRIES: u8 = 3;

/// What the controller keeps besides its state. Times are in milliseconds, and may wrap around.
#[derive(Default)]
pub struct Frame {
    sequence: u8,
    tries: u8,
    sent_at: u32,
}

impl Frame {
    fn is_due(&self, now: u32) -> bool {
        now.wrapping_sub(self.sent_at) >= TIMEOUT
    }

    fn start(&mut self, now: u32) {
        self.sequence = self.sequence.wrapping_add(1);
        self.tries = 1;
        self.sent_at = now;
    }

    fn retry(&mut self, now: u32) {
        self.tries = self.tries.wrapping_add(1);
        self.sent_at = now;
    }
}

automata_macros::automata! {
    pub mealy Link {
        context frame: Frame;
        input { Send(u32), Ack(u8), Tick(u32), Reset };
        output { Transmit(u8), Retransmit(u8), Delivered, GiveUp, Refuse };
        start Idle;
        Idle:    Send(now) => Waiting / Transmit(frame.sequence) do { frame.start(now) };
        Waiting: Ack(sequence) if sequence == frame.sequence => Idle / Delivered,
                 Tick(now) if !frame.is_due(now) => self,
                 Tick(now) if frame.tries < MOST_TRIES => self / Retransmit(frame.sequence) do { frame.retry(now) },
                 Tick => Down / GiveUp,
                 Reset => Idle / GiveUp;
        Down:    Reset => Idle;
        _:       Send => self / Refuse, _ => self;
    }

    /// At most one frame is in flight, and only that one is sent again or settled.
    dfa OneInFlight {
        start Clear;
        accept Clear, InFlight;
        Clear:    Transmit => InFlight, Refuse => self;
        InFlight: Delivered | GiveUp => Clear, Retransmit | Refuse => self;
    }
    assert image(Link) <= OneInFlight;
}
