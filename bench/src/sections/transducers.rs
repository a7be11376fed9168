//! Transducers against the loops that people write by hand.

use std::hint::black_box;

use crate::inputs::{LONG, repeated, sentence};
use crate::race::{Race, header, mix};

automata_macros::automata! {
    include "../examples/specs/slip.fsm";

    mealy Unix {
        start Text;
        Text: b'\r' => Cr, _ => self / echo;
        Cr:   b'\n' => Text / echo, b'\r' => self / echo, _ => Text / [b'\r', echo], end / b'\r';
    }

    mealy Turnstile {
        start Locked;
        Locked: Coin => Open / Unlock, Push => self / Alarm;
        Open:   Coin => self / Refund, Push => Locked / Lock;
    }
}

/// From an input to a buffer that is large enough, giving the length written.
type Filter = fn(&[u8], &mut [u8]) -> usize;

fn unix_by_hand(input: &[u8], output: &mut [u8]) -> usize {
    let (mut written, mut after_cr) = (0, false);
    for &byte in input {
        if after_cr && byte != b'\n' {
            output[written] = b'\r';
            written += 1;
        }
        after_cr = byte == b'\r';
        if !after_cr {
            output[written] = byte;
            written += 1;
        }
    }
    written
}

fn encode_by_hand(input: &[u8], output: &mut [u8]) -> usize {
    let mut written = 0;
    for &byte in input {
        if let 0xC0 | 0xDB = byte {
            output[written] = 0xDB;
            output[written + 1] = if byte == 0xC0 { 0xDC } else { 0xDD };
            written += 2;
        } else {
            output[written] = byte;
            written += 1;
        }
    }
    written
}

fn decode_by_hand(input: &[u8], output: &mut [u8]) -> usize {
    let (mut written, mut is_escaped) = (0, false);
    for &byte in input {
        output[written] = match (std::mem::take(&mut is_escaped), byte) {
            (false, 0xDB) => {
                is_escaped = true;
                continue;
            }
            (true, 0xDC) => 0xC0,
            (true, 0xDD) => 0xDB,
            (true, _) | (false, 0xC0) => break,
            (false, plain) => plain,
        };
        written += 1;
    }
    written
}

fn race(work: &str, input: &[u8], ours: Filter, by_hand: Filter) -> Vec<u8> {
    let whole = |filter: Filter| {
        let mut output = vec![0; 2 * input.len()];
        let written = filter(input, &mut output);
        output[..written].to_vec()
    };
    assert!(whole(ours) == whole(by_hand), "the outputs differ");
    let timed = |filter: Filter| {
        let mut output = vec![0; 2 * input.len()];
        move || black_box(filter)(input, black_box(&mut output)) as u64
    };
    let times = Race::of(timed(ours)).against("by hand", timed(by_hand)).run();
    println!("| {work} | {} | {:.1} |", times.throughput(input.len()), times.over("by hand"));
    whole(ours)
}

pub fn run() {
    header(&["work", "automata", "× by hand"]);
    let lines = repeated(LONG / 8, |rng| sentence(rng, 4..=14) + "\r\n");
    race(
        "CRLF to LF, lines of about 60 bytes",
        lines.as_bytes(),
        |input, output| Unix::new().transduce_into(input, output).1,
        unix_by_hand,
    );
    let mut packet = vec![0; LONG / 8];
    fastrand::Rng::with_seed(1).fill(&mut packet);
    let frame = race(
        "SLIP encoding, random bytes",
        &packet,
        |input, output| SlipEncoder::new().transduce_into(input, output).1,
        encode_by_hand,
    );
    race(
        "SLIP decoding",
        &frame,
        |input, output| {
            SlipDecoder::new().transduce_into(input, output).map_or(0, |counts| counts.1)
        },
        decode_by_hand,
    );

    let events: Vec<_> =
        packet.iter().map(|byte| TurnstileInput::VALUES[usize::from(byte & 1)]).collect();
    let ours = || {
        let mut machine = Turnstile::new();
        black_box(&events)
            .iter()
            .fold(0, |checksum, &event| mix(checksum, machine.step(event) as usize))
    };
    let by_hand = || {
        let mut is_open = false;
        black_box(&events).iter().fold(0, |checksum, event| {
            let output;
            (is_open, output) = match (is_open, event) {
                (false, TurnstileInput::Coin) => (true, TurnstileOutput::Unlock),
                (false, TurnstileInput::Push) => (false, TurnstileOutput::Alarm),
                (true, TurnstileInput::Coin) => (true, TurnstileOutput::Refund),
                (true, TurnstileInput::Push) => (false, TurnstileOutput::Lock),
            };
            mix(checksum, output as usize)
        })
    };
    let times = Race::of(ours).against("by hand", by_hand).run();
    println!(
        "| `step` of a turnstile | {:.1} ns | {:.1} |",
        times.ours() * 1e9 / events.len() as f64,
        times.over("by hand")
    );
}
