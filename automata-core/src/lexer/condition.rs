//! What a rule can ask of the input around its token.

use crate::gather::Gather;
use crate::{Budget, Dfa, Domain, Error, Regex, SymbolSet};

/// A formula over tests of the context.
#[derive(Clone, Debug)]
pub enum Condition {
    /// One test.
    Test(Test),
    /// The opposite.
    Not(Box<Condition>),
    /// Every part holds. With no parts, it always does.
    All(Vec<Condition>),
    /// Some part holds.
    Any(Vec<Condition>),
}

/// A test of the context.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// The rest of the input starts with a word of this language.
    Before(Dfa),
    /// There is no more input.
    AtEnd,
    /// The character that precedes the token is one of these.
    AfterCharacter(SymbolSet),
    /// The byte that precedes it is.
    AfterByte(SymbolSet),
    /// Nothing precedes it.
    AtStart,
}

impl Condition {
    /// The condition of a rule that has none.
    pub const ALWAYS: Condition = Condition::All(Vec::new());

    /// At the input's start, or after a line feed.
    pub fn line_start() -> Condition {
        let after_line = Test::AfterCharacter(SymbolSet::single(b'\n'.into()));
        Condition::Any(vec![Condition::Test(Test::AtStart), Condition::Test(after_line)])
    }

    /// At the input's end, or before a line feed with or without a carriage return.
    pub fn line_end() -> Result<Condition, Error> {
        let before_line = Test::Before(Regex::new(r"\r?\n")?.to_dfa(Budget::default())?);
        Ok(Condition::Any(vec![Condition::Test(Test::AtEnd), Condition::Test(before_line)]))
    }

    /// The test for what precedes a token, if each word of the language is one character or one byte.
    pub fn after(language: &Dfa) -> Option<Condition> {
        let edges = language.edges(language.start());
        let is_last = |state| *language.label(state) && language.edges(state).is_empty();
        if *language.label(language.start()) || !edges.iter().all(|edge| is_last(edge.1)) {
            return None;
        }
        let symbols = SymbolSet::union_of(edges.iter().map(|edge| &edge.0));
        match language.domain() {
            Domain::Text => Some(Condition::Test(Test::AfterCharacter(symbols))),
            Domain::Bytes => Some(Condition::Test(Test::AfterByte(symbols))),
            _ => None,
        }
    }

    /// Its tests, from left to right.
    pub(super) fn tests(&self) -> Vec<&Test> {
        match self {
            Condition::Test(test) => vec![test],
            Condition::Not(inner) => inner.tests(),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().flat_map(Condition::tests).collect_vec()
            }
        }
    }

    /// Whether it holds, given the answers to its tests in that order. It takes every one of them.
    pub(super) fn holds(&self, answers: &mut dyn Iterator<Item = bool>) -> bool {
        let mut count_true =
            |parts: &[Condition]| parts.iter().filter(|part| part.holds(answers)).count();
        match self {
            Condition::All(parts) => count_true(parts) == parts.len(),
            Condition::Any(parts) => count_true(parts) > 0,
            Condition::Not(inner) => !inner.holds(answers),
            Condition::Test(_) => answers.next() == Some(true),
        }
    }
}

impl Test {
    pub(super) fn reads_bytes(&self) -> bool {
        match self {
            Test::Before(language) => *language.domain() == Domain::Bytes,
            Test::AfterByte(_) => true,
            Test::AtEnd | Test::AfterCharacter(_) | Test::AtStart => false,
        }
    }
}
