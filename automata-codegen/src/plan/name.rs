//! The names by which the planner and the fixed code of `runtime/` meet.
//!
//! A name is written as an identifier. With this crate's tests, `runtime/` is compiled too, and
//! rustc looks each name up in it. So neither side can rename or remove an item by itself.

use std::fmt;

/// An item of a machine's private module.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Name(&'static str);

impl Name {
    /// For the macros below, and for names that are Rust's own.
    pub(super) const fn unchecked(text: &'static str) -> Name {
        Name(text)
    }

    pub(crate) fn text(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// An item of the fixed code. `runtime::helpers` has them all.
macro_rules! helper {
    ($item:ident) => {
        $crate::plan::name::checked!(helpers, $item)
    };
}

/// An item that the planner supplies for each machine. `runtime::generated` has a sample of each.
macro_rules! supplied {
    ($item:ident) => {
        $crate::plan::name::checked!(generated, $item)
    };
}

macro_rules! checked {
    ($module:ident, $item:ident) => {{
        #[cfg(test)]
        #[allow(unused_imports)]
        use $crate::runtime::$module::$item as _;
        const { $crate::plan::name::Name::unchecked(stringify!($item)) }
    }};
}

pub(super) use {checked, helper, supplied};
