//! Sorting what can precede a token into the kinds that a lexer's conditions tell apart.
//!
//! A kind has two parts: that of the last byte, and that of the wide character which ends in it, if
//! one does. So tests of bytes and tests of characters can stand in one lexer.

use super::condition::Test;
use crate::budget::Meter;
use crate::gather::Gather;
use crate::{Alphabet, Domain, Error, Symbol, SymbolSet};

const FIRST_WIDE: Symbol = 0x80;

/// The kinds of one lexer. A kind's number is the sum of its two parts.
#[derive(Clone, Debug)]
pub struct Behind {
    /// The part for each byte. The input's start has 0.
    pub by_byte: Vec<usize>,
    /// The last code point of each run of wide characters, with its part. A byte that ends none has 0.
    pub by_wide: Vec<(Symbol, usize)>,
    /// For each kind that can occur, an example.
    pub(super) examples: Vec<Option<Preceding>>,
}

/// What precedes a token.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Preceding {
    byte: Option<u8>,
    wide: Option<Symbol>,
}

impl Preceding {
    /// The answer to a test, unless that looks the other way.
    pub(super) fn answer(self, test: &Test) -> Option<bool> {
        let byte = self.byte.map(Symbol::from);
        let character = self.wide.or(byte.filter(|&byte| byte < FIRST_WIDE));
        match test {
            Test::AtStart => Some(byte.is_none()),
            Test::AfterByte(bytes) => Some(byte.is_some_and(|byte| bytes.contains(byte))),
            Test::AfterCharacter(set) => Some(character.is_some_and(|one| set.contains(one))),
            Test::Before(_) | Test::AtEnd => None,
        }
    }
}

/// Gives one number to all that the tests answer alike.
struct Numbering<'a> {
    tests: &'a [&'a Test],
    answers: Vec<Vec<bool>>,
    examples: Vec<Preceding>,
}

impl<'a> Numbering<'a> {
    fn new(tests: &'a [&'a Test]) -> Numbering<'a> {
        let mut numbering = Numbering { tests, answers: Vec::new(), examples: Vec::new() };
        numbering.number(Preceding::default());
        numbering
    }

    fn number(&mut self, preceding: Preceding) -> usize {
        let answers = self.tests.iter().filter_map(|test| preceding.answer(test)).collect_vec();
        self.answers.iter().position(|known| *known == answers).unwrap_or_else(|| {
            self.answers.push(answers);
            self.examples.push(preceding);
            self.examples.len() - 1
        })
    }
}

impl Behind {
    pub(super) fn new(tests: &[&Test], meter: &mut Meter) -> Result<Behind, Error> {
        let mut bytes = Numbering::new(tests);
        let by_byte = (0..=u8::MAX)
            .map(|byte| bytes.number(Preceding { byte: Some(byte), wide: None }))
            .collect_vec();
        let byte_kinds = bytes.examples.len();

        let set_of = |test: &&'_ Test| {
            if let Test::AfterCharacter(set) = test { Some(set.clone()) } else { None }
        };
        let sets: Vec<SymbolSet> = tests.iter().filter_map(set_of).collect_vec();
        let of_characters =
            tests.iter().copied().filter(|test| set_of(test).is_some()).collect_vec();
        let (alphabet, _) = Alphabet::split(&Domain::Text, &sets.iter().collect_vec(), meter)?;
        let mut wide = Numbering::new(&of_characters);
        let mut by_wide = Vec::new();
        for &(_, last, _) in alphabet.runs().iter().filter(|run| run.1 >= FIRST_WIDE) {
            meter.spend(of_characters.len() + wide.examples.len())?;
            let part = byte_kinds * wide.number(Preceding { byte: None, wide: Some(last) });
            by_wide.pop_if(|previous: &mut (Symbol, usize)| previous.1 == part);
            by_wide.push((last, part));
        }

        let mut examples = bytes.examples.into_iter().map(Some).collect_vec();
        examples.resize(byte_kinds * wide.examples.len(), None);
        for (number, example) in wide.examples.iter().enumerate().skip(1) {
            // A wide character ends in a continuation byte.
            for byte in 0x80..=0xBF {
                let kind = byte_kinds * number + by_byte[usize::from(byte)];
                examples[kind] = Some(Preceding { byte: Some(byte), ..*example });
            }
        }
        Ok(Behind { by_byte, by_wide, examples })
    }

    /// How many kinds there are.
    pub fn kind_count(&self) -> usize {
        self.examples.len()
    }

    /// The kind of a place that these bytes precede.
    pub(super) fn kind_after(&self, bytes: &[u8]) -> usize {
        let Some(&last) = bytes.last() else { return 0 };
        let last_chunk = bytes.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
        let wide =
            last_chunk.and_then(|chunk| chunk.valid().chars().last()).filter(|one| !one.is_ascii());
        let run = wide.and_then(|wide| self.by_wide.iter().find(|run| run.0 >= wide.into()));
        self.by_byte[usize::from(last)] + run.map_or(0, |run| run.1)
    }
}
