//! A Cortex-M3 program with no allocator: it reads NMEA, lexes AT commands, receives a modem's
//! replies, decodes SLIP, and controls a link and a charger.

#![no_std]
#![no_main]

mod charger;
mod link;
mod modem;

use core::cell::RefCell;
use core::hint::black_box;

use cortex_m::interrupt::{self, Mutex};
use cortex_m_semihosting::{debug, hprintln};

use crate::charger::{Board, Charger, ChargerInput, ChargerOutput, NoBattery};
use crate::link::{Frame, Link, LinkInput, LinkOutput};
use crate::modem::{Reply, ReplyErrorKind, ReplyReceiver};

automata_macros::automata! {
    /// The form of an NMEA 0183 sentence, its checksum's value aside.
    dfa Nmea = r"[$!][A-Z]{5}(,[ -~&&[^$!*,]]*)*\*[0-9A-F]{2}\r\n";

    /// The fields of a sentence that gives a position.
    #[captures]
    dfa Position = br"(?x) \$G[PN]GLL
        , (?<latitude>  [0-9]{4} \. [0-9]+) , (?<north_south> [NS])
        , (?<longitude> [0-9]{5} \. [0-9]+) , (?<east_west> [EW])
        , (?<time> [0-9]{6})? , [AV] \* [0-9A-F]{2} \r\n";

    lexer At {
        skip " +";
        Attention = "(?i-u)AT";
        Command = r"\+[A-Z]+";
        Set = "=";
        Query = r"\?";
        Comma = ",";
        Number = "[0-9]+";
        Text = r#""[ !#-~]*""#;
        End = r"\r\n?";
    }

    include "../specs/slip.fsm";
}

const _: () = assert!(
    size_of::<NmeaStream>() == 1 && size_of::<SlipDecoder>() == 1 && size_of::<Link>() == 1
);

/// Takes a byte at a time, as from a UART.
fn is_nmea(sentence: &[u8]) -> bool {
    let mut stream = Nmea.stream();
    black_box(sentence).iter().for_each(|&byte| stream.push(byte));
    stream.is_accepting()
}

fn has_fields(sentence: &[u8], latitude: &[u8], time: Option<&[u8]>) -> bool {
    let Some(position) = Position.captures_bytes(black_box(sentence)) else { return false };
    position.latitude == latitude && position.east_west == b"E" && position.time == time
}

fn lexes_as(line: &[u8], expected: &[Option<At>]) -> bool {
    At::lex_bytes(black_box(line))
        .map(|token| token.ok().map(|(token, _)| token))
        .eq(expected.iter().copied())
}

static RECEIVER: Mutex<RefCell<ReplyReceiver>> = Mutex::new(RefCell::new(Reply::receiver()));

type Item<'a> = Result<Reply<'a>, ReplyErrorKind>;

/// What a UART's interrupt would call.
fn on_byte(byte: u8, mut handle: impl FnMut(Item<'_>)) {
    interrupt::free(|section| {
        let mut receiver = RECEIVER.borrow(section).borrow_mut();
        let mut bytes = &[byte][..];
        while let Some(item) = receiver.receive(&mut bytes) {
            handle(item.map_err(|error| error.kind));
        }
    });
}

/// The hand-written receiver, whose size is the measure for the parser's, must agree.
fn receives_as(stream: &[u8], expected: &[Item<'_>]) -> bool {
    let (mut items, mut is_right) = (expected.iter(), true);
    for &byte in black_box(stream) {
        on_byte(byte, |item| is_right &= items.next() == Some(&item));
    }
    let (mut by_hand, mut rest) = (modem::by_hand::Receiver::new(), stream);
    let agrees = expected.iter().all(|item| by_hand.receive(&mut rest).as_ref() == Some(item));
    is_right && items.next().is_none() && agrees
}

fn decodes_as(frame: &[u8], expected: Option<&[u8]>) -> bool {
    let mut packet = [0; 16];
    let outcome = SlipDecoder::new().transduce_into(black_box(frame), &mut packet);
    outcome.ok().map(|(_, written)| &packet[..written]) == expected
}

fn controls_as(events: &[LinkInput], expected: &[LinkOutput]) -> bool {
    let events = black_box(events).iter().copied();
    Link::new().transduce(&mut Frame::default(), events).eq(expected.iter().copied())
}

/// The statechart, its `async` form and both its peers must all give the board just these orders.
fn charges_as(events: &[ChargerInput], expected: &[ChargerOutput]) -> bool {
    let mut boards = [const { Board::new() }; 5];
    let [wanted, for_table, for_waiting, for_hand, for_statig] = &mut boards;
    expected.iter().for_each(|&order| wanted.obey(order));
    let (mut table, mut waiting) = (Charger::new(), charger::waiting::Charger::new());
    let (mut by_hand, mut by_statig) =
        (charger::by_hand::Charger::Idle, charger::by_statig::start(for_statig));
    let mut run = |event| {
        table.handle(for_table, event)?;
        let orders = embassy_futures::block_on(waiting.step(for_waiting, event))?;
        orders.into_iter().for_each(|order| for_waiting.obey(order));
        by_hand.handle(for_hand, event)?;
        charger::by_statig::handle(&mut by_statig, for_statig, event)
    };
    black_box(events).iter().all(|&event| run(event).is_ok())
        && boards.iter().all(|board| board.writes == boards[0].writes)
}

/// A step that fails, or that loses a race and is dropped, leaves the charger idle.
fn stays_idle() -> bool {
    use embassy_futures::select::select;
    let mut board = Board { has_battery: black_box(false), ..Board::new() };
    let (mut table, mut waiting) = (Charger::new(), charger::waiting::Charger::new());
    let has_failed = table.step(&mut board, ChargerInput::Plug) == Err(NoBattery);
    board.has_battery = true;
    let timeout = embassy_futures::yield_now();
    let race =
        embassy_futures::block_on(select(waiting.step(&mut board, ChargerInput::Plug), timeout));
    has_failed && table == Charger::new() && race.is_second() && waiting == Default::default()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    use ChargerInput::{Heat, Plug, Unplug, Voltage};
    use ChargerOutput::{Connect, Cut, Disconnect, Drive};
    let tick = ChargerInput::Tick;
    use LinkInput::{Ack, Reset, Send, Tick};
    use LinkOutput::{Delivered, GiveUp, Refuse, Retransmit, Transmit};
    let command = [At::Attention, At::Command, At::Set, At::Text, At::Comma, At::Number, At::End];
    let checks = [
        ("a whole sentence", is_nmea(b"$GPGLL,5300.97,N,00259.98,E,125926,A*2F\r\n")),
        ("a cut sentence", !is_nmea(b"$GPGLL,5300.97,N*2")),
        ("a garbled sentence", !is_nmea(b"$GPGLL,53\xFF0*2F\r\n")),
        (
            "fields",
            has_fields(b"$GPGLL,5300.97,N,00259.98,E,125926,A*2F\r\n", b"5300.97", Some(b"125926")),
        ),
        ("an absent field", has_fields(b"$GNGLL,0102.3,S,00259.98,E,,V*00\r\n", b"0102.3", None)),
        ("a command", lexes_as(b"at+JOIN=\"home net\", 6\r\n", &command.map(Some))),
        ("a stray byte", lexes_as(b"AT#?", &[Some(At::Attention), None, Some(At::Query)])),
        (
            "replies",
            receives_as(
                b"\r\n+CREG: 5,\"0A1F\"\r\n+CSQ: 21,99\r\nOK\r\n> +IPD,4:OK\r\n+CME ERROR: 30\r\n",
                &[
                    Ok(Reply::Registration { status: 5, area: Some(0x0A1F) }),
                    Ok(Reply::Signal { level: 21, errors: 99 }),
                    Ok(Reply::Done),
                    Ok(Reply::Prompt),
                    Ok(Reply::Data { length: 4, body: b"OK\r\n" }),
                    Ok(Reply::Failed { code: 30 }),
                ],
            ),
        ),
        (
            "noise and an overflow",
            receives_as(
                b"AT\xFF\r\n+CSQ: 256,0\r\nOK\r\n",
                &[
                    Err(ReplyErrorKind::NoMatch),
                    Err(ReplyErrorKind::Value("level")),
                    Ok(Reply::Done),
                ],
            ),
        ),
        ("escapes", decodes_as(b"a\xDB\xDCb\xDB\xDD", Some(b"a\xC0b\xDB"))),
        ("a bad escape", decodes_as(b"a\xDBx", None)),
        (
            "a retry",
            controls_as(
                &[Send(0), Tick(99), Tick(100), Ack(7), Ack(1)],
                &[Transmit(1), Retransmit(1), Delivered],
            ),
        ),
        (
            "a timeout",
            controls_as(
                &[Send(0), Tick(100), Tick(200), Tick(300), Send(301), Reset, Send(302)],
                &[Transmit(1), Retransmit(1), Retransmit(1), GiveUp, Refuse, Transmit(2)],
            ),
        ),
        (
            "a charge with a pause to cool",
            charges_as(
                &[Plug, Heat(50), tick, Heat(30), Voltage(3100), Voltage(4200), Unplug],
                &[Connect, Drive(100), Cut, Drive(100), Drive(1500), Cut, Disconnect],
            ),
        ),
        (
            "a charge that takes too long",
            charges_as(
                &[Plug, tick, tick, tick, tick, Plug, Unplug],
                &[Connect, Drive(100), Cut, Disconnect],
            ),
        ),
        ("no battery, and a dropped step", stays_idle()),
    ];
    for (name, is_right) in checks {
        hprintln!("{}: {}", name, if is_right { "ok" } else { "WRONG" });
    }
    exit(checks.iter().all(|check| check.1))
}

fn exit(is_success: bool) -> ! {
    loop {
        debug::exit(if is_success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}
