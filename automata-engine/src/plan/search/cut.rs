//! Where to cut a pattern into a lead and a rest whose windows are quick to find.
//!
//! `\w+\s+Watson` is cut before `Watson`. In an alternation each branch may be cut at a place of its
//! own, which finds the keywords of `\w*key=\w+|\w*token=\w+`.

use std::sync::Arc;

use automata_core::gather::PushAll;
use automata_core::syntax::{Node, Tree};

use super::lead::{self, FEW_STARTS};
use super::parts::parts_of;
use super::prefilter::Prefilter;
use super::windows::{Extractor, Window};
use crate::needs::{self, Candidates, Confirms, Given};
use crate::plan::module::Module;

/// A long pattern is cut only near its front, or the planner would take quadratic time.
const MOST_CUTS: usize = 16;
/// Within a literal, a later cut finds much the same window.
const CUT_IN_LITERAL_EVERY: usize = 24;
const MOST_CUT_BRANCHES: usize = 1_000;
/// In cycles a byte. Looking further would gain too little.
const CHEAP_ENOUGH: f32 = 0.12;
/// What finding the start costs for each window, in cycles.
const WALK_BACK: f32 = 30.0;

pub(super) struct Cut {
    /// Every match is a word of the lead, and then something that opens with one of the windows.
    pub(super) lead: Arc<Tree>,
    pub(super) prefilter: Prefilter,
    /// In cycles a byte.
    pub(super) cost: f32,
}

impl Cut {
    /// Gives the helper that finds the next candidates. The arguments are as for [`Prefilter::define`].
    pub(super) fn define(
        &self,
        module: &mut Module,
        confirms: Option<Confirms>,
        program: Option<Given<needs::Instructions>>,
    ) -> Candidates {
        module.name_loop(self.prefilter.loop_name(self.is_inner()));
        let windows = self.prefilter.define(module, confirms, program);
        lead::define(module, &self.lead, windows)
    }

    /// Whether the first start that it offers is all but sure to match.
    pub(super) fn finds_starts(&self) -> bool {
        matches!(&self.prefilter, Prefilter::Sieve(branches) if !branches.has_long_lead())
    }

    /// Whether its window lies at no fixed distance from the match's start.
    pub(super) fn is_inner(&self) -> bool {
        self.lead.longest != Some(self.lead.shortest)
    }
}

/// The cheapest cut, unless the pattern has no window anywhere.
pub(super) fn cheapest(pattern: &Arc<Tree>, try_cost: f32) -> Option<Cut> {
    let mut best: Option<Cut> = None;
    for_each(&parts_of(pattern), &mut Extractor::new(), &mut |lead, windows| {
        keep_cheaper(&mut best, lead, windows, try_cost);
        best.as_ref().is_none_or(|best| best.cost >= CHEAP_ENOUGH)
    });
    best
}

/// Offers the parts of the lead and the windows of each cut, for as long as `offer` wants more.
pub(super) fn for_each(
    parts: &[Arc<Tree>],
    extractor: &mut Extractor,
    offer: &mut dyn FnMut(Vec<Arc<Tree>>, Vec<Window>) -> bool,
) {
    for at in places_to_cut(parts) {
        let (before, rest) = parts.split_at(at);
        if !offer(before.to_vec(), extractor.windows(rest)) {
            break;
        }
        if let Node::Union(branches) = &rest[0].node
            && branches.len() <= MOST_CUT_BRANCHES
            && let Some((leads, windows)) = cut_each_branch(extractor, branches, &rest[1..])
        {
            offer([before, &[leads]].concat(), windows);
        }
    }
}

fn keep_cheaper(best: &mut Option<Cut>, lead: Vec<Arc<Tree>>, windows: Vec<Window>, try_cost: f32) {
    let lead = Tree::new(Node::Concat(lead));
    let is_fixed = lead.longest == Some(lead.shortest);
    let try_cost = if is_fixed { try_cost } else { try_cost + WALK_BACK };
    // A window near the front wins a near tie: its start is known, and its code is less.
    let handicap = match lead.longest {
        _ if is_fixed => 1.0,
        Some(longest) if longest - lead.shortest < FEW_STARTS => 1.1,
        _ => 1.25,
    };
    let to_beat = best.as_ref().map_or(f32::INFINITY, |best| best.cost) / handicap;
    if let Some((prefilter, cost)) =
        Prefilter::cheapest(windows, try_cost, lead.longest == Some(0), to_beat)
    {
        *best = Some(Cut { lead, prefilter, cost: cost * handicap });
    }
}

/// Cuts each branch where its windows are rarest. Nothing comes of it if all are cut at the front.
fn cut_each_branch(
    extractor: &mut Extractor,
    branches: &[Arc<Tree>],
    after: &[Arc<Tree>],
) -> Option<(Arc<Tree>, Vec<Window>)> {
    let mut leads = Vec::new();
    let mut windows = Vec::new();
    for branch in branches {
        let own = parts_of(branch);
        let whole = [&own[..], &after[..after.len().min(MOST_CUTS)]].concat();
        let mut rarest: Option<(f32, usize, Vec<Window>)> = None;
        for at in places_to_cut(&own) {
            let found = extractor.windows(&whole[at..]);
            let share =
                found.iter().map(|window| window.share).sum::<f32>() + found.len() as f32 * 1e-5;
            if rarest.as_ref().is_none_or(|rarest| share * 2.0 < rarest.0) {
                rarest = Some((share, at, found));
            }
        }
        let (_, at, found) = rarest?;
        leads.push(Tree::new(Node::Concat(own[..at].to_vec())));
        windows.push_all(found);
    }
    let leads = Tree::new(Node::Union(leads));
    (leads.longest != Some(0)).then_some((leads, windows))
}

/// The front, and each place after a part that ends a window or makes it branch.
fn places_to_cut(parts: &[Arc<Tree>]) -> Vec<usize> {
    let mut places = Vec::new();
    let mut since_last = usize::MAX;
    for (at, part) in parts.iter().enumerate() {
        if since_last >= CUT_IN_LITERAL_EVERY && part.longest != Some(0) {
            places.push(at);
            since_last = 0;
        }
        let is_plain = part.longest == Some(part.shortest) && !matches!(part.node, Node::Union(_));
        since_last = if is_plain { since_last.saturating_add(part.shortest) } else { usize::MAX };
    }
    places.truncate(MOST_CUTS);
    places
}
