//! The plan of a set of patterns: one DFA for those that are `anchored`, a sieve for the windows of the
//! others, and for each of those the starts that a hit stands for.

mod anchored;
mod opening;

use automata_core::Regex;
use automata_core::gather::{Gather, PushAll};
use automata_core::syntax::Tree;

pub use self::anchored::Anchored;
pub use self::opening::Opening;
use super::lead;
use super::parts::parts_of;
pub use super::sieve::Tables;
use super::sieve::{SIFTING, TableWriter, triggers};

/// The `SetMatches` of automata-regex has a bit for each.
pub const MOST_MEMBERS: usize = 2_048;
/// The cycles that a member's search takes on the shortest haystack.
const SEARCH_SETUP: f32 = 25.0;
/// In cycles a byte, what a search takes that must cross an opening.
const CROSSING: f32 = 5.0;

/// A pattern of the set.
pub struct Member {
    pub pattern: Regex,
    /// What its own search takes, in cycles a byte.
    pub cost: f32,
}

/// When a member runs.
pub enum Role {
    /// Always, since it has no window that is worth looking for.
    Unsifted,
    /// Only if the DFA of the anchored members stops short.
    Anchored,
    /// Once one of its windows is found. It is anchored, so its search does not read far.
    Searched,
    /// At the starts before each of its windows.
    Tried(Lead),
    /// The same, but only its core is tried.
    TriedPastOpening(Lead, Opening, Regex),
}

/// What lies between a member's start and its window.
pub struct Lead {
    pub shortest: usize,
    /// If there is a match, then there is one whose lead is no longer.
    pub longest: Option<usize>,
    /// The number in the sieve of the set of its bytes.
    pub bytes: usize,
}

pub struct SetPlan {
    pub anchored: Anchored,
    pub sieve: Tables,
    /// By member.
    pub roles: Vec<Role>,
    /// In a longer haystack, the members' own searches are quicker than the sieve.
    pub longest_sifted: Option<usize>,
}

/// Whether a set makes tries of such a pattern, and so needs the function for one.
pub(super) fn is_tried(pattern: &Tree) -> bool {
    !pattern.starts_at_edge && !pattern.ends_at_edge
}

/// The plan of a set that runs each member in turn.
pub fn unsifted(count: usize) -> SetPlan {
    let roles = (0..count).map(|_| Role::Unsifted).collect_vec();
    SetPlan {
        anchored: Anchored::default(),
        sieve: Tables::default(),
        roles,
        longest_sifted: Some(0),
    }
}

/// A member that the sieve may look for.
struct Candidate {
    index: usize,
    opening: Option<Opening>,
    /// All of it that follows the opening.
    core: Regex,
    cost: f32,
}

pub fn plan(members: &[Member]) -> SetPlan {
    let mut plan = unsifted(members.len());
    let (mut dfas, mut candidates) = (Vec::new(), Vec::new());
    for (index, Member { pattern, cost }) in members.iter().enumerate() {
        if let Some((opening, core)) = opening::split(pattern) {
            candidates.push(Candidate { index, opening: Some(opening), core, cost: CROSSING });
        } else if let Some(dfa) = anchored::own_dfa(pattern.tree()) {
            plan.roles[index] = Role::Anchored;
            dfas.push((index, dfa));
        } else {
            candidates.push(Candidate { index, opening: None, core: pattern.clone(), cost: *cost });
        }
    }
    if !dfas.is_empty() {
        plan.anchored = anchored::product(&dfas);
    }
    plan.sift(candidates);
    plan
}

impl SetPlan {
    fn sift(&mut self, candidates: Vec<Candidate>) {
        let triggers =
            triggers(&candidates.iter().map(|one| parts_of(one.core.tree())).collect_vec(), 0.0);
        let mut writer = TableWriter::default();
        let mut probes = Vec::new();
        // What the sifted members would take without the sieve, and with it.
        let (mut setup, mut alone, mut sifted) = (0.0, 0.0, SIFTING);
        for (Candidate { index, opening, core, cost }, trigger) in
            candidates.into_iter().zip(&triggers)
        {
            // An anchored search costs little for each byte, but so much for each short haystack.
            let own_cost = cost.max(SEARCH_SETUP / 100.0);
            let Some(trigger) = trigger.as_ref().filter(|trigger| trigger.cost < own_cost) else {
                continue;
            };
            probes.push_all(trigger.probes.iter().map(|probe| (probe, index)));
            (setup, alone, sifted) = (setup + SEARCH_SETUP, alone + cost, sifted + trigger.cost);
            let lead = Lead {
                shortest: trigger.lead.shortest,
                longest: lead::longest_needed(&trigger.lead),
                bytes: writer.set(lead::bytes_in(&trigger.lead)),
            };
            self.roles[index] = match opening {
                Some(opening) => Role::TriedPastOpening(lead, opening, core),
                None if is_tried(core.tree()) => Role::Tried(lead),
                None => Role::Searched,
            };
        }
        if !probes.is_empty() {
            self.longest_sifted =
                (alone < sifted).then(|| ((setup - SEARCH_SETUP) / (sifted - alone)) as usize);
            self.sieve = writer.finish(probes);
        }
    }
}
