//! The controller as a hand-written `match`.

use super::{Frame, LinkInput as Input, LinkOutput as Output, MOST_TRIES};

#[derive(Clone, Copy)]
pub enum Link {
    Idle,
    Waiting,
    Down,
}

impl Link {
    #[inline]
    pub fn step(&mut self, frame: &mut Frame, input: Input) -> Option<Output> {
        match (*self, input) {
            (Link::Idle, Input::Send(now)) => {
                frame.start(now);
                *self = Link::Waiting;
                Some(Output::Transmit(frame.sequence))
            }
            (Link::Waiting, Input::Ack(sequence)) if sequence == frame.sequence => {
                *self = Link::Idle;
                Some(Output::Delivered)
            }
            (Link::Waiting, Input::Tick(now)) if !frame.is_due(now) => None,
            (Link::Waiting, Input::Tick(now)) if frame.tries < MOST_TRIES => {
                frame.retry(now);
                Some(Output::Retransmit(frame.sequence))
            }
            (Link::Waiting, Input::Tick(_)) => {
                *self = Link::Down;
                Some(Output::GiveUp)
            }
            (Link::Waiting, Input::Reset) => {
                *self = Link::Idle;
                Some(Output::GiveUp)
            }
            (Link::Down, Input::Reset) => {
                *self = Link::Idle;
                None
            }
            (_, Input::Send(_)) => Some(Output::Refuse),
            _ => None,
        }
    }
}
