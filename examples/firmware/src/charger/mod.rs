//! A battery charger as a statechart, with a proof that its relay never switches under load.
//!
//! The two peers are the same charger, for comparing flash and time. Each tells the board what to do.

#![allow(dead_code)]

pub mod by_hand;
pub mod by_statig;
pub mod waiting;

const TRICKLE_MILLIAMPS: u16 = 100;
const AWAKE_MILLIVOLTS: u16 = 3000;
const SAGGED_MILLIVOLTS: u16 = 4050;
const FULL_MILLIVOLTS: u16 = 4200;
const COOL_CELSIUS: i8 = 35;
const HOT_CELSIUS: i8 = 45;
/// For each phase of a charge.
const MOST_TICKS: u8 = 3;

automata_macros::automata! {
    pub mealy Charger {
        context board: Board;
        error NoBattery;
        input { Plug, Unplug, Voltage(u16), Heat(i8), Tick };
        output { Connect, Disconnect, Drive(u16), Cut };
        start Idle;
        Idle: Plug => Powered do { board.find_battery()? };
        Powered {
            start Charging;
            enter / Connect;
            exit / Disconnect;
            Charging {
                start Trickle(0);
                exit / Cut;
                Trickle(ticks: u8): enter / Drive(TRICKLE_MILLIAMPS),
                    Voltage(millivolts) if millivolts >= AWAKE_MILLIVOLTS => Fast(0);
                Fast(ticks: u8): enter / Drive(board.most_milliamps),
                    Voltage(millivolts) if millivolts >= FULL_MILLIVOLTS => Full;
                _: Heat(celsius) if celsius > HOT_CELSIUS => Cooling,
                    Tick if *ticks < MOST_TICKS => self do { *ticks += 1 },
                    Tick => TimedOut;
            }
            Cooling: Heat(celsius) if celsius < COOL_CELSIUS => Charging;
            Full: enter do { board.count_charge() },
                Voltage(millivolts) if millivolts < SAGGED_MILLIVOLTS => Charging;
            _: Unplug => Idle;
        }
        TimedOut: Unplug => Idle;
        _: _ => self;
    }

    /// Current flows only through a closed relay, and is cut before the relay opens.
    dfa SparesRelay {
        start Open;
        accept Open, Closed, Loaded;
        Open:   Connect => Closed;
        Closed: Drive => Loaded, Disconnect => Open;
        Loaded: Drive => self, Cut => Closed;
    }
    assert image(Charger) <= SparesRelay;
}

#[derive(Debug, PartialEq)]
pub struct NoBattery;

/// Stands in for the hardware.
#[derive(Debug, PartialEq)]
pub struct Board {
    pub has_battery: bool,
    pub most_milliamps: u16,
    pub charges: u16,
    /// A checksum of all that has been written to its registers, in order.
    pub writes: u32,
}

impl Board {
    pub const fn new() -> Board {
        Board { has_battery: true, most_milliamps: 1500, charges: 0, writes: 0 }
    }

    fn find_battery(&self) -> Result<(), NoBattery> {
        if self.has_battery { Ok(()) } else { Err(NoBattery) }
    }

    fn count_charge(&mut self) {
        self.charges = self.charges.wrapping_add(1);
    }

    pub fn obey(&mut self, order: ChargerOutput) {
        const RELAY: u32 = 1 << 16;
        let word = match order {
            ChargerOutput::Connect => RELAY | 1,
            ChargerOutput::Disconnect => RELAY,
            ChargerOutput::Drive(milliamps) => milliamps.into(),
            ChargerOutput::Cut => 0,
        };
        self.writes = self.writes.rotate_left(5) ^ word;
    }
}

impl Charger {
    /// One step, with its outputs carried out.
    #[inline]
    pub fn handle(&mut self, board: &mut Board, input: ChargerInput) -> Result<(), NoBattery> {
        self.step(board, input)?.for_each(|order| board.obey(order));
        Ok(())
    }
}
