//! Numbers, patterns and byte strings as text.

use std::fmt::Write;

use automata_core::{Symbol, SymbolSet};

use crate::plan::code::Notation;

/// A byte as a character where it is one.
pub(super) fn byte(value: Symbol) -> String {
    match u8::try_from(value) {
        Ok(b'"') => "b'\"'".into(),
        Ok(byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r')) => format!("b'{}'", byte.escape_ascii()),
        _ => value.to_string(),
    }
}

/// In groups of four digits.
pub(super) fn hex(value: u64) -> String {
    match value >> 16 {
        0 => format!("0x{value:X}"),
        high => format!("{}_{:04X}", hex(high), value & 0xFFFF),
    }
}

/// A pattern for a set that is not empty.
pub(super) fn pattern(set: &SymbolSet, notation: Notation) -> String {
    let literal = |value: Symbol| match notation {
        Notation::Decimal => value.to_string(),
        Notation::Bytes => byte(value),
        Notation::CodePoints => hex(value),
    };
    let mut pattern = String::new();
    for &(first, last) in set.ranges() {
        if !pattern.is_empty() {
            pattern.push_str(" | ");
        }
        pattern.push_str(&literal(first));
        if first < last {
            let _ = write!(pattern, "..={}", literal(last));
        }
    }
    pattern
}

/// What stands between the quotes of a byte string, in lines of up to `width` columns.
pub(super) fn byte_string(bytes: &[u8], width: usize) -> Vec<String> {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    const LONGEST_ESCAPE: usize = 4;
    let mut lines = Vec::new();
    let mut buffer = vec![0; width.min(LONGEST_ESCAPE * (bytes.len() + 1))];
    // Plain loops over slices, since this is much of a macro's work and runs unoptimized.
    let line = buffer.as_mut_slice();
    let mut at = 0;
    while at < bytes.len() {
        let mut length = 0;
        while at < bytes.len() && length + LONGEST_ESCAPE <= line.len() {
            let byte = bytes[at];
            at += 1;
            // A space is escaped too, since the lexer would drop one at the start of a line.
            if byte > b' ' && byte < 0x7F && byte != b'"' && byte != b'\\' {
                line[length] = byte;
                length += 1;
                continue;
            }
            line[length] = b'\\';
            // Before a digit, `\0` would look like an octal escape.
            if byte == 0 && !(at < bytes.len() && bytes[at] >= b'0' && bytes[at] <= b'9') {
                line[length + 1] = b'0';
                length += 2;
                continue;
            }
            line[length + 1] = b'x';
            line[length + 2] = DIGITS[byte as usize / 16];
            line[length + 3] = DIGITS[byte as usize % 16];
            length += LONGEST_ESCAPE;
        }
        lines.push(str::from_utf8(&line[..length]).unwrap_or_default().to_owned());
    }
    lines
}

#[test]
fn byte_strings_fit_their_lines() {
    assert_eq!(byte_string(b"a \0\"\x001\xFF", 9), [r"a\x20\0", r"\x22\x00", r"1\xFF"]);
    assert_eq!(hex(0x10_FFFF), "0x10_FFFF");
}
