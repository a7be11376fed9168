//! Random statecharts, with the context that they call and the means to watch them run.

use std::fmt::Debug;
use std::future::poll_fn;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

pub struct Statechart {
    pub seed: u64,
    pub spec: &'static str,
    /// What the start and each step give, each followed by the state and its groups if those are kept.
    pub run: fn(&[Input], &mut Log) -> Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub symbol: usize,
    pub number: u8,
    /// Whether the step is dropped as soon as it waits.
    pub is_dropped: bool,
}

#[derive(Debug)]
pub enum Fault {
    Failed,
    Gap,
}

/// Each machine has its own type for a gap.
impl<Gap: std::error::Error> From<Gap> for Fault {
    fn from(_: Gap) -> Fault {
        Fault::Gap
    }
}

/// The context. Its answers depend on all the calls so far.
#[derive(Debug, Default, PartialEq)]
pub struct Log {
    /// Each call's number, and its operand.
    pub calls: Vec<(u8, u8)>,
    pub noise: u32,
}

impl Log {
    pub fn call(&mut self, number: u8, operand: u8) -> u8 {
        self.calls.push((number, operand));
        let mixed = self.noise ^ u32::from_le_bytes([number, operand, 0, 0]);
        self.noise = mixed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.noise.to_be_bytes()[0]
    }

    pub fn change(&mut self, number: u8, field: &mut u8) -> u8 {
        *field = self.call(number, *field);
        *field
    }

    pub fn attempt(&mut self, number: u8, operand: u8) -> Result<u8, Fault> {
        Some(self.call(number, operand)).filter(|answer| answer % 4 > 0).ok_or(Fault::Failed)
    }

    /// It is pending once, and makes its call after that.
    pub async fn wait(&mut self, number: u8, operand: u8) -> u8 {
        let mut has_waited = false;
        poll_fn(|_| {
            if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
        self.call(number, operand)
    }
}

/// Whether a guard holds, given the answer of its call.
pub fn holds(answer: u8) -> bool {
    answer >= 128
}

/// The names and numbers in a value, whichever of the shapes of a step it has.
fn shown(value: &impl Debug) -> String {
    let text = format!("{value:?}");
    let words = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !["", "Some", "None", "Ok"].contains(word));
    words
        .map(|word| if word.ends_with("Error") { "Gap" } else { word })
        .collect::<Vec<_>>()
        .join(" ")
}

/// Polls until the future is ready, or just once.
pub fn polled<T>(future: impl Future<Output = T>, is_dropped: bool) -> Option<T> {
    let mut future = pin!(future);
    loop {
        match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(value) => return Some(value),
            Poll::Pending if is_dropped => return None,
            Poll::Pending => {}
        }
    }
}

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    polled(future, false).unwrap()
}

fn shown_after_waiting(step: impl Future<Output: Debug>, is_dropped: bool) -> String {
    polled(step, is_dropped).map_or("Dropped".into(), |outcome| shown(&outcome))
}

generated!("statecharts");
