//! A sieve finds any of thousands of windows in one pass, whatever their lengths. It is the shift-or
//! algorithm over pairs of bytes, with the windows in eight buckets, as in Hyperscan's FDR.
//!
//! Each window has a probe: up to seven of its positions in a row. A pair's cell has a byte for each
//! distance from a probe's end, and in that a bit for each bucket. The bit is set if no probe of the
//! bucket has the pair there. So where the cells of seven positions leave a bit clear, a probe may end.

use crate::runtime::slices::{cell, head, tail};

/// The tables of a sieve. The planner's `sieve/tables.rs` lays them out.
pub struct Sieve<'a> {
    /// By the low bits of a pair. Its length is a power of two.
    pub pairs: &'a [[u8; 8]],
    /// Two for each bucket: the bits that are hashed of the eight bytes up to a probe's end, and what
    /// they are multiplied by.
    pub keys: &'a [[u8; 8]],
    /// By hash, where its rows start. It has one more cell than a power of two.
    pub slots: &'a [[u8; 4]],
    /// One for each window: see `SieveRow`.
    pub rows: &'a [[u8; 24]],
    /// For each position of each window, the number of its set.
    pub positions: &'a [[u8; 2]],
    /// A bit for each byte.
    pub sets: &'a [[u8; 32]],
}

/// One window.
pub struct SieveRow {
    /// The bits that are the same in every word that ends where its probe does, and their values.
    pub mask: u64,
    pub value: u64,
    /// Where its sets start among the positions.
    pub first_position: usize,
    /// The number of the pattern, or of the branch, that holds it.
    pub owner: usize,
    pub length: usize,
    /// The offset in it of its probe's last byte.
    pub probe_end: usize,
}

/// So many blocks of eight positions are sifted before their hits are looked into.
pub const BATCH_BLOCKS: usize = 32;

/// How far a sieve has come.
pub struct SievePass {
    at: usize,
    /// What the positions before have ruled out.
    carried: u64,
    /// The blocks of a batch that have hits: where each starts, and a byte of buckets for each position.
    hits: [(usize, u64); BATCH_BLOCKS],
}

#[inline(always)]
pub fn sieve_row(row: &[u8; 24]) -> SieveRow {
    let [mask, value, rest] = match row.as_chunks::<8>().0 {
        &[mask, value, rest] => [mask, value, rest],
        _ => [[0; 8]; 3],
    };
    let [a, b, c, d, owner_low, owner_high, length, probe_end] = rest;
    SieveRow {
        mask: u64::from_le_bytes(mask),
        value: u64::from_le_bytes(value),
        first_position: u32::from_le_bytes([a, b, c, d]) as usize,
        owner: u16::from_le_bytes([owner_low, owner_high]) as usize,
        length: length as usize,
        probe_end: probe_end as usize,
    }
}

/// The eight bytes up to and including `last`, with zeros for those before the input.
#[inline(always)]
pub fn word_up_to(input: &[u8], last: usize) -> u64 {
    let front = head(input, last + 1);
    if let Some(word) = front.last_chunk() {
        return u64::from_le_bytes(*word);
    }
    let mut word = 0;
    for &byte in front {
        word = word >> 8 | (byte as u64) << 56;
    }
    word
}

impl Sieve<'_> {
    /// Calls `visit` with each window that may stand in the input from `from` on, and its start. They
    /// come in the order of their probes' ends. `visit` says up to where the pass must go on.
    #[inline(always)]
    pub fn sift(
        &self,
        input: &[u8],
        from: usize,
        mut visit: impl ::core::ops::FnMut(&SieveRow, usize) -> usize,
    ) {
        let mut pass = SievePass { at: from, carried: 0, hits: [(0, 0); BATCH_BLOCKS] };
        let mut until = input.len();
        while pass.at < until {
            let count = self.next_batch(input, until, &mut pass);
            for &(block, mut hits) in pass.hits.get(..count).unwrap_or(&[]) {
                while hits != 0 {
                    let bit = hits.trailing_zeros() as usize;
                    hits &= hits - 1;
                    let last = block + bit / 8;
                    let word = word_up_to(input, last);
                    for row in self.rows_for(word, bit % 8) {
                        let row = sieve_row(row);
                        if word & row.mask == row.value
                            && last < until
                            && last >= from + row.probe_end
                        {
                            until = ::core::cmp::min(until, visit(&row, last - row.probe_end));
                        }
                    }
                }
            }
        }
    }

    /// Sifts the next blocks, and counts those that have hits. No branch depends on which they are.
    #[inline(never)]
    fn next_batch(&self, input: &[u8], until: usize, pass: &mut SievePass) -> usize {
        let wanted = ::core::cmp::min((until - pass.at).div_ceil(8), BATCH_BLOCKS);
        let (mut at, mut carried, mut count) = (pass.at, pass.carried, 0);
        let mut note = |block: &[u8; 9]| {
            let (ruled_out, beyond) = self.sift_block(block);
            let hits = !(ruled_out | carried);
            pass.hits[count % BATCH_BLOCKS] = (at, hits);
            count += (hits != 0) as usize;
            (at, carried) = (at + 8, beyond);
        };
        let mut rest = head(tail(input, pass.at), 8 * wanted + 1);
        while let Some(block) = rest.first_chunk() {
            note(block);
            rest = tail(rest, 8);
        }
        if input.len() <= pass.at + 8 * wanted {
            let mut padded = [0; 9];
            for (slot, &byte) in ::core::iter::zip(&mut padded, rest) {
                *slot = byte;
            }
            note(&padded);
        }
        (pass.at, pass.carried) = (at, carried);
        count
    }

    /// The buckets that eight positions rule out at themselves, and at the next eight. No block waits for
    /// the one before it, as it would if all were shifted through one word.
    #[inline(always)]
    fn sift_block(&self, block: &[u8; 9]) -> (u64, u64) {
        let Some(last_pair) = self.pairs.len().checked_sub(1) else { return (0, 0) };
        let cell_at = |at: usize| {
            let pair = u16::from_le_bytes(*tail(block, at).first_chunk().unwrap_or(&[0; 2]));
            u64::from_le_bytes(*self.pairs.get(pair as usize & last_pair).unwrap_or(&[0; 8]))
        };
        let two_cells = |at: usize| cell_at(at) | cell_at(at + 1) << 8;
        let (a, b, c, d) = (two_cells(0), two_cells(2), two_cells(4), two_cells(6));
        (a | b << 16 | c << 32 | d << 48, b >> 48 | c >> 32 | d >> 16)
    }

    #[inline(always)]
    fn rows_for(&self, word: u64, bucket: usize) -> &[[u8; 24]] {
        let Some(&[mask, multiplier]) = self.keys.as_chunks().0.get(bucket) else { return &[] };
        let hash = (word & u64::from_le_bytes(mask)).wrapping_mul(u64::from_le_bytes(multiplier));
        let slot = (hash >> 40) as usize & self.slots.len().wrapping_sub(2);
        self.rows.get(cell(self.slots, slot)..cell(self.slots, slot + 1)).unwrap_or(&[])
    }

    /// Whether the whole window stands at `start`.
    #[inline]
    pub fn fits(&self, row: &SieveRow, input: &[u8], start: usize) -> bool {
        let Some(bytes) = input.get(start..start + row.length) else { return false };
        for (position, &byte) in ::core::iter::zip(row.first_position.., bytes) {
            if !self.has(cell(self.positions, position), byte) {
                return false;
            }
        }
        true
    }

    /// The earliest start from `floor` on from which only bytes of a set lie before `window`.
    #[inline]
    pub fn back_over(&self, set: usize, input: &[u8], floor: usize, mut window: usize) -> usize {
        while window > floor && window <= input.len() && self.has(set, input[window - 1]) {
            window -= 1;
        }
        window
    }

    #[inline(always)]
    pub fn has(&self, set: usize, byte: u8) -> bool {
        match self.sets.get(set) {
            Some(bits) => bits[byte as usize / 8] >> (byte % 8) & 1 == 1,
            None => false,
        }
    }
}

#[test]
fn a_window_is_found_at_every_position() {
    // One window, `ab`, in the first bucket. Only `a` before `b`, and `b` before anything, pass.
    let mut pairs = [[0xFF, 0xFF, 0, 0, 0, 0, 0, 0]; 256];
    (pairs[b'b' as usize][0], pairs[b'a' as usize][1]) = (0xFE, 0xFE);
    let row = *b"\0\0\0\0\0\0\xFF\xFF\0\0\0\0\0\0ab\0\0\0\0\x07\0\x02\x01";
    let slots = [[0; 4], [1, 0, 0, 0]];
    let sieve = Sieve {
        pairs: &pairs,
        keys: &[[0; 8]; 2],
        slots: &slots,
        rows: &[row],
        positions: &[],
        sets: &[],
    };
    for before in 0..600 {
        let input = [&b"bxa".repeat(200)[..before], b"xab"].concat();
        let last_found = |from| {
            let mut last = None;
            sieve.sift(&input, from, |row, start| {
                last = Some((row.owner, start));
                usize::MAX
            });
            last
        };
        assert_eq!(
            [0, before + 1, before + 2].map(last_found),
            [Some((7, before + 1)), Some((7, before + 1)), None]
        );
    }
}
