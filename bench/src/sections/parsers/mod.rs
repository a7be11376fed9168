//! Parsers beside the regex crate's captures, the `nmea` crate, and ragel with actions.
//!
//! Each contender adds up the fields of every message, so that none can go unworked.

mod gnss;
mod modem;

use std::hint::black_box;

use crate::race::{Race, header};

/// The sum over a stream that comes in chunks of the given size.
type Receive = fn(&[u8], usize) -> u64;

pub fn run() {
    header(&["`parse`", "automata", "× regex and `str::parse`", "× nmea"]);
    gnss::whole_sentences();
    modem::whole_lines();

    println!();
    header(&["receiver", "chunks", "automata", "× ragel"]);
    #[cfg(has_ragel)]
    {
        against_ragel("NMEA", gnss::log().as_bytes(), gnss::receive, ragel_nmea);
        against_ragel("AT replies", modem::log().as_bytes(), modem::receive, ragel_modem);
    }

    println!();
    header(&["noise", "automata", "time for ten times as much"]);
    let mut rng = fastrand::Rng::with_seed(1);
    let random: Vec<u8> = (0..1_000_000).map(|_| rng.u8(..)).collect();
    growth("random bytes, for GNSS", &random, gnss::receive);
    growth("random bytes, for a modem", &random, modem::receive);
    let endless = format!("$GPGSV,1,1,4{}", ",1".repeat(1000)).repeat(500);
    growth("sentences that never end", endless.as_bytes(), gnss::receive);
    let headers = b"\xB5\x62\x01\x01\xF0\x03".repeat(20_000);
    growth("nothing but headers of long UBX frames", &headers, gnss::receive);
}

#[cfg(has_ragel)]
unsafe extern "C" {
    fn ragel_nmea(stream: *const u8, size: usize, chunk: usize) -> u64;
    fn ragel_modem(stream: *const u8, size: usize, chunk: usize) -> u64;
}

#[cfg(has_ragel)]
fn against_ragel(
    name: &str,
    stream: &[u8],
    ours: Receive,
    ragel: unsafe extern "C" fn(*const u8, usize, usize) -> u64,
) {
    for chunk in [4096, 64, 1] {
        let times = Race::of(|| ours(black_box(stream), black_box(chunk)))
            // SAFETY: it reads just the bytes of `stream`.
            .against("ragel", || unsafe { ragel(stream.as_ptr(), stream.len(), chunk) })
            .run();
        let speed = times.throughput(stream.len());
        println!("| {name} | {chunk} | {speed} | {:.2} |", times.over("ragel"));
    }
}

fn growth(name: &str, noise: &[u8], receive: Receive) {
    let time = |length: usize| {
        black_box(receive(black_box(&noise[..length]), 4096));
        0
    };
    let times = Race::of(|| time(noise.len() / 10)).against("all", || time(noise.len())).run();
    let speed = noise.len() as f64 / 10.0 / times.ours() / 1e6;
    println!("| {name} | {speed:.0} MB/s | {:.1} |", times.over("all"));
}

/// The sum over lines.
fn over_lines(lines: &[&str], mut parse: impl FnMut(&str) -> Option<u64>) -> u64 {
    lines.iter().map(|line| parse(black_box(line)).expect("each line is a message")).sum()
}

/// A line's groups, by the regex crate's quickest way.
struct Groups {
    regex: regex::Regex,
    locations: regex::CaptureLocations,
}

impl Groups {
    fn new(pattern: &str) -> Groups {
        let regex = regex::Regex::new(&format!("^{pattern}$")).unwrap();
        Groups { locations: regex.capture_locations(), regex }
    }

    /// Gives the text of a group by its number, which is empty if the group is absent.
    fn of<'a>(&mut self, line: &'a str) -> Option<impl Fn(usize) -> &'a str> {
        self.regex.captures_read(&mut self.locations, line)?;
        let locations = &self.locations;
        Some(move |group| locations.get(group).map_or("", |(start, end)| &line[start..end]))
    }
}
