//! A hash map that stays quick at opt-level 0, where macros run and SipHash dominates.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

/// A hash map whose order is the same on every run.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<WordHasher>>;
/// The same as a set.
pub type Set<K> = HashSet<K, BuildHasherDefault<WordHasher>>;

/// 2⁶⁴ over the golden ratio, whose multiples spread most evenly (Fibonacci hashing).
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Multiplicative hashing, a word at a time.
#[derive(Default)]
pub struct WordHasher(u64);

impl Hasher for WordHasher {
    fn finish(&self) -> u64 {
        // A product's high bits are its best mixed, and a table looks at the low ones.
        self.0 ^ (self.0 >> 29)
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u64(*a as u64 | (*b as u64) << 8 | (*c as u64) << 16 | (*d as u64) << 24);
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ (self.0 >> 31) ^ word).wrapping_mul(GOLDEN_RATIO);
    }
}
