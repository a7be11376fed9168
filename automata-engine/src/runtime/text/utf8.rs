//! Decoding UTF-8.

use crate::runtime::slices::tail;

#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The code point of a two-byte character: five bits of its lead byte, and six of the other.
#[inline(always)]
pub const fn code_of_two(a: u8, b: u8) -> u32 {
    (a as u32 & 0x1F) << 6 | (b as u32 & 0x3F)
}

/// The code point of a three-byte character: four bits of its lead byte, and six of each other.
#[inline(always)]
pub const fn code_of_three(a: u8, b: u8, c: u8) -> u32 {
    (a as u32 & 0x0F) << 12 | (b as u32 & 0x3F) << 6 | (c as u32 & 0x3F)
}

/// The code point and width of the character beyond ASCII that starts `bytes`, if it is valid.
#[inline]
pub const fn decode(bytes: &[u8]) -> Option<(u32, usize)> {
    // A code point below `lowest` has a shorter form, which is the only valid one.
    let (code, width, lowest) = match *bytes {
        [a @ 0xC0..=0xDF, b @ 0x80..=0xBF, ..] => (code_of_two(a, b), 2, 0x80),
        [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            (code_of_three(a, b, c), 3, 0x800)
        }
        [a @ 0xF0..=0xF7, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
            (code_of_three(a, b, c) << 6 | (d as u32 & 0x3F), 4, 0x1_0000)
        }
        _ => return None,
    };
    if code >= lowest && char::from_u32(code).is_some() { Some((code, width)) } else { None }
}

/// The first and last code points that begin with `cut`, if it is less than a character.
pub(crate) const fn completions(cut: &[u8]) -> Option<(u32, u32)> {
    let [lead, ref rest @ ..] = *cut else { return None };
    let (width, lowest, highest) = match lead {
        0xC0..=0xDF => (2, 0x80, 0x7FF),
        // The rest of this lead byte's code points are surrogates.
        0xED => (3, 0x800, 0xD7FF),
        0xE0..=0xEF => (3, 0x800, 0xFFFF),
        0xF0..=0xF7 => (4, 0x1_0000, 0x10_FFFF),
        _ => return None,
    };
    // Each byte that is missing can add any six bits.
    let mut first = lead as u32 & 0x7F >> width;
    let mut last = first;
    let mut index = 0;
    while index + 1 < width {
        let (least, most) =
            if index < rest.len() { (rest[index], rest[index]) } else { (0x80, 0xBF) };
        if !is_continuation(least) {
            return None;
        }
        first = first << 6 | (least as u32 & 0x3F);
        last = last << 6 | (most as u32 & 0x3F);
        index += 1;
    }
    let first = if first < lowest { lowest } else { first };
    let last = if last > highest { highest } else { last };
    if cut.len() < width && first <= last { Some((first, last)) } else { None }
}

/// The length of the longest prefix that is valid UTF-8.
pub(crate) const fn valid_length(bytes: &[u8]) -> usize {
    match ::core::str::from_utf8(bytes) {
        Ok(_) => bytes.len(),
        Err(error) => error.valid_up_to(),
    }
}

/// Whether a valid character starts before `at` and ends after it.
#[inline]
pub const fn is_inside_character(input: &[u8], at: usize) -> bool {
    if at >= input.len() || !is_continuation(input[at]) {
        return false;
    }
    let mut back = 1;
    while back <= 3 && back <= at {
        if let Some((_, width)) = decode(tail(input, at - back)) {
            return width > back;
        }
        back += 1;
    }
    false
}

#[test]
fn decoding_is_the_standard_librarys() {
    let edges = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
    for lead in 0x80..=0xFF {
        for bytes in edges.iter().flat_map(|&b| edges.map(|c| [lead, b, c, 0x80])) {
            let first = bytes.utf8_chunks().next().unwrap().valid().chars().next();
            assert_eq!(decode(&bytes), first.map(|c| (c as u32, c.len_utf8())));
            assert_eq!(is_inside_character(&bytes, 1), first.is_some());
            for cut in [&bytes[..1], &bytes[..2], &bytes[..3]] {
                let error = str::from_utf8(cut).err();
                let is_cut = error.is_some_and(|e| e.valid_up_to() == 0 && e.error_len().is_none());
                assert_eq!(completions(cut).is_some(), is_cut, "{cut:X?}");
            }
        }
    }
    assert_eq!(completions(b"\xED"), Some((0xD000, 0xD7FF)));
    assert_eq!(completions(b"\xF0\x90"), Some((0x1_0000, 0x1_0FFF)));
    assert_eq!(valid_length(b"a\xC3\xA9\xC3"), 3);
}
