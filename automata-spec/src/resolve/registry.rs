//! Giving a built machine its name, its docs and its place among the others.

use std::collections::HashMap;

use automata_core::gather::PushAll;
use automata_core::runnable::Matcher;
use automata_core::{Budget, Domain};
use quote::format_ident;

use super::attributes::Settings;
use super::define::Built;
use super::scope::{Binding, Scope};
use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::header::Header;
use crate::interface::rust::Visibility;
use crate::interface::symbols::SymbolType;
use crate::interface::token::Name;
use crate::machine::{Body, Machine};
use crate::{names, spec};

/// The table that code is generated from is dense, so its size needs a limit of its own.
const CELLS_PER_STATE: usize = 64;
const LONGEST_LISTING: usize = 64;

/// The variables of generated methods. A unit struct of the same name would turn them into patterns.
const VARIABLES: &str = "action buffer byte chunk copied error formatter found haystack input inputs is_last items length \
    longest machine name next offset other output outputs read rule slot span state stream written";

const GROUP_VARIABLES: &str = "index marks";

#[derive(Default)]
pub(super) struct Registry {
    pub(super) machines: Vec<Machine>,
    /// Each generated type's name, with the machine that it belongs to.
    owners: HashMap<String, String>,
}

impl Registry {
    pub(super) fn add(
        &mut self,
        name: &Name,
        visibility: Visibility,
        built: Built,
        settings: Settings,
        scope: &mut Scope,
    ) -> Result<(), Diagnostic> {
        let Built { body, source, captures, mut binding, mut listing } = built;
        if let Some(statechart) = &source.statechart {
            listing.push_all(spec::write_statechart::body(&statechart.written));
        } else if let Some(table) = &source.table {
            listing.push_all(spec::write::body(table).take(LONGEST_LISTING + 1));
        }
        if listing.len() > LONGEST_LISTING {
            listing.splice(LONGEST_LISTING.., ["…".into()]);
        }
        let mut ident = names::identifier(&name.text);
        ident.set_span(name.place.span());
        let Settings { passed, backend, budget, is_conditional, .. } = settings;
        let header = Header { name: ident, visibility, passed, backend, listing };
        let mut machine = Machine {
            header,
            body,
            captures,
            source,
            budget,
            #[cfg(feature = "test-hooks")]
            forced: None,
        };
        share_enums(&mut machine, &mut binding, is_conditional);
        scope.bind(name, binding, is_conditional)?;
        self.claim_names(name, &machine)?;
        check_size(name, &machine)?;
        self.machines.push(machine);
        Ok(())
    }

    fn claim_names(&mut self, name: &Name, machine: &Machine) -> Result<(), Diagnostic> {
        let for_groups = if machine.captures.is_some() { GROUP_VARIABLES } else { "" };
        let mut variables = VARIABLES.split(' ').chain(for_groups.split(' '));
        if matches!(machine.body, Body::Recognizer(_) | Body::Search(_))
            && variables.any(|variable| variable == name.text)
        {
            return Err(name.place.error(
                format!("generated code uses the name {}", quoted(&name.text)),
                "start a machine's name with a capital",
            ));
        }
        for generated in machine.type_names() {
            let owner = self.owners.entry(generated.clone()).or_insert(name.text.clone());
            if *owner != name.text {
                let message = format!(
                    "{} and {} both need the name {}",
                    quoted(owner),
                    quoted(&name.text),
                    quoted(&generated)
                );
                return Err(name.place.error(message, "rename one"));
            }
        }
        Ok(())
    }
}

fn check_size(name: &Name, machine: &Machine) -> Result<(), Diagnostic> {
    let (states, classes) = machine.dimensions();
    let budget = machine
        .source
        .regex
        .as_ref()
        .map_or(machine.budget, |regex| regex.allowance(machine.budget));
    let limit = budget.max_states().max(Budget::DEFAULT_STATES) * CELLS_PER_STATE;
    let has_table =
        !matches!(&machine.body, Body::Search(body) if matches!(body.matcher, Matcher::Program(_)));
    if !has_table || states * classes <= limit {
        return Ok(());
    }
    Err(name.place.error(
        format!(
            "the table of {states} states by {classes} classes is over the limit of {limit} cells"
        ),
        "split the machine, or raise the budget with `#[max_states(N)]`",
    ))
}

/// Lets machines made from this one use its enums, and has it use an earlier one's where it may.
fn share_enums(machine: &mut Machine, binding: &mut Binding, is_conditional: bool) {
    let header = &machine.header;
    let reach = &header.visibility.reach;
    let wants_its_own = !header.passed.derives.is_empty() || !header.passed.on_enums.is_empty();
    let settle = |own: &mut SymbolType, domain: &Domain, suffix: &str| {
        if let SymbolType::Shared { reach: theirs, .. } = own
            && (wants_its_own || !theirs.covers(reach))
        {
            *own = SymbolType::Own;
        }
        let name = format_ident!("{}{suffix}", header.name);
        if own.generates_enum(domain) && !is_conditional {
            SymbolType::Shared { name, reach: reach.clone() }
        } else {
            own.clone()
        }
    };
    match (&mut machine.body, binding) {
        (Body::Recognizer(body), Binding::Language(language)) => {
            language.symbol_type = settle(&mut body.input, body.dfa.domain(), "Input")
        }
        (Body::Transducer(body), Binding::Transducer(offered, _)) => {
            let (inputs, outputs) = (body.inputs().clone(), body.outputs().clone());
            offered.input = settle(&mut body.input, &inputs, "Input");
            offered.output = settle(&mut body.output, &outputs, "Output");
        }
        _ => {}
    }
}
