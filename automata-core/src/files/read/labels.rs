//! What a label means. Single characters make a machine over text; anything longer names events.

use std::collections::{HashMap, HashSet};

use super::exact::{self, Token};
use super::quoted;
use super::sketch::{Edge, Sketch, State};
use crate::files::{FileError, Labels, Position};
use crate::symbols::class::parse_class;
use crate::{Domain, Emit, Symbol, SymbolSet};

/// What an edge reads.
#[derive(Clone)]
pub(super) enum Read {
    Symbols(SymbolSet),
    Nothing,
    End,
}

pub(super) fn is_empty_word(label: &str) -> bool {
    matches!(label, "" | "ε" | "ϵ" | "λ" | "Λ")
}

fn is_no_output(label: &str) -> bool {
    is_empty_word(label) || matches!(label, "-" | "–" | "—")
}

fn is_single(label: &str) -> bool {
    label.chars().nth(1).is_none()
}

/// The parts between the commas that no bracket encloses, unless there are none or one is empty.
pub(super) fn as_list(label: &str) -> Option<Vec<&str>> {
    let mut depth = 0i32;
    let parts = label.split(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth <= 0
    });
    Some(parts.map(str::trim).collect::<Vec<_>>())
        .filter(|parts| parts.len() > 1 && !parts.contains(&""))
}

/// Rewrites the edges so that each reads one symbol, or refuses a label that could mean two things.
pub(super) fn settle(sketch: &mut Sketch, reading: Option<Labels>) -> Result<(), FileError> {
    match reading {
        None => return refuse_ambiguous(sketch),
        Some(Labels::Names) => {}
        Some(Labels::Lists) => {
            let parts = |label: &str| {
                as_list(label)
                    .unwrap_or(vec![label])
                    .into_iter()
                    .map(String::from)
                    .collect::<Vec<_>>()
            };
            let columns = sketch
                .columns
                .iter()
                .flat_map(|(label, at)| parts(label).into_iter().map(|part| (part, *at)));
            sketch.columns = columns.collect();
            let edges = sketch.edges.iter().flat_map(|edge| {
                parts(&edge.input).into_iter().map(|input| Edge {
                    input,
                    output: edge.output.clone(),
                    ..*edge
                })
            });
            sketch.edges = edges.collect();
        }
        Some(Labels::Strings) => spell_out(sketch)?,
    }
    Ok(())
}

fn spell_out(sketch: &mut Sketch) -> Result<(), FileError> {
    const MOST_STATES: usize = 1 << 20;
    sketch.columns.clear();
    for mut edge in std::mem::take(&mut sketch.edges) {
        let label = std::mem::take(&mut edge.input);
        if !is_single(&label)
            && (sketch.kind.is_some() || sketch.states.len() + label.len() > MOST_STATES)
        {
            return Err(edge.at.error(
                format!("{} cannot be read as a string here", quoted(&label)),
                "only a recognizer's short labels can",
            ));
        }
        let last = label.char_indices().last().map_or(0, |(at, _)| at);
        for c in label[..last].chars() {
            let between = sketch.states.len();
            sketch.states.push(State::new(format!("#{between}"), edge.at));
            sketch.edges.push(Edge::new(edge.from, between, &c.to_string(), edge.at));
            edge.from = between;
        }
        sketch.edges.push(Edge { input: label[last..].into(), ..edge });
    }
    Ok(())
}

fn refuse_ambiguous(sketch: &Sketch) -> Result<(), FileError> {
    let labels = || {
        (sketch.columns.iter().map(|(label, at)| (&**label, *at)))
            .chain(sketch.edges.iter().map(|edge| (&*edge.input, edge.at)))
    };
    let known: HashSet<&str> = labels().map(|(label, _)| label).collect();
    for (label, at) in labels().filter(|(label, _)| !is_single(label)) {
        let list = as_list(label);
        let words = || label.split(|c: char| !c.is_alphanumeric());
        let (other_reading, remedy) = if list.is_some_and(|parts| {
            sketch.reads_strings || parts.iter().all(|part| is_single(part) || known.contains(part))
        }) {
            ("a list of symbols", "set the option `labels` to `lists`, or to `names` for one event")
        } else if !sketch.reads_strings {
            continue;
        } else if label.contains('*') || (label.contains(['+', '|', '[']) && words().all(is_single))
        {
            (
                "a regular expression",
                "draw a transition for each symbol, or set the option `labels` to `names`",
            )
        } else if label.chars().all(|c| known.contains(&*c.to_string())) {
            (
                "a string of symbols",
                "set the option `labels` to `strings`, or to `names` for one event",
            )
        } else {
            continue;
        };
        return Err(at.error(
            format!("the label {} could be one event or {other_reading}", quoted(label)),
            remedy,
        ));
    }
    Ok(())
}

/// Numbers the labels on one side of a machine, its inputs or its outputs.
pub(super) struct Symbols {
    domain: Domain,
    is_exact: bool,
    names: Vec<String>,
    numbers: HashMap<String, Symbol>,
    /// Parsing a class is costly, and a grid has the same label in every row.
    reads: HashMap<String, Read>,
}

impl Symbols {
    /// The inputs of a sketch, and its outputs unless it echoes, which makes the two sides one.
    pub(super) fn of(sketch: &Sketch, are_names: bool) -> (Symbols, Option<Symbols>) {
        let inputs = sketch
            .edges
            .iter()
            .map(|edge| &edge.input)
            .chain(sketch.columns.iter().map(|column| &column.0));
        let outputs = sketch
            .edges
            .iter()
            .map(|edge| &edge.output)
            .chain(sketch.states.iter().map(|state| &state.output));
        let by_rule = |is_text: bool| if is_text { Domain::Text } else { Domain::names([""; 0]) };
        let (inputs, outputs) = match &sketch.declaration {
            Some(declared) => (declared.inputs.clone(), declared.outputs.clone()),
            None => (
                by_rule(!are_names && { inputs }.all(|label| is_single(label))),
                by_rule({ outputs }.all(|label| is_single(label))),
            ),
        };
        let new = |domain| {
            let (names, numbers, reads) = Default::default();
            Symbols { domain, is_exact: sketch.declaration.is_some(), names, numbers, reads }
        };
        let is_echo = |edge: &Edge| {
            exact::tokens(&edge.output, edge.at)
                .is_ok_and(|all| all.contains(&Token::Plain("echo")))
        };
        let echoes =
            sketch.declaration.is_some() && inputs == outputs && sketch.edges.iter().any(is_echo);
        (new(inputs), (!echoes).then(|| new(outputs)))
    }

    pub(super) fn into_domain(self) -> Domain {
        if matches!(self.domain, Domain::Names(_)) {
            Domain::names(self.names)
        } else {
            self.domain
        }
    }

    fn symbol(&mut self, name: &str, at: Position) -> Result<Symbol, FileError> {
        if !matches!(self.domain, Domain::Names(_)) {
            let message =
                || format!("{} is not a symbol of a machine over {}", quoted(name), self.domain);
            return self.domain.symbol(name).ok_or_else(|| {
                at.error(message(), "correct it, or remove the file's declaration")
            });
        }
        Ok(*self.numbers.entry(name.into()).or_insert_with(|| {
            self.names.push(name.into());
            self.names.len() as Symbol - 1
        }))
    }

    pub(super) fn read(&mut self, label: &str, at: Position) -> Result<Read, FileError> {
        if is_empty_word(label) && !(self.is_exact && matches!(label, "ϵ" | "Λ")) {
            return Ok(Read::Nothing);
        }
        if !self.is_exact || is_single(label) {
            return Ok(Read::Symbols(SymbolSet::single(self.symbol(label, at)?)));
        }
        if !self.reads.contains_key(label) {
            let tokens = exact::tokens(label, at)?;
            let listed = tokens.iter().filter(|token| **token != Token::Mark(','));
            let read = match label {
                "end" => Read::End,
                _ => Read::Symbols(SymbolSet::union_of(
                    &listed.map(|token| self.set(token, at)).collect::<Result<Vec<_>, _>>()?,
                )),
            };
            self.reads.insert(label.into(), read);
        }
        Ok(self.reads[label].clone())
    }

    fn set(&mut self, token: &Token<'_>, at: Position) -> Result<SymbolSet, FileError> {
        match token {
            Token::Plain("any") => Ok(self.domain.all()),
            Token::Class(class) => parse_class(class, self.domain == Domain::Text)
                .filter(|_| self.domain.is_string())
                .ok_or_else(|| {
                    at.error(
                        format!("{} is not a class of symbols", quoted(class)),
                        "write it as in a regex, such as `[a-z]`",
                    )
                }),
            _ => {
                let name = token.text();
                let range =
                    name.split_once("..").filter(|_| matches!(self.domain, Domain::Integers(_)));
                let (first, last) = range.unwrap_or((&name, &name));
                Ok(SymbolSet::range(self.symbol(first, at)?, self.symbol(last, at)?))
            }
        }
    }

    pub(super) fn emit(&mut self, label: &str, at: Position) -> Result<Vec<Emit>, FileError> {
        if !self.is_exact {
            return Ok(if is_no_output(label) {
                Vec::new()
            } else {
                vec![Emit::Symbol(self.symbol(label, at)?)]
            });
        }
        let mut output = Vec::new();
        for token in exact::tokens(label, at)? {
            match token {
                Token::Plain("ε") => {}
                Token::Plain("echo") => output.push(Emit::Echo),
                _ => {
                    let fault = || {
                        at.error(
                            format!("the output {} is not one symbol", quoted(label)),
                            "name one symbol",
                        )
                    };
                    output.push(Emit::Symbol(self.set(&token, at)?.only().ok_or_else(fault)?));
                }
            }
        }
        Ok(output)
    }
}
