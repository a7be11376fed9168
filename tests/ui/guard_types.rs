//! rustc's own errors point into the table.

enum Event {
    Coin(u32),
    Push,
}

automata_macros::automata! {
    mealy Gate {
        context taken: u8;
        input Event;
        output { Refund(u32), Alarm };
        start Locked;
        Locked: Coin(cents) if cents => self / Alarm,
                Coin(cents) if cents > 1 => self / Refund("all"),
                Coin(cents) => self / Alarm do { *taken = cents },
                Pull => self / Alarm,
                _ => self / Alarm;
    }
}

fn main() {}
