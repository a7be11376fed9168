//! Tables of numbers, packed as the generated code holds them.

/// The size of an unsigned integer.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Width {
    U8 = 1,
    U16 = 2,
    U32 = 4,
    U64 = 8,
}

impl Width {
    /// The smallest that holds `largest`.
    pub fn of(largest: usize) -> Width {
        match largest {
            0..=0xFF => Width::U8,
            0x100..=0xFFFF => Width::U16,
            _ => Width::U32,
        }
    }

    pub(crate) fn bytes(self) -> usize {
        self as usize
    }

    pub fn rust_type(self) -> &'static str {
        match self {
            Width::U8 => "u8",
            Width::U16 => "u16",
            Width::U32 => "u32",
            Width::U64 => "u64",
        }
    }
}

/// Little-endian cells. They are printed as a byte string, since rustc is slow on long lists.
#[derive(Clone, PartialEq)]
pub(crate) struct Table {
    pub(crate) width: Width,
    pub(crate) bytes: Vec<u8>,
}

impl Table {
    /// A table with the narrowest cells that hold all its values.
    pub(crate) fn of(values: &[usize]) -> Table {
        // Plain loops over slices, since this is much of a macro's work and runs unoptimized.
        let mut all_bits = 0;
        let mut index = 0;
        while index < values.len() {
            all_bits |= values[index];
            index += 1;
        }
        let width = Width::of(all_bits);
        let size = width.bytes();
        let mut bytes = vec![0; values.len() * size];
        let cells = bytes.as_mut_slice();
        let mut at = 0;
        while at < cells.len() {
            cells[at] = (values[at / size] >> (8 * (at % size))) as u8;
            at += 1;
        }
        Table { width, bytes }
    }

    pub(crate) fn of_bytes(bytes: Vec<u8>) -> Table {
        Table { width: Width::U8, bytes }
    }

    pub(crate) fn of_words(words: &[u64]) -> Table {
        let mut bytes = Vec::with_capacity(8 * words.len());
        for word in words {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
        Table { width: Width::U64, bytes }
    }
}
