//! A machine's private module for one kind of target, while it is being planned.

use std::rc::Rc;

use automata_core::SymbolSet;
use automata_core::gather::Gather;

use super::byte_test::ByteTest;
use super::code::{Answer, ByteSet, Function, Membership, Nested, Probes, Run, SetId, Transitions};
use super::library::Variant;
use super::table::{Table, Width};
use crate::needs::{self, Given, Name, helper};

/// An item that is made for one machine.
#[derive(PartialEq)]
pub(crate) struct Item {
    pub(crate) name: String,
    pub(crate) doc: &'static str,
    pub(crate) value: Value,
}

#[derive(PartialEq)]
pub(crate) enum Value {
    Type(Width),
    /// A constant, and its type.
    Number(NumberType, usize),
    /// A length with no bound.
    Unbounded,
    Flag(bool),
    /// A short list, which is written out for people to read.
    List(Width, Vec<u64>),
    Table(Table),
    /// Another name for a helper, by which one of several variants is chosen.
    Alias(Name),
    /// The function `is_in`.
    ByteSets(Vec<ByteSet>),
    Function(Function),
    Transitions(Transitions),
    Nested(Nested),
    Probes(Probes),
    /// A constant that fails to compile unless the tables agree with the `match`.
    Check,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NumberType {
    U8,
    Usize,
    State,
    Rule,
}

impl NumberType {
    pub(crate) fn name(self) -> Name {
        match self {
            NumberType::U8 => Name::unchecked("u8"),
            NumberType::Usize => Name::unchecked("usize"),
            NumberType::State => helper!(State),
            NumberType::Rule => helper!(Rule),
        }
    }
}

/// Anything may be defined here: linking drops what nothing reaches.
#[derive(Clone, Default)]
pub(crate) struct Module {
    pub(super) items: Vec<Rc<Item>>,
    pub(super) exports: Vec<Name>,
    pub(super) variants: Vec<Variant>,
    /// The names of the loops in use, the one that does most of the work first.
    pub(super) loops: Vec<&'static str>,
    pub(super) lazy_dfa: LazyDfaSize,
    pub(super) wants_least_code: bool,
    /// Whether its search is a set's member, which mostly stands by. It then does without the loops that take
    /// longest to build for what they gain.
    pub(super) is_seldom_run: bool,
    sets: Vec<ByteSet>,
}

/// The memory that a lazy DFA takes, in bytes. Both are 0 where there is none.
#[derive(Clone, Copy, Default)]
pub struct LazyDfaSize {
    pub cache: usize,
    /// The arrays with which it works out a transition.
    pub stack: usize,
}

/// A run of this many kinds of byte, such as a name or a string, has no length that a processor
/// could predict. Spaces and digits mostly do.
const FEWEST_BYTES_FOR_BLOCKS: u128 = 16;

impl Module {
    /// Only `needs` calls this. Two loops may need one thing, such as a table of classes, but never two
    /// things under one name.
    pub(crate) fn define(&mut self, name: Name, doc: &'static str, value: Value) {
        match self.items.iter().find(|item| item.name == name.text()) {
            Some(earlier) => assert!(earlier.value == value, "`{name}` has two definitions"),
            None => self.push(name.text().into(), doc, value),
        }
    }

    fn push(&mut self, name: String, doc: &'static str, value: Value) {
        self.items.push(Rc::new(Item { name, doc, value }));
    }

    /// Keeps an item that a machine's public types use.
    pub(crate) fn export(&mut self, name: Name) {
        self.exports.push(name);
    }

    /// Has rustc check a written file's `step` against the tables behind `advance`.
    pub(super) fn check_step(&mut self, _: Given<needs::Check>) {
        // A check has no caller: it does its work by being compiled.
        let unnamed = Name::unchecked("_");
        self.define(unnamed, "", Value::Check);
        self.export(unnamed);
    }

    /// Chooses one of several files that define the same names.
    pub(super) fn choose(&mut self, variant: Variant) {
        self.variants.push(variant);
    }

    pub(super) fn name_loop(&mut self, name: &'static str) {
        self.loops.push(name);
    }

    /// A set that is tested a block at a time.
    pub(super) fn compared_set(&mut self, bytes: &SymbolSet) -> SetId {
        let is_same = |set: &ByteSet| {
            set.bytes == *bytes && matches!(set.membership, Membership::Compared(_))
        };
        self.sets
            .iter()
            .position(is_same)
            .map(SetId)
            .unwrap_or_else(|| self.add_set(bytes, Membership::Compared(ByteTest::new(bytes))))
    }

    /// A set that is tested one byte at a time.
    pub(super) fn scalar_set(&mut self, bytes: &SymbolSet) -> SetId {
        if self.wants_least_code || ByteTest::new(bytes).ranges.len() <= 1 {
            return self.compared_set(bytes);
        }
        let is_looked_up = |set: &ByteSet| matches!(set.membership, Membership::LookedUp { .. });
        if let Some(known) =
            self.sets.iter().position(|set| set.bytes == *bytes && is_looked_up(set))
        {
            return SetId(known);
        }
        let earlier = self.sets.iter().filter(|set| is_looked_up(set)).count();
        let table = format!("MEMBERS_{}", earlier / 8);
        self.add_set(bytes, Membership::LookedUp { table, mask: 1 << (earlier % 8) })
    }

    fn add_set(&mut self, bytes: &SymbolSet, membership: Membership) -> SetId {
        self.sets.push(ByteSet { bytes: bytes.clone(), membership });
        SetId(self.sets.len() - 1)
    }

    /// How a run of `bytes` is taken. Over text, bytes beyond ASCII count only if they are valid.
    pub(super) fn run(&mut self, bytes: &SymbolSet, is_text: bool) -> Run {
        let test = ByteTest::new(bytes);
        let is_by_blocks = !self.wants_least_code
            && bytes.len() >= FEWEST_BYTES_FOR_BLOCKS
            && test.is_affordable();
        // LLVM unrolls a short loop of simple tests before it would vectorize it, and then cannot.
        let block_length = is_by_blocks.then_some(if test.ranges.len() < 3 { 48 } else { 32 });
        let set = if is_by_blocks { self.compared_set(bytes) } else { self.scalar_set(bytes) };
        Run { set, block_length, needs_validity: is_text && bytes.contains(0xFF) }
    }

    /// Defines `is_in` and its tables, once all the sets are known.
    pub(super) fn define_sets(&mut self) {
        let sets = std::mem::take(&mut self.sets);
        let mut tables: Vec<(&str, Vec<u8>)> = Vec::new();
        for set in &sets {
            let Membership::LookedUp { table, mask } = &set.membership else { continue };
            if *mask == 1 {
                tables.push((table, vec![0; 256]));
            }
            let Some((_, cells)) = tables.last_mut() else { continue };
            set.bytes.iter().for_each(|byte| cells[byte as usize] |= mask);
        }
        for (name, cells) in tables {
            let doc = "For each byte, a bit for each set that holds it.";
            self.push(name.into(), doc, Value::Table(Table::of_bytes(cells)));
        }
        self.define(helper!(is_in), "Whether a byte is in one of the sets.", Value::ByteSets(sets));
    }
}

impl Item {
    /// The names that the item's code refers to.
    pub(super) fn mentions(&self) -> Vec<&str> {
        match &self.value {
            Value::Type(_)
            | Value::Unbounded
            | Value::Flag(_)
            | Value::List(..)
            | Value::Table(_) => Vec::new(),
            Value::Number(rust_type, _) => vec![rust_type.name().text()],
            Value::Alias(helper) => vec![helper.text()],
            Value::ByteSets(sets) => sets.iter().filter_map(table_of).collect_vec(),
            Value::Function(function) => {
                let types = function.signature.parameters.iter().map(|parameter| parameter.1);
                let answers = function.arms.iter().map(|arm| &arm.answer);
                let answers = answers.chain([&function.otherwise]).filter_map(name_in);
                // Of `Option<usize>`, only `Option` can need an import.
                let result = function.signature.result.split('<').take(1);
                types.chain(result).chain(answers).collect_vec()
            }
            Value::Transitions(_) => {
                [helper!(State), helper!(Symbol), helper!(DEAD)].map(Name::text).into()
            }
            Value::Nested(nested) => nested.mentions.iter().map(|name| name.text()).collect_vec(),
            Value::Probes(_) => vec![helper!(is_in).text()],
            Value::Check => vec![helper!(tables_agree_with_step).text()],
        }
    }
}

fn table_of(set: &ByteSet) -> Option<&str> {
    match &set.membership {
        Membership::LookedUp { table, .. } => Some(table),
        Membership::Compared(_) => None,
    }
}

fn name_in(answer: &Answer) -> Option<&str> {
    match answer {
        Answer::Number(_) | Answer::CodePoint(_) | Answer::Flag(_) | Answer::Parameter(_) => None,
        Answer::Maybe(Some(_)) => Some("Some"),
        Answer::Maybe(None) => Some("None"),
        Answer::Named(name) | Answer::Call { helper: name, .. } => Some(name.text()),
        Answer::RunEnd(run) => Some(run.helper().text()),
    }
}
