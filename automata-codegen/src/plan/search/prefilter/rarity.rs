//! A guess at how common each byte is in prose, code and logs. It steers speed, never answers.

use automata_core::SymbolSet;

/// Per thousand bytes of English, from `a` to `z`.
const LETTERS: [u8; 26] = [
    62, 11, 21, 33, 95, 17, 15, 46, 52, 1, 6, 31, 20, 52, 60, 14, 1, 45, 48, 68, 23, 8, 17, 2, 15,
    1,
];

/// The share of a haystack's bytes that `bytes` is likely to take.
pub(super) fn share(bytes: &SymbolSet) -> f64 {
    let per_thousand = |byte: u64| match byte as u8 {
        letter @ b'a'..=b'z' => f64::from(LETTERS[usize::from(letter - b'a')]),
        letter @ b'A'..=b'Z' => 0.5 + f64::from(LETTERS[usize::from(letter - b'A')]) / 20.0,
        b' ' => 150.0,
        b'\n' | b',' | b'.' => 14.0,
        b'"' | b'\'' | b'-' | b'\r' | b'\t' => 4.0,
        b'!'..=b'~' => 1.0,
        // A pattern that names a script will be run on that script, where its lead bytes abound.
        0xC2..=0xF4 => 100.0,
        0x80..=0xBF => 10.0,
        _ => 0.5,
    };
    let total = |set: &SymbolSet| set.iter().map(per_thousand).sum::<f64>() / 1_000.0;
    let ascii = crate::plan::layout::ascii(bytes);
    // A set that has ASCII too is a general class, and is run on mostly ASCII text.
    let wide = total(&bytes.minus(&ascii)).min(if ascii.is_empty() { 0.5 } else { 0.01 });
    (total(&ascii) + wide).min(1.0)
}
