//! The charger by statig. A handler there cannot give an error, so it leaves one in the shared storage.

use statig::prelude::*;

use super::ChargerInput::{self, Heat, Plug, Tick, Unplug, Voltage};
use super::ChargerOutput::{Connect, Cut, Disconnect, Drive};
use super::{
    AWAKE_MILLIVOLTS, Board, COOL_CELSIUS, FULL_MILLIVOLTS, HOT_CELSIUS, MOST_TICKS, NoBattery,
    SAGGED_MILLIVOLTS, TRICKLE_MILLIAMPS,
};

pub type Charger = statig::blocking::InitializedStateMachine<Storage>;

#[derive(Default)]
pub struct Storage {
    has_failed: bool,
}

pub fn start(board: &mut Board) -> Charger {
    Storage::default().uninitialized_state_machine().init_with_context(board)
}

#[inline]
pub fn handle(
    charger: &mut Charger,
    board: &mut Board,
    input: ChargerInput,
) -> Result<(), NoBattery> {
    charger.handle_with_context(&input, board);
    if matches!(input, Plug) && charger.inner().has_failed { Err(NoBattery) } else { Ok(()) }
}

#[state_machine(initial = "State::idle()")]
impl Storage {
    #[state]
    fn idle(&mut self, context: &mut Board, event: &ChargerInput) -> Outcome<State> {
        let Plug = event else { return Handled };
        self.has_failed = context.find_battery().is_err();
        if self.has_failed { Handled } else { Transition(State::trickle(0)) }
    }

    #[superstate(entry_action = "connect", exit_action = "disconnect")]
    fn powered(event: &ChargerInput) -> Outcome<State> {
        match event {
            Unplug => Transition(State::idle()),
            _ => Handled,
        }
    }

    #[superstate(superstate = "powered", exit_action = "cut")]
    fn charging(ticks: &mut u8, event: &ChargerInput) -> Outcome<State> {
        match *event {
            Heat(celsius) if celsius > HOT_CELSIUS => Transition(State::cooling()),
            Tick if *ticks < MOST_TICKS => {
                *ticks += 1;
                Handled
            }
            Tick => Transition(State::timed_out()),
            _ => Super,
        }
    }

    #[state(superstate = "charging", entry_action = "drive_gently", local_storage("ticks: u8"))]
    fn trickle(event: &ChargerInput) -> Outcome<State> {
        match *event {
            Voltage(millivolts) if millivolts >= AWAKE_MILLIVOLTS => Transition(State::fast(0)),
            _ => Super,
        }
    }

    #[state(superstate = "charging", entry_action = "drive_fully", local_storage("ticks: u8"))]
    fn fast(event: &ChargerInput) -> Outcome<State> {
        match *event {
            Voltage(millivolts) if millivolts >= FULL_MILLIVOLTS => Transition(State::full()),
            _ => Super,
        }
    }

    #[state(superstate = "powered")]
    fn cooling(event: &ChargerInput) -> Outcome<State> {
        match *event {
            Heat(celsius) if celsius < COOL_CELSIUS => Transition(State::trickle(0)),
            _ => Super,
        }
    }

    #[state(superstate = "powered", entry_action = "count_charge")]
    fn full(event: &ChargerInput) -> Outcome<State> {
        match *event {
            Voltage(millivolts) if millivolts < SAGGED_MILLIVOLTS => Transition(State::trickle(0)),
            _ => Super,
        }
    }

    #[state]
    fn timed_out(event: &ChargerInput) -> Outcome<State> {
        match event {
            Unplug => Transition(State::idle()),
            _ => Handled,
        }
    }

    #[action]
    fn connect(context: &mut Board) {
        context.obey(Connect);
    }

    #[action]
    fn disconnect(context: &mut Board) {
        context.obey(Disconnect);
    }

    #[action]
    fn cut(context: &mut Board) {
        context.obey(Cut);
    }

    #[action]
    fn drive_gently(context: &mut Board) {
        context.obey(Drive(TRICKLE_MILLIAMPS));
    }

    #[action]
    fn drive_fully(context: &mut Board) {
        context.obey(Drive(context.most_milliamps));
    }

    #[action]
    fn count_charge(context: &mut Board) {
        context.count_charge();
    }
}
