//! A table of names that watches a transducer, as `Safe` does in `image(Lock) <= Safe`.
//!
//! By itself a table reads only the names that it mentions. Beside an image it meets others, and its
//! `_` must take those too. If it did not, `Bad { S: Fire => T, _ => self; … }` would reject every trace
//! with a `Beep` in it, and `empty(image(Lock) & Bad)` would be proved of an unsafe machine.
//!
//! So such a table also has an *open* form, whose last name stands for all the others.

use automata_core::Domain;
use automata_core::gather::Gather;

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::symbols::OTHER_VARIANTS;

/// The domain with one more name for all others, if it is one of names.
pub(super) fn open_domain(domain: &Domain) -> Option<Domain> {
    let Domain::Names(names) = domain else { return None };
    let mut others = String::from(OTHER_VARIANTS);
    while names.contains(&others) {
        others += OTHER_VARIANTS;
    }
    Some(Domain::names(names.iter().chain([&others])))
}

/// A monitor that waits for a misspelled name never sees it, so its claim would hold in vain.
pub(super) fn misspelling(monitor: &Domain, machine: &Domain, place: &Place) -> Option<Diagnostic> {
    const MOST_COMPARED: usize = 256;
    let (Domain::Names(watched), Domain::Names(known)) = (monitor, machine) else { return None };
    let lacking = |names: &'_ [String], other: &[String]| -> Vec<String> {
        let is_lacking = |name: &&String| *name != OTHER_VARIANTS && !other.contains(name);
        names.iter().take(MOST_COMPARED).filter(is_lacking).cloned().collect_vec()
    };
    let unwatched = lacking(known, watched);
    let unknown = lacking(watched, known);
    let near_miss = unknown.iter().find_map(|name| {
        let meant = automata_core::nearest(name, unwatched.iter().map(String::as_str))?;
        Some(place.error(
            format!("the transducer has no name {}, so this may hold in vain", quoted(name)),
            format!("did you mean {}? If not, name that too", quoted(meant)),
        ))
    });
    near_miss.or_else(|| {
        // The names that the transducer lacks may lie among the other variants of a caller's type.
        let is_closed = !known.iter().any(|name| name == OTHER_VARIANTS);
        let is_apart = is_closed && !watched.iter().take(MOST_COMPARED).any(|name| known.contains(name));
        let example = unknown.first().filter(|_| is_apart && !known.is_empty())?;
        Some(place.error(
            format!("the transducer has none of this rule's names, such as {}, so this may hold in vain", quoted(example)),
            "write the rule over the transducer's names",
        ))
    })
}
