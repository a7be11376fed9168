//! Counting matches against the regex crate, both in ASCII mode.

use std::hint::black_box;

use crate::inputs::{pick, prose, repeated};
use crate::race::{Race, geometric_mean, header, mix};

macro_rules! row {
    ($text:expr, $pattern:literal) => {
        row!($text, $pattern, str::from_utf8($pattern).unwrap())
    };
    ($text:expr, $pattern:literal, $work:expr) => {{
        let text: &[u8] = $text;
        let regex = regex::bytes::RegexBuilder::new(str::from_utf8($pattern).unwrap())
            .unicode(false)
            .build()
            .unwrap();
        let add = |checksum, span: std::ops::Range<usize>| mix(checksum, span.start + 2 * span.end);
        let times = Race::of(|| {
            automata_macros::search!($pattern).find_iter_bytes(black_box(text)).fold(0, add)
        })
        .against("regex", || {
            regex.find_iter(black_box(text)).map(|found| found.range()).fold(0, add)
        })
        .run();
        println!(
            "| `{}` | {} | {:.2} |",
            $work.replace('|', "\\|"),
            times.throughput(text.len()),
            times.over("regex")
        );
        times.over("regex")
    }};
}

pub fn run() {
    if let Some(text) = prose() {
        in_prose(&text);
    }
    header(&["near misses only", "automata", "× regex"]);
    let names = repeated(1 << 19, |rng| {
        pick(rng, &["Sherlock Holmez ", "Sherlock_Holmes ", "Sherlack Holmes "]).into()
    });
    row!(names.as_bytes(), b"Sherlock Holmes");
    let addresses =
        repeated(1 << 19, |rng| pick(rng, &["user@host ", "first.last@example ", "a@b.c "]).into());
    row!(addresses.as_bytes(), br"[a-z.]+@[a-z]+\.[a-z]{2,}");
    row!(&b"ab".repeat(1 << 18), b"a[ab]*[cd]");
}

fn in_prose(text: &[u8]) {
    header(&["pattern", "automata", "× regex"]);
    let ratios = [
        row!(text, b"Sherlock Holmes"),
        row!(text, b"(?i)Sherlock Holmes"),
        row!(
            text,
            b"Sherlock Holmes|John Watson|Irene Adler|Inspector Lestrade|Professor Moriarty"
        ),
        row!(text, b"[A-Za-z]{8,13}"),
        row!(text, b"[a-zA-Z]+ing"),
        row!(text, br"\b[0-9A-Za-z_]+\b"),
        row!(text, br"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}"),
        row!(text, br"[0-9]+(\.[0-9]+)?"),
        row!(text, b"[A-Z][a-z]+ [A-Z][a-z]+"),
        row!(text, br"https?://[^\s]+"),
    ];
    println!(
        "\nGeometric mean: {:.2}× on the first six rows, {:.2}× on all.\n",
        geometric_mean(&ratios[..6]),
        geometric_mean(&ratios)
    );
}
