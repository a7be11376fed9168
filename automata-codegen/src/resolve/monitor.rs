//! A table of names that watches a transducer, as `Safe` does in `image(Lock) <= Safe`.
//!
//! By itself a table reads only the names that it mentions. Beside an image it meets others, and its
//! `_` must take those too. If it did not, `Bad { S: Fire => T, _ => self; … }` would reject every trace
//! with a `Beep` in it, and `empty(image(Lock) & Bad)` would be proved of an unsafe machine.
//!
//! So such a language also has an *open* form, with one more name that stands for all the others.

use automata_core::{Budget, Dfa, Domain, Error, SymbolSet, Table};

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::machine::OTHER_VARIANTS;

/// The domain with the name for all others, if it is one of names and lacks that.
pub(super) fn open_domain(domain: &Domain) -> Option<Domain> {
    let is_closed = matches!(domain, Domain::Names(_)) && domain.symbol(OTHER_VARIANTS).is_none();
    domain.join(&Domain::names([OTHER_VARIANTS])).ok().filter(|_| is_closed)
}

/// An open machine over the names of `domain` too, which it takes as it takes all others.
pub(super) fn admit(open: &Dfa, domain: &Domain, budget: Budget) -> Result<Dfa, Error> {
    let own = open.domain();
    let (Domain::Names(names), Some(others)) = (own, own.symbol(OTHER_VARIANTS)) else {
        return open.clone().widen(domain, budget);
    };
    let mentioned = Domain::names(names.iter().filter(|name| *name != OTHER_VARIANTS));
    let joined = domain.join(&mentioned)?;
    let unmentioned = joined.all().minus(&mentioned.translate(&mentioned.all(), &joined));

    let mut table = Table::from_dfa(open);
    for row in &mut table.rows {
        for on in row.arms.iter_mut().flat_map(|arm| &mut arm.on) {
            let admitted =
                if on.contains(others) { unmentioned.clone() } else { SymbolSet::default() };
            *on = own.translate(on, &joined).union(&admitted);
        }
        row.arms.retain(|arm| arm.on.as_ref().is_none_or(|on| !on.is_empty()));
    }
    table.declared = joined.all();
    table.outputs = joined.clone();
    table.inputs = joined;
    table.to_dfa(budget)
}

/// A monitor that waits for a misspelled name never sees it, so its claim would hold in vain.
pub(super) fn misspelling(monitor: &Domain, machine: &Domain, place: &Place) -> Option<Diagnostic> {
    const MOST_COMPARED: usize = 256;
    let (Domain::Names(watched), Domain::Names(known)) = (monitor, machine) else { return None };
    let lacking = |names: &'_ [String], other: &[String]| -> Vec<String> {
        let is_lacking = |name: &&String| *name != OTHER_VARIANTS && !other.contains(name);
        names.iter().take(MOST_COMPARED).filter(is_lacking).cloned().collect()
    };
    let unwatched = lacking(known, watched);
    lacking(watched, known).iter().find_map(|name| {
        let meant = automata_core::nearest(name, unwatched.iter().map(String::as_str))?;
        Some(place.error(
            format!("the transducer has no name {}, so this may hold in vain", quoted(name)),
            format!("did you mean {}? If not, name that too", quoted(meant)),
        ))
    })
}
