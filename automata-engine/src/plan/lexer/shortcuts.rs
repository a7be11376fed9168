//! Finding the tokens that need no automaton: signs of one byte, and words. `runtime/lex/shortcuts.rs`
//! has the loop.

use automata_core::gather::{Gather, PushAll, sort_by};
use automata_core::{Set, StateId, Symbol, SymbolSet};

use super::Numbering;
use crate::needs::{self, Given, List, RuleNumber};
use crate::plan::byte_bits::CASE_BIT;
use crate::plan::layout::ascii;
use crate::plan::module::Module;
use crate::plan::scanner::Scanner;
use crate::plan::table::{Table, Width};

/// A key has 16 bytes, and a keyword must leave one to tell it from the longer words that it starts.
const LONGEST_KEYWORD: usize = 15;
const MOST_KEYWORDS: usize = 255;
/// With fewer, the branches of the scanner are as quick.
const FEWEST_KEYWORDS: usize = 4;
/// How many prefixes of keywords are looked at for one first byte.
const MOST_PREFIXES: usize = 1_000;
/// How many multipliers are tried on a hash table before it is made twice as large.
const TRIES: u64 = 100;
const MOST_SLOT_BITS: u32 = 14;
/// 2⁶⁴ over the golden ratio. Its odd multiples spread keys well.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// The words that start with some bytes: each is a name, unless it is one of the keywords.
#[derive(Default)]
struct Words {
    keywords: Vec<(u128, usize)>,
    /// The bytes that are no part of a word, but with which a token can go on, as `b` does with a quote.
    goes_on: SymbolSet,
}

struct Survey<'a> {
    scanner: &'a Scanner,
    numbering: &'a Numbering<'a>,
    /// The bytes of a word, and the rule of a name.
    bytes: SymbolSet,
    name: usize,
    ignores_case: bool,
}

/// Defines what the shortcut needs, if the lexer has names and keywords.
pub(super) fn define(
    module: &mut Module,
    scanner: &Scanner,
    starts: &[StateId],
    numbering: &Numbering<'_>,
) -> Option<Given<needs::Words>> {
    let survey = Survey::new(scanner, numbering)?;
    let mut first_rule = vec![scanner.rule_names.len(); 256];
    let mut words = Words::default();
    for byte in 0..0x80 {
        let state = survey.step(starts[0], byte);
        if starts.iter().any(|&start| survey.step(start, byte) != state) {
            continue;
        }
        let is_finished = scanner.layout.own_row(state).iter().all(|target| target.is_dead());
        if let Some(rule) = survey.plain_token(state).filter(|_| is_finished) {
            first_rule[byte as usize] = rule;
        } else if let Some(own) = survey.words_from(byte, state) {
            first_rule[byte as usize] = numbering.skip;
            words.keywords.push_all(own.keywords);
            words.goes_on = words.goes_on.union(&own.goes_on);
        }
    }
    sort_by(&mut words.keywords, Ord::cmp);
    words.keywords.dedup();
    if !(FEWEST_KEYWORDS..=MOST_KEYWORDS).contains(&words.keywords.len()) {
        return None;
    }
    let keywords = hash_table(&words.keywords)?.give(module);
    module.name_loop("keywords");
    let words = needs::Words {
        keywords,
        FIRST_RULE: Table::of(&first_rule),
        WORD_BYTES: module.compared_set(&survey.bytes),
        WORD_GOES_ON: module.scalar_set(&words.goes_on),
        NAME: RuleNumber(survey.name),
        CASE_BITS: if survey.ignores_case { CASE_BIT } else { 0 },
    };
    Some(words.give(module))
}

impl<'a> Survey<'a> {
    fn new(scanner: &'a Scanner, numbering: &'a Numbering<'a>) -> Option<Survey<'a>> {
        let mut survey = Survey {
            scanner,
            numbering,
            bytes: SymbolSet::default(),
            name: 0,
            ignores_case: false,
        };
        // A name's state loops on letters, and not on a space as a comment's does.
        let is_name = |&state: &StateId| {
            let is_word = |bytes: &SymbolSet| {
                [b'e', b'E'].iter().any(|&e| bytes.contains(e.into()))
                    && bytes.first() > Some(b' '.into())
            };
            scanner.long_loop(state).is_some_and(is_word) && survey.plain_token(state).is_some()
        };
        // The keywords' states all lead there.
        let mut ways_in = vec![0; scanner.accepts.len()];
        scanner
            .layout
            .states()
            .flat_map(|state| scanner.layout.row(state))
            .for_each(|to| ways_in[to.index()] += 1);
        let state =
            scanner.layout.states().filter(is_name).max_by_key(|state| ways_in[state.index()])?;
        survey.name = survey.plain_token(state)?;
        survey.bytes = ascii(scanner.own_loop(state));

        // Setting the case bit must join only bytes that the whole machine treats alike.
        let class_of = |byte: Symbol| scanner.layout.class_of[byte as usize];
        let folded = |byte: Symbol| byte | Symbol::from(CASE_BIT);
        let pairs = survey
            .bytes
            .iter()
            .filter(|&byte| byte != folded(byte) && survey.bytes.contains(folded(byte)))
            .collect_vec();
        survey.ignores_case =
            !pairs.is_empty() && pairs.iter().all(|&byte| class_of(byte) == class_of(folded(byte)));
        Some(survey)
    }

    fn step(&self, state: StateId, byte: Symbol) -> StateId {
        self.scanner.layout.next(state, self.scanner.layout.class_of[byte as usize])
    }

    /// The state's token, if that needs no check, has no action and is not extended.
    fn plain_token(&self, state: StateId) -> Option<usize> {
        let rule = self.scanner.accept(state).rule().filter(|&rule| rule < self.numbering.skip)?;
        (self.numbering.actions[rule].is_none() && !self.numbering.extends[rule]).then_some(rule)
    }

    /// The bytes of a word that can stand in a key.
    fn key_bytes(&self) -> Vec<Symbol> {
        let has_twin = |byte: Symbol| {
            byte & Symbol::from(CASE_BIT) == 0 && self.bytes.contains(byte | Symbol::from(CASE_BIT))
        };
        self.bytes.iter().filter(|&byte| !(self.ignores_case && has_twin(byte))).collect_vec()
    }

    /// The words that start with a byte, if every one is a token, and all but a few are names.
    fn words_from(&self, first: Symbol, state: StateId) -> Option<Words> {
        let bytes = self.key_bytes();
        let reached = self.bytes.contains(first).then(|| self.reach(state, &bytes))?;
        let rules: Vec<usize> =
            reached.iter().map(|&state| self.plain_token(state)).collect::<Option<_>>()?;
        let mut words = Words::default();
        for &state in &reached {
            let live = self.scanner.layout.edges(state);
            let narrow = ascii(&SymbolSet::union_of(live.iter().map(|edge| &edge.0)));
            words.goes_on = words.goes_on.union(&narrow.minus(&self.bytes));
        }
        words.goes_on.push(0x80, 0xFF);

        // The states from which a keyword can still come, found backwards.
        let mut leads_on: Set<StateId> = reached
            .iter()
            .zip(rules)
            .filter(|&(_, rule)| rule != self.name)
            .map(|(&state, _)| state)
            .collect();
        while let Some(&earlier) = reached.iter().find(|&&state| {
            !leads_on.contains(&state)
                && bytes.iter().any(|&byte| leads_on.contains(&self.step(state, byte)))
        }) {
            leads_on.insert(earlier);
        }

        let case_bit = if self.ignores_case { CASE_BIT } else { 0 };
        let in_key =
            |byte: Symbol, position: usize| u128::from(byte as u8 | case_bit) << (8 * position);
        let mut pending = vec![(state, in_key(first, 0), 1)];
        for _ in 0..MOST_PREFIXES {
            let Some((state, key, length)) = pending.pop() else { return Some(words) };
            if length > LONGEST_KEYWORD {
                return None;
            }
            words.keywords.push_all(
                self.plain_token(state).filter(|&rule| rule != self.name).map(|rule| (key, rule)),
            );
            let longer = bytes
                .iter()
                .map(|&byte| (self.step(state, byte), key | in_key(byte, length), length + 1));
            pending.push_all(longer.filter(|next| leads_on.contains(&next.0)));
        }
        None
    }

    /// The states that words lead to from one, as far as the first that is no plain token.
    fn reach(&self, first: StateId, bytes: &[Symbol]) -> Vec<StateId> {
        let mut reached = vec![first];
        let mut seen: Set<StateId> = [first].into_iter().collect();
        let mut next = 0;
        while let Some(&state) = reached
            .get(next)
            .filter(|&&state| self.plain_token(state).is_some() && next < MOST_PREFIXES)
        {
            reached.push_all(
                bytes
                    .iter()
                    .map(|&byte| self.step(state, byte))
                    .filter(|&target| seen.insert(target)),
            );
            next += 1;
        }
        // The dead state is no token, and so tells the caller that this is not all.
        reached.push_all((next == MOST_PREFIXES).then_some(StateId::DEAD));
        reached
    }
}

/// Searches for a multiplicative hash under which no two keywords meet.
fn hash_table(keywords: &[(u128, usize)]) -> Option<needs::Keywords> {
    let slots_under = |multiplier: u64, bits: u32| {
        let mut slots = vec![None; 1 << bits];
        for (index, &(key, _)) in keywords.iter().enumerate() {
            let hash = (key as u64).wrapping_add((key >> 64) as u64).wrapping_mul(multiplier)
                >> (64 - bits);
            if slots[hash as usize].replace(index).is_some() {
                return None;
            }
        }
        Some((multiplier, bits, slots))
    };
    // By the birthday bound, a try has a fair chance once the slots are an eighth of the keywords squared.
    let fewest_bits = (keywords.len().pow(2) / 8).next_power_of_two().ilog2().max(3);
    let tries = (fewest_bits..=MOST_SLOT_BITS)
        .flat_map(|bits| (0..TRIES).map(move |count| (GOLDEN.wrapping_mul(2 * count + 1), bits)));
    let (multiplier, bits, slots) =
        tries.into_iter().find_map(|(multiplier, bits)| slots_under(multiplier, bits))?;

    let slots = slots.into_iter().map(Option::unwrap_or_default).collect_vec();
    let keys = keywords.iter().map(|keyword| keyword.0.to_le_bytes()).collect_vec();
    let rules = keywords.iter().map(|keyword| keyword.1).collect_vec();
    Some(needs::Keywords {
        KEYWORD_HASH: List(Width::U64, vec![multiplier, (64 - bits).into()]),
        KEYWORD_SLOT: Table::of(&slots),
        KEYWORDS: Table::of_bytes(keys.into_flattened()),
        KEYWORD_RULE: Table::of(&rules),
    })
}
