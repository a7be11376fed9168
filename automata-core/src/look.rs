//! Anchors and word boundaries, decided by the kinds of symbol on either side of a position.

use std::sync::OnceLock;

use regex_syntax::hir::{Look, LookSet};

use crate::symbols::class::parse_class;
use crate::{Symbol, SymbolSet};

/// What stands next to a position, as far as an anchor or a word boundary can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub enum Neighbor {
    /// The start or the end of the input.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A word character beyond ASCII.
    UnicodeWord,
    Other,
    /// A byte that is not part of a valid character.
    Invalid,
}

use Neighbor::*;

impl Neighbor {
    pub const ALL: [Neighbor; 7] =
        [Edge, LineFeed, CarriageReturn, AsciiWord, UnicodeWord, Other, Invalid];

    /// This neighbour's bit in a set of neighbours.
    pub fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// The kinds of neighbour that a set of assertions tells apart, with their symbols.
#[derive(Clone, Debug)]
pub(crate) struct Neighbors(Vec<(Neighbor, SymbolSet)>);

impl Neighbors {
    pub(crate) fn new(looks: LookSet) -> Neighbors {
        let mut kinds = Vec::new();
        if looks.contains_anchor_line() {
            kinds.push((LineFeed, SymbolSet::single('\n'.into())));
        }
        if looks.contains_anchor_crlf() {
            kinds.push((CarriageReturn, SymbolSet::single('\r'.into())));
        }
        if looks.contains_word() {
            let ranges = [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')];
            kinds.push((
                AsciiWord,
                SymbolSet::from_ranges(ranges.map(|r| (r.0.into(), r.1.into()))),
            ));
        }
        if looks.contains_word_unicode() {
            static WORD: OnceLock<SymbolSet> = OnceLock::new();
            let word = WORD.get_or_init(|| parse_class(r"\w", true).unwrap_or_default());
            kinds.push((UnicodeWord, word.minus(&SymbolSet::range(0, 0x7F))));
        }
        Neighbors(kinds)
    }

    pub(crate) fn sets(&self) -> impl Iterator<Item = &SymbolSet> {
        self.0.iter().map(|(_, set)| set)
    }

    pub(crate) fn of(&self, symbol: Symbol) -> Neighbor {
        self.0.iter().find(|(_, set)| set.contains(symbol)).map_or(Other, |(kind, _)| *kind)
    }
}

/// Whether an assertion holds between two neighbours, as the regex crate decides it.
pub fn holds(look: Look, behind: Neighbor, ahead: Neighbor) -> bool {
    let ascii = (behind == AsciiWord, ahead == AsciiWord);
    let unicode = (ascii.0 || behind == UnicodeWord, ascii.1 || ahead == UnicodeWord);
    let inside_crlf = (behind, ahead) == (CarriageReturn, LineFeed);
    match look {
        Look::Start => behind == Edge,
        Look::End => ahead == Edge,
        Look::StartLF => matches!(behind, Edge | LineFeed),
        Look::EndLF => matches!(ahead, Edge | LineFeed),
        Look::StartCRLF => matches!(behind, Edge | LineFeed | CarriageReturn) && !inside_crlf,
        Look::EndCRLF => matches!(ahead, Edge | LineFeed | CarriageReturn) && !inside_crlf,
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordUnicodeNegate => unicode.0 == unicode.1 && behind != Invalid && ahead != Invalid,
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        Look::WordStartHalfUnicode => !unicode.0 && behind != Invalid,
        Look::WordEndHalfUnicode => !unicode.1 && ahead != Invalid,
    }
}
