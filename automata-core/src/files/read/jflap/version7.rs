//! The files of JFLAP 7 and earlier: a list of `<state>` and `<transition>` elements.

use std::ops::RangeInclusive;

use super::xml::Element;
use super::{StateIds, trim_label};
use crate::TableKind;
use crate::files::read::labels::is_single;
use crate::files::read::sketch::{Edge, Sketch, State};
use crate::files::read::{exact, quoted};
use crate::files::{FileError, Labels, Options};

pub(super) fn read(
    structure: &Element,
    mut sketch: Sketch,
    options: &Options,
) -> Result<Sketch, FileError> {
    let automaton = structure.child("automaton").unwrap_or(structure);
    let is_exact = sketch.declaration.is_some();
    let mut ids = StateIds::default();
    for element in automaton.children_named("state") {
        let id = element.attribute("id").unwrap_or_default();
        ids.add(id, element.at)?;
        let written = element.attribute("name").filter(|name| !name.is_empty());
        let written = written.map_or(format!("q{id}"), String::from);
        let name = if is_exact { exact::name(&written) } else { written };
        sketch.states.push(State {
            is_start: element.child("initial").is_some(),
            accepting: element.child("final").is_some() && sketch.kind.is_none(),
            output: element.text_of("output").trim().into(),
            ..State::new(name, element.at)
        });
    }

    // JFLAP's transducers have no ranges.
    let has_ranges = sketch.kind.is_none() && (is_exact || options.labels != Some(Labels::Names));
    for element in automaton.children_named("transition") {
        let from = ids.number(element.text_of("from"), element.at)?;
        let to = ids.number(element.text_of("to"), element.at)?;
        let read = element.text_of("read");
        let label = if is_exact && is_single(read) { read } else { trim_label(read) };
        let mut edge = Edge::new(from, to, label, element.at);
        if sketch.kind == Some(TableKind::Mealy) || (is_exact && label == "end") {
            edge.output = element.text_of("transout").trim().into();
        }
        // In an exact file, a longer range is a class in the notation of regexes.
        match range(label).filter(|range| has_ranges && (!is_exact || range.start() == range.end()))
        {
            Some(range) => add_range(&mut sketch, range, &edge)?,
            None => sketch.add_edge(edge)?,
        }
    }
    Ok(sketch)
}

/// The characters of a label such as `[0-9]`. JFLAP knows no other form of class.
fn range(label: &str) -> Option<RangeInclusive<char>> {
    match label.chars().take(6).collect::<Vec<_>>()[..] {
        ['[', first, '-', last, ']'] => Some(first..=last),
        _ => None,
    }
}

fn add_range(
    sketch: &mut Sketch,
    range: RangeInclusive<char>,
    edge: &Edge,
) -> Result<(), FileError> {
    if range.is_empty() {
        let message = format!("the range {} runs backwards", quoted(&edge.input));
        return Err(edge.at.error(message, "put its first character first"));
    }
    for character in range {
        let single = Edge::new(edge.from, edge.to, &character.to_string(), edge.at);
        sketch.add_edge(Edge { is_verbatim: true, ..single })?;
    }
    Ok(())
}
