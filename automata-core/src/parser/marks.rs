//! Lets a parser's automaton find the fields as it goes.
//!
//! Each pattern with groups has a tagged DFA, whose commands note positions in registers. Here those run
//! beside the automaton that recognizes the rules, as a product. Its states carry their commands, so that
//! one pass finds both the rule and the marks of its fields.

use crate::explore::Explorer;
use crate::gather::{Gather, PushAll};
use crate::hash::Set;
use crate::runnable::{Captures, Tagging};
use crate::syntax::{Command, Look, TaggedDfa, Target};
use crate::{Alphabet, Automaton, Budget, Dfa, Domain, Error, Neighbor, RuleId, StateId, Symbol};

/// Commands take the position from the register before this, which is therefore no part's.
pub(super) const FIRST_MARK: usize = Command::POSITION + 1;

/// What a state of the product does.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Actions {
    /// The rules that have a pattern which ends here, in order.
    pub rules: Vec<RuleId>,
    /// They run when the state is entered, with the position of the symbol that leads to it.
    pub on_entry: Vec<Command>,
    /// They run if the message ends here.
    pub on_finish: Vec<Command>,
}

/// One pattern of a rule.
pub struct Part<'a> {
    /// Its words.
    pub dfa: &'a Dfa,
    /// What finds its groups, which leaves out the first `skipped` bytes.
    pub captures: Option<&'a Captures>,
    /// See `captures`.
    pub skipped: usize,
}

/// A part whose tagged DFA can run beside the automaton.
#[derive(Clone, Copy)]
pub(super) struct Tracked<'a> {
    words: &'a Dfa,
    skipped: usize,
    alphabet: &'a Alphabet,
    tagged: &'a TaggedDfa,
}

impl<'a> Part<'a> {
    /// A part that looks around itself, or that reads characters where the parser reads bytes, needs
    /// a pass of its own.
    pub(super) fn tracked(&self, domain: &Domain) -> Option<Tracked<'a>> {
        let Captures { groups, tagging: Tagging::Dfa(program, tagged) } = self.captures? else {
            return None;
        };
        let alphabet = program.alphabet();
        let is_ascii = self.dfa.used_symbols().ranges().iter().all(|&(_, last)| last < 0x80);
        let reads_alike = is_ascii || alphabet.domain() == domain;
        let looks_around = !groups.tagged.tree().looks.remove(Look::End).is_empty();
        let tracked = Tracked { words: self.dfa, skipped: self.skipped, alphabet, tagged };
        (reads_alike && !looks_around).then_some(tracked)
    }

    /// Its start, its end, its tags, and any more registers that finding those takes.
    pub(super) fn mark_count(&self, tracked: Option<Tracked<'_>>) -> usize {
        match (tracked, self.captures) {
            (Some(tracked), _) => tracked.tagged.register_count,
            (None, Some(captures)) => Command::FIRST_TAG + captures.groups.tag_count,
            (None, None) => Command::FIRST_TAG,
        }
    }
}

/// How far a tracked part has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    /// Its place among the tracked parts.
    part: usize,
    state: StateId,
    bytes_to_skip: usize,
    target: Target,
}

/// Commands in a part's own registers, each with that part's place.
type OwnCommands = Vec<(usize, Command)>;

impl Tracked<'_> {
    fn start(&self, part: usize) -> Progress {
        let target = self.tagged.starts[Neighbor::Edge as usize];
        Progress { part, state: self.words.start(), bytes_to_skip: self.skipped, target }
    }

    fn step(&self, from: Progress, symbol: Symbol, commands: &mut OwnCommands) -> Option<Progress> {
        let state = self.words.step(from.state, symbol);
        if state.is_dead() {
            return None;
        }
        if from.bytes_to_skip > 0 {
            let character =
                char::from_u32(symbol as u32).filter(|_| !self.words.domain().is_bytes());
            let width = character.map_or(1, char::len_utf8);
            return Some(Progress { state, bytes_to_skip: from.bytes_to_skip - width, ..from });
        }
        let Target::Row(row) = from.target else { return Some(Progress { state, ..from }) };
        let class = self.alphabet.class_of(symbol)?;
        let (target, own) = &self.tagged.rows[row].transitions[class.index()];
        commands.push_all(own.iter().map(|&command| (from.part, command)));
        Some(Progress { state, target: *target, ..from })
    }

    fn finish(&self, at: Progress, commands: &mut OwnCommands) {
        if let Target::Row(row) = at.target
            && *self.words.label(at.state)
            && let Some(own) = &self.tagged.rows[row].finishes[Neighbor::Edge as usize]
        {
            commands.push_all(own.iter().map(|&command| (at.part, command)));
        }
    }
}

/// The product, before its parts have their places in one array of marks.
pub(super) struct Product {
    automaton: Automaton<(Vec<RuleId>, [OwnCommands; 2])>,
    /// Pairs of parts of which one writes while the other may still match.
    rivals: Set<(usize, usize)>,
}

impl Product {
    pub(super) fn new(
        base: &Automaton<Vec<RuleId>>,
        parts: &[Tracked<'_>],
        budget: Budget,
    ) -> Result<Product, Error> {
        let mut explorer = Explorer::new(budget);
        let mut alphabets = vec![base.alphabet()];
        for part in parts {
            alphabets.push_all([part.words.alphabet(), part.alphabet]);
        }
        let alphabet = super::common_alphabet(&alphabets, base.domain(), &mut explorer)?;
        let examples = alphabet.examples();
        let mut rivals = Set::default();
        let alive = parts.iter().enumerate().map(|(number, part)| part.start(number)).collect_vec();
        let start = (!base.start().is_dead()).then_some((base.start(), alive, OwnCommands::new()));

        let automaton = explorer.run(alphabet, [start], |(state, alive, on_entry), explorer| {
            explorer.worklist.meter.spend(alive.len() * examples.len())?;
            for &(_, symbol) in &examples {
                let mut commands = Vec::new();
                let step = |&one: &Progress| parts[one.part].step(one, symbol, &mut commands);
                let still_alive = alive.iter().filter_map(step).collect_vec();
                let target = base.step(*state, symbol);
                explorer.go((!target.is_dead()).then_some((target, still_alive, commands)))?;
            }
            let mut on_finish = Vec::new();
            alive.iter().for_each(|&one| parts[one.part].finish(one, &mut on_finish));
            for &(writer, _) in on_entry.iter().chain(&on_finish) {
                rivals.extend(alive.iter().map(|other| (writer, other.part)));
            }
            Ok((base.label(*state).clone(), [on_entry.clone(), on_finish]))
        })?;
        Ok(Product { automaton, rivals })
    }

    /// Where each part's marks start. Parts that are no rivals share their marks, as variables that
    /// are never live together share a register.
    pub(super) fn first_marks(&self, parts: &[Tracked<'_>]) -> Vec<usize> {
        let mut firsts: Vec<usize> = Vec::new();
        for part in 0..parts.len() {
            let is_rival = |&other: &usize| {
                self.rivals.contains(&(part, other)) || self.rivals.contains(&(other, part))
            };
            let end = |rival: usize| firsts[rival] + parts[rival].tagged.register_count;
            firsts.push((0..part).filter(is_rival).map(end).fold(FIRST_MARK, usize::max));
        }
        firsts
    }

    pub(super) fn placed(self, first_marks: &[usize]) -> Automaton<Actions> {
        let place = |(part, Command { to, from }): (usize, Command)| {
            let first = first_marks[part];
            let is_copy = from != Command::POSITION;
            Command { to: first + to, from: if is_copy { first + from } else { from } }
        };
        self.automaton.map_labels(|(rules, commands)| {
            let [on_entry, on_finish] =
                commands.map(|own| own.into_iter().map(place).collect_vec());
            Actions { rules, on_entry, on_finish }
        })
    }
}
