//! Regular expressions: parsed into a tree, then built into an NFA.

mod advice;
pub(crate) mod edges;
#[cfg(feature = "machines")]
pub(crate) mod fields;
pub(crate) mod groups;
pub(crate) mod growth;
pub(crate) mod parse;
mod splice;
mod survey;
mod textbook;
mod thompson;
pub(crate) mod tree;

use std::sync::Arc;

use groups::Groups;
use parse::{Flags, Parsed};
use tree::{Node, Tree};

use crate::gather::Gather;
use crate::nfa::Nfa;
use crate::{Budget, Dfa, Domain, Error, Limit, Table};

/// The deepest nesting of a pattern, its fragments included.
const MAX_NESTING: usize = 250;
/// The longest pattern, in bytes.
const MAX_LENGTH: usize = 1 << 20;

/// A parsed regular expression, in the syntax and meaning of the regex crate.
///
/// ```
/// use automata_core::{Budget, Regex, word};
///
/// let dfa = Regex::new("(0|1)*1(0|1)(0|1)")?.to_dfa(Budget::default())?;
/// assert!(dfa.accepts(&word("0100")));
/// assert_eq!(dfa.state_count(), 8);
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regex {
    tree: Arc<Tree>,
    over_bytes: bool,
    /// Its syntax, if that is the regex crate's, for its groups.
    parsed: Option<Arc<Parsed>>,
}

impl Regex {
    /// Parses a pattern over text, with Unicode on.
    pub fn new(pattern: &str) -> Result<Regex, Error> {
        Regex::with_fragments(pattern, false, &mut |_| None)
    }

    /// Parses a pattern over bytes, with Unicode off.
    pub fn bytes(pattern: &str) -> Result<Regex, Error> {
        Regex::with_fragments(pattern, true, &mut |_| None)
    }

    /// Parses a pattern in which `(?&name)` stands for what `fragment` returns for that name.
    ///
    /// A fragment keeps its own flags. One over bytes makes the whole pattern one over bytes.
    ///
    /// ```
    /// use automata_core::{Budget, Regex, word};
    ///
    /// let digit = Regex::new("[0-9]")?;
    /// let pair = Regex::with_fragments("(?&digit){2}", false, &mut |_| Some(digit.clone()))?;
    /// assert!(pair.to_dfa(Budget::default())?.accepts(&word("42")));
    /// # Ok::<(), automata_core::Error>(())
    /// ```
    pub fn with_fragments(
        pattern: &str,
        over_bytes: bool,
        fragment: &mut dyn FnMut(&str) -> Option<Regex>,
    ) -> Result<Regex, Error> {
        check_length(pattern.as_bytes())?;
        parse::parse(
            pattern,
            Flags { is_unicode: !over_bytes, over_bytes, is_in_spec: true },
            Some(fragment),
        )
    }

    /// Parses just what the regex crate's `Regex::new` does, or with `for_bytes` its `bytes::Regex::new`.
    /// Given `fragment`, it takes `(?&name)` too.
    #[doc(hidden)]
    pub fn of_regex_crate(
        pattern: &str,
        for_bytes: bool,
        fragment: Option<parse::Fragments<'_>>,
    ) -> Result<Regex, Error> {
        check_length(pattern.as_bytes())?;
        let flags = Flags { is_unicode: true, over_bytes: for_bytes, is_in_spec: false };
        let regex = parse::parse(pattern, flags, fragment)?;
        // Whole characters make a far smaller machine, and most patterns match nothing else.
        Ok(Regex { over_bytes: regex.can_split_character(), ..regex })
    }

    /// The pattern over bytes that has this tree.
    #[doc(hidden)]
    pub fn of_byte_tree(tree: Arc<Tree>) -> Regex {
        Regex { tree, over_bytes: true, parsed: None }
    }

    /// A pattern over the same symbols that has this tree.
    #[doc(hidden)]
    pub fn with_tree(&self, tree: Arc<Tree>) -> Regex {
        Regex { tree, over_bytes: self.over_bytes, parsed: None }
    }

    /// The patterns one after another. One over bytes makes the whole one over bytes.
    #[doc(hidden)]
    pub fn concat(patterns: &[Regex]) -> Regex {
        let trees = patterns.iter().map(|pattern| Arc::clone(&pattern.tree)).collect_vec();
        let over_bytes = patterns.iter().any(|pattern| pattern.over_bytes);
        Regex { tree: Tree::new(Node::Concat(trees)), over_bytes, parsed: None }
    }

    /// The same as a fragment that brings its named groups, unless it was not written as a regex.
    #[doc(hidden)]
    pub fn lending_groups(&self) -> Option<Regex> {
        let parsed = Parsed { lends_groups: true, ..Parsed::clone(self.parsed.as_ref()?) };
        Some(Regex { parsed: Some(Arc::new(parsed)), ..self.clone() })
    }

    /// The first named group of its fragments that it lacks.
    #[doc(hidden)]
    pub fn lost_group(&self) -> Option<&parse::LostGroup> {
        let parsed = self.parsed.as_ref()?;
        parsed.lost_groups.iter().find(|lost| !parsed.has_group(&lost.group))
    }

    /// Its capture groups, unless it was not written as a regex.
    #[doc(hidden)]
    pub fn groups(&self) -> Option<Groups> {
        Some(Groups::of(self, self.parsed.as_ref()?))
    }

    /// Whether a match, or a group of it, can start or end inside a character.
    #[doc(hidden)]
    pub fn can_split_character(&self) -> bool {
        self.over_bytes && (self.tree.reads_raw_bytes || self.tree.can_be_empty())
    }

    /// Parses the notation of textbooks: `∪`, `+` or `|` for union, `*`, `^+`, `^n`, `ε` or `λ`,
    /// and `∅`. Spaces are ignored, and a backslash makes the next character plain.
    ///
    /// ```
    /// use automata_core::{Budget, Regex, word};
    ///
    /// let dfa = Regex::textbook("(a ∪ b)*b^2 + ε")?.to_dfa(Budget::default())?;
    /// assert!(dfa.accepts(&word("abb")) && dfa.accepts(&[]));
    /// # Ok::<(), automata_core::Error>(())
    /// ```
    pub fn textbook(notation: &str) -> Result<Regex, Error> {
        check_length(notation.as_bytes())?;
        Ok(Regex { tree: textbook::parse(notation)?, over_bytes: false, parsed: None })
    }

    /// The pattern that matches just this text.
    pub fn literal(text: &str) -> Result<Regex, Error> {
        check_length(text.as_bytes())?;
        Ok(Regex { tree: Tree::text(text), over_bytes: false, parsed: None })
    }

    /// The pattern that matches just these bytes.
    pub fn literal_bytes(bytes: &[u8]) -> Result<Regex, Error> {
        check_length(bytes)?;
        Ok(Regex { tree: Tree::bytes(bytes), over_bytes: true, parsed: None })
    }

    /// A machine over text or bytes, as a pattern that prefers its longest word.
    pub fn from_dfa(dfa: Dfa) -> Result<Regex, Error> {
        let over_bytes = Domain::Text.join(dfa.domain())? == Domain::Bytes;
        Ok(Regex { tree: Tree::new(Node::Machine(Box::new(dfa))), over_bytes, parsed: None })
    }

    /// Text or bytes.
    pub fn domain(&self) -> Domain {
        if self.over_bytes { Domain::Bytes } else { Domain::Text }
    }

    /// The minimal recognizer of the words that match from start to end.
    pub fn to_dfa(&self, budget: Budget) -> Result<Dfa, Error> {
        let budget = self.allowance(budget);
        self.to_nfa(budget)?.to_dfa(budget)?.widen(&self.domain(), budget)
    }

    /// Thompson's NFA as a table. A table has no place for anchors and word boundaries, so a
    /// pattern with those gives its subset DFA.
    pub fn to_table(&self, budget: Budget) -> Result<Table, Error> {
        let nfa = self.to_nfa(budget)?;
        if nfa.looks.is_empty() {
            return Ok(Table::from_nfa(&nfa));
        }
        Ok(Table::from_dfa(&nfa.to_subset_dfa(budget)?))
    }

    #[doc(hidden)]
    pub fn tree(&self) -> &Arc<Tree> {
        &self.tree
    }

    /// Why the pattern's DFA would not fit in a budget.
    #[doc(hidden)]
    pub fn growth(&self, budget: Budget) -> growth::Growth {
        growth::of(&self.tree, budget.max_states())
    }

    /// The budget, widened so that a list of words may have a state for each of its letters.
    #[doc(hidden)]
    pub fn allowance(&self, budget: Budget) -> Budget {
        // Only a pattern that is long as written counts, and not one that fragments have doubled.
        let is_written_out =
            self.tree.written <= MAX_LENGTH && self.tree.expanded / 2 <= self.tree.written;
        if is_written_out { budget.for_words(self.tree.written) } else { budget }
    }

    /// What the pattern's machines read. A Unicode word boundary looks at whole characters, so even
    /// a byte pattern that has one must read them.
    pub(crate) fn reading(&self) -> Result<Domain, Error> {
        if !self.over_bytes || !self.tree.looks.contains_word_unicode() {
            return Ok(self.domain());
        }
        if self.tree.reads_raw_bytes || self.tree.is_empty_inside_character {
            return Err(Error::BoundaryInsideCharacter);
        }
        Ok(Domain::Text)
    }

    pub(crate) fn to_nfa(&self, budget: Budget) -> Result<Nfa, Error> {
        thompson::build(&self.tree, self.reading()?, budget)
    }
}

fn check_length(pattern: &[u8]) -> Result<(), Error> {
    if pattern.len() > MAX_LENGTH {
        return Err(Error::TooLarge(Limit::Length(MAX_LENGTH)));
    }
    Ok(())
}
