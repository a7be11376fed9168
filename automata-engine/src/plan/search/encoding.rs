//! A class of characters as bytes. It may allow more than the class does, never less.

use automata_core::SymbolSet;
use automata_core::syntax::Node;

use crate::plan::byte_bits::ByteBits;

/// Of more characters than this, only the lead bytes are told apart.
const MOST_SPELLED_OUT: u64 = 128;
const WIDE_LENGTHS: [(u64, u64); 3] = [(0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)];

/// For each length of encoding in the class, the bytes that can stand at each position.
pub(super) type Encodings = Vec<Vec<ByteBits>>;

/// The encodings of a leaf that takes one symbol.
pub(super) fn of_leaf(node: &Node) -> Option<Encodings> {
    match node {
        Node::Chars(chars) => Some(of_chars(chars)),
        Node::Bytes(bytes) => Some(of_bytes(bytes)),
        _ => None,
    }
}

pub(super) fn of_bytes(bytes: &SymbolSet) -> Encodings {
    vec![vec![ByteBits::of(bytes, 0x100)]]
}

pub(super) fn of_chars(chars: &SymbolSet) -> Encodings {
    let ascii = ByteBits::of(chars, 0x80);
    let ranges = chars.ranges();
    let has_wide = ranges.last().is_some_and(|range| range.1 >= 0x80);
    let mut encodings = if ascii.is_empty() && has_wide { Vec::new() } else { vec![vec![ascii]] };
    if !has_wide {
        return encodings;
    }
    for (first, last) in WIDE_LENGTHS {
        let from = ranges.partition_point(|range| range.1 < first);
        let to = ranges.partition_point(|range| range.0 <= last);
        if from < to {
            encodings.push(of_one_length(&ranges[from..to], first, last));
        }
    }
    encodings
}

/// The characters of `ranges` from `first` to `last`, which all have one length.
fn of_one_length(ranges: &[(u64, u64)], first: u64, last: u64) -> Vec<ByteBits> {
    let lowest = encode(ranges[0].0.max(first));
    let mut positions = vec![ByteBits::NONE; lowest.len()];
    let mut count = 0;
    for &(low, high) in ranges {
        count += high.min(last) - low.max(first) + 1;
        if count > MOST_SPELLED_OUT {
            let highest = encode(ranges[ranges.len() - 1].1.min(last));
            positions.fill(ByteBits::CONTINUATIONS);
            positions[0] = ByteBits::range(lowest[0], highest[0]);
            return positions;
        }
    }
    for &(low, high) in ranges {
        for code in low.max(first)..=high.min(last) {
            for (position, byte) in positions.iter_mut().zip(encode(code)) {
                *position = *position | ByteBits::range(byte, byte);
            }
        }
    }
    positions
}

fn encode(code: u64) -> Vec<u8> {
    char::from_u32(code as u32).unwrap_or_default().encode_utf8(&mut [0; 4]).as_bytes().to_vec()
}

pub(super) fn all_bytes(encodings: &Encodings) -> ByteBits {
    encodings.iter().flatten().fold(ByteBits::NONE, |all, &bytes| all | bytes)
}
