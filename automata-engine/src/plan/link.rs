//! Linking: keeping just the items that the public types reach, and sharing them between targets.

use std::rc::Rc;

use automata_core::gather::{Gather, sort_by_key};
use automata_core::runnable::Backend;

use super::library::{self, Helper};
use super::module::{Item, LazyDfaSize, Module, Value};
use super::options::{Options, Route};

/// The types in the signatures of functions that are made for one machine.
#[cfg(feature = "test-hooks")]
const PRIMITIVES: [&str; 6] = ["bool", "u8", "u32", "usize", "&[u8]", "&mut [u8]"];

/// A machine's private module, complete.
#[derive(Default)]
pub struct Engine {
    /// What is the same on every target.
    pub(crate) shared: Section,
    pub(crate) hosted: Section,
    pub(crate) bare_metal: Section,
    /// The loops in use on a hosted target.
    pub loops: Vec<&'static str>,
    pub lazy_dfa: LazyDfaSize,
    /// The modules that lie inside this one, and find capture groups.
    pub(crate) inner: Vec<Inner>,
}

pub(crate) struct Inner {
    pub(crate) name: String,
    /// What it is for. This can hold a user's names.
    pub(crate) about: String,
    pub(crate) engine: Engine,
}

impl Engine {
    /// Puts the module that finds a match's capture groups inside this one.
    pub fn adopt_groups(&mut self, inner: Engine) {
        self.adopt("groups".into(), "Finds the capture groups of a match.".into(), inner);
    }

    /// Puts a module inside this one, which lends it what is the same in both.
    pub fn adopt(&mut self, name: String, about: String, mut inner: Engine) {
        for name in std::mem::take(&mut inner.loops) {
            if !self.loops.contains(&name) {
                self.loops.push(name);
            }
        }
        let can_be_lent = |helper: &&&Helper| helper.is_shared && !helper.is_import();
        let mut lent =
            self.shared.helpers.iter().filter(can_be_lent).map(|helper| helper.name).collect_vec();
        // An alias is public, and so cannot name what is only imported.
        for item in
            [&inner.shared, &inner.hosted, &inner.bare_metal].iter().flat_map(|own| &own.items)
        {
            lent.retain(
                |&name| !matches!(item.value, Value::Alias(original) if original.text() == name),
            );
        }
        for section in [&mut inner.shared, &mut inner.hosted, &mut inner.bare_metal] {
            section.helpers.retain(|helper| !lent.contains(&helper.name));
        }
        inner.borrow(&lent);
        self.inner.push(Inner { name, about, engine: inner });
    }

    /// Imports each lent helper where it is used. What only those mentioned need not be imported.
    fn borrow(&mut self, lent: &[&'static str]) {
        let sections = [&self.shared, &self.hosted, &self.bare_metal];
        let [shared, hosted, bare_metal] = sections.map(Section::mentions);
        let is_used_anywhere =
            |name: &str| [&shared, &hosted, &bare_metal].iter().any(|names| names.contains(name));
        self.shared.borrowed =
            lent.iter().copied().filter(|name| shared.contains(*name)).collect_vec();
        self.shared.helpers.retain(|helper| !helper.is_import() || is_used_anywhere(helper.name));
        for (section, names) in [(&mut self.hosted, &hosted), (&mut self.bare_metal, &bare_metal)] {
            section.helpers.retain(|helper| !helper.is_import() || names.contains(helper.name));
            let is_own = |name: &&str| names.contains(*name) && !shared.contains(*name);
            section.borrowed = lent.iter().copied().filter(is_own).collect_vec();
            section.uses_shared = section.refers_to(&self.shared)
                || self.shared.borrowed.iter().any(|name| names.contains(*name));
        }
    }

    /// The size of the tables on a hosted target.
    pub fn table_bytes(&self) -> usize {
        let inner: usize = self.inner.iter().map(|inner| inner.engine.table_bytes()).sum();
        self.shared.table_bytes() + self.hosted.table_bytes() + inner
    }
}

#[derive(Default)]
pub(crate) struct Section {
    /// In the order of their definitions.
    pub(crate) items: Vec<Rc<Item>>,
    /// In the order of the library.
    pub(crate) helpers: Vec<&'static Helper>,
    /// In the module of the groups, the helpers that it takes from the machine's.
    pub(crate) borrowed: Vec<&'static str>,
    /// Whether a target's own code refers to any that is shared.
    pub(crate) uses_shared: bool,
}

impl Section {
    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty() && self.helpers.is_empty()
    }

    fn table_bytes(&self) -> usize {
        let size = |item: &Rc<Item>| match &item.value {
            Value::Table(table) => table.bytes.len(),
            _ => 0,
        };
        self.items.iter().map(size).sum()
    }

    fn mentions(&self) -> automata_core::Set<String> {
        let by_items = self.items.iter().flat_map(|item| item.mentions());
        let by_helpers = self.helpers.iter().flat_map(|helper| helper.mentions.iter().copied());
        by_items.chain(by_helpers).map(String::from).collect()
    }

    fn refers_to(&self, other: &Section) -> bool {
        let is_theirs = |name: &&str| {
            other.items.iter().any(|item| item.name == *name)
                || other.helpers.iter().any(|helper| helper.name == *name)
        };
        self.helpers.iter().any(|helper| helper.mentions.iter().any(is_theirs))
            || self.items.iter().any(|item| {
                // An alias names its original by a path.
                !matches!(item.value, Value::Alias(_)) && item.mentions().iter().any(is_theirs)
            })
    }

    /// Takes out what `other` has too, from both.
    fn take_common(&mut self, other: &mut Section) -> Section {
        let mut common = Section::default();
        for item in std::mem::take(&mut self.items) {
            let is_same = |theirs: &Rc<Item>| Rc::ptr_eq(theirs, &item) || *theirs == item;
            match other.items.iter().position(is_same) {
                Some(twin) => common.items.push(other.items.remove(twin)),
                None => self.items.push(item),
            }
        }
        for helper in std::mem::take(&mut self.helpers) {
            match other.helpers.iter().position(|theirs| theirs.position == helper.position) {
                Some(twin) => common.helpers.push(other.helpers.remove(twin)),
                None => self.helpers.push(helper),
            }
        }
        common
    }
}

/// Completes `shared` for each kind of target, and keeps what its exports reach.
///
/// A macro cannot see its target, so `auto` plans for bare metal too and lets `#[cfg]` choose.
pub(super) fn for_each_target(
    mut shared: Module,
    options: Options,
    complete: &dyn Fn(&mut Module, Backend),
) -> Engine {
    let has_two_targets = options.backend == Backend::Auto && options.route != Route::Library;
    let mut bare_metal = has_two_targets.then(|| shared.clone());
    if let Some(module) = &mut bare_metal {
        module.wants_least_code = true;
        complete(module, Backend::Small);
    }
    shared.wants_least_code = options.backend == Backend::Small;
    complete(&mut shared, options.backend);
    let mut engine = link(shared, bare_metal);
    if options.route == Route::Library {
        engine.shared.helpers.retain(|helper| !helper.is_shared);
    }
    engine
}

fn link(mut hosted: Module, bare_metal: Option<Module>) -> Engine {
    let loops = std::mem::take(&mut hosted.loops);
    let lazy_dfa = hosted.lazy_dfa;
    let mut hosted = reachable(hosted);
    let Some(bare_metal) = bare_metal else {
        return Engine { shared: hosted, loops, lazy_dfa, ..Engine::default() };
    };
    let mut bare_metal = reachable(bare_metal);
    let shared = hosted.take_common(&mut bare_metal);
    hosted.uses_shared = hosted.refers_to(&shared);
    bare_metal.uses_shared = bare_metal.refers_to(&shared);
    Engine { shared, hosted, bare_metal, loops, lazy_dfa, ..Engine::default() }
}

/// A depth-first search from the exports, by name.
fn reachable(mut module: Module) -> Section {
    module.define_sets();
    let mut is_reached = vec![false; module.items.len()];
    let mut helpers: Vec<&'static Helper> = Vec::new();
    let mut seen = automata_core::Set::default();
    let numbers: automata_core::Map<&str, usize> =
        module.items.iter().map(|item| item.name.as_str()).zip(0..).collect();
    let mut pending = module.exports.iter().map(|name| name.text()).collect_vec();
    while let Some(name) = pending.pop() {
        if !seen.insert(name) {
            continue;
        }
        if let Some(&number) = numbers.get(name) {
            is_reached[number] = true;
            pending.extend(module.items[number].mentions());
        } else if let Some(helper) = library::find(name, &module.variants) {
            helpers.push(helper);
            pending.extend(&helper.mentions);
        } else {
            // Only what `needs::always` lists can be used without a receipt.
            #[cfg(feature = "test-hooks")]
            assert!(PRIMITIVES.contains(&name), "`{name}` is used, but has not been given");
        }
    }
    sort_by_key(&mut helpers, |helper| helper.position);
    let reached = module.items.iter().zip(is_reached).filter(|&(_, is_reached)| is_reached);
    Section {
        items: reached.map(|(item, _)| Rc::clone(item)).collect_vec(),
        helpers,
        ..Section::default()
    }
}
