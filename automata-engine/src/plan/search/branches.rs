//! A large alternation as a set: a sieve finds the windows of its branches, and only those are tried.
//! `runtime/search/branches.rs` has the loop.

use std::sync::Arc;

use automata_core::gather::{Gather, PushAll};
use automata_core::syntax::{Address, Node, Tree};

use super::cut::Cut;
use super::lead;
use super::parts::parts_of;
use super::prefilter::Prefilter;
use super::set::MOST_MEMBERS;
use super::sieve::{LONG_LEAD, SIFTING, TableWriter, Trigger, triggers};
use super::windows::LONGEST_WINDOW;
use crate::needs::{self, Given, NextWindow, TryBranch};
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::Module;
use crate::plan::table::Table;

/// Fewer are found as quickly by probes.
const FEWEST_BRANCHES: usize = 8;
/// In cycles a byte. A lazy DFA does better than a sieve that takes more.
const MOST_COST: f32 = 4.0;
/// One branch with a long lead has the whole pattern tried at many starts.
const LONG_LEAD_HANDICAP: f32 = 0.05;
/// A branch with fewer leaves, once its counts are written out, is a word and not a rule.
const SHORTEST_RULE: usize = 24;
/// For more of those, the sieve's tables would dwarf the rest of the machine.
const MOST_WORDS: usize = 32;

pub(super) struct Branches {
    /// By branch.
    triggers: Vec<Trigger>,
    /// Where each begins in the program, if the pattern is run as one.
    entries: Vec<Address>,
}

impl Branches {
    /// The cut before the pattern's main alternation, if that costs less than `to_beat`.
    pub(super) fn cut(pattern: &Arc<Tree>, entries: &[Address], to_beat: f32) -> Option<Cut> {
        let (place, branches) = pattern.main_alternation()?;
        let rule_count = branches.iter().filter(|branch| branch.expanded >= SHORTEST_RULE).count();
        let most = if 2 * rule_count < branches.len() { MOST_WORDS } else { MOST_MEMBERS };
        if !(FEWEST_BRANCHES..=most).contains(&branches.len()) {
            return None;
        }
        let (before, after) = (&pattern.parts()[..place], &pattern.parts()[place + 1..]);
        // A program tries one branch after another at each start, which the guess at its cost leaves out.
        let to_beat = to_beat * (1.0 + entries.len() as f32 / 8.0);
        // After an open start, it is mostly that which rules a match out, and a branch's try knows nothing of it.
        let has_open_start = before.iter().any(|part| part.longest != Some(part.shortest));
        if has_open_start || to_beat <= SIFTING {
            return None;
        }
        let with_rest = |branch: &Arc<Tree>| [&parts_of(branch), after].concat();
        let triggers = triggers(&branches.iter().map(with_rest).collect_vec(), LONG_LEAD_HANDICAP);
        let triggers: Vec<Trigger> = triggers.into_iter().collect::<Option<_>>()?;
        let cost = SIFTING + triggers.iter().map(|trigger| trigger.cost).sum::<f32>();
        let prefilter = Prefilter::Sieve(Branches { triggers, entries: entries.to_vec() });
        (cost < to_beat.min(MOST_COST)).then(|| Cut {
            lead: Tree::new(Node::Concat(before.to_vec())),
            prefilter,
            cost,
        })
    }

    pub(super) fn has_long_lead(&self) -> bool {
        self.triggers.iter().any(Trigger::has_long_lead)
    }

    pub(super) fn define(
        &self,
        module: &mut Module,
        program: Option<Given<needs::Instructions>>,
    ) -> NextWindow {
        let longest =
            self.triggers.iter().map(|trigger| trigger.lead.longest.unwrap_or(usize::MAX)).max();
        let reach = longest.unwrap_or(0).saturating_add(1).min(LONG_LEAD);
        let capped = |bytes: Option<usize>| bytes.map_or(reach, |bytes| bytes.min(reach));

        let mut writer = TableWriter::default();
        let (mut probes, mut leads) = (Vec::new(), Vec::new());
        for (branch, Trigger { lead, probes: own, .. }) in self.triggers.iter().enumerate() {
            probes.push_all(own.iter().map(|probe| (probe, branch)));
            leads.push_all(
                [Some(lead.shortest), lead::longest_needed(lead), lead.longest].map(capped),
            );
            leads.push(writer.set(lead::bytes_in(lead)));
        }
        let long_leads = self
            .triggers
            .iter()
            .filter(|trigger| trigger.has_long_lead())
            .map(|trigger| lead::bytes_in(&trigger.lead));
        let long_lead_bytes = writer.set(long_leads.fold(ByteBits::NONE, |all, bytes| all | bytes));
        let tables = writer.finish(probes);
        let try_branch = program.map_or(TryBranch::may_be_any_branch(), |instructions| {
            let entries =
                needs::BranchEntries { instructions, BRANCH_ENTRIES: Table::of(&self.entries) };
            entries.give(module).try_branch_of_program()
        });
        let branches = needs::Branches {
            SIEVE_PAIRS: Table::of_bytes(tables.pairs),
            SIEVE_KEYS: Table::of_bytes(tables.keys),
            SIEVE_SLOTS: Table::of_bytes(tables.slots),
            SIEVE_ROWS: Table::of_bytes(tables.rows),
            SIEVE_POSITIONS: Table::of_bytes(tables.positions),
            SIEVE_SETS: Table::of_bytes(tables.sets),
            BRANCH_LEADS: Table::of(&leads),
            SIEVE_REACH: reach,
            LONG_LEAD_BYTES: long_lead_bytes,
            LONGEST_WINDOW,
            try_branch,
        };
        branches.give(module).next_by_sieve()
    }
}
