//! The kinds of value that a need can have, beside the roles.

use super::*;
use crate::plan::module::NumberType;

pub(super) trait Supply {
    fn supply(self, module: &mut Module, name: Name, doc: &'static str);
}

/// A state's number.
pub(crate) struct StateNumber(pub(crate) usize);

/// A rule's number.
pub(crate) struct RuleNumber(pub(crate) usize);

/// A length in bytes, which may have no bound.
pub(crate) struct Length(pub(crate) Option<usize>);

/// A short list, which is written out for people to read.
pub(crate) struct List(pub(crate) Width, pub(crate) Vec<u64>);

/// An integer type whose comment depends on the machine.
pub(crate) struct Described(pub(crate) Width, pub(crate) &'static str);

impl Length {
    /// Beyond this a length is no use, and might not fit a small target's `usize`.
    pub(crate) const LONGEST_USEFUL: usize = 0xFFFF;
}

macro_rules! supply_as {
    ($($kind:ty: |$given:ident| $value:expr;)*) => {$(
        impl Supply for $kind {
            fn supply(self, module: &mut Module, name: Name, doc: &'static str) {
                let $given = self;
                module.define(name, doc, $value);
            }
        }
    )*};
}

supply_as! {
    bool: |flag| Value::Flag(flag);
    u8: |byte| Value::Number(NumberType::U8, byte.into());
    usize: |size| Value::Number(NumberType::Usize, size);
    StateNumber: |state| Value::Number(NumberType::State, state.0);
    RuleNumber: |rule| Value::Number(NumberType::Rule, rule.0);
    SetId: |set| Value::Number(NumberType::Usize, set.0);
    Length: |length| match length.0 {
        Some(bytes @ ..=Length::LONGEST_USEFUL) => Value::Number(NumberType::Usize, bytes),
        _ => Value::Unbounded,
    };
    Width: |width| Value::Type(width);
    List: |list| Value::List(list.0, list.1);
    Table: |table| Value::Table(table);
    Function: |function| Value::Function(function);
    Nested: |code| Value::Nested(code);
    Probes: |probes| Value::Probes(probes);
    Transitions: |transitions| Value::Transitions(transitions);
}

impl Supply for Described {
    fn supply(self, module: &mut Module, name: Name, _: &'static str) {
        self.0.supply(module, name, self.1);
    }
}
