//! The six replies of an AT modem, as a parser and by hand.

#![allow(dead_code)]

pub mod by_hand;

automata_macros::automata! {
    include "../specs/modem.fsm";
}
