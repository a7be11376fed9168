//! A multi-stride DFA: the classes of several bytes are packed into one number, and take one step.

use crate::needs::always::{enter, is_in, leave, stride_cursor};
use crate::needs::block_length::BLOCK;
use crate::needs::classes::CLASS;
use crate::needs::one_bit::{BIT_0, LIVE_BYTES};
use crate::needs::pairs::CLASS_BASE;
use crate::needs::states::{DEAD, State};
use crate::needs::two_bits::BIT_1;

/// Multiplying by this moves bit 0 of byte `n` to bit `56 + n`: eight codes of one bit in a byte.
const GATHER_ONE_BIT: u64 = 0x0102_0408_1020_4080;

/// Multiplying by this moves the low two bits of byte `n` to bit `24 + 2 * n`: four codes in a byte.
const GATHER_TWO_BITS: u32 = 0x0104_1040;

/// Steps over a block eight bytes at a time, where only two classes keep the machine alive.
#[inline(always)]
pub(crate) const fn stride_by_eight(state: State, block: &[u8; BLOCK]) -> State {
    let mut codes = [0; BLOCK];
    let mut is_fatal = false;
    let mut index = 0;
    while index < BLOCK {
        codes[index] = is_in::<BIT_0>(block[index]) as u8;
        is_fatal |= !is_in::<LIVE_BYTES>(block[index]);
        index += 1;
    }
    if is_fatal {
        return DEAD;
    }
    let mut cursor = enter(state);
    let mut rest: &[u8] = &codes;
    while let Some((eight, after)) = rest.split_first_chunk::<8>() {
        let packed = u64::from_le_bytes(*eight).wrapping_mul(GATHER_ONE_BIT) >> 56;
        cursor = stride_cursor(cursor, packed as usize);
        rest = after;
    }
    leave(cursor)
}

/// Steps over a block four bytes at a time, where up to four classes keep the machine alive.
#[inline(always)]
pub(crate) const fn stride_by_four(state: State, block: &[u8; BLOCK]) -> State {
    let mut codes = [0; BLOCK];
    let mut is_fatal = false;
    let mut index = 0;
    while index < BLOCK {
        let byte = block[index];
        codes[index] = is_in::<BIT_0>(byte) as u8 | (is_in::<BIT_1>(byte) as u8) << 1;
        is_fatal |= !is_in::<LIVE_BYTES>(byte);
        index += 1;
    }
    if is_fatal {
        return DEAD;
    }
    let mut cursor = enter(state);
    let mut rest: &[u8] = &codes;
    while let Some((four, after)) = rest.split_first_chunk::<4>() {
        let packed = u32::from_le_bytes(*four).wrapping_mul(GATHER_TWO_BITS) >> 24;
        cursor = stride_cursor(cursor, packed as usize);
        rest = after;
    }
    leave(cursor)
}

/// Steps over a block two bytes at a time, whose classes are looked up.
#[inline(always)]
pub(crate) const fn stride_by_two(state: State, block: &[u8; BLOCK]) -> State {
    let mut cursor = enter(state);
    let mut rest: &[u8] = block;
    while let [first, second, after @ ..] = rest {
        let [low] = CLASS[*first as usize];
        let [high] = CLASS[*second as usize];
        cursor = stride_cursor(cursor, low as usize + high as usize * CLASS_BASE);
        rest = after;
    }
    leave(cursor)
}

#[test]
fn codes_are_gathered_first_byte_lowest() {
    assert_eq!(
        u64::from_le_bytes([1, 0, 0, 1, 1, 0, 1, 0]).wrapping_mul(GATHER_ONE_BIT) >> 56,
        0x59
    );
    assert_eq!(u32::from_le_bytes([3, 0, 2, 1]).wrapping_mul(GATHER_TWO_BITS) >> 24, 0b01_10_00_11);
}

#[test]
fn a_stride_is_its_steps() {
    use crate::runtime::sample::{START, inputs, state_after};
    use crate::runtime::step::shift;
    for input in inputs().filter(|input| input.len() >= BLOCK) {
        let block = input.first_chunk().unwrap();
        assert_eq!(stride_by_eight(START, block), state_after(block));
    }
    assert_eq!([stride_by_four, stride_by_two].map(|stride| stride(START, &[b'b'; BLOCK])), [0, 0]);
    assert_eq!(shift::leave(shift::stride_cursor(0, 0x40)), state_after(b"bbbbbbab"));
}
