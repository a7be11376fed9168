//! An empty image, plus whatever a feature adds. It measures flash, and it links only if nothing
//! in it can panic, since its panic handler calls a function that does not exist.

#![no_std]
#![no_main]

use core::hint::black_box;

#[path = "../charger/mod.rs"]
mod charger;
#[cfg(feature = "every-kind")]
#[path = "../every_kind.rs"]
mod every_kind;
#[path = "../link/mod.rs"]
mod link;
#[path = "../modem/mod.rs"]
mod modem;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        black_box(probe(black_box(&[])));
    }
}

fn probe(input: &[u8]) -> bool {
    core::cfg_select! {
        feature = "third-last" => { automata_macros::dfa!("(0|1)*1(0|1)(0|1)").accepts_bytes(input) }
        feature = "ipv4" => {
            automata_macros::automata! {
                let octet = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]";
                dfa Ipv4 = r"(?&octet)(\.(?&octet)){3}";
            }
            Ipv4.accepts_bytes(input)
        }
        feature = "search" => {
            black_box(automata_macros::search!(br"\+CSQ: [0-9]+,[0-9]+").find_bytes(input)).is_some()
        }
        feature = "captures" => {
            let reply = automata_macros::dfa!(#[captures] br"\+CSQ: (?<level>[0-9]+),(?<errors>[0-9]+)\r\n");
            black_box(reply.captures_bytes(input).map(|found| (found.level, found.errors))).is_some()
        }
        feature = "lexer" => {
            automata_macros::automata! {
                lexer Token { skip b" +"; Number = br"[0-9]+(\.[0-9]+)?"; Set = b"set"; Name = b"[a-z]+"; }
            }
            Token::lex_bytes(input).map(black_box).count() == 0
        }
        feature = "rewrite" => {
            automata_macros::automata! { rewrite Tidy { br"\r\n?" => "\n"; br"[ \t]+" => " "; } }
            black_box(Tidy::new()).transduce_into(input, black_box(&mut [])).1 == 0
        }
        feature = "controller" => {
            let (mut machine, mut frame) = (link::Link::new(), link::Frame::default());
            let (machine, frame) = black_box((&mut machine, &mut frame));
            black_box(machine.step(frame, black_box(link::LinkInput::Reset))).is_some() && input.is_empty()
        }
        feature = "controller-by-hand" => {
            let (mut machine, mut frame) = (link::by_hand::Link::Idle, link::Frame::default());
            let (machine, frame) = black_box((&mut machine, &mut frame));
            black_box(machine.step(frame, black_box(link::LinkInput::Reset))).is_some() && input.is_empty()
        }
        feature = "controller-by-smlang" => {
            use link::by_smlang::{Context, Events, Link, step};
            let mut machine = Link::new(Context::default());
            black_box(step(black_box(&mut machine), black_box(Events::Reset))).is_some() && input.is_empty()
        }
        feature = "charger" => {
            let (mut machine, mut board) = (charger::Charger::new(), charger::Board::new());
            let (machine, board) = black_box((&mut machine, &mut board));
            black_box(machine.handle(board, black_box(charger::ChargerInput::Tick))).is_ok() && input.is_empty()
        }
        feature = "charger-by-hand" => {
            let (mut machine, mut board) = (charger::by_hand::Charger::Idle, charger::Board::new());
            let (machine, board) = black_box((&mut machine, &mut board));
            black_box(machine.handle(board, black_box(charger::ChargerInput::Tick))).is_ok() && input.is_empty()
        }
        feature = "charger-by-statig" => {
            let mut board = charger::Board::new();
            let mut machine = charger::by_statig::start(&mut board);
            let (machine, board) = black_box((&mut machine, &mut board));
            let tick = black_box(charger::ChargerInput::Tick);
            black_box(charger::by_statig::handle(machine, board, tick)).is_ok() && input.is_empty()
        }
        feature = "modem" => {
            static mut RECEIVER: modem::ReplyReceiver = modem::Reply::receiver();
            // SAFETY: nothing else uses it.
            let receiver = unsafe { &mut *black_box(&raw mut RECEIVER) };
            black_box(receiver.receive(black_box(&mut &*input))).is_some()
        }
        feature = "modem-by-hand" => {
            static mut RECEIVER: modem::by_hand::Receiver = modem::by_hand::Receiver::new();
            // SAFETY: nothing else uses it.
            let receiver = unsafe { &mut *black_box(&raw mut RECEIVER) };
            black_box(receiver.receive(black_box(&mut &*input))).is_some()
        }
        feature = "peer-ipv4" => {
            use regex_automata::dfa::{Automaton, sparse::DFA};
            // SAFETY: build.rs wrote these bytes for a little-endian target.
            let loaded = unsafe { DFA::from_bytes_unchecked(include_bytes!(concat!(env!("OUT_DIR"), "/ipv4.dfa"))) };
            let search = regex_automata::Input::new(input).anchored(regex_automata::Anchored::Yes);
            loaded.is_ok_and(|(dfa, _)| matches!(dfa.try_search_fwd(&search), Ok(Some(_))))
        }
        feature = "every-kind" => { every_kind::call_all(input) }
        feature = "panics" => { input[7] == 0 }
        _ => { input.is_empty() }
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    #[cfg(not(feature = "peer-ipv4"))]
    {
        unsafe extern "C" {
            safe fn something_can_panic();
        }
        something_can_panic();
    }
    loop {}
}
