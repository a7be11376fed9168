//! Reads NMEA sentences mixed with UBX frames from any `std::io::Read`: a file, or a serial port.
//!
//! Give it the path of a log. With none, it reads a short one of its own.

mod fields;

use std::fs::File;
use std::io::{self, Read};

use fields::{Date, Time, degrees, nmea_sum, ubx_sum};

automata_macros::automata! {
    include "specs/gnss.fsm";
}

const SAMPLE: &[u8] = b"43,E*11\r\n\
    $GPGGA,101530.50,4730.00000,N,00815.00000,W,1,08,0.94,412.3,M,47.9,M,,*4A\r\n\
    \xB5\x62\x05\x01\x02\x00\x06\x24\x32\x5B\
    $GPGSV,1,1,02,04,61,120,44,19,07,305,*72\r\n\
    $GNRMC,101531,A,4730.000,S,00815.000,E,2.5,,241226,,,A*50\r\n\
    $GNTXT,01,01,02,a wrong sum*00\r\n";

/// Hands on each message, and each stretch of input that is none.
fn read_all(
    mut port: impl Read,
    mut handle: impl FnMut(Result<Gnss<'_>, GnssError>),
) -> io::Result<()> {
    let mut receiver = Gnss::receiver();
    let mut chunk = [0; 4096];
    loop {
        let length = match port.read(&mut chunk) {
            Ok(0) => return Ok(()),
            Ok(length) => length,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let mut bytes = &chunk[..length];
        while let Some(item) = receiver.receive(&mut bytes) {
            handle(item);
        }
    }
}

fn describe(item: Result<Gnss<'_>, GnssError>) -> String {
    match item {
        Ok(Gnss::Fix { latitude: Some(north), longitude: Some(east), altitude, .. }) => {
            format!("at {north}, {east}, altitude {altitude:?}")
        }
        Ok(Gnss::Fix { .. }) => "no fix".into(),
        Ok(Gnss::Motion { knots, date, .. }) => format!("{knots:?} knots on {date:?}"),
        Ok(Gnss::Sky { ids, strengths, .. }) => format!("satellites {ids:?} at {strengths:?} dB"),
        Ok(Gnss::Sentence { body, .. }) => body.escape_ascii().to_string(),
        Ok(Gnss::Ubx { kind, payload, .. }) => format!("UBX {kind:04X}: {payload:02X?}"),
        Err(error) => format!("error: {error}"),
    }
}

fn main() -> io::Result<()> {
    let print = |item: Result<Gnss<'_>, GnssError>| println!("{}", describe(item));
    match std::env::args_os().nth(1) {
        Some(path) => read_all(File::open(path)?, print),
        None => read_all(SAMPLE, print),
    }
}

#[test]
fn reads_the_sample_wherever_it_is_cut() {
    let expected = [
        "error: no rule matches",
        "at 47.5, -8.25, altitude Some(412.3)",
        "UBX 0501: [06, 24]",
        "satellites [Some(4), Some(19), None, None] at [Some(44), None, None, None] dB",
        "Some(2.5) knots on Some(Date { year: 26, month: 12, day: 24 })",
        "error: the message fails its check",
    ];
    for cut in 0..=SAMPLE.len() {
        let mut lines = Vec::new();
        let port = SAMPLE[..cut].chain(&SAMPLE[cut..]);
        read_all(port, |item| lines.push(describe(item))).unwrap();
        assert_eq!(lines, expected);
    }
}

#[test]
fn a_frame_with_a_damaged_length_hides_no_message() {
    let mut lines = Vec::new();
    let port = b"\xB5\x62\x01\x02\x50\x00".chain(SAMPLE);
    read_all(port, |item| lines.push(describe(item))).unwrap();
    assert_eq!(lines[0], "error: the message fails its check");
    assert_eq!(lines[1..3], ["at 47.5, -8.25, altitude Some(412.3)", "UBX 0501: [06, 24]"]);
}
