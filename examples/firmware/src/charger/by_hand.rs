//! The charger as a hand-written `match`, which calls the board as it goes.

use super::ChargerInput::{self, Heat, Plug, Tick, Unplug, Voltage};
use super::ChargerOutput::{Connect, Cut, Disconnect, Drive};
use super::{
    AWAKE_MILLIVOLTS, Board, COOL_CELSIUS, FULL_MILLIVOLTS, HOT_CELSIUS, MOST_TICKS, NoBattery,
    SAGGED_MILLIVOLTS, TRICKLE_MILLIAMPS,
};

#[derive(Clone, Copy)]
pub enum Charger {
    Idle,
    Trickle(u8),
    Fast(u8),
    Cooling,
    Full,
    TimedOut,
}

impl Charger {
    #[inline]
    pub fn handle(&mut self, board: &mut Board, input: ChargerInput) -> Result<(), NoBattery> {
        use Charger::{Cooling, Fast, Full, Idle, TimedOut, Trickle};
        *self = match (&mut *self, input) {
            (Idle, Plug) => {
                board.find_battery()?;
                board.obey(Connect);
                begin(board)
            }
            (Trickle(_), Voltage(millivolts)) if millivolts >= AWAKE_MILLIVOLTS => {
                board.obey(Drive(board.most_milliamps));
                Fast(0)
            }
            (Fast(_), Voltage(millivolts)) if millivolts >= FULL_MILLIVOLTS => {
                board.obey(Cut);
                board.count_charge();
                Full
            }
            (Trickle(_) | Fast(_), Heat(celsius)) if celsius > HOT_CELSIUS => {
                board.obey(Cut);
                Cooling
            }
            (Trickle(ticks) | Fast(ticks), Tick) if *ticks < MOST_TICKS => {
                *ticks += 1;
                return Ok(());
            }
            (Trickle(_) | Fast(_), Tick) => {
                board.obey(Cut);
                board.obey(Disconnect);
                TimedOut
            }
            (Trickle(_) | Fast(_), Unplug) => {
                board.obey(Cut);
                board.obey(Disconnect);
                Idle
            }
            (Cooling, Heat(celsius)) if celsius < COOL_CELSIUS => begin(board),
            (Full, Voltage(millivolts)) if millivolts < SAGGED_MILLIVOLTS => begin(board),
            (Cooling | Full, Unplug) => {
                board.obey(Disconnect);
                Idle
            }
            (TimedOut, Unplug) => Idle,
            _ => return Ok(()),
        };
        Ok(())
    }
}

fn begin(board: &mut Board) -> Charger {
    board.obey(Drive(TRICKLE_MILLIAMPS));
    Charger::Trickle(0)
}
