//! Seeded inputs.

use fastrand::Rng;

use crate::vocabulary;

pub const LONG: usize = 4 << 20;

/// The book that `AUTOMATA_BENCH_TEXT` names.
pub fn prose() -> Option<Vec<u8>> {
    let Some(path) = std::env::var_os("AUTOMATA_BENCH_TEXT") else {
        println!("Set AUTOMATA_BENCH_TEXT to a file of English prose for these rows.\n");
        return None;
    };
    Some(std::fs::read(path).expect("AUTOMATA_BENCH_TEXT names a file"))
}

pub fn pick<T: Copy>(rng: &mut Rng, from: &[T]) -> T {
    from[rng.usize(..from.len())]
}

/// ASCII characters from a list, as many as `length` allows.
pub fn chars(rng: &mut Rng, from: &str, length: std::ops::RangeInclusive<usize>) -> String {
    (0..rng.usize(length)).map(|_| char::from(pick(rng, from.as_bytes()))).collect()
}

/// Pieces in a row, to at least `length` bytes.
pub fn repeated(length: usize, mut piece: impl FnMut(&mut Rng) -> String) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < length {
        text += &piece(&mut rng);
    }
    text
}

pub const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
pub const DIGITS: &str = "0123456789";

pub fn sentence(rng: &mut Rng, words: std::ops::RangeInclusive<usize>) -> String {
    (0..rng.usize(words)).map(|_| chars(rng, LOWER, 2..=9)).collect::<Vec<_>>().join(" ")
}

/// Indented records with optional fields of every type.
pub fn json() -> String {
    let keys = vocabulary::words(24);
    repeated(1_200_000, |rng| {
        let mut fields = Vec::new();
        for key in &keys {
            let value = match rng.usize(..20) {
                0..=2 => format!("\"{}\"", sentence(rng, 1..=3)),
                3 => {
                    format!("\"{} \\\"é\\u00e9\\n{}\"", sentence(rng, 2..=9), sentence(rng, 1..=4))
                }
                4 | 5 => rng.u32(..1_000_000).to_string(),
                6 => format!("{:.4}", rng.f64() * 200.0 - 100.0),
                7 => pick(rng, &["true", "false", "null"]).into(),
                8 => format!("[\n      {},\n      {}\n    ]", rng.u8(..), rng.u8(..)),
                _ => continue,
            };
            fields.push(format!("    \"{key}\": {value}"));
        }
        format!("  {{\n{}\n  }},\n", fields.join(",\n"))
    })
}

/// Lines of code, in which `N` is a name, `T` a type, `I` an integer and `S` some words.
pub fn source_code() -> String {
    const LINES: &[&str] = &[
        "let N = N.N(N, I);",
        "let mut N: T<T> = T::N();",
        "pub fn N<'a>(N: &'a T, N: T) -> T {",
        "if N.N() >= I && !N {",
        "} else {",
        "}",
        "}",
        "for N in I..N.N() {",
        "N[N] += N * I.5;",
        "// S",
        "/* S */",
        "return N(\"S\\n\", 'x');",
        "match N { T::T => N, _ => 0xFF }",
        "use N::N::{T, T};",
        "N.N(|N| N.N == größe)?;",
    ];
    let names = vocabulary::words(300);
    repeated(1_200_000, |rng| {
        let mut line = "    ".repeat(rng.usize(..4));
        for c in pick(rng, LINES).chars() {
            let name = &names[rng.usize(..names.len())];
            match c {
                'N' if rng.usize(..4) == 0 => {
                    line += &format!("{name}_{}", names[rng.usize(..names.len())])
                }
                'N' => line += name,
                'T' => line += &(name[..1].to_uppercase() + &name[1..]),
                'I' => line += &rng.u16(..300).to_string(),
                'S' => line += &sentence(rng, 2..=9),
                other => line.push(other),
            }
        }
        line + "\n"
    })
}

/// Lines of a web server's access log.
pub fn access_log() -> String {
    repeated(500_000, |rng| {
        let address = [(); 4].map(|()| rng.u8(..).to_string()).join(".");
        let [day, hour, minute, second] = [28, 24, 60, 60].map(|end| rng.u8(1..end));
        let time = format!("{day:02}/Dec/2026:{hour:02}:{minute:02}:{second:02} +0000");
        let (user, method) = (pick(rng, &["-", "-", "ann"]), pick(rng, &["GET", "GET", "POST"]));
        let path = sentence(rng, 1..=5).replace(' ', "/");
        let (status, size) = (pick(rng, &[200, 200, 304, 404]), rng.u32(..100_000));
        format!("{address} - {user} [{time}] \"{method} /{path} HTTP/1.1\" {status} {size}\n")
    })
}
