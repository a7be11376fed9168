//! The replies of an AT modem.

use fastrand::Rng;

use super::{Groups, over_lines};
use crate::inputs::{chars, repeated};
use crate::race::Race;

automata_macros::automata! {
    include "../examples/specs/modem.fsm";
}

pub fn log() -> String {
    let reply = |rng: &mut Rng| match rng.usize(..10) {
        0..3 => "\r\nOK\r\n".into(),
        3 => format!("\r\n+CME ERROR: {}\r\n", rng.u16(..600)),
        4 => "\r\n> ".into(),
        5 | 6 => format!("\r\n+CSQ: {},{}\r\n", rng.u8(..32), rng.u8(..100)),
        7 => format!("\r\n+CREG: {},\"{:04X}\"\r\n", rng.u8(..6), rng.u16(..)),
        8 => "AT+CSQ\r\r\n".into(),
        _ => {
            let body = chars(rng, "abcOK+\r\n", 1..=100);
            format!("\r\n+IPD,{}:{body}", body.len())
        }
    };
    repeated(1 << 20, reply)
}

#[inline(always)]
fn sum(reply: &Reply<'_>) -> u64 {
    1 + match *reply {
        Reply::Done | Reply::Prompt => 0,
        Reply::Failed { code } => code.into(),
        Reply::Signal { level, errors } => u64::from(level) + u64::from(errors),
        Reply::Registration { status, area } => u64::from(status) + area.map_or(0, u64::from),
        Reply::Data { length, body } => u64::from(length) + u64::from(body[0]),
    }
}

pub fn receive(stream: &[u8], chunk: usize) -> u64 {
    let (mut receiver, mut total) = (Reply::receiver(), 0);
    for mut bytes in stream.chunks(chunk) {
        while let Some(item) = receiver.receive(&mut bytes) {
            total += item.as_ref().map_or(0, sum);
        }
    }
    total
}

/// The regex crate is told which reply each line is.
pub fn whole_lines() {
    let log = log();
    let lines: Vec<_> = log.split_inclusive('\n').filter(|line| line.starts_with("+CSQ")).collect();
    let mut groups = Groups::new(r"\+CSQ: ([0-9]+),([0-9]+)\r\n");
    let mut by_regex = |line: &str| {
        let group = groups.of(line)?;
        Some(sum(&Reply::Signal { level: group(1).parse().ok()?, errors: group(2).parse().ok()? }))
    };
    let times = Race::of(|| over_lines(&lines, |line| Reply::parse(line).ok().as_ref().map(sum)))
        .against("regex", || over_lines(&lines, &mut by_regex))
        .run();
    let speed = times.throughput(lines.concat().len());
    println!("| `+CSQ` | {speed} | {:.2} | |", times.over("regex"));
}
