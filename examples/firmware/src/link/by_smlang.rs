//! The controller in smlang. It has no outputs, so its actions leave one in the context.

use super::{Frame, LinkInput as Input, LinkOutput as Output, MOST_TRIES};

smlang::statemachine! {
    derive_events: [Clone, Copy],
    transitions: {
        *Idle + Send(u32) / transmit = Waiting,
        Waiting + Send(u32) / refuse,
        Waiting + Ack(u8) [is_current] / deliver = Idle,
        Waiting + Tick(u32) [is_early],
        Waiting + Tick(u32) [may_retry] / retransmit,
        Waiting + Tick(u32) / time_out = Down,
        Waiting + Reset / give_up = Idle,
        Down + Send(u32) / refuse,
        Down + Reset = Idle,
    }
}

#[derive(Default)]
pub struct Context {
    frame: Frame,
    output: Option<Output>,
}

pub type Link = StateMachine<Context>;

impl Context {
    fn emit(&mut self, output: Output) -> Result<(), ()> {
        self.output = Some(output);
        Ok(())
    }
}

impl StateMachineContext for Context {
    fn is_current(&self, sequence: &u8) -> Result<bool, ()> {
        Ok(*sequence == self.frame.sequence)
    }

    fn is_early(&self, now: &u32) -> Result<bool, ()> {
        Ok(!self.frame.is_due(*now))
    }

    fn may_retry(&self, _: &u32) -> Result<bool, ()> {
        Ok(self.frame.tries < MOST_TRIES)
    }

    fn transmit(&mut self, now: u32) -> Result<(), ()> {
        self.frame.start(now);
        self.emit(Output::Transmit(self.frame.sequence))
    }

    fn retransmit(&mut self, now: u32) -> Result<(), ()> {
        self.frame.retry(now);
        self.emit(Output::Retransmit(self.frame.sequence))
    }

    fn refuse(&mut self, _: u32) -> Result<(), ()> {
        self.emit(Output::Refuse)
    }

    fn deliver(&mut self, _: u8) -> Result<(), ()> {
        self.emit(Output::Delivered)
    }

    fn time_out(&mut self, _: u32) -> Result<(), ()> {
        self.emit(Output::GiveUp)
    }

    fn give_up(&mut self) -> Result<(), ()> {
        self.emit(Output::GiveUp)
    }
}

/// smlang's own event. No measurement includes this conversion.
pub fn event(input: Input) -> Events {
    match input {
        Input::Send(now) => Events::Send(now),
        Input::Ack(sequence) => Events::Ack(sequence),
        Input::Tick(now) => Events::Tick(now),
        Input::Reset => Events::Reset,
    }
}

/// An event with no transition is an error to smlang, and here does nothing.
#[inline]
pub fn step(link: &mut Link, event: Events) -> Option<Output> {
    let _ = link.process_event(event);
    link.context_mut().output.take()
}
