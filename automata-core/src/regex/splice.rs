//! Fragments that bring their named groups. Each is written into the pattern that uses it, where any other
//! stays a tree behind a disguise. All groups are then numbered anew, in the order in which they open.

use std::ops::Range;
use std::sync::Arc;

use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use super::parse::Parsed;
use crate::Error;
use crate::gather::Gather;
use crate::hash::Map;

/// Such a fragment, and the place of the `(?&name)` for it.
pub(super) struct Lender {
    pub(super) parsed: Arc<Parsed>,
    pub(super) span: Range<usize>,
}

/// The lenders are listed by the indices of their disguises.
pub(super) fn splice(own: Parsed, lenders: &Map<u32, Lender>) -> Result<Parsed, Error> {
    let mut whole = Parsed { lost_groups: own.lost_groups.clone(), ..Parsed::of(Hir::empty()) };
    let (mut indices, mut spliced) = (Map::default(), Map::default());
    for index in 1..=own.last_index {
        let Some(Lender { parsed: lender, span }) = lenders.get(&index) else {
            indices.insert(index, whole.adopt(&own, index));
            continue;
        };
        let is_taken = |name: &&String| own.has_group(name) || whole.has_group(name);
        if let Some(name) = lender.names.iter().map(|(_, name)| name).find(is_taken) {
            let message = format!("this fragment brings a second group named `{name}`");
            let remedy =
                "rename one of them, or here use a copy of the fragment that has no `#[captures]`";
            return Err(Error::syntax(span.clone(), &message, remedy));
        }
        // A group with no name only groups.
        let is_kept = |&index: &u32| lender.is_fragment(index) || lender.name_of(index).is_some();
        let kept = (1..=lender.last_index).filter(is_kept);
        let its_indices: Map<u32, u32> =
            kept.map(|index| (index, whole.adopt(lender, index))).collect();
        let renumber = |group: &Capture, inside| renumbered(group, inside, &its_indices);
        spliced.insert(index, with_groups_replaced(&lender.hir, &renumber));
    }
    whole.hir = with_groups_replaced(&own.hir, &|group, inside| match spliced.get(&group.index) {
        Some(fragment) => fragment.clone(),
        None => renumbered(group, inside, &indices),
    });
    Ok(whole)
}

impl Parsed {
    /// Takes over the name or the fragment of another pattern's group, and gives its index here.
    fn adopt(&mut self, other: &Parsed, index: u32) -> u32 {
        self.last_index += 1;
        self.names.extend(other.name_of(index).map(|name| (self.last_index, name.into())));
        self.fragments
            .extend(other.fragments.get(&index).map(|tree| (self.last_index, Arc::clone(tree))));
        self.last_index
    }

    fn name_of(&self, index: u32) -> Option<&str> {
        self.names.iter().find(|named| named.0 == index).map(|(_, name)| name.as_str())
    }

    pub(super) fn has_group(&self, name: &str) -> bool {
        self.names.iter().any(|named| named.1 == name)
    }

    /// How many groups each match has beside the whole, if that is the same for all.
    pub(super) fn fixed_group_count(&self) -> Option<usize> {
        if self.fragments.is_empty() {
            return self.hir.properties().static_explicit_captures_len();
        }
        let real = (1..=self.last_index).filter(|&index| !self.is_fragment(index));
        let indices: Map<u32, u32> = real.map(|index| (index, index)).collect();
        let undisguised =
            with_groups_replaced(&self.hir, &|group, inside| renumbered(group, inside, &indices));
        undisguised.properties().static_explicit_captures_len()
    }
}

/// The group under its new index. If it has none, only its inside is left.
fn renumbered(group: &Capture, inside: Hir, indices: &Map<u32, u32>) -> Hir {
    match indices.get(&group.index) {
        Some(&index) => {
            Hir::capture(Capture { index, name: group.name.clone(), sub: Box::new(inside) })
        }
        None => inside,
    }
}

/// `replace` is given each group, and what has come of its inside.
fn with_groups_replaced(hir: &Hir, replace: &dyn Fn(&Capture, Hir) -> Hir) -> Hir {
    let each =
        |parts: &[Hir]| parts.iter().map(|part| with_groups_replaced(part, replace)).collect_vec();
    match hir.kind() {
        HirKind::Capture(group) => replace(group, with_groups_replaced(&group.sub, replace)),
        HirKind::Concat(parts) => Hir::concat(each(parts)),
        HirKind::Alternation(branches) => Hir::alternation(each(branches)),
        &HirKind::Repetition(Repetition { min, max, greedy, ref sub }) => {
            Hir::repetition(Repetition {
                min,
                max,
                greedy,
                sub: Box::new(with_groups_replaced(sub, replace)),
            })
        }
        _ => hir.clone(),
    }
}
