//! A sieve's tables, as `runtime/search/sieve.rs` reads them.

use automata_core::Map;
use automata_core::gather::{Gather, sort_by_key};

use super::buckets::{BUCKETS, sort_into_buckets};
use super::probe::{LONGEST_PROBE, Probe};
use crate::plan::byte_bits::ByteBits;
use crate::plan::search::grams::MULTIPLIER;

/// The table of pairs tells a first byte apart in full, and a second by its low bits. With five of those
/// it knows each letter, and the cells that ASCII reaches still fit in a first-level cache.
const MOST_PAIRS: usize = 1 << 13;
const FEWEST_PAIRS: usize = 1 << 9;
const PAIRS_PER_WINDOW: usize = 128;
const SLOTS_PER_WINDOW: usize = 4;

/// Each as the bytes of its cells.
#[derive(Default)]
pub struct Tables {
    pub pairs: Vec<u8>,
    pub keys: Vec<u8>,
    pub slots: Vec<u8>,
    pub rows: Vec<u8>,
    pub positions: Vec<u8>,
    pub sets: Vec<u8>,
}

#[derive(Default)]
pub(in crate::plan::search) struct TableWriter {
    tables: Tables,
    set_numbers: Map<ByteBits, usize>,
}

/// The bits that are the same wherever a probe fits, in the eight bytes that end with it.
#[derive(Clone, Copy)]
struct FixedBits {
    mask: u64,
    value: u64,
}

impl TableWriter {
    /// The number of a set. Those past the last that a cell can name are taken for any byte.
    pub(in crate::plan::search) fn set(&mut self, bytes: ByteBits) -> usize {
        let is_full = self.set_numbers.len() >= usize::from(u16::MAX);
        let bytes =
            if is_full && !self.set_numbers.contains_key(&bytes) { !ByteBits::NONE } else { bytes };
        let (next, sets) = (self.set_numbers.len(), &mut self.tables.sets);
        *self.set_numbers.entry(bytes).or_insert_with(|| {
            sets.extend_from_slice(&bytes.ascii.to_le_bytes());
            sets.extend_from_slice(&bytes.high.to_le_bytes());
            next
        })
    }

    /// Each probe comes with the number of its owner.
    pub(in crate::plan::search) fn finish(mut self, mut probes: Vec<(&Probe, usize)>) -> Tables {
        let buckets = sort_into_buckets(&mut probes);
        let slot_count = (probes.len() * SLOTS_PER_WINDOW).next_power_of_two();
        let pair_count =
            (probes.len() * PAIRS_PER_WINDOW).next_power_of_two().clamp(FEWEST_PAIRS, MOST_PAIRS);
        let mut pairs =
            Pairs { cells: vec![0; pair_count], everywhere: u64::MAX << (BUCKETS * LONGEST_PROBE) };
        let mut rows = Vec::new();
        for (bucket, range) in buckets.into_iter().enumerate() {
            let own = &probes[range];
            let fixed = own.iter().map(|(probe, _)| fixed_bits(probe)).collect_vec();
            let key = fixed.iter().fold(u64::MAX, |key, bits| key & bits.mask);
            // Each bucket has its own, so that their rows seldom share a slot.
            let multiplier = MULTIPLIER.wrapping_mul(2 * bucket as u64 + 1);
            self.tables.keys.extend_from_slice(&key.to_le_bytes());
            self.tables.keys.extend_from_slice(&multiplier.to_le_bytes());
            for (&(probe, owner), bits) in own.iter().zip(fixed) {
                pairs.add(probe, bucket);
                let hash = (bits.value & key).wrapping_mul(multiplier);
                rows.push(((hash >> 40) as usize % slot_count, self.row(probe, bits, owner)));
            }
        }
        sort_by_key(&mut rows, |row| row.0);
        let mut next_row = 0;
        for slot in 0..=slot_count {
            self.tables.slots.extend_from_slice(&(next_row as u32).to_le_bytes());
            while let Some((_, row)) = rows.get(next_row).filter(|row| row.0 == slot) {
                self.tables.rows.extend_from_slice(row);
                next_row += 1;
            }
        }
        for allowed in pairs.cells {
            self.tables.pairs.extend_from_slice(&(!(allowed | pairs.everywhere)).to_le_bytes());
        }
        self.tables
    }

    fn row(&mut self, probe: &Probe, bits: FixedBits, owner: usize) -> Vec<u8> {
        let first_position = self.tables.positions.len() / 2;
        for position in &probe.window.positions {
            let set = self.set(position.bytes) as u16;
            self.tables.positions.extend_from_slice(&set.to_le_bytes());
        }
        let fields: [&[u8]; 5] = [
            &bits.mask.to_le_bytes(),
            &bits.value.to_le_bytes(),
            &(first_position as u32).to_le_bytes(),
            &(owner as u16).to_le_bytes(),
            &[probe.window.positions.len() as u8, (probe.range.end - 1) as u8],
        ];
        fields.concat()
    }
}

/// The table of pairs, with a bit set for what is allowed.
struct Pairs {
    cells: Vec<u64>,
    /// The distances that lie before a bucket's shortest probe.
    everywhere: u64,
}

impl Pairs {
    fn add(&mut self, probe: &Probe, bucket: usize) {
        let second_count = self.cells.len() / 256;
        for distance in 0..LONGEST_PROBE {
            let bit = 1 << (BUCKETS * distance + bucket);
            let Some((first, second)) = probe.pair(distance) else {
                self.everywhere |= bit;
                continue;
            };
            let mut seconds = if second.is_some() { 0 } else { u32::MAX };
            for byte in second.map(|second| second.bytes.members()).unwrap_or_default() {
                seconds |= 1 << (usize::from(byte) % second_count);
            }
            let firsts = first.bytes.members();
            for second in (0..second_count).filter(|second| seconds >> second & 1 == 1) {
                firsts
                    .iter()
                    .for_each(|&first| self.cells[256 * second + usize::from(first)] |= bit);
            }
        }
    }
}

fn fixed_bits(probe: &Probe) -> FixedBits {
    let mut bits = FixedBits { mask: 0, value: 0 };
    for position in &probe.window.positions[probe.range.end.saturating_sub(8)..probe.range.end] {
        let members = position.bytes.members();
        let first = members.first().copied().unwrap_or(0);
        let mask = !members.iter().fold(0, |differing, byte| differing | (byte ^ first));
        bits.mask = bits.mask >> 8 | u64::from(mask) << 56;
        bits.value = bits.value >> 8 | u64::from(first & mask) << 56;
    }
    bits
}
