//! Parsers: one automaton that reads the patterns of all rules.
//!
//! A rule is some patterns, and between each two a counted field, which no automaton can read. The rules
//! that are one pattern share a start, as a lexer's do. Each pattern of the others has a start of its own.

use crate::explore::Explorer;
use crate::gather::{Gather, PushAll};
use crate::lexer::matching;
use crate::{Alphabet, Automaton, Budget, Dfa, Domain, Error, RuleId, Shadowed, StateId};

/// Each example is a search of the whole machine.
const MOST_SHADOWED: usize = 50;

/// What a parser is built from.
pub struct Rule {
    /// Its patterns, of which there is at least one.
    pub parts: Vec<Dfa>,
    /// Whether a guard can turn down a message that fits them.
    pub has_guard: bool,
}

impl Rule {
    /// Whether it is sure to win once its first pattern has matched.
    fn is_sure(&self) -> bool {
        self.parts.len() == 1 && !self.has_guard
    }
}

/// The automaton of a parser, with the state in which each pattern starts.
pub struct Parser {
    /// Each state is labelled with the rules that have a pattern which ends there, in order.
    pub automaton: Automaton<Vec<RuleId>>,
    /// By rule and then by pattern. It is empty for the rules of one pattern, which share the first start.
    pub part_starts: Vec<Vec<StateId>>,
    /// The start of the search for a word after which a receiver is in step again.
    pub resync: Option<StateId>,
    /// The rules that others leave nothing to match.
    pub shadowed: Vec<Shadowed>,
}

impl Parser {
    /// In a stream, the first message to be complete wins.
    pub fn new(
        rules: &[Rule],
        resync: Option<&Dfa>,
        is_streamed: bool,
        budget: Budget,
    ) -> Result<Parser, Error> {
        let mut domain = Domain::Text;
        for dfa in rules.iter().flat_map(|rule| &rule.parts).chain(resync) {
            domain = domain.join(dfa.domain())?;
        }
        let heads =
            rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), &rule.parts[0]));
        let heads = matching(domain.clone(), &heads.collect_vec(), budget)?;
        let shadowed = shadowed_rules(&heads, rules, is_streamed);

        let whole = heads.map_labels(|mut matched| {
            matched.retain(|rule| rules[rule.index()].parts.len() == 1);
            let first_sure = matched.iter().position(|rule| rules[rule.index()].is_sure());
            matched.truncate(first_sure.map_or(usize::MAX, |position| position + 1));
            matched
        });
        let mut machines = vec![whole];
        let counted = || rules.iter().enumerate().filter(|(_, rule)| rule.parts.len() > 1);
        for (index, rule) in counted() {
            for part in &rule.parts {
                machines.push(labelled(part.clone().widen(&domain, budget)?, RuleId::new(index)));
            }
        }
        if let Some(word) = resync {
            let up_to_word = Dfa::any_word(&domain, &domain.all())?.concat(word, budget)?;
            machines.push(labelled(up_to_word.shortest(), RuleId::new(rules.len())));
        }
        let automaton = side_by_side(&machines, &domain, budget)?.minimize();

        let mut starts = automaton.starts[1..].iter().copied();
        let mut part_starts = vec![Vec::new(); rules.len()];
        for (index, rule) in counted() {
            part_starts[index].push_all(starts.by_ref().take(rule.parts.len()));
        }
        let resync = starts.next();
        Ok(Parser { automaton, part_starts, resync, shadowed })
    }

    /// Every state in which a run can start, the shared one first.
    pub fn starts(&self) -> &[StateId] {
        &self.automaton.starts
    }
}

fn labelled(dfa: Dfa, rule: RuleId) -> Automaton<Vec<RuleId>> {
    dfa.map_labels(|accepts| if accepts { vec![rule] } else { Vec::new() })
}

/// One automaton with a start for each of the machines.
fn side_by_side(
    machines: &[Automaton<Vec<RuleId>>],
    domain: &Domain,
    budget: Budget,
) -> Result<Automaton<Vec<RuleId>>, Error> {
    let mut explorer = Explorer::new(budget);
    let mut sets = Vec::new();
    for machine in machines {
        sets.push_all(machine.alphabet().classes().map(|class| machine.alphabet().members(class)));
    }
    let (alphabet, _) = Alphabet::split(domain, &sets, &mut explorer.worklist.meter)?;
    let examples = alphabet.examples();
    let key = |machine: usize, state: StateId| (!state.is_dead()).then_some((machine, state));
    let starts = machines.iter().enumerate().map(|(number, machine)| key(number, machine.start()));
    explorer.run(alphabet, starts, |&(number, state), explorer| {
        for &(_, symbol) in &examples {
            explorer.go(key(number, machines[number].step(state, symbol)))?;
        }
        Ok(machines[number].label(state).clone())
    })
}

/// `heads` reads the first pattern of every rule.
fn shadowed_rules(
    heads: &Automaton<Vec<RuleId>>,
    rules: &[Rule],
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
            let can_end_here = later_parts.iter().all(|part| part.accepts(&[]));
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
