//! The symbols that a term is worked out over. They are fixed before any operand is built.

use automata_core::gather::Gather;
use automata_core::{Budget, Dfa, Domain, Error, SymbolSet};

use super::{Bounds, Interpreter, Reading};
use crate::diagnostic::{Diagnostic, Place};
use crate::machine::End;
use crate::machine::variants::Port;
use crate::resolve::term::{Operation, Term, Transfer};

/// Some of the symbols of a domain.
#[derive(Clone)]
pub(in crate::resolve) struct Span {
    pub(in crate::resolve) domain: Domain,
    pub(super) symbols: SymbolSet,
}

#[derive(Clone)]
pub(in crate::resolve) struct Universe {
    /// What `!` ranges over.
    pub(in crate::resolve) complement: Span,
    /// What the distances range over. It differs only for a term of text beside bytes, whose edits
    /// are still those of characters.
    pub(super) edits: Span,
    /// The names that a table over a caller's type can be given.
    pub(super) variants: SymbolSet,
    /// Set under `#[alphabet]`, which also drops each word that has other symbols.
    pub(super) is_confined: bool,
}

/// One end of a transducer.
type TransducerEnd<'a> = (&'a Transfer, End);

impl Span {
    /// Every word over the symbols.
    pub(super) fn words(&self) -> Result<Bounds, Error> {
        Dfa::any_word(&self.domain, &self.symbols).map(Bounds::exact)
    }
}

impl Universe {
    /// Every word of its domain, or no word.
    pub(in crate::resolve) fn all_or_nothing(&self, has_all: bool) -> Result<Bounds, Error> {
        let domain = &self.complement.domain;
        let all = Bounds::exact(Dfa::any_word(domain, &domain.all())?);
        if has_all { Ok(all) } else { all.difference(&all, Budget::default()) }
    }

    fn over(span: Span) -> Universe {
        let variants = span.domain.all();
        Universe { complement: span.clone(), edits: span, variants, is_confined: false }
    }

    /// For the operand of an operator that takes words apart, and so must see characters whole.
    pub(super) fn of_own_symbols(&self) -> Universe {
        Universe { complement: self.edits.clone(), ..self.clone() }
    }
}

impl Interpreter<'_> {
    /// A universe for each of the terms that are set side by side, perhaps at the end of a transducer.
    pub(in crate::resolve) fn universes(
        &self,
        sides: &[&Term],
        beside: Option<TransducerEnd<'_>>,
        alphabet: Option<&(Domain, SymbolSet)>,
        place: &Place,
    ) -> Result<Vec<Universe>, Diagnostic> {
        let operands: Vec<Vec<&Term>> =
            sides.iter().map(|side| self.reading.operands_of(side)).collect_vec();
        let own_spans = operands.iter().map(|operands| self.own_span(operands, alphabet));
        let own_spans: Vec<Span> = own_spans.collect::<Result<_, _>>()?;

        let transducers =
            operands.iter().flatten().filter_map(|operand| match &operand.operation {
                Operation::Transfer(transfer) => Some((&**transfer, transfer.end)),
                _ => None,
            });
        let ends: Vec<TransducerEnd<'_>> = beside.into_iter().chain(transducers).collect_vec();
        let far_port = beside.map(|(transfer, end)| self.reading.port_at(transfer, end));
        let mut domains = far_port
            .iter()
            .map(|port| &port.domain)
            .chain(own_spans.iter().map(|span| &span.domain));
        let first = domains.next().map_or(Domain::Text, Domain::clone);
        let shared = domains
            .try_fold(first, |all, one| all.join(one))
            .map_err(|error| place.failed(&error))?;

        if matches!(shared, Domain::Names(_)) {
            let ports =
                operands.iter().flatten().filter_map(|operand| self.reading.port_of(operand));
            let ports: Vec<Port> = ports.chain(far_port).collect_vec();
            return Ok(self.universes_of_names(&operands, &ports, &ends, shared));
        }
        let universe = |own: Span| match alphabet {
            Some(_) => Universe { is_confined: true, ..Universe::over(own) },
            None if self.reading.has_image() => self.beside_transducers(own, &shared, &ends),
            None => Universe::over(own),
        };
        Ok(own_spans.into_iter().map(universe).collect_vec())
    }

    /// What a term ranges over by itself: the listed symbols, or those of its tables if it has nothing
    /// else, or else all.
    fn own_span(
        &self,
        operands: &[&Term],
        alphabet: Option<&(Domain, SymbolSet)>,
    ) -> Result<Span, Diagnostic> {
        let place = &operands[0].place;
        let mut joined: Option<Domain> = alphabet.map(|(listed, _)| listed.clone());
        for operand in operands {
            let Some(Port { domain, .. }) = self.reading.port_of(operand) else { continue };
            let both = joined.map_or(Ok(domain.clone()), |earlier| earlier.join(&domain));
            joined = Some(both.map_err(|error| operand.place.failed(&error))?);
        }
        let domain = joined.unwrap_or(Domain::Text);
        let symbols = match alphabet {
            Some((listed, symbols)) => in_domain(listed, symbols, &domain, place)?,
            None => tables_symbols(operands, &domain),
        };
        Ok(Span { domain, symbols })
    }

    /// Beside a transducer, `!` must also range over all that the transducer can have there.
    fn beside_transducers(
        &self,
        mut own: Span,
        shared: &Domain,
        ends: &[TransducerEnd<'_>],
    ) -> Universe {
        if own.domain != *shared && !own.domain.is_bytes() {
            let complement = Span { domain: shared.clone(), symbols: shared.all() };
            return Universe { complement, ..Universe::over(own) };
        }
        for &(transfer, end) in ends {
            let fits =
                |domain: &Domain| domain == shared || (domain.is_bytes() && shared.is_bytes());
            let table = transfer.pipeline.table_at(end).filter(|body| fits(&body.port(end).domain));
            own.symbols =
                own.symbols.union(&table.map_or(shared.all(), |body| body.symbols_at(end)));
        }
        Universe::over(own)
    }

    fn universes_of_names(
        &self,
        sides: &[Vec<&Term>],
        ports: &[Port],
        ends: &[TransducerEnd<'_>],
        shared: Domain,
    ) -> Vec<Universe> {
        let pool = ports.iter().find_map(|port| self.variants.pool_of(port));
        let domain = pool.map_or(shared, |pool| pool.names.clone());
        let present = pool.map_or(SymbolSet::default(), |pool| pool.present(self.absent));
        let own_names = |ports: &[Port]| {
            let untyped = ports.iter().filter(|port| port.callers_type.is_none());
            let sets = untyped
                .map(|port| port.domain.translate(&port.domain.all(), &domain))
                .collect_vec();
            SymbolSet::union_of(&sets)
        };
        // A table over a caller's type watches a transducer by name, whatever that one's type is.
        let of_transducers: Vec<Port> =
            ends.iter().map(|&(transfer, end)| self.reading.port_at(transfer, end)).collect_vec();
        let variants = present.union(&own_names(&of_transducers));
        let all = present.union(&own_names(ports));

        let universe = |operands: &Vec<&Term>| {
            let symbols = match self.reading {
                Reading::Closed => tables_symbols(operands, &domain).intersection(&all),
                _ => all.clone(),
            };
            let span = Span { domain: domain.clone(), symbols };
            Universe { variants: variants.clone(), ..Universe::over(span) }
        };
        sides.iter().map(universe).collect_vec()
    }
}

/// The symbols that the operands name, if they are all tables, and else all symbols.
fn tables_symbols(operands: &[&Term], domain: &Domain) -> SymbolSet {
    let faces = operands.iter().flat_map(|operand| operand.faces());
    let sets = faces.map(|(_, face)| Some(face.translate(face.own_symbols.as_ref()?, domain)));
    sets.collect::<Option<Vec<_>>>().map_or(domain.all(), |sets| SymbolSet::union_of(&sets))
}

/// Symbols that were listed in a string, as those of `domain`.
pub(in crate::resolve) fn in_domain(
    listed: &Domain,
    symbols: &SymbolSet,
    domain: &Domain,
    place: &Place,
) -> Result<SymbolSet, Diagnostic> {
    let translated = listed.translate(symbols, domain);
    if !domain.is_string() || translated != *symbols {
        return Err(place.error(
            format!("these are not symbols of a machine over {domain}"),
            "list characters as \"…\", bytes as b\"…\", and events by name",
        ));
    }
    Ok(translated)
}
