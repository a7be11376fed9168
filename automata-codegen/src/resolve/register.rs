//! Giving a built machine its name, its docs and its place among the others.

use automata_core::{Budget, Domain};
use proc_macro2::TokenStream;
use quote::format_ident;

use super::attributes::Settings;
use super::define::Built;
use super::{Binding, Resolver};
use crate::diagnostic::quoted;
use crate::machine::{Body, Header, Machine, Spelling};
use crate::spec::ast::Name;
use crate::{names, spec};

/// The table that code is generated from is dense, so its size needs a limit of its own.
const CELLS_PER_STATE: usize = 64;
const LONGEST_LISTING: usize = 64;

/// The variables of generated methods. A unit struct of the same name would turn them into patterns.
const VARIABLES: &str = "action buffer byte chunk copied error formatter found haystack input inputs is_last items length \
    longest machine name next offset other output outputs read rule slot span state stream written";

impl Resolver {
    pub(super) fn register(
        &mut self,
        name: &Name,
        visibility: TokenStream,
        built: Option<Built>,
        mut listing: Vec<String>,
        settings: Settings,
    ) {
        let Some(Built { body, source, mut binding }) = built else { return };
        if let Some(table) = &source.table {
            listing.extend(spec::write::body(table).take(LONGEST_LISTING + 1));
        }
        if listing.len() > LONGEST_LISTING {
            listing.splice(LONGEST_LISTING.., ["…".into()]);
        }
        let mut ident = names::identifier(&name.text);
        ident.set_span(name.place.span());
        let header = Header {
            name: ident,
            visibility,
            passed: settings.passed,
            backend: settings.backend,
            listing,
        };
        let mut machine = Machine { header, body, source, budget: settings.budget };
        share_enums(&mut machine, &mut binding, settings.is_conditional);
        if self.bind(name, binding, settings.is_conditional)
            && self.claim_names(name, &machine)
            && self.fits(name, &machine)
        {
            self.machines.push(machine);
        }
    }

    fn claim_names(&mut self, name: &Name, machine: &Machine) -> bool {
        if matches!(machine.body, Body::Recognizer(_) | Body::Search(_))
            && VARIABLES.split(' ').any(|variable| variable == name.text)
        {
            self.report.add(name.place.error(
                format!("generated code uses the name {}", quoted(&name.text)),
                "start a machine's name with a capital",
            ));
            return false;
        }
        for generated in crate::emit::type_names(machine) {
            let owner = self.generated.entry(generated.clone()).or_insert(name.text.clone());
            if *owner != name.text {
                let message = format!(
                    "{} and {} both need the name {}",
                    quoted(owner),
                    quoted(&name.text),
                    quoted(&generated)
                );
                self.report.add(name.place.error(message, "rename one"));
                return false;
            }
        }
        true
    }

    fn fits(&mut self, name: &Name, machine: &Machine) -> bool {
        let (states, classes) = machine.dimensions();
        let limit = machine.budget.max_states().max(Budget::DEFAULT_STATES) * CELLS_PER_STATE;
        if states * classes > limit {
            let message = format!(
                "the table of {states} states by {classes} classes is over the limit of {limit} cells"
            );
            self.report.add(
                name.place.error(
                    message,
                    "split the machine, or raise the budget with `#[max_states(N)]`",
                ),
            );
        }
        states * classes <= limit
    }
}

/// Lets machines made from this one use its enums, and has it use an earlier one's where it may.
fn share_enums(machine: &mut Machine, binding: &mut Binding, is_conditional: bool) {
    let header = &machine.header;
    let visibility = header.visibility.to_string();
    let wants_its_own = !header.passed.derives.is_empty() || !header.passed.on_enums.is_empty();
    let settle = |own: &mut Spelling, domain: &Domain, suffix: &str| {
        if matches!(own, Spelling::Shared { visibility: theirs, .. } if wants_its_own || (theirs != "pub" && *theirs != visibility))
        {
            *own = Spelling::Own;
        }
        let name = format_ident!("{}{suffix}", header.name);
        if own.generates_enum(domain) && !is_conditional {
            Spelling::Shared { name, visibility: visibility.clone() }
        } else {
            own.clone()
        }
    };
    match (&mut machine.body, binding) {
        (Body::Recognizer(body), Binding::Language(language)) => {
            language.spelling = settle(&mut body.input, body.dfa.domain(), "Input")
        }
        (Body::Transducer(body), Binding::Transducer(offered, _)) => {
            offered.input = settle(&mut body.input, body.transducer.automaton().domain(), "Input");
            offered.output = settle(&mut body.output, body.transducer.outputs(), "Output");
        }
        _ => {}
    }
}
