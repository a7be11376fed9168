//! The NMEA sentences of a GNSS receiver.

#[path = "../../../../examples/machines/gnss/fields.rs"]
mod fields;

use chrono::{Datelike, NaiveTime, Timelike};
use fastrand::Rng;
use fields::{Date, Time, degrees, nmea_sum, ubx_sum};
use nmea::ParseResult;
use nmea::sentences::rmc::RmcStatusOfFix;

use super::{Groups, over_lines};
use crate::inputs::{pick, repeated};
use crate::race::Race;

automata_macros::automata! {
    include "../examples/specs/gnss.fsm";
}

fn sentence(rng: &mut Rng) -> String {
    let time = format!("{:02}{:02}{:02}.00", rng.u8(..24), rng.u8(..60), rng.u8(..60));
    let [north, east] = [(); 2].map(|()| format!("{:02}.{:05}", rng.u8(..60), rng.u32(..100_000)));
    let (up, side) = (pick(rng, &['N', 'S']), pick(rng, &['E', 'W']));
    let place = format!("{:02}{north},{up},{:03}{east},{side}", rng.u8(..90), rng.u8(..180));
    let [small, large, middle] =
        [9, 900, 99].map(|most| format!("{}.{}", rng.u16(..most), rng.u8(..10)));
    let body = match rng.usize(..6) {
        0 => format!("GPGGA,{time},{place},1,{:02},{small},{large},M,{middle},M,,", rng.u8(..20)),
        1 => format!("GPRMC,{time},A,{place},{small},{middle},{:02}1226,,,A", rng.u8(1..29)),
        2 => format!("GPGSA,A,3,04,07,13,20,,,,,,,,,{small},{small},{small}"),
        _ => {
            let mut body = format!("GPGSV,3,{},{:02}", rng.u8(1..4), rng.u8(9..13));
            for _ in 0..pick(rng, &[2, 4, 4]) {
                let strength =
                    if rng.usize(..4) > 0 { rng.u8(10..50).to_string() } else { "".into() };
                let (id, elevation, azimuth) = (rng.u8(1..33), rng.u8(..90), rng.u16(..360));
                body += &format!(",{id:02},{elevation:02},{azimuth:03},{strength}");
            }
            body
        }
    };
    format!("${body}*{:02X}\r\n", nmea_sum(body.as_bytes()))
}

pub fn log() -> String {
    repeated(1 << 20, sentence)
}

/// A whole number on which all ways to read a fraction agree.
fn rounded(value: f64, factor: f64) -> u64 {
    ((value + 1000.0) * factor + 0.5) as i64 as u64
}

fn sum_of_whole<const N: usize>(fields: [Option<impl Into<u64>>; N]) -> u64 {
    fields.into_iter().flatten().map(Into::into).sum()
}

fn sum_of_decimals<const N: usize>(fields: [Option<f32>; N]) -> u64 {
    fields.into_iter().flatten().map(|value| rounded(value.into(), 100.0)).sum()
}

fn sum_of_place(time: Option<Time>, place: [Option<f64>; 2]) -> u64 {
    let time = time.map(|time| u64::from(time.hour + time.minute) + rounded(time.second, 100.0));
    time.unwrap_or(0) + place.into_iter().flatten().map(|value| rounded(value, 6e6)).sum::<u64>()
}

#[inline(always)]
fn sum(message: &Gnss<'_>) -> u64 {
    1 + match *message {
        Gnss::Fix {
            time,
            latitude,
            longitude,
            quality,
            satellites,
            dilution,
            altitude,
            separation,
            ..
        } => {
            sum_of_place(time, [latitude, longitude])
                + sum_of_whole([Some(quality), satellites])
                + sum_of_decimals([dilution, altitude, separation])
        }
        Gnss::Motion { time, is_valid, latitude, longitude, knots, course, date, .. } => {
            sum_of_place(time, [latitude, longitude])
                + sum_of_whole([
                    Some(u8::from(is_valid)),
                    date.map(|date| date.year + date.month + date.day),
                ])
                + sum_of_decimals([knots, course])
        }
        Gnss::Sky { pages, page, in_view, ids, elevations, azimuths, strengths, .. } => {
            u64::from(pages + page + in_view)
                + sum_of_whole(ids)
                + sum_of_whole(elevations.map(|one| one.map(i8::unsigned_abs)))
                + sum_of_whole(azimuths)
                + sum_of_whole(strengths)
        }
        Gnss::Sentence { .. } | Gnss::Ubx { .. } => 0,
    }
}

pub fn receive(stream: &[u8], chunk: usize) -> u64 {
    let (mut receiver, mut total) = (Gnss::receiver(), 0);
    for mut bytes in stream.chunks(chunk) {
        while let Some(item) = receiver.receive(&mut bytes) {
            total += item.as_ref().map_or(0, sum);
        }
    }
    total
}

fn by_nmea(line: &str) -> Option<u64> {
    let time = |time: NaiveTime| Time {
        hour: time.hour() as u8,
        minute: time.minute() as u8,
        second: time.second().into(),
    };
    let fields = match nmea::parse_str(line).ok()? {
        ParseResult::GGA(gga) => {
            sum_of_place(gga.fix_time.map(time), [gga.latitude, gga.longitude])
                + sum_of_whole([gga.fix_type.map(|kind| kind as u32), gga.fix_satellites])
                + sum_of_decimals([gga.hdop, gga.altitude, gga.geoid_separation])
        }
        ParseResult::RMC(rmc) => {
            let date =
                rmc.fix_date.map(|date| date.year() as u32 % 100 + date.month() + date.day());
            sum_of_place(rmc.fix_time.map(time), [rmc.lat, rmc.lon])
                + sum_of_whole([
                    Some(u32::from(rmc.status_of_fix != RmcStatusOfFix::Invalid)),
                    date,
                ])
                + sum_of_decimals([rmc.speed_over_ground, rmc.true_course])
        }
        ParseResult::GSV(gsv) => {
            let satellites = gsv.sats_info.iter().flatten().map(|one| {
                let fields = [one.elevation(), one.azimuth(), one.snr()];
                u64::from(one.prn())
                    + sum_of_whole(fields.map(|field| field.map(|value| value as u32)))
            });
            u64::from(gsv.number_of_sentences + gsv.sentence_num + gsv.sats_in_view)
                + satellites.sum::<u64>()
        }
        _ => return None,
    };
    Some(1 + fields)
}

/// The groups of a sentence of one kind. The first is its body, and the last its checksum.
fn groups_of(kind: &str) -> Groups {
    let place = r"(?:([0-9]{4}\.[0-9]+,[NS])|,),(?:([0-9]{5}\.[0-9]+,[EW])|,)";
    let (time, decimal) = (r"([0-9]{6}(?:\.[0-9]+)?)?", r"(-?[0-9]+(?:\.[0-9]+)?)?");
    let rest = "[ -~&&[^$*]]*";
    let fields = match kind {
        "GGA" => format!("{time},{place},([0-9]),([0-9]*),{decimal},{decimal},M?,{decimal},{rest}"),
        "RMC" => format!("{time},([ADV]),{place},{decimal},{decimal},([0-9]{{6}})?,{rest}"),
        _ => {
            let satellite = "(?:,([0-9]*),(-?[0-9]+)?,([0-9]*),([0-9]*)";
            format!("([0-9]+),([0-9]+),([0-9]+){}{}", satellite.repeat(4), ")?".repeat(4))
        }
    };
    Groups::new(&format!(r"\$([A-Z]{{2}}{kind},{fields})\*([0-9A-Fa-f]{{2}})\r?\n"))
}

fn by_regex(kind: &str, groups: &mut Groups, line: &str) -> Option<u64> {
    let last = groups.locations.len() - 1;
    let group = groups.of(line)?;
    let bytes = |number| Some(group(number).as_bytes()).filter(|bytes| !bytes.is_empty());
    let (body, checksum) = (group(1).as_bytes(), u8::from_str_radix(group(last), 16).ok()?);
    let message = match kind {
        _ if nmea_sum(body) != checksum => return None,
        "GGA" => Gnss::Fix {
            time: bytes(2).map(Time::new),
            latitude: bytes(3).map(degrees),
            longitude: bytes(4).map(degrees),
            quality: group(5).parse().ok()?,
            satellites: group(6).parse().ok(),
            dilution: group(7).parse().ok(),
            altitude: group(8).parse().ok(),
            separation: group(9).parse().ok(),
            body,
            sum: checksum,
        },
        "RMC" => Gnss::Motion {
            time: bytes(2).map(Time::new),
            is_valid: group(3) != "V",
            latitude: bytes(4).map(degrees),
            longitude: bytes(5).map(degrees),
            knots: group(6).parse().ok(),
            course: group(7).parse().ok(),
            date: bytes(8).map(Date::new),
            body,
            sum: checksum,
        },
        _ => Gnss::Sky {
            pages: group(2).parse().ok()?,
            page: group(3).parse().ok()?,
            in_view: group(4).parse().ok()?,
            ids: [5, 9, 13, 17].map(|number| group(number).parse().ok()),
            elevations: [6, 10, 14, 18].map(|number| group(number).parse().ok()),
            azimuths: [7, 11, 15, 19].map(|number| group(number).parse().ok()),
            strengths: [8, 12, 16, 20].map(|number| group(number).parse().ok()),
            body,
            sum: checksum,
        },
    };
    Some(sum(&message))
}

/// The regex crate is told which sentence each line is.
pub fn whole_sentences() {
    let log = log();
    for kind in ["GGA", "RMC", "GSV"] {
        let lines: Vec<_> = log.split_inclusive('\n').filter(|line| &line[3..6] == kind).collect();
        let mut groups = groups_of(kind);
        let times =
            Race::of(|| over_lines(&lines, |line| Gnss::parse(line).ok().as_ref().map(sum)))
                .against("regex", || over_lines(&lines, |line| by_regex(kind, &mut groups, line)))
                .against("nmea", || over_lines(&lines, by_nmea))
                .run();
        let speed = times.throughput(lines.concat().len());
        println!("| {kind} | {speed} | {:.2} | {:.2} |", times.over("regex"), times.over("nmea"));
    }
}
