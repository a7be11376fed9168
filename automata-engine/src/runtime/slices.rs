//! Slicing and table lookups that leave no path to a panic.

/// The first `length` bytes, or all of them if there are fewer.
#[inline(always)]
pub const fn head(input: &[u8], length: usize) -> &[u8] {
    match input.split_at_checked(length) {
        Some((front, _)) => front,
        None => input,
    }
}

/// The bytes from `start` on, or none if that is past the end.
#[inline(always)]
pub const fn tail(input: &[u8], start: usize) -> &[u8] {
    match input.split_at_checked(start) {
        Some((_, back)) => back,
        None => &[],
    }
}

/// A number from a table of little-endian cells. The index is always in range, but the compiler
/// cannot always see that, and `otherwise` stands where it would put a panic.
#[inline(always)]
pub const fn cell_or<const WIDTH: usize>(
    table: &[[u8; WIDTH]],
    index: usize,
    otherwise: u32,
) -> u32 {
    if index >= table.len() {
        return otherwise;
    }
    match *table[index].as_slice() {
        [only] => only as u32,
        [low, high] => u16::from_le_bytes([low, high]) as u32,
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
        _ => otherwise,
    }
}

#[inline(always)]
pub const fn cell<const WIDTH: usize>(table: &[[u8; WIDTH]], index: usize) -> usize {
    cell_or(table, index, 0) as usize
}

#[test]
fn nothing_is_out_of_range() {
    assert_eq!((head(b"abc", 2), head(b"abc", 4)), (&b"ab"[..], &b"abc"[..]));
    assert_eq!((tail(b"abc", 2), tail(b"abc", 4)), (&b"c"[..], &b""[..]));
    assert_eq!((cell(&[[1, 2]], 0), cell(&[[1, 0, 0, 1]], 0)), (0x201, 0x100_0001));
    assert_eq!(cell_or(&[[1]], 1, 7), 7);
}
