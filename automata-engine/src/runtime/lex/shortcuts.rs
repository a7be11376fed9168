//! The commonest tokens of source code, found without the automaton.
//!
//! A branch on each letter of a keyword is one that no processor can predict. So a word is taken whole,
//! as one run, and then looked up in a perfect hash table of the keywords.

use crate::needs::always::is_in;
use crate::needs::keywords::{KEYWORD_HASH, KEYWORD_RULE, KEYWORD_SLOT, KEYWORDS};
use crate::needs::rules::Rule;
use crate::needs::tokens::SKIP;
use crate::needs::words::{CASE_BITS, FIRST_RULE, NAME, WORD_BYTES, WORD_GOES_ON};
use crate::runtime::blocks::first_stray;
use crate::runtime::slices::{cell, tail};

/// A token of one byte, or a word, and its end. In `FIRST_RULE`, `SKIP` marks the bytes that start a word.
#[inline(always)]
pub(crate) fn sign_or_word(input: &[u8], at: usize) -> Option<(Rule, usize)> {
    let block = tail(input, at).first_chunk::<32>()?;
    let rule = cell(FIRST_RULE, block[0] as usize) as Rule;
    if rule != SKIP {
        return if rule < SKIP { Some((rule, at + 1)) } else { None };
    }
    let length = first_stray::<WORD_BYTES, true, 32>(block)?;
    if is_in::<WORD_GOES_ON>(*block.get(length)?) {
        return None;
    }
    Some((rule_of_word(block, length)?, at + length))
}

/// A word's key is its first 16 bytes, and zeros after its end. No keyword is as long as that.
#[inline(always)]
fn rule_of_word(block: &[u8; 32], length: usize) -> Option<Rule> {
    /// From `32 - length` on, this has ones for just so many bytes.
    const MASKS: &[u8] = [[0xFF; 32], [0; 32]].as_flattened();
    let [multiplier, shift] = *KEYWORD_HASH else { return Some(NAME) };
    let mask = u128::from_le_bytes(*tail(MASKS, 32 - length).first_chunk()?);
    let key =
        (u128::from_le_bytes(*block.first_chunk()?) | u128::from_le_bytes([CASE_BITS; 16])) & mask;
    let hash = (key as u64).wrapping_add((key >> 64) as u64).wrapping_mul(multiplier) >> shift;
    let index = cell(KEYWORD_SLOT, hash as usize);
    let keyword = u128::from_le_bytes(*KEYWORDS.as_flattened().as_chunks().0.get(index)?);
    Some(::core::hint::select_unpredictable(
        keyword == key,
        cell(KEYWORD_RULE, index) as Rule,
        NAME,
    ))
}

#[inline(always)]
pub(crate) const fn no_shortcut(_input: &[u8], _at: usize) -> Option<(Rule, usize)> {
    None
}

/// In the sample, `x` is a sign, `ab` is a keyword, and an `A` may carry a word on.
#[test]
fn only_a_whole_word_is_a_keyword() {
    let found = |start: &[u8]| sign_or_word(&[start, &[b' '; 32]].concat(), 0);
    assert_eq!(
        [found(b"ab"), found(b"aba"), found(b"a"), found(b"xx")],
        [Some((0, 2)), Some((NAME, 3)), Some((NAME, 1)), Some((0, 1))]
    );
    assert_eq!(
        [
            found(b"abA"),
            found(&[b'a'; 32]),
            found(b"?"),
            sign_or_word(b"ab", 0),
            no_shortcut(b"ab", 0)
        ],
        [None; 5]
    );
}
