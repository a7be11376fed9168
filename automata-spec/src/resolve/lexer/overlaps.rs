//! The warning for a keyword that stands below a general rule, and loses some of its spellings to it.
//!
//! A rule that loses all its words is an error. That a general rule loses a few, as a name does to a
//! keyword above it, is how lexers are written.

use automata_core::context::Rule;
use automata_core::gather::PushAll;
use automata_core::{Budget, Dfa, Domain, Set, Symbol};

use super::title;
use crate::diagnostic::Diagnostic;
use crate::resolve::witness::witness;
use crate::spec::rules;

/// A letter has up to four cases, as `θ` does. A class with more symbols is no part of a keyword.
const MOST_CASES: u128 = 4;

/// Each warning, with the position of the rule that loses. The two lists run parallel.
pub(super) fn warnings(
    written: &[rules::Rule],
    rules: &[Rule],
    budget: Budget,
) -> Vec<(usize, Diagnostic)> {
    let mut general: Vec<usize> = Vec::new();
    let mut warnings = Vec::new();
    for (position, rule) in rules.iter().enumerate() {
        if !is_list_of_words(&rule.language) {
            general.push_all(written[position].condition.is_none().then_some(position));
            continue;
        }
        let name_of = |position: usize| written[position].name.as_ref().map(|name| &name.text);
        let mut rivals = general.iter().filter(|&&earlier| {
            rules[earlier].mode == rule.mode && name_of(earlier) != name_of(position)
        });
        let lost = rivals.find_map(|&earlier| {
            Some((earlier, shared_word(&rule.language, &rules[earlier].language, budget)?))
        });
        if let Some((earlier, (domain, word))) = lost {
            let (loser, winner) = (title(&written[position]), title(&written[earlier]));
            let message = format!(
                "the rule {loser} matches {}, but {winner} takes that",
                witness(&domain, &word)
            );
            let remedy = format!(
                "the earlier rule wins a tie, so move it above {winner}; to keep the order, put `#[allow(deprecated)]` on it"
            );
            warnings.push((position, written[position].place().error(message, remedy)));
        }
    }
    warnings
}

fn is_list_of_words(dfa: &Dfa) -> bool {
    let alphabet = dfa.alphabet();
    let is_read = |&class: &_| dfa.states().any(|state| !dfa.next(state, class).is_dead());
    let mut classes = alphabet.classes().filter(is_read);
    classes.all(|class| alphabet.members(class).len() <= MOST_CASES) && !dfa.has_cycle(|_| true)
}

/// A shortest word of `list` that `general` has too. It steps through both a symbol at a time, which
/// for a few words is far less work than their product.
fn shared_word(list: &Dfa, general: &Dfa, budget: Budget) -> Option<(Domain, Vec<Symbol>)> {
    if list.domain() != general.domain() {
        let shared = list.intersection(general, budget).ok()?;
        return Some((shared.domain().clone(), shared.shortest_word()?));
    }
    let mut found = vec![((list.start(), general.start()), Vec::new())];
    let mut seen = Set::default();
    let mut next = 0;
    while let Some(((ours, theirs), word)) = found.get(next).cloned() {
        if *list.label(ours) && *general.label(theirs) {
            return Some((list.domain().clone(), word));
        }
        for (symbols, target) in list.edges(ours) {
            for symbol in symbols.iter() {
                let pair = (target, general.step(theirs, symbol));
                if !pair.1.is_dead() && seen.insert(pair) {
                    found.push((pair, [&word[..], &[symbol]].concat()));
                }
            }
        }
        next += 1;
    }
    None
}
