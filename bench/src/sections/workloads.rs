//! The inputs of the recognizer rows.

use std::hint::black_box;

use fastrand::Rng;

use super::recognizers::{Inputs, best_peer, compiled, print_header};
use crate::inputs::{DIGITS, LONG, LOWER, chars, pick, repeated};
use crate::race::{Race, geometric_mean};
use crate::vocabulary;

const SHORT_INPUTS: usize = 50_000;

fn one_long(piece: impl FnMut(&mut Rng) -> String) -> Inputs {
    Inputs::new([repeated(LONG, piece)])
}

fn bits(rng: &mut Rng) -> String {
    chars(rng, "01", 64..=64)
}

fn list_of(count: usize) -> Inputs {
    let words = vocabulary::words(count);
    one_long(|rng| format!("{},", words[rng.usize(..count)]))
}

fn number(rng: &mut Rng) -> String {
    let fraction = format!(".{}", chars(rng, DIGITS, 1..=6));
    let parts = [
        pick(rng, &["", "", "-"]),
        &chars(rng, DIGITS, 1..=5),
        pick(rng, &["", &fraction]),
        pick(rng, &["", "", "e-7"]),
        pick(rng, &[",", ", ", ";"]),
    ];
    parts.concat()
}

pub fn long() {
    print_header();
    let binary = one_long(bits);
    let headline = compiled::third_last().race("third bit from the end", &binary);
    compiled::third_last().race_streamed("the same, in 4 kB chunks", &binary);
    compiled::sixth_last().race("sixth bit from the end, 64 states", &binary);
    compiled::multiples_of_3().race("multiples of 3", &binary);
    compiled::fields().race(
        "fields",
        &one_long(|rng| {
            [chars(rng, DIGITS, 1..=8), chars(rng, LOWER, 1..=8)][rng.usize(..2)].clone()
                + pick(rng, &[",", ";"])
        }),
    );
    compiled::numbers().race("a list of numbers, 9 states", &one_long(number));
    compiled::counter().race("a counter, 22 states", &one_long(|rng| chars(rng, "abcd", 64..=64)));
    compiled::few_words().race("a list of 8 words, 42 states", &list_of(8));
    compiled::many_words().race("a list of 200 words, 686 states", &list_of(200));

    // One Latin letter in twenty has an accent, as in French or German.
    let latin = |rng: &mut Rng| {
        if rng.usize(..20) == 0 { pick(rng, &['é', 'ü', 'ß', 'ç']) } else { rng.alphabetic() }
    };
    type Letter = fn(&mut Rng) -> char;
    let scripts: [(&str, Letter); 3] = [
        ("Latin", latin),
        ("Cyrillic", |rng| rng.char('А'..='я')),
        ("Chinese", |rng| rng.char('一'..='龥')),
    ];
    for (script, letter) in scripts {
        let text = one_long(|rng| letter(rng).into());
        compiled::word().race(&format!("`\\w+`, {script}"), &text);
        compiled::unquoted().race(&format!("`[^\"]*`, {script}"), &text);
    }

    let text = repeated(LONG, bits);
    let reading =
        Race::of(|| black_box(text.as_bytes()).iter().fold(0, |all, byte| all | byte).into()).run();
    println!(
        "\nMerely reading the input runs at {}; the first row is {:.0}% of that.",
        reading.throughput(LONG),
        100.0 * reading.ours() / headline.ours()
    );
}

/// Distinct strings, a quarter of them spoiled at a random place.
fn many(mut valid: impl FnMut(&mut Rng) -> String) -> Inputs {
    let mut rng = Rng::with_seed(1);
    Inputs::new((0..SHORT_INPUTS).map(|_| {
        let mut text = valid(&mut rng);
        let at = rng.usize(..text.len());
        if rng.usize(..4) == 0 {
            text.replace_range(at..=at, "!");
        }
        text
    }))
}

fn identifier(rng: &mut Rng) -> String {
    chars(rng, LOWER, 1..=1) + &chars(rng, "abcdefghijklmnopqrstuvwxyzABCDEFGH0123_", 2..=19)
}

fn ipv4(rng: &mut Rng) -> String {
    std::net::Ipv4Addr::from(rng.u32(..)).to_string()
}

pub fn short() {
    print_header();
    let email = |rng: &mut Rng| {
        format!(
            "{}@{}.{}",
            chars(rng, "abcdefghijklmnopqrstuvwxyz0123._", 4..=16),
            chars(rng, LOWER, 4..=10),
            pick(rng, &["com", "org", "de", "co.uk"])
        )
    };
    let uuid = |rng: &mut Rng| {
        [8, 4, 4, 4, 12].map(|length| chars(rng, "0123456789abcdef", length..=length)).join("-")
    };
    let date = |rng: &mut Rng| {
        format!("{}-{:02}-{:02}", rng.u16(1900..2100), rng.u8(1..=12), rng.u8(1..=31))
    };
    let rows = [
        compiled::identifier().race("identifier", &many(identifier)),
        compiled::email().race("e-mail", &many(email)),
        compiled::ipv4().race("IPv4", &many(ipv4)),
        compiled::uuid().race("UUID", &many(uuid)),
        compiled::date().race("ISO date", &many(date)),
    ];
    println!(
        "\nGeometric mean over the best peer: {:.1}×.",
        geometric_mean(&rows.map(|times| best_peer(&times).1))
    );
}

pub fn unkind() {
    print_header();
    let mut rng = Rng::with_seed(1);
    let mut each = |count, make: &dyn Fn(&mut Rng) -> String| {
        Inputs::new((0..count).map(|_| make(&mut rng)).collect::<Vec<_>>())
    };
    compiled::third_last().race(
        "first byte wrong, 256 bytes of bits",
        &each(1_000, &|rng| format!("!{}", chars(rng, "01", 255..=255))),
    );
    compiled::identifier()
        .race("first byte wrong, identifier", &each(1_000, &|rng| format!("!{}", identifier(rng))));
    compiled::ipv4().race("first byte wrong, IPv4", &each(1_000, &|rng| format!("!{}", ipv4(rng))));
    compiled::uuid().race(
        "first byte wrong, UUID",
        &each(1_000, &|rng| format!("!{}", chars(rng, DIGITS, 35..=35))),
    );
    compiled::date().race("first byte wrong, ISO date", &each(1_000, &|_| "!026-01-01".into()));
    compiled::identifier()
        .race("one byte, identifier", &each(SHORT_INPUTS, &|rng| chars(rng, "abcXYZ_01!", 1..=1)));
    compiled::third_last()
        .race("one byte, bits", &each(SHORT_INPUTS, &|rng| chars(rng, "01", 1..=1)));
    compiled::never_forgets().race(
        "never forgets, 40 states",
        &one_long(|rng| pick(rng, &["a", "b", "c", "de", "fg"]).into()),
    );
    let word = vocabulary::words(1).remove(0);
    compiled::few_words().race("one word over and over", &one_long(|_| format!("{word},")));
}
