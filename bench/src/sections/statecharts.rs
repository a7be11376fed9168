//! The firmware example's charger, against a hand-written `match` and statig.

#[path = "../../../examples/firmware/src/charger/mod.rs"]
mod charger;

use std::hint::black_box;

use self::charger::ChargerInput::{self, Heat, Plug, Tick, Unplug, Voltage};
use self::charger::{Board, Charger, NoBattery, by_hand, by_statig};
use crate::race::{Race, header};

const EVENTS: usize = 200_000;

/// Events that a processor cannot predict.
fn random_events() -> Vec<ChargerInput> {
    let mut rng = fastrand::Rng::with_seed(1);
    let event = |_| match rng.usize(..10) {
        0..2 => Plug,
        2 => Unplug,
        3..5 => Heat(rng.i8(20..55)),
        5..8 => Voltage(rng.u16(2800..4600)),
        _ => Tick,
    };
    (0..EVENTS).map(event).collect()
}

/// One whole charge after another, each with a pause to cool.
fn regular_events() -> Vec<ChargerInput> {
    let charge = [
        Plug,
        Voltage(2900),
        Tick,
        Heat(50),
        Heat(30),
        Voltage(3100),
        Tick,
        Heat(40),
        Voltage(4200),
        Unplug,
    ];
    charge.into_iter().cycle().take(EVENTS).collect()
}

fn checksum(
    events: &[ChargerInput],
    mut handle: impl FnMut(&mut Board, ChargerInput) -> Result<(), NoBattery>,
) -> u64 {
    let mut board = black_box(Board::new());
    let failures =
        black_box(events).iter().filter(|&&event| handle(&mut board, event).is_err()).count();
    (u64::from(board.writes) << 32) + u64::from(board.charges) + failures as u64
}

pub fn run() {
    header(&["a step of the charger", "automata", "× by hand", "× statig"]);
    for (work, events) in [("regular events", regular_events()), ("random events", random_events())]
    {
        let ours = || {
            let mut charger = Charger::new();
            checksum(&events, |board, event| charger.handle(board, event))
        };
        let by_hand = || {
            let mut charger = by_hand::Charger::Idle;
            checksum(&events, |board, event| charger.handle(board, event))
        };
        let by_statig = || {
            let mut charger = by_statig::start(&mut Board::new());
            checksum(&events, |board, event| by_statig::handle(&mut charger, board, event))
        };
        let times = Race::of(ours).against("by hand", by_hand).against("statig", by_statig).run();
        let (each, by_hand, by_statig) =
            (times.ours() * 1e9 / EVENTS as f64, times.over("by hand"), times.over("statig"));
        println!("| {work} | {each:.2} ns | {by_hand:.2} | {by_statig:.2} |");
    }
}
