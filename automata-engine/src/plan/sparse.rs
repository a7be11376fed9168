//! Packing a sparse table by row displacement. `runtime/step/sparse.rs` explains the form.

use automata_core::StateId;

use super::layout::Layout;
use super::library::Variant;
use super::module::Module;
use super::table::{Table, Width};
use crate::needs::{self, Given};

/// How many free cells are tried for a row's first, before it is put at the end.
const MOST_FITS_TRIED: usize = 64;

/// About the bytes that the packed table takes: two cells for each transition, and one for each state.
pub(super) fn estimated_bytes(layout: &Layout) -> usize {
    let live = layout.live_transition_count();
    2 * live * Width::of(layout.state_count()).bytes()
        + layout.state_count() * Width::of(live).bytes()
}

/// First fit, the fullest rows first.
pub(super) fn define(module: &mut Module, layout: &Layout, classes: Given<needs::Classes>) {
    let dead = layout.number(StateId::DEAD);
    let live_classes = |state| {
        let mut classes = Vec::new();
        let row = layout.row(state);
        let mut class = 0;
        while class < row.len() {
            if !row[class].is_dead() {
                classes.push(class);
            }
            class += 1;
        }
        classes
    };
    let mut by_fullness = vec![Vec::new(); layout.class_count() + 1];
    for state in layout.states() {
        let classes = live_classes(state);
        by_fullness[classes.len()].push((state, classes));
    }

    // A free cell is the dead state's, and leads back to it.
    let mut owners = vec![dead; layout.class_count()];
    let mut targets = owners.clone();
    let mut starts = vec![0; dead + 1];
    for rows in by_fullness.iter().skip(1).rev() {
        // Rows of one fullness are alike enough that a gap which one could not use is passed by the rest.
        let mut next_free = layout.class_count();
        for (state, classes) in rows {
            let start = first_fit(&owners, dead, classes, &mut next_free);
            owners.resize(owners.len().max(start + classes[classes.len() - 1] + 1), dead);
            targets.resize(owners.len(), dead);
            starts[layout.number(*state)] = start;
            for &class in classes {
                owners[start + class] = layout.number(*state);
                targets[start + class] = layout.number(layout.row(*state)[class]);
            }
        }
    }
    let steps = needs::SparseSteps {
        classes,
        ROW_START: Table::of(&starts),
        OWNER: Table::of(&owners),
        PACKED_NEXT: Table::of(&targets),
    };
    let steps = steps.give(module);
    module.choose(Variant::SparseSteps(steps));
}

/// A start at which all the row's cells are free. `next_free` moves past the gaps that are given up.
fn first_fit(owners: &[usize], free: usize, classes: &[usize], next_free: &mut usize) -> usize {
    let is_free = |cell: usize| cell >= owners.len() || owners[cell] == free;
    let mut cell = *next_free;
    let mut tried = 0;
    loop {
        while !is_free(cell) {
            cell += 1;
        }
        if tried == 0 || tried >= MOST_FITS_TRIED {
            *next_free = cell;
        }
        let start = cell - classes[0];
        if classes.iter().all(|class| is_free(start + class)) {
            return start;
        }
        cell += 1;
        tried += 1;
    }
}
