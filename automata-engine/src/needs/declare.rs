//! The macros in which the contract is written.

use std::fmt;
use std::marker::PhantomData;

/// An item of a machine's private module.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Name(&'static str);

impl Name {
    /// For the macros below, and for names that are Rust's own.
    pub(crate) const fn unchecked(text: &'static str) -> Name {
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

/// The receipt for some needs that have been given to a module.
pub(crate) struct Given<Needs>(pub(super) PhantomData<Needs>);

impl<Needs> Clone for Given<Needs> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Needs> Copy for Given<Needs> {}

/// The name of an item of the fixed code, or of one that the planner supplies.
macro_rules! helper {
    ($item:ident) => {{
        #[cfg(any(test, feature = "checked"))]
        #[allow(unused_imports)]
        use $crate::runtime::helpers::$item as _;
        $crate::needs::Name::unchecked(stringify!($item))
    }};
}

/// Declares the needs of some loops:
///
/// ```text
/// Struct(earlier: OtherStruct) in module { NAME: Kind, } gives { helper: Role, } exports { name };
/// ```
///
/// In parentheses stand the needs that must have been given before. The fixed code imports the fields
/// from `module`. `exports` are what a machine's public types use, and linking starts from them.
macro_rules! needs {
    ($(
        $(#[doc = $about:literal])*
        $needs:ident $(($($earlier:ident: $Earlier:ident),*))? in $module:ident {
            $($(#[doc = $doc:literal])* $name:ident: $kind:ty,)*
        }
        $(gives { $($helper:ident: $role:ident,)* })?
        $(exports { $($export:ident),* })?;
    )*) => {$(
        $(#[doc = $about])*
        #[allow(dead_code, reason = "a receipt is only shown, and never read")]
        pub(crate) struct $needs {
            $($(pub(crate) $earlier: Given<$Earlier>,)*)?
            $(pub(crate) $name: $kind,)*
        }

        impl $needs {
            pub(crate) fn give(self, _module: &mut Module) -> Given<$needs> {
                $(self.$name.supply(_module, Name::unchecked(stringify!($name)), concat!($($doc),*));)*
                $($(_module.export(helper!($export));)*)?
                Given(std::marker::PhantomData)
            }
        }

        $(impl Given<$needs> {
            $(pub(crate) fn $helper(self) -> $role {
                $role(Value::Alias(helper!($helper)))
            })*
        })?

        /// The sample machine's values.
        #[cfg(any(test, feature = "checked"))]
        #[allow(unused_imports, reason = "some are only for a machine's public types")]
        pub(crate) mod $module {
            pub(crate) use crate::runtime::sample::{$($name),*};
        }
    )*};
}

/// Declares the parts that a loop can play. In braces stand the loops that need nothing.
macro_rules! roles {
    ($($(#[doc = $about:literal])* $role:ident $({ $($helper:ident),* })?;)*) => {$(
        $(#[doc = $about])*
        pub(crate) struct $role(pub(super) Value);

        $(impl $role {
            $(pub(crate) fn $helper() -> $role {
                $role(Value::Alias(helper!($helper)))
            })*
        })?

        impl Supply for $role {
            fn supply(self, module: &mut Module, name: Name, doc: &'static str) {
                module.define(name, doc, self.0);
            }
        }
    )*};
}

/// Lets a function that is written for one machine play these roles.
macro_rules! by_function {
    ($($role:ident),*) => {$(
        impl From<Function> for $role {
            fn from(function: Function) -> $role {
                $role(Value::Function(function))
            }
        }
    )*};
}

pub(crate) use helper;
pub(super) use {by_function, needs, roles};
