//! Symbols, sets of them, and the classes that every algorithm runs on.

use crate::gather::Gather;

mod alphabet;
pub(crate) mod class;
mod domain;
pub(crate) mod notation;
mod set;

pub use alphabet::Alphabet;
pub use domain::{Domain, IntType};
pub(crate) use domain::{character, is_visible};
pub use set::SymbolSet;

/// One symbol of a [`Domain`]: a code point, a byte, an integer less its type's minimum, 0 or 1
/// for a bool, or the position of a name.
pub type Symbol = u64;

/// The symbols of a text, one for each character.
///
/// ```
/// assert_eq!(automata_core::word("aé"), [0x61, 0xE9]);
/// ```
pub fn word(text: &str) -> Vec<Symbol> {
    text.chars().map(Symbol::from).collect_vec()
}
