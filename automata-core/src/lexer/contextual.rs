//! A lexer whose rules have conditions, or lie in modes.
//!
//! One automaton holds both the states that read tokens and those that check conditions, so that one
//! table serves both. It has a start for each mode and each kind of what precedes the token.

use super::behind::Behind;
use super::checks::Checks;
pub use super::checks::Outlook;
use super::condition::Condition;
pub use super::situation::Candidate;
use super::situation::{Situation, candidates};
use super::{Shadowed, chances, matching};
use crate::explore::Explorer;
use crate::gather::Gather;
use crate::hash::Map;
use crate::ids::ModeId;
use crate::{Alphabet, Automaton, Budget, Dfa, Domain, Error, RuleId, StateId};

/// What a token does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Enters a mode, and keeps the present one to come back to.
    Push(ModeId),
    /// Comes back.
    Pop,
    /// Enters a mode in place of the present one.
    Goto(ModeId),
}

/// One rule.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Rule {
    pub language: Dfa,
    pub condition: Condition,
    pub mode: ModeId,
    pub action: Option<Action>,
}

/// What a state is for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// It reads a token, and no rule matches yet.
    #[default]
    Reading,
    /// It reads a token, and these rules match, the preferred one first. Only the last can be sure to hold.
    Matching(Vec<Candidate>),
    /// It checks a condition.
    Checking(Outlook),
    /// The condition holds, whatever follows.
    Holds,
}

/// The lexer.
#[derive(Clone, Debug)]
pub struct ContextualLexer {
    pub(super) automaton: Automaton<Role>,
    pub(super) behind: Behind,
    /// By rule.
    pub(super) actions: Vec<Option<Action>>,
    mode_count: usize,
    /// The rules whose conditions can hold, but which then always lose.
    pub shadowed: Vec<Shadowed>,
    /// The rules whose conditions never hold.
    pub impossible: Vec<RuleId>,
}

/// A state of one of the machines that are joined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Token { situation: usize, state: StateId },
    Check(StateId),
}

impl ContextualLexer {
    /// Builds the lexer for `rules`, which read text or bytes.
    pub fn new(
        rules: &[Rule],
        mode_count: usize,
        budget: Budget,
    ) -> Result<ContextualLexer, Error> {
        let conditions = rules.iter().map(|rule| &rule.condition).collect_vec();
        let tests = conditions.iter().flat_map(|condition| condition.tests()).collect_vec();
        let for_tests =
            if tests.iter().any(|test| test.reads_bytes()) { Domain::Bytes } else { Domain::Text };
        let domain =
            rules.iter().try_fold(for_tests, |domain, rule| domain.join(rule.language.domain()))?;
        let behind = Behind::new(&tests, &mut budget.meter())?;
        let checks = Checks::new(&conditions, &behind, &domain, budget)?;

        let mut rules_of = vec![Vec::new(); mode_count];
        for (index, rule) in rules.iter().enumerate() {
            rules_of[rule.mode.index()].push(RuleId::new(index));
        }
        let mut by_mode = Vec::new();
        let mut state_count = 0;
        for own in &rules_of {
            let one = matching(
                domain.clone(),
                &own.iter().map(|&id| (id, &rules[id.index()].language)).collect_vec(),
                budget,
            )?;
            state_count += one.state_count();
            budget.check_states(state_count)?;
            by_mode.push(one);
        }

        // Kinds that a mode's conditions do not tell apart share one situation.
        let mut situations = Vec::new();
        let mut situation_of_start = Vec::new();
        for (matching, own) in by_mode.iter().zip(&rules_of) {
            let mut known: Map<Vec<StateId>, usize> = Map::default();
            for kind in 0..behind.kind_count() {
                let entries = own.iter().map(|&rule| checks.entry(kind, rule)).collect_vec();
                situation_of_start.push(*known.entry(entries).or_insert_with(|| {
                    situations.push(Situation { matching, kind });
                    situations.len() - 1
                }));
            }
        }

        let automaton = join(&situations, &situation_of_start, &checks, budget)?;
        let (shadowed, impossible) = chances::losers(&situations, &checks, rules.len(), budget)?;
        let actions = rules.iter().map(|rule| rule.action).collect_vec();
        Ok(ContextualLexer { automaton, behind, actions, mode_count, shadowed, impossible })
    }

    /// The machine.
    pub fn automaton(&self) -> &Automaton<Role> {
        &self.automaton
    }

    /// The kinds of what can precede a token.
    pub fn behind(&self) -> &Behind {
        &self.behind
    }

    /// Where a token starts: by mode, and within that by the kind of what precedes it.
    pub fn starts(&self) -> &[StateId] {
        &self.automaton.starts[..self.mode_count * self.behind.kind_count()]
    }

    /// How many states check a condition that is still open.
    pub fn checking_state_count(&self) -> usize {
        self.automaton.labels.iter().filter(|role| matches!(role, Role::Checking(_))).count()
    }

    /// The state of a condition that is sure to hold.
    pub fn holds(&self) -> StateId {
        self.automaton.starts[self.starts().len()]
    }
}

/// The disjoint union of the situations' machines and the checks', minimized.
fn join(
    situations: &[Situation<'_>],
    situation_of_start: &[usize],
    checks: &Checks,
    budget: Budget,
) -> Result<Automaton<Role>, Error> {
    let mut explorer = Explorer::new(budget);
    let mut alphabets = situations.iter().map(|one| one.matching.alphabet()).collect_vec();
    alphabets.dedup();
    alphabets.push(checks.automaton.alphabet());
    let alphabet = Alphabet::common(&alphabets, &mut explorer.worklist.meter)?;
    explorer.worklist.meter.spend(situations.len() * alphabet.class_count() * 8)?;
    let columns =
        situations.iter().map(|one| alphabet.within(one.matching.alphabet())).collect_vec();
    let check_columns = alphabet.within(checks.automaton.alphabet());

    let token = |situation: usize, state: StateId| {
        (!state.is_dead()).then_some(Part::Token { situation, state })
    };
    let check = |state: StateId| (!state.is_dead()).then_some(Part::Check(state));
    // Every state of a check is a start too. So its new number can be read off once states are merged.
    let of_tokens =
        situation_of_start.iter().map(|&one| token(one, situations[one].matching.start()));
    let starts =
        of_tokens.chain([check(checks.holds())]).chain(checks.automaton.states().map(check));
    let joined = explorer.run(alphabet.clone(), starts, |&part, explorer| match part {
        Part::Token { situation, state } => {
            let Situation { matching, kind } = situations[situation];
            for &class in &columns[situation] {
                explorer.go(token(situation, matching.next(state, class)))?;
            }
            let candidates = candidates(matching.label(state), kind, checks);
            Ok(if candidates.is_empty() { Role::Reading } else { Role::Matching(candidates) })
        }
        Part::Check(state) => {
            let is_sure = state == checks.holds();
            for &class in &check_columns {
                explorer.go(check(checks.automaton.next(state, class)).filter(|_| !is_sure))?;
            }
            Ok(if is_sure { Role::Holds } else { Role::Checking(*checks.automaton.label(state)) })
        }
    })?;

    let mut minimal = joined.minimize();
    let renumbered = minimal.starts.split_off(situation_of_start.len() + 1);
    for role in &mut minimal.labels {
        if let Role::Matching(candidates) = role {
            candidates.iter_mut().for_each(|one| one.check = renumbered[one.check.index() - 1]);
        }
    }
    Ok(minimal)
}
