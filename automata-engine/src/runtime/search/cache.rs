//! The cache of a lazy DFA: one static array, which every thread reads and adds to.
//!
//! A state is a row of transitions, and after it the key that says what the state stands for. Rows
//! are only ever added, under a lock, so a search follows them with no lock at all. When the array
//! is full it is cleared, and its generation goes up. A search that finds itself in another generation
//! may have followed rows that were being overwritten, and discards what it has read since it last
//! looked. This is a sequence lock. Nothing here waits for long: a search that cannot use the cache
//! goes without.

use crate::needs::classes_and_end::NO_CLASS;
use crate::needs::lazy_runs::{CACHE_CELLS, KEY_CELLS};
use crate::runtime::bits::{has_bit, set_bit};

/// Whether the target has virtual memory, in which a cache costs nothing until it is used.
const HAS_CACHE: bool = ::core::cfg!(all(
    target_has_atomic = "32",
    any(target_pointer_width = "64", target_os = "linux", target_family = "wasm", windows)
));

const CELL_COUNT: usize = if HAS_CACHE { CACHE_CELLS } else { 0 };

/// All zeros, so it takes no room in the program's file.
static CELLS: [::core::sync::atomic::AtomicU32; CELL_COUNT] =
    [const { ::core::sync::atomic::AtomicU32::new(0) }; CELL_COUNT];

const LOCK_CELL: usize = 0;

const GENERATION_CELL: usize = 1;

/// This one holds how many cells the rows have taken.
const USED_CELL: usize = 2;

/// This one is never read. It leads to a state that is wanted for its own sake.
pub(crate) const SPARE_CELL: usize = 3;

/// Here the start states are listed, by their keys' headers.
pub(crate) const START_CELLS: usize = 16;

/// Here a hash table of the states begins. Each bucket is a linked list of rows.
const BUCKET_CELLS: usize = 64;

const BUCKETS: usize = CACHE_CELLS / 64;

const FIRST_ROW: usize = BUCKET_CELLS + BUCKETS;

/// Where a row links to the next in its bucket. Before that it has a transition for each class, and
/// one for each of the seven kinds of neighbour that can stand where no symbol can be read.
const ROW_LINK: usize = NO_CLASS + 7;

const ROW_HEADER: usize = ROW_LINK + 1;

const ROW_KEY_LENGTH: usize = ROW_LINK + 2;

const ROW_KEY: usize = ROW_LINK + 3;

/// How often a search asks for the lock. It is held for about as long as a hundred of these take.
const LOCK_ATTEMPTS: usize = 1_000;

/// Every load acquires and every store releases. So whoever sees a transition sees the whole row
/// behind it, and whoever sees a row that was written after a clearing sees the new generation.
///
/// The cache's size is a power of two, and higher bits of the index are dropped, such as a transition's flags.
#[inline(always)]
pub(crate) fn load_cell(index: usize) -> usize {
    match CELLS.get(index % CACHE_CELLS) {
        Some(cell) => cell.load(::core::sync::atomic::Ordering::Acquire) as usize,
        None => 0,
    }
}

#[inline]
fn store_cell(index: usize, value: usize) {
    if let Some(cell) = CELLS.get(index) {
        cell.store(value as u32, ::core::sync::atomic::Ordering::Release);
    }
}

fn lock_cache() -> bool {
    #[cfg(target_has_atomic = "32")]
    if let Some(lock) = CELLS.get(LOCK_CELL) {
        for _ in 0..LOCK_ATTEMPTS {
            if lock.swap(1, ::core::sync::atomic::Ordering::Acquire) == 0 {
                return true;
            }
            ::core::hint::spin_loop();
        }
    }
    false
}

/// What a state stands for: a header, and the threads that are alive, as a list or as a set of bits.
pub(crate) struct Key {
    pub(crate) header: usize,
    /// It is past `KEY_CELLS` if the threads did not fit.
    pub(crate) length: usize,
    cells: [u32; KEY_CELLS],
}

impl Key {
    pub(crate) const EMPTY: Key = Key { header: 0, length: 0, cells: [0; KEY_CELLS] };

    #[inline]
    pub(crate) fn get(&self, index: usize) -> usize {
        if index < KEY_CELLS { self.cells[index] as usize } else { 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, thread: usize) {
        if let Some(cell) = self.cells.get_mut(self.length) {
            *cell = thread as u32;
        }
        self.length += 1;
    }

    /// By Fibonacci hashing: the factor is 2³² over the golden ratio, and mixes the top bits best.
    fn bucket(&self) -> usize {
        let mut hash = self.header as u32;
        for index in 0..self.length {
            hash = (hash.rotate_left(5) ^ self.get(index) as u32).wrapping_mul(0x9E37_79B9);
        }
        BUCKET_CELLS + (hash >> 16) as usize % BUCKETS
    }

    fn is_in_row(&self, row: usize) -> bool {
        let mut alike = 0;
        while alike < self.length && load_cell(row + ROW_KEY + alike) == self.get(alike) {
            alike += 1;
        }
        alike == self.length
            && load_cell(row + ROW_KEY_LENGTH) == self.length
            && load_cell(row + ROW_HEADER) == self.header
    }
}

/// Reads the key as a set.
#[inline]
pub(crate) fn has_member(set: &Key, member: usize) -> bool {
    has_bit(&set.cells, member)
}

#[inline]
pub(crate) fn add_member(set: &mut Key, member: usize) {
    set_bit(&mut set.cells, member);
    set.length = ::core::cmp::max(set.length, member / 32 + 1);
}

/// One search's use of the cache. What it has read counts only while it `is_current`.
#[derive(::core::clone::Clone, ::core::marker::Copy)]
pub(crate) struct Cache {
    generation: usize,
}

impl Cache {
    #[inline(always)]
    pub(crate) fn open() -> Cache {
        Cache { generation: load_cell(GENERATION_CELL) }
    }

    #[inline(always)]
    pub(crate) fn is_current(&self) -> bool {
        load_cell(GENERATION_CELL) == self.generation
    }

    pub(crate) fn key_of(&self, row: usize) -> Option<Key> {
        let mut key = Key { header: load_cell(row + ROW_HEADER), ..Key::EMPTY };
        for index in 0..::core::cmp::min(load_cell(row + ROW_KEY_LENGTH), KEY_CELLS) {
            key.push(load_cell(row + ROW_KEY + index));
        }
        if self.is_current() { Some(key) } else { None }
    }

    /// Has the cell `from` lead to the state with this key, and gives that transition: the state's
    /// row, with `flags` in the bits above it.
    pub(crate) fn connect(&mut self, from: usize, key: &Key, flags: usize) -> Option<usize> {
        if key.length > KEY_CELLS || !lock_cache() {
            return None;
        }
        let transition =
            if self.is_current() { Some(self.connect_locked(from, key, flags)) } else { None };
        store_cell(LOCK_CELL, 0);
        transition
    }

    fn connect_locked(&mut self, from: usize, key: &Key, flags: usize) -> usize {
        let is_full = FIRST_ROW + load_cell(USED_CELL) + ROW_KEY + key.length > CACHE_CELLS;
        if is_full {
            // The ways in are closed first, so no search of the new generation finds an old row.
            for index in USED_CELL..FIRST_ROW {
                store_cell(index, 0);
            }
            store_cell(GENERATION_CELL, self.generation.wrapping_add(1));
            self.generation = load_cell(GENERATION_CELL);
        }
        let transition = Self::find_or_add(key) | flags;
        // A clearing has taken the row of `from` with it.
        if !is_full {
            store_cell(from, transition);
        }
        transition
    }

    fn find_or_add(key: &Key) -> usize {
        let bucket = key.bucket();
        let mut known = load_cell(bucket);
        while known != 0 {
            if key.is_in_row(known) {
                return known;
            }
            known = load_cell(known + ROW_LINK);
        }
        let row = FIRST_ROW + load_cell(USED_CELL);
        for column in 0..ROW_LINK {
            store_cell(row + column, 0);
        }
        store_cell(row + ROW_LINK, load_cell(bucket));
        store_cell(row + ROW_HEADER, key.header);
        store_cell(row + ROW_KEY_LENGTH, key.length);
        for index in 0..key.length {
            store_cell(row + ROW_KEY + index, key.get(index));
        }
        store_cell(bucket, row);
        store_cell(USED_CELL, row + ROW_KEY + key.length - FIRST_ROW);
        row
    }
}

#[test]
fn a_key_is_a_list_or_a_set() {
    let _turn = super::take_turn_at_cache();
    let mut list = Key::EMPTY;
    (0..=KEY_CELLS).for_each(|thread| list.push(thread + 7));
    assert_eq!((list.get(1), list.get(KEY_CELLS), list.length), (8, 0, KEY_CELLS + 1));
    assert_eq!(Cache::open().connect(START_CELLS, &list, 0), None);

    let mut set = Key::EMPTY;
    add_member(&mut set, 40);
    assert_eq!((has_member(&set, 40), has_member(&set, 8), set.length), (true, false, 2));
}
