//! How a machine's inputs and outputs appear in its methods' signatures.

use automata_core::{Domain, Emit, SymbolSet, Table};
use proc_macro2::Ident;

use super::rust::{Reach, Type};

/// How the symbols of a domain are written in Rust.
#[derive(Clone, Default)]
pub enum SymbolType {
    /// The domain's primitive type, or for names a generated enum.
    #[default]
    Own,
    /// The enum that another machine generated, which the machine's own name then aliases.
    Shared { name: Ident, reach: Reach },
    /// The caller's type, whose variants are the names.
    Caller(Type),
    /// String literals.
    Strings,
}

/// Among a caller's names, the one that stands for every variant that the table does not mention.
pub const OTHER_VARIANTS: &str = "_";

impl SymbolType {
    pub fn callers_type(&self) -> Option<&Type> {
        if let SymbolType::Caller(declared) = self { Some(declared) } else { None }
    }

    /// The inputs that a table must cover. Only rustc knows whether a caller's type has variants
    /// that the table does not name, and it checks the generated `match`.
    pub fn coverable(&self, domain: &Domain) -> SymbolSet {
        let others =
            domain.symbol(OTHER_VARIANTS).filter(|_| matches!(self, SymbolType::Caller(_)));
        domain.all().minus(&others.into_iter().collect())
    }

    /// Whether the machine gets an enum, or an alias of one, under its own name.
    pub fn needs_name(&self, domain: &Domain) -> bool {
        self.generates_enum(domain) || matches!(self, SymbolType::Shared { .. })
    }

    pub fn generates_enum(&self, domain: &Domain) -> bool {
        matches!((self, domain), (SymbolType::Own, Domain::Names(_)))
    }
}

/// How many outputs a step gives. It follows from the table as written, so that minimization
/// cannot change a type.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Shape {
    One,
    Optional,
    Several,
}

impl Shape {
    pub fn of_table(table: &Table) -> Shape {
        match table.kind {
            automata_core::TableKind::Moore => {
                Shape::of(table.rows.iter().map(|row| &row.output[..]))
            }
            _ => Shape::of(table.rows.iter().flat_map(|row| &row.arms).map(|arm| &arm.output[..])),
        }
    }

    pub fn of<'a>(outputs: impl Iterator<Item = &'a [Emit]>) -> Shape {
        let shapes = outputs.map(|output| match output.len() {
            0 => Shape::Optional,
            1 => Shape::One,
            _ => Shape::Several,
        });
        shapes.reduce(Shape::wider).unwrap_or(Shape::Optional)
    }

    pub fn wider(self, other: Shape) -> Shape {
        if other > self { other } else { self }
    }
}
