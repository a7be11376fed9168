//! What `regex_set!` expands to: a module for each member, and the tables of the sieve.

use std::fmt::Write;

use automata_core::runnable::{Backend, Matcher};
use automata_core::{Budget, Regex};
use automata_engine::plan::search::set::{
    self, Anchored, Lead, MOST_MEMBERS, Opening, Role, SetPlan, Tables,
};
use automata_engine::plan::{Options, Route, search};
use automata_engine::print::{cells, print};
use proc_macro::TokenStream;

use crate::expand::{Call, Purpose, joined, tokens};
use crate::fault::Fault;
use crate::pattern;

pub(crate) fn regex_set(input: TokenStream, backend: Backend) -> TokenStream {
    let (call, arguments) = Call::new(input, backend);
    let mut patterns = pattern::read_list(arguments);
    if let Some(extra) = patterns.get(MOST_MEMBERS) {
        let span = extra.as_ref().map_or_else(Fault::span, |pattern| pattern.span);
        let message = format!("the set has more than the limit of {MOST_MEMBERS} patterns");
        patterns = vec![Err(Fault::new(span, message, "split it into several sets"))];
    }

    let (mut statements, mut items, mut members) = (TokenStream::new(), String::new(), Vec::new());
    for (index, pattern) in patterns.into_iter().enumerate() {
        let compiled = call.compile_or_report(pattern, Purpose::InSet, &mut statements);
        items += &module(&format!("member{index}"), &compiled.items);
        members.push(compiled.as_member);
    }
    // The least code has no sieve, and runs each member in turn.
    let plan =
        if backend == Backend::Auto { set::plan(&members) } else { set::unsifted(members.len()) };
    items += &describe(&plan, !call.is_for_bytes);
    call.expression(
        statements,
        &items,
        joined([call.type_named("RegexSet"), tokens("::__of(&__engine::SET)")]),
    )
}

/// The static `SET`, after a module for each core that it tries.
fn describe(plan: &SetPlan, is_text: bool) -> String {
    let (mut cores, mut members, mut patterns) = (String::new(), String::new(), String::new());
    let (mut sifted, mut unsifted) = (Vec::new(), Vec::new());
    for (index, role) in plan.roles.iter().enumerate() {
        let tries = match role {
            Role::Tried(lead) => {
                tries(&format!("member{index}::try_for_set::<{is_text}>"), lead, None)
            }
            Role::TriedPastOpening(lead, opening, core) => match core_items(core) {
                Some(items) => {
                    cores += &module(&format!("core{index}"), &items);
                    tries(&format!("core{index}::try_for_set::<{is_text}>"), lead, Some(opening))
                }
                None => "None".into(),
            },
            Role::Anchored | Role::Searched | Role::Unsifted => "None".into(),
        };
        let _ = write!(
            members,
            "library::Member {{ machine: member{index}::MACHINE, tries: {tries} }},"
        );
        let _ = write!(patterns, "member{index}::MACHINE.pattern,");
        match role {
            Role::Anchored => {}
            Role::Unsifted => unsifted.push(index),
            Role::Searched | Role::Tried(_) | Role::TriedPastOpening(..) => sifted.push(index),
        }
    }
    let Anchored { columns, rows: states, verdicts } = &plan.anchored;
    let [columns, states, verdicts] = [columns, states, verdicts].map(|table| cells(table));
    let Tables { pairs, keys, slots, rows, positions, sets } = &plan.sieve;
    let [pairs, keys, slots, rows, positions, sets] =
        [pairs, keys, slots, rows, positions, sets].map(|table| cells(table));
    format!(
        "{cores} use shared::{{None, Some}};
        pub(crate) static SET: library::Set = library::Set {{
            members: &[{members}],
            patterns: &[{patterns}],
            sifted: &{sifted:?},
            unsifted: &{unsifted:?},
            longest_sifted: {longest_sifted},
            anchored: library::Anchored {{ columns: {columns}, rows: {states}, verdicts: {verdicts} }},
            sieve: shared::Sieve {{
                pairs: {pairs}, keys: {keys}, slots: {slots}, rows: {rows}, positions: {positions}, sets: {sets},
            }},
        }};",
        longest_sifted = upper_bound(plan.longest_sifted),
    )
}

fn module(name: &str, items: &str) -> String {
    format!("mod {name} {{ use super::{{library, shared}}; {items} }}")
}

fn core_items(core: &Regex) -> Option<String> {
    let matcher = Matcher::new(core, Backend::Auto, Budget::default()).ok()?;
    let plan = search::plan_member(core, &matcher, Options::new(Backend::Auto, Route::Library));
    Some(print(&plan.engine, Route::Library))
}

fn tries(attempt: &str, lead: &Lead, opening: Option<&Opening>) -> String {
    let opening = opening.map_or("None".into(), |Opening { longest, bytes }| {
        let longest = longest.map_or("usize::MAX".into(), lower_bound);
        format!("Some(library::Opening {{ longest: {longest}, bytes: {bytes} }})")
    });
    let (shortest, longest, bytes) =
        (lower_bound(lead.shortest), upper_bound(lead.longest), lead.bytes);
    format!(
        "Some(library::Tries {{
            attempt: {attempt}, shortest_lead: {shortest}, longest_lead: {longest}, lead_bytes: {bytes},
            opening: {opening},
        }})"
    )
}

/// A length that fits in any target's `usize`, and is no greater.
fn lower_bound(bytes: usize) -> String {
    bytes.min(u16::MAX.into()).to_string()
}

/// The same for one that is no less.
fn upper_bound(bytes: Option<usize>) -> String {
    bytes.filter(|&bytes| bytes <= u16::MAX.into()).map_or("usize::MAX".into(), lower_bound)
}
