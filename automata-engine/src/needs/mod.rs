//! The contract between the planner and the fixed code of `runtime/`.
//!
//! Fixed code uses names that differ from one machine to the next: constants, tables, and other loops.
//! Each struct here lists those of some loops as its fields, under the same names. The planner fills one
//! in and gives it to a [`Module`], and only from the receipt, a [`Given`], can it choose one of those
//! loops. A loop that has been chosen has the type of its role, and so fits only where that is wanted.
//!
//! With the feature `checked`, rustc compiles `runtime/` too. That can import only the fields listed here,
//! and each loop that is named here must exist there.

#![allow(non_snake_case, reason = "a field has the name of the constant that it becomes")]

mod declare;
mod groups;
mod kinds;
#[cfg(feature = "machines")]
mod lex;
#[cfg(feature = "machines")]
mod parse;
#[cfg(feature = "machines")]
mod recognize;
mod scan;
mod search;
mod step;
#[cfg(feature = "machines")]
mod transduce;

pub(crate) use self::declare::{Given, Name, helper};
pub(crate) use self::{groups::*, kinds::*, scan::*, search::*, step::*};
#[cfg(feature = "machines")]
pub(crate) use self::{lex::*, parse::*, recognize::*, transduce::*};
use crate::plan::code::{Function, Nested, Probes, SetId, Transitions};
use crate::plan::module::{Module, Value};
use crate::plan::table::{Table, Width};
