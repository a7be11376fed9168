//! What is known of the user's own enums, which we never see.
//!
//! A table over such a type has a symbol for each variant that it names, and one more, `_`, for all the
//! others. So `_` means something different in each table. Before tables are combined, all the names
//! that meet one type are put in one *pool*, and each table is widened to it: its `_` arms then take
//! the pool's other names as well.

use automata_core::gather::{Gather, PushAll};
use automata_core::{Domain, Symbol, SymbolSet, Table};

use crate::interface::rust::Type;
use crate::interface::symbols::{OTHER_VARIANTS, SymbolType};

/// A second variant that no table names. `[echo, echo]` gives `[_, _]` but never `[_, _′]`, and one
/// symbol for all such variants could not tell that.
const SECOND_OTHER: &str = "_′";

/// One side of a machine: what it reads, or what it emits.
#[derive(Clone)]
pub(crate) struct Port {
    pub(crate) domain: Domain,
    pub(crate) callers_type: Option<Type>,
}

/// The pools of a claim, an expression or a composition.
#[derive(Default)]
pub(crate) struct Variants {
    pools: Vec<Pool>,
}

/// The names that meet one of the user's types.
pub(crate) struct Pool {
    /// More than one if machines meet that write their types differently, as `Key` and `crate::Key`.
    types: Vec<Type>,
    pub(crate) names: Domain,
    /// Those that a table over the type has. The rest are from tables with names of their own.
    declared: Domain,
    /// Whether rustc checks that the type has no further variants.
    is_exhausted: bool,
}

/// A variant that a type may have or lack.
#[derive(Clone, PartialEq)]
pub(crate) struct Doubt {
    pub(crate) of: Type,
    pub(crate) name: String,
}

impl Port {
    pub(crate) fn new(domain: &Domain, symbol_type: &SymbolType) -> Port {
        Port { domain: domain.clone(), callers_type: symbol_type.callers_type().cloned() }
    }
}

impl Variants {
    /// Notes that these ports stand for the same symbols, matched by name.
    pub(crate) fn meet(&mut self, ports: &[Port]) {
        let (typed, untyped): (Vec<_>, Vec<_>) =
            ports.iter().partition(|port| port.callers_type.is_some());
        if typed.is_empty() {
            return;
        }
        let types: Vec<&Type> = typed.iter().flat_map(|port| &port.callers_type).collect_vec();
        let mut pool = Pool::empty();
        for earlier in self.pools.extract_if(.., |pool| types.iter().any(|one| pool.has(one))) {
            pool.types.push_all(earlier.types);
            add_names(&mut pool.names, &earlier.names);
            add_names(&mut pool.declared, &earlier.declared);
            pool.is_exhausted |= earlier.is_exhausted;
        }
        for rust_type in types {
            if !pool.has(rust_type) {
                pool.types.push(rust_type.clone());
            }
        }
        typed.iter().for_each(|port| add_names(&mut pool.declared, &port.domain));
        typed.iter().chain(&untyped).for_each(|port| add_names(&mut pool.names, &port.domain));
        self.pools.push(pool);
    }

    /// Notes that a `match` on this type has no `_` arm, so that it compiles only if it names every variant.
    pub(crate) fn exhaust(&mut self, rust_type: &Type) {
        for pool in self.pools.iter_mut().filter(|pool| pool.has(rust_type)) {
            pool.is_exhausted = true;
        }
    }

    /// Notes that a variant which no table names can be echoed.
    pub(crate) fn tell_others_apart(&mut self, rust_type: &Type) {
        for pool in self.pools.iter_mut().filter(|pool| pool.has(rust_type)) {
            add_names(&mut pool.names, &Domain::names([SECOND_OTHER]));
        }
    }

    pub(crate) fn pool_of(&self, port: &Port) -> Option<&Pool> {
        let rust_type = port.callers_type.as_ref()?;
        self.pools.iter().find(|pool| pool.has(rust_type))
    }

    /// Every variant that some `_` would take, and that may not exist.
    pub(crate) fn doubts(&self) -> Vec<Doubt> {
        let open = self.pools.iter().filter(|pool| !pool.is_closed());
        open.flat_map(Pool::undeclared).collect_vec()
    }

    /// A transducer's table over the pool of what it reads, if that has one.
    pub(crate) fn widened(&self, table: Table, input: &Port) -> Table {
        match self.pool_of(input) {
            Some(pool) => renamed(&table, &pool.names, table.inputs.symbol(OTHER_VARIANTS)),
            None => table,
        }
    }
}

impl Pool {
    fn empty() -> Pool {
        let no_names = Domain::names(Vec::<String>::new());
        Pool { types: Vec::new(), names: no_names.clone(), declared: no_names, is_exhausted: false }
    }

    fn has(&self, rust_type: &Type) -> bool {
        self.types.contains(rust_type)
    }

    /// Types that are written differently may be different, so one's `match` says nothing of the other.
    fn is_closed(&self) -> bool {
        self.is_exhausted && self.types.len() == 1
    }

    fn undeclared(&self) -> Vec<Doubt> {
        if self.names.symbol(OTHER_VARIANTS).is_none() {
            return Vec::new();
        }
        // A type has some value, so with no name about, `_` is sure to stand for something.
        let has_names = self.names.all().iter().any(|symbol| !is_other(&self.names.name(symbol)));
        let is_declared = |name: &String| {
            self.declared.symbol(name).is_some() && (name != OTHER_VARIANTS || !has_names)
        };
        let all = self.names.all();
        let names = all.iter().map(|symbol| self.names.name(symbol));
        let doubt = |name| Doubt { of: self.types[0].clone(), name };
        names.filter(|name| !is_declared(name)).map(doubt).collect_vec()
    }

    /// The names that are variants of the type, if it lacks just those in `absent`.
    pub(crate) fn present(&self, absent: &[Doubt]) -> SymbolSet {
        let lacking = if self.is_closed() { &self.undeclared() } else { absent };
        let own = lacking.iter().filter(|doubt| self.has(&doubt.of));
        self.names.all().minus(&own.filter_map(|doubt| self.names.symbol(&doubt.name)).collect())
    }
}

impl Doubt {
    /// Whether this is about the variants that no table names, and not about one name.
    pub(crate) fn is_of_others(&self) -> bool {
        is_other(&self.name)
    }
}

/// Whether a name in a pool stands for a variant that no table names.
pub(crate) fn is_other(name: &str) -> bool {
    name == OTHER_VARIANTS || name == SECOND_OTHER
}

/// Symbols that are no names are left out: the mismatch is reported where the machines are combined.
fn add_names(names: &mut Domain, more: &Domain) {
    if let Ok(joined) = names.join(more) {
        *names = joined;
    }
}

/// The symbols of `to` that stand for `set`. The `wildcard` stands for all the names that `from` lacks.
pub(crate) fn translated(
    set: &SymbolSet,
    from: &Domain,
    to: &Domain,
    wildcard: Option<Symbol>,
) -> SymbolSet {
    let named = |set: &SymbolSet| from.translate(&set.minus(&wildcard.into_iter().collect()), to);
    match wildcard {
        Some(wildcard) if set.contains(wildcard) => {
            named(set).union(&to.all().minus(&named(&from.all())))
        }
        _ => named(set),
    }
}

/// The same table over other `names`. An arm for its `wildcard` takes all that it had no name for.
/// If it emits what it reads, as one that echoes does, its outputs become those names too.
pub(crate) fn renamed(table: &Table, names: &Domain, wildcard: Option<Symbol>) -> Table {
    let old = &table.inputs;
    let mut table = table.clone();
    for row in &mut table.rows {
        for on in row.arms.iter_mut().flat_map(|arm| &mut arm.on) {
            *on = translated(on, old, names, wildcard);
        }
        row.arms.retain(|arm| arm.on.as_ref().is_none_or(|on| !on.is_empty()));
    }
    if table.outputs == *old {
        table.outputs = names.clone();
        let mut emits = table.opening.iter_mut().collect_vec();
        for row in &mut table.rows {
            let of_arms = row.arms.iter_mut().flat_map(|arm| &mut arm.output);
            emits.extend(of_arms.chain(&mut row.output).chain(&mut row.at_end));
        }
        for emit in emits {
            if let automata_core::Emit::Symbol(symbol) = emit {
                *symbol = names.symbol(&old.name(*symbol)).unwrap_or(*symbol);
            }
        }
    }
    table.declared = SymbolSet::default();
    table.inputs = names.clone();
    table
}
