//! The charger's `async` form, for a board whose battery answers over a slow bus.

use embassy_futures::yield_now;

use super::{
    AWAKE_MILLIVOLTS, Board, COOL_CELSIUS, FULL_MILLIVOLTS, HOT_CELSIUS, MOST_TICKS, NoBattery,
    SAGGED_MILLIVOLTS, TRICKLE_MILLIAMPS,
};

async fn ask_for_battery(board: &Board) -> Result<(), NoBattery> {
    yield_now().await;
    board.find_battery()
}

automata_macros::automata! {
    pub async mealy Charger {
        context board: Board;
        error NoBattery;
        input super::ChargerInput;
        output super::ChargerOutput;
        start Idle;
        Idle: Plug => Powered do { ask_for_battery(board).await? };
        Powered {
            start Charging;
            enter / Connect do { yield_now().await };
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
}
