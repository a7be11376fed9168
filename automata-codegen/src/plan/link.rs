//! Linking: keeping just the items that the public types reach, and sharing them between targets.

use std::rc::Rc;

use automata_core::gather::{Gather, sort_by_key};

use super::library::{self, Helper};
use super::module::{Item, LazyDfaSize, Module, Value};
use super::name::Name;

/// A machine's private module, complete.
#[derive(Default)]
pub(crate) struct Engine {
    /// What is the same on every target.
    pub(crate) shared: Section,
    pub(crate) hosted: Section,
    pub(crate) bare_metal: Section,
    /// The loops in use on a hosted target.
    pub(crate) loops: Vec<&'static str>,
    pub(super) lazy_dfa: LazyDfaSize,
    /// The module that finds capture groups, which lies inside this one.
    pub(crate) groups: Option<Box<Engine>>,
}

impl Engine {
    /// Puts the module of the groups inside this one, which lends it what is the same in both.
    pub(super) fn adopt_groups(&mut self, mut inner: Engine) {
        self.loops.append(&mut inner.loops);
        let mut lent = self.shared.self_contained_helpers();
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
        self.groups = Some(Box::new(inner));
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
    pub(super) fn table_bytes(&self) -> usize {
        let inner = self.groups.as_ref().map_or(0, |groups| groups.table_bytes());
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

    /// The helpers that depend on nothing that is made for one machine, and so serve any.
    fn self_contained_helpers(&self) -> Vec<&'static str> {
        let mut names = self.helpers.iter().map(|helper| helper.name).collect_vec();
        let is_broken = |helper: &&&Helper, names: &[&str]| {
            names.contains(&helper.name) && !helper.mentions.iter().all(|name| names.contains(name))
        };
        while let Some(broken) = self.helpers.iter().find(|helper| is_broken(helper, &names)) {
            names.retain(|name| *name != broken.name);
        }
        let is_import =
            |name: &&str| self.helpers.iter().any(|one| one.is_import() && one.name == *name);
        names.retain(|name| !is_import(name));
        names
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

pub(super) fn link(mut hosted: Module, bare_metal: Option<Module>, exports: &[Name]) -> Engine {
    let loops = std::mem::take(&mut hosted.loops);
    let lazy_dfa = hosted.lazy_dfa;
    let mut hosted = reachable(hosted, exports);
    let Some(bare_metal) = bare_metal else {
        return Engine { shared: hosted, loops, lazy_dfa, ..Engine::default() };
    };
    let mut bare_metal = reachable(bare_metal, exports);
    let shared = hosted.take_common(&mut bare_metal);
    hosted.uses_shared = hosted.refers_to(&shared);
    bare_metal.uses_shared = bare_metal.refers_to(&shared);
    Engine { shared, hosted, bare_metal, loops, lazy_dfa, ..Engine::default() }
}

/// A depth-first search from the exports, by name. A word that names nothing here, such as `usize`,
/// is Rust's own.
fn reachable(mut module: Module, exports: &[Name]) -> Section {
    module.define_sets();
    let mut is_reached = vec![false; module.items.len()];
    let mut helpers: Vec<&'static Helper> = Vec::new();
    let mut seen = automata_core::Set::default();
    let numbers: automata_core::Map<&str, usize> =
        module.items.iter().map(|item| item.name.as_str()).zip(0..).collect();
    // A check has no caller: it does its work by being compiled.
    let mut pending: Vec<&str> = exports.iter().map(|name| name.text()).chain(["_"]).collect_vec();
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
