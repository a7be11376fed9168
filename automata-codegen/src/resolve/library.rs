//! The machine behind `regex!`: a searcher with groups, for just the regex crate's syntax.

use automata_core::{Budget, Regex};

use super::operand::pattern_error;
use super::{captures, search};
use crate::interface::header::{Backend, Header};
use crate::machine::{Body, Machine, SearchBody, Source};
use crate::names;
use crate::report::{Failure, Report};
use crate::spec::ast::Literal;

pub(crate) fn machine(
    literal: &Literal,
    pattern: &str,
    is_for_bytes: bool,
    report: &mut Report,
) -> Result<Machine, Failure> {
    let (place, backend, budget) = (&literal.place, Backend::Auto, Budget::default());
    let regex = Regex::of_regex_crate(pattern, is_for_bytes)
        .map_err(|error| pattern_error(literal, pattern, &error))?;
    let matcher = search::matcher(&regex, backend, budget, place, report)?;
    let groups = regex.groups().ok_or(Failure::Reported)?;
    let captures = captures::of(groups, backend, budget, place, report)?;
    let header = Header {
        name: names::identifier("Regex"),
        visibility: Default::default(),
        passed: Default::default(),
        backend,
        listing: Vec::new(),
    };
    let body = Body::Search(SearchBody { regex, matcher });
    Ok(Machine {
        header,
        body,
        captures: Some(captures),
        source: Source::default(),
        budget,
        #[cfg(feature = "test-hooks")]
        forced: None,
    })
}
