//! The firmware example's controller, against a hand-written `match` and smlang.

#[path = "../../../examples/firmware/src/link/mod.rs"]
mod link;

use std::hint::black_box;

use self::link::{Frame, Link, LinkInput, LinkOutput, by_hand, by_smlang};
use crate::race::{Race, header, mix};

const EVENTS: usize = 200_000;

/// Events that a processor cannot predict.
fn random_events() -> Vec<LinkInput> {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut link, mut frame) = (Link::new(), Frame::default());
    let mut now = 0;
    let mut in_flight = 0;
    let event = |_| {
        now += rng.u32(..80);
        let event = match rng.usize(..10) {
            0..3 => LinkInput::Send(now),
            3 => LinkInput::Ack(in_flight ^ rng.u8(..2)),
            4 => LinkInput::Reset,
            _ => LinkInput::Tick(now),
        };
        if let Some(LinkOutput::Transmit(sequence)) = link.step(&mut frame, event) {
            in_flight = sequence;
        }
        event
    };
    (0..EVENTS).map(event).collect()
}

/// Each frame is sent twice and then acknowledged.
fn regular_events() -> Vec<LinkInput> {
    let exchange = |round: u32| {
        let (now, sequence) = (round * 200, (round + 1) as u8);
        [
            LinkInput::Send(now),
            LinkInput::Tick(now + 50),
            LinkInput::Tick(now + 100),
            LinkInput::Ack(sequence),
        ]
    };
    (0..EVENTS as u32 / 4).flat_map(exchange).collect()
}

fn checksum<Event: Copy>(
    events: &[Event],
    mut step: impl FnMut(Event) -> Option<LinkOutput>,
) -> u64 {
    let number = |output| match output {
        None => 0,
        Some(LinkOutput::Delivered) => 1,
        Some(LinkOutput::GiveUp) => 2,
        Some(LinkOutput::Refuse) => 3,
        Some(LinkOutput::Transmit(sequence)) => 256 + usize::from(sequence),
        Some(LinkOutput::Retransmit(sequence)) => 512 + usize::from(sequence),
    };
    black_box(events).iter().fold(0, |sum, &event| mix(sum, number(step(event))))
}

pub fn run() {
    header(&["a step of the link controller", "automata", "× by hand", "× smlang"]);
    for (work, events) in [("regular events", regular_events()), ("random events", random_events())]
    {
        let converted: Vec<_> = events.iter().copied().map(by_smlang::event).collect();
        let ours = || {
            let (mut link, mut frame) = (Link::new(), Frame::default());
            checksum(&events, |event| link.step(&mut frame, event))
        };
        let by_hand = || {
            let (mut link, mut frame) = (by_hand::Link::Idle, Frame::default());
            checksum(&events, |event| link.step(&mut frame, event))
        };
        let by_smlang = || {
            let mut link = by_smlang::Link::new(by_smlang::Context::default());
            checksum(&converted, |event| by_smlang::step(&mut link, event))
        };
        let times = Race::of(ours).against("by hand", by_hand).against("smlang", by_smlang).run();
        let (each, by_hand, by_smlang) =
            (times.ours() * 1e9 / EVENTS as f64, times.over("by hand"), times.over("smlang"));
        println!("| {work} | {each:.2} ns | {by_hand:.2} | {by_smlang:.2} |");
    }
}
