//! Linking: keeping just the items that the public types reach, and sharing them between targets.

use std::rc::Rc;

use super::library::{self, Helper};
use super::module::{Item, Module, Value};

/// A machine's private module, complete.
#[derive(Default)]
pub(crate) struct Engine {
    /// What is the same on every target.
    pub(crate) shared: Section,
    pub(crate) hosted: Section,
    pub(crate) bare_metal: Section,
    /// The loops in use on a hosted target.
    pub(crate) loops: Vec<&'static str>,
}

#[derive(Default)]
pub(crate) struct Section {
    /// In the order of their definitions.
    pub(crate) items: Vec<Rc<Item>>,
    /// In the order of the library.
    pub(crate) helpers: Vec<&'static Helper>,
    /// Whether a target's own code refers to any that is shared.
    pub(crate) uses_shared: bool,
}

impl Section {
    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty() && self.helpers.is_empty()
    }

    pub(super) fn table_bytes(&self) -> usize {
        let size = |item: &Rc<Item>| match &item.value {
            Value::Table(table) => table.bytes.len(),
            _ => 0,
        };
        self.items.iter().map(size).sum()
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

pub(super) fn link(mut hosted: Module, bare_metal: Option<Module>, exports: &[&str]) -> Engine {
    let loops = std::mem::take(&mut hosted.loops);
    let mut hosted = reachable(hosted, exports);
    let Some(bare_metal) = bare_metal else {
        return Engine { shared: hosted, loops, ..Engine::default() };
    };
    let mut bare_metal = reachable(bare_metal, exports);
    let shared = hosted.take_common(&mut bare_metal);
    hosted.uses_shared = hosted.refers_to(&shared);
    bare_metal.uses_shared = bare_metal.refers_to(&shared);
    Engine { shared, hosted, bare_metal, loops }
}

/// A depth-first search from the exports, by name. A word that names nothing here, such as `usize`,
/// is Rust's own.
fn reachable(mut module: Module, exports: &[&str]) -> Section {
    module.define_sets();
    let mut is_reached = vec![false; module.items.len()];
    let mut helpers: Vec<&'static Helper> = Vec::new();
    let mut seen = automata_core::Set::default();
    let numbers: automata_core::Map<&str, usize> =
        module.items.iter().map(|item| item.name.as_str()).zip(0..).collect();
    // A check has no caller: it does its work by being compiled.
    let mut pending = [exports, &["_"]].concat();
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
    helpers.sort_by_key(|helper| helper.position);
    let reached = module.items.iter().zip(is_reached).filter(|&(_, is_reached)| is_reached);
    Section {
        items: reached.map(|(item, _)| Rc::clone(item)).collect(),
        helpers,
        uses_shared: false,
    }
}
