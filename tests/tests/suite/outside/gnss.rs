//! The GNSS example on logs of real receivers, with the `nmea` crate as the oracle.

#[path = "../../../../examples/machines/gnss/fields.rs"]
mod fields;

use fields::{Date, Time, degrees, nmea_sum, ubx_sum};
use nmea::ParseResult;
use nmea::sentences::rmc::RmcStatusOfFix;

automata_macros::automata! {
    include "../examples/specs/gnss.fsm";
}

/// Each log, with its counts of good frames and of wrong checksums.
const LOGS: [(&str, usize, usize); 5] = [
    ("gnss-nmea/nmea1.log", 14_255, 0),
    ("gnss-nmea/nmea_with_sat_info.log", 518, 0),
    ("gnss-ubx/pygpsdata-MIXED.log", 308, 0),
    ("gnss-ubx/pygpsdata-MIXED3.log", 7, 0),
    ("gnss-ubx/pygpsdata-MIXED3BADCK.log", 4, 1),
];

fn receive(log: &str, chunk: usize, mut handle: impl FnMut(Result<Gnss<'_>, GnssError>)) {
    let mut receiver = Gnss::receiver();
    for mut bytes in std::fs::read(super::folder("data").join(log)).unwrap().chunks(chunk) {
        while let Some(item) = receiver.receive(&mut bytes) {
            handle(item);
        }
    }
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn every_frame_is_found_at_every_chunk_size() {
    for (log, good, rejected) in LOGS {
        for chunk in [1, 2, 3, 7, 64, 255, 1023, 1024, 1025, usize::MAX] {
            let mut counts = (0, 0);
            receive(log, chunk, |item| match item {
                Ok(_) => counts.0 += 1,
                Err(error) => counts.1 += usize::from(error.kind == GnssErrorKind::Rejected),
            });
            assert_eq!(counts, (good, rejected), "{log} in chunks of {chunk}");
        }
    }
}

/// As chrono shows a time.
fn clock(Time { hour, minute, second }: Time) -> String {
    format!("{hour:02}:{minute:02}:{second:06.3}").replace(".000", "")
}

fn assert_near(ours: [Option<f64>; 2], theirs: [Option<f64>; 2]) {
    for (ours, theirs) in ours.into_iter().zip(theirs) {
        assert_eq!(ours.is_some(), theirs.is_some());
        assert!((ours.unwrap_or(0.0) - theirs.unwrap_or(0.0)).abs() < 1e-12, "{ours:?} {theirs:?}");
    }
}

fn compare(ours: &Gnss<'_>, theirs: ParseResult) {
    match (ours.clone(), theirs) {
        (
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
            },
            ParseResult::GGA(gga),
        ) => {
            assert_eq!(time.map(clock), gga.fix_time.map(|time| time.to_string()));
            assert_near([latitude, longitude], [gga.latitude, gga.longitude]);
            assert_eq!(Some(quality), gga.fix_type.map(|kind| kind as u8));
            assert_eq!(satellites.map(u32::from), gga.fix_satellites);
            assert_eq!(
                [dilution, altitude, separation],
                [gga.hdop, gga.altitude, gga.geoid_separation]
            );
        }
        (
            Gnss::Motion { time, is_valid, latitude, longitude, knots, course, date, .. },
            ParseResult::RMC(rmc),
        ) => {
            assert_eq!(time.map(clock), rmc.fix_time.map(|time| time.to_string()));
            assert_eq!(is_valid, rmc.status_of_fix != RmcStatusOfFix::Invalid);
            assert_near([latitude, longitude], [rmc.lat, rmc.lon]);
            assert_eq!([knots, course], [rmc.speed_over_ground, rmc.true_course]);
            let date =
                date.map(|Date { year, month, day }| format!("{year:02}-{month:02}-{day:02}"));
            assert_eq!(date, rmc.fix_date.map(|date| date.to_string().split_off(2)));
        }
        (
            Gnss::Sky { pages, page, in_view, ids, elevations, azimuths, strengths, .. },
            ParseResult::GSV(gsv),
        ) => {
            let counts = [gsv.number_of_sentences, gsv.sentence_num, gsv.sats_in_view];
            assert_eq!([pages, page, in_view].map(u16::from), counts);
            for turn in 0..4 {
                let theirs = gsv.sats_info.get(turn).and_then(Option::as_ref);
                let theirs =
                    theirs.map(|one| (one.prn(), one.elevation(), one.azimuth(), one.snr()));
                let (elevation, azimuth) =
                    (elevations[turn].map(f32::from), azimuths[turn].map(f32::from));
                let strength = strengths[turn].map(f32::from);
                assert_eq!(
                    ids[turn].map(|id| (id.into(), elevation, azimuth, strength)),
                    theirs,
                    "{ours:?}"
                );
            }
        }
        (ours, theirs) => panic!("{ours:?} is not {theirs:?}"),
    }
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn fields_agree_with_the_nmea_crate() {
    let mut compared = 0;
    for (log, ..) in LOGS {
        receive(log, 100, |item| match item {
            Ok(
                ours @ (Gnss::Fix { body, sum, .. }
                | Gnss::Motion { body, sum, .. }
                | Gnss::Sky { body, sum, .. }),
            ) => {
                let sentence = format!("${}*{sum:02X}", body.escape_ascii());
                compare(&ours, nmea::parse_str(&sentence).unwrap());
                compared += 1;
            }
            Ok(Gnss::Sentence { body, .. }) => {
                assert!(
                    !matches!(&body[2..5], b"GGA" | b"RMC" | b"GSV"),
                    "{}",
                    body.escape_ascii()
                );
            }
            Ok(Gnss::Ubx { .. }) | Err(_) => {}
        });
    }
    assert!(compared > 12_000);
}
