//! Parsers: one automaton that reads the patterns of all rules.
//!
//! A rule is some patterns, and between each two a counted field, which no automaton can read. The rules
//! that are one pattern share a start, as a lexer's do. Each pattern of the others has a start of its own.

mod marks;

use std::hash::Hash;

pub use self::marks::{Actions, Part};
use self::marks::{FIRST_MARK, Product, Tracked};
use crate::explore::Explorer;
use crate::gather::{Gather, PushAll};
use crate::lexer::matching;
use crate::{Alphabet, Automaton, Budget, Dfa, Domain, Error, RuleId, Shadowed, StateId};

/// How many more states the marks may cost. Past that, each rule finds its own in a second pass.
const MOST_STATES_FOR_MARKS: usize = 4096;
/// Each example is a search of the whole machine.
const MOST_SHADOWED: usize = 50;

/// What a parser is built from.
pub struct Rule<'a> {
    /// Its patterns, of which there is at least one.
    pub parts: Vec<Part<'a>>,
    /// Whether a guard can turn down a message that fits them.
    pub has_guard: bool,
}

impl Rule<'_> {
    fn has_counts(&self) -> bool {
        self.parts.len() > 1
    }

    /// Whether it is sure to win once its first pattern has matched.
    fn is_sure(&self) -> bool {
        !self.has_counts() && !self.has_guard
    }
}

/// Where a pattern's marks stand in the array that all share.
#[derive(Clone, Copy)]
pub struct PartMarks {
    /// That of its start. Then come its end and its tags.
    pub first: usize,
    /// Whether the automaton sets those tags.
    pub is_tracked: bool,
}

/// The automaton of a parser, with the state in which each pattern starts.
pub struct Parser {
    /// The first of its starts is shared.
    pub automaton: Automaton<Actions>,
    /// By rule and then by pattern. It is empty for the rules of one pattern.
    pub part_starts: Vec<Vec<StateId>>,
    /// The rules with counts whose first pattern overlaps another rule's, and so must be followed beside
    /// it. The first patterns of the others are read from the shared start too.
    pub overlapping: Vec<RuleId>,
    /// By rule and then by pattern.
    pub marks: Vec<Vec<PartMarks>>,
    /// The length of their array.
    pub mark_count: usize,
    /// The start of the search for a word after which a receiver is in step again.
    pub resync: Option<StateId>,
    /// The rules that others leave nothing to match.
    pub shadowed: Vec<Shadowed>,
}

impl Parser {
    /// In a stream, the first message to be complete wins.
    pub fn new(
        rules: &[Rule<'_>],
        resync: Option<&Dfa>,
        is_streamed: bool,
        budget: Budget,
    ) -> Result<Parser, Error> {
        let mut domain = Domain::Text;
        for dfa in rules.iter().flat_map(|rule| &rule.parts).map(|part| part.dfa).chain(resync) {
            domain = domain.join(dfa.domain())?;
        }
        let ids = || (0..rules.len()).map(RuleId::new);
        let counted = || ids().filter(|rule| rules[rule.index()].has_counts());
        let heads = ids().map(|rule| (rule, rules[rule.index()].parts[0].dfa)).collect_vec();
        let heads = matching(domain.clone(), &heads, budget)?;
        let shadowed = shadowed_rules(&heads, rules, is_streamed);
        let overlapping = counted().filter(|&rule| overlaps(&heads, rule)).collect_vec();

        let shared = heads.map_labels(|mut matched| {
            matched.retain(|rule| !overlapping.contains(rule));
            let first_sure = matched.iter().position(|rule| rules[rule.index()].is_sure());
            matched.truncate(first_sure.map_or(usize::MAX, |position| position + 1));
            matched
        });
        let mut builder = Builder { domain, budget, machines: Vec::new(), mark_count: 0 };
        let mut marks = builder.add_shared(&shared.minimize(), rules)?;
        for rule in counted() {
            marks[rule.index()] = builder.add_parts(rule, &rules[rule.index()].parts)?;
        }
        if let Some(word) = resync {
            builder.add_resync(word, RuleId::new(rules.len()))?;
        }
        let automaton = builder.side_by_side()?.minimize();

        let mut starts = automaton.starts[1..].iter().copied();
        let mut part_starts = vec![Vec::new(); rules.len()];
        for rule in counted().map(RuleId::index) {
            part_starts[rule].push_all(starts.by_ref().take(rules[rule].parts.len()));
        }
        let (resync, mark_count) = (starts.next(), builder.mark_count);
        Ok(Parser { automaton, part_starts, overlapping, marks, mark_count, resync, shadowed })
    }

    /// Every state in which a run can start, the shared one first.
    pub fn starts(&self) -> &[StateId] {
        &self.automaton.starts
    }
}

/// Gathers one machine for each start.
struct Builder {
    domain: Domain,
    budget: Budget,
    machines: Vec<Automaton<Actions>>,
    mark_count: usize,
}

impl Builder {
    /// Gives the marks of each rule's first pattern.
    fn add_shared(
        &mut self,
        shared: &Automaton<Vec<RuleId>>,
        rules: &[Rule<'_>],
    ) -> Result<Vec<Vec<PartMarks>>, Error> {
        let tracked =
            |rule: &Rule<'_>| !rule.has_counts() && rule.parts[0].tracked(&self.domain).is_some();
        let mut chosen = (0..rules.len()).filter(|&rule| tracked(&rules[rule])).collect_vec();
        let parts = chosen.iter().filter_map(|&rule| rules[rule].parts[0].tracked(&self.domain));
        let (product, parts) = self.product(shared, parts.collect_vec())?;
        chosen.truncate(parts.len());
        let first_marks = product.first_marks(&parts);
        self.machines.push(product.placed(&first_marks));

        let mut marks = Vec::new();
        for (number, rule) in rules.iter().enumerate() {
            let place = chosen.binary_search(&number).ok();
            let first = place.map_or(FIRST_MARK, |place| first_marks[place]);
            marks
                .push(vec![self.reserve(&rule.parts[0], first, place.map(|place| parts[place])).0]);
        }
        Ok(marks)
    }

    /// The parts of one rule have their marks one after another.
    fn add_parts(&mut self, rule: RuleId, parts: &[Part<'_>]) -> Result<Vec<PartMarks>, Error> {
        let mut marks = Vec::new();
        let mut first = FIRST_MARK;
        for part in parts {
            let base = labelled(part.dfa.clone().widen(&self.domain, self.budget)?, rule);
            let tracked = part.tracked(&self.domain).into_iter().collect_vec();
            let (product, tracked) = self.product(&base, tracked)?;
            self.machines.push(product.placed(&[first]));
            let (own, end) = self.reserve(part, first, tracked.first().copied());
            marks.push(own);
            first = end;
        }
        Ok(marks)
    }

    fn add_resync(&mut self, word: &Dfa, as_rule: RuleId) -> Result<(), Error> {
        let anything = Dfa::any_word(&self.domain, &self.domain.all())?;
        let up_to_word = labelled(anything.concat(word, self.budget)?.shortest(), as_rule);
        self.machines.push(Product::new(&up_to_word, &[], self.budget)?.placed(&[]));
        Ok(())
    }

    /// With all the parts, or if that is too large with none.
    fn product<'a>(
        &self,
        base: &Automaton<Vec<RuleId>>,
        parts: Vec<Tracked<'a>>,
    ) -> Result<(Product, Vec<Tracked<'a>>), Error> {
        let trial = self.budget.trial(base.state_count() + MOST_STATES_FOR_MARKS);
        match Product::new(base, &parts, trial) {
            Ok(product) => Ok((product, parts)),
            Err(_) => Ok((Product::new(base, &[], self.budget)?, Vec::new())),
        }
    }

    /// It also gives where the part's marks end.
    fn reserve(
        &mut self,
        part: &Part<'_>,
        first: usize,
        tracked: Option<Tracked<'_>>,
    ) -> (PartMarks, usize) {
        let end = first + part.mark_count(tracked);
        self.mark_count = self.mark_count.max(end);
        (PartMarks { first, is_tracked: tracked.is_some() }, end)
    }

    /// One automaton with a start for each of the machines.
    fn side_by_side(&self) -> Result<Automaton<Actions>, Error> {
        let machines = &self.machines;
        let mut explorer = Explorer::new(self.budget);
        let alphabets = machines.iter().map(Automaton::alphabet).collect_vec();
        let alphabet = common_alphabet(&alphabets, &self.domain, &mut explorer)?;
        let examples = alphabet.examples();
        let key = |machine: usize, state: StateId| (!state.is_dead()).then_some((machine, state));
        let starts = machines.iter().enumerate().map(|(number, one)| key(number, one.start()));
        explorer.run(alphabet, starts, |&(number, state), explorer| {
            for &(_, symbol) in &examples {
                explorer.go(key(number, machines[number].step(state, symbol)))?;
            }
            Ok(machines[number].label(state).clone())
        })
    }
}

fn labelled(dfa: Dfa, rule: RuleId) -> Automaton<Vec<RuleId>> {
    dfa.map_labels(|accepts| if accepts { vec![rule] } else { Vec::new() })
}

/// The classes of `domain` that none of the alphabets tells apart.
fn common_alphabet<K: Clone + Hash + Eq>(
    alphabets: &[&Alphabet],
    domain: &Domain,
    explorer: &mut Explorer<K>,
) -> Result<Alphabet, Error> {
    let everything = domain.all();
    let mut sets = Vec::new();
    for alphabet in alphabets {
        sets.push_all(
            alphabet.classes().map(|class| alphabet.members(class).intersection(&everything)),
        );
    }
    Ok(Alphabet::split(domain, &sets.iter().collect_vec(), &mut explorer.worklist.meter)?.0)
}

/// Whether a word of the rule's first pattern starts with a word of another's, or one of those with it.
fn overlaps(heads: &Automaton<Vec<RuleId>>, rule: RuleId) -> bool {
    let is_own = |state: StateId| heads.label(state).contains(&rule);
    let is_foreign = |state: StateId| heads.label(state).iter().any(|&other| other != rule);
    let leads_to = |is_source: &dyn Fn(StateId) -> bool, is_goal: &dyn Fn(StateId) -> bool| {
        let mut is_seen = vec![false; heads.state_count() + 1];
        let mut pending = heads.states().filter(|&state| is_source(state)).collect_vec();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_seen[state.index()], true) {
                pending.extend_from_slice(heads.row(state));
            }
        }
        heads.states().any(|state| is_seen[state.index()] && is_goal(state))
    };
    leads_to(&is_own, &is_foreign) || leads_to(&is_foreign, &is_own)
}

/// `heads` reads the first pattern of every rule.
fn shadowed_rules(
    heads: &Automaton<Vec<RuleId>>,
    rules: &[Rule<'_>],
    is_streamed: bool,
) -> Vec<Shadowed> {
    let first_sure =
        |state| heads.label(state).iter().copied().find(|rule| rules[rule.index()].is_sure());
    let mut wins = vec![false; rules.len()];
    let mut is_seen = vec![false; heads.state_count() + 1];
    let mut pending = vec![heads.start()];
    while let Some(state) = pending.pop() {
        if std::mem::replace(&mut is_seen[state.index()], true) {
            continue;
        }
        let sure = first_sure(state);
        for rule in heads.label(state) {
            let later_parts = &rules[rule.index()].parts[1..];
            let can_end_here = later_parts.iter().all(|part| part.dfa.accepts(&[]));
            let can_go_on = !later_parts.is_empty() && !is_streamed;
            wins[rule.index()] |=
                can_go_on || sure.is_none_or(|sure| *rule <= sure && can_end_here);
        }
        if !is_streamed || sure.is_none() {
            pending.extend_from_slice(heads.row(state));
        }
    }
    let shadow = |rule: RuleId| {
        let (example, last) = heads.shortest_to(|matched| matched.contains(&rule))?;
        let mut state = heads.start();
        let on_the_way = example.iter().find_map(|&symbol| {
            state = heads.step(state, symbol);
            first_sure(state).filter(|_| is_streamed)
        });
        let winner = on_the_way.or(first_sure(last))?;
        Some(Shadowed { rule, example, winner, other_winners: Vec::new() })
    };
    let losers = (0..rules.len()).filter(|&rule| !wins[rule]).map(RuleId::new);
    losers.filter_map(shadow).take(MOST_SHADOWED).collect_vec()
}
