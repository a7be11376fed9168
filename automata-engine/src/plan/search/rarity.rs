//! A guess at how common each byte is in prose, code and logs. It steers speed, never answers.

use crate::plan::byte_bits::ByteBits;

/// Per thousand bytes of English, from `a` to `z`.
const LETTERS: [u8; 26] = [
    62, 11, 21, 33, 95, 17, 15, 46, 52, 1, 6, 31, 20, 52, 60, 14, 1, 45, 48, 68, 23, 8, 17, 2, 15,
    1,
];

/// Per thousand bytes of Russian, from `а` to `я`. Their last bytes are 0xB0 to 0xBF and then 0x80
/// to 0x8F, where Greek and Arabic have common letters too.
const CYRILLIC: [u8; 32] = [
    36, 8, 18, 7, 14, 38, 5, 7, 28, 5, 14, 18, 14, 28, 46, 12, 19, 22, 30, 13, 2, 4, 2, 7, 4, 2, 1,
    9, 9, 3, 3, 9,
];

fn per_thousand(byte: u8) -> f32 {
    match byte {
        b'a'..=b'z' => LETTERS[(byte - b'a') as usize] as f32,
        b'A'..=b'Z' => 0.5 + LETTERS[(byte - b'A') as usize] as f32 / 20.0,
        b' ' => 150.0,
        b'\n' | b',' | b'.' => 14.0,
        b'"' | b'\'' | b'-' | b'\r' | b'\t' | b'_' | b'/' | b':' | b'(' | b')' | b'=' => 4.0,
        b'0'..=b'9' => 2.0,
        b'!'..=b'~' => 1.0,
        // In Chinese every continuation byte is about as common as this least figure.
        0xB0..=0xBF => 6.0 + CYRILLIC[(byte - 0xB0) as usize] as f32,
        0x80..=0x8F => 6.0 + CYRILLIC[(byte - 0x80) as usize + 16] as f32,
        0x90..=0xAF => 8.0,
        // A pattern that names a script will be run on that script, where its lead bytes abound.
        0xC2..=0xDF => 250.0,
        0xE0..=0xF4 => 80.0,
        _ => 0.2,
    }
}

/// The share of a haystack's bytes that `bytes` is likely to take.
pub(super) fn share(bytes: ByteBits) -> f32 {
    let total = |base: u8, mut bits: u128| {
        let mut sum = 0.0;
        while bits != 0 {
            sum += per_thousand(base + bits.trailing_zeros() as u8);
            bits &= bits - 1;
        }
        sum / 1_000.0
    };
    if bytes.ascii == 0 {
        return total(128, bytes.high).min(0.8);
    }
    // Beside ASCII, lead bytes or all continuation bytes mean a general class, which is run on mostly
    // ASCII text. A few continuation bytes are a script's letters.
    let high = match bytes.high as u64 {
        _ if bytes.high == 0 => 0.0,
        0 | u64::MAX => 0.003,
        _ => total(128, bytes.high),
    };
    (total(0, bytes.ascii) + high).min(1.0)
}

/// The same for `bytes` of this `share`, right beside a byte that is known to be one of `other`.
/// Letters come in habitual pairs, so one tells less about the next than chance would. A doubled mark,
/// as in `::` or `==`, tells hardly more than a single one.
pub(super) fn share_beside(bytes: ByteBits, share: f32, other: ByteBits) -> f32 {
    const DOUBLED_MARK: f32 = 0.3;
    let is_doubled_mark =
        bytes == other && bytes.len() == 1 && bytes.bounds().0.is_ascii_punctuation();
    share.max(if is_doubled_mark { DOUBLED_MARK } else { share.sqrt() / 3.0 })
}
