//! What a label means. Single characters make a machine over text; anything longer names events.

use std::collections::HashMap;

use super::clean::spellings::{is_empty_word, is_no_output};
use super::exact::{self, Token};
use super::quoted;
use super::sketch::{Edge, Sketch};
use crate::files::{FileError, Position};
use crate::symbols::class::parse_class;
use crate::{Domain, Emit, Symbol, SymbolSet};

/// What an edge reads.
#[derive(Clone)]
pub(super) enum Read {
    Symbols(SymbolSet),
    Nothing,
    End,
}

pub(super) fn is_single(label: &str) -> bool {
    label.chars().nth(1).is_none()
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
                by_rule(
                    !are_names && { inputs }.all(|label| is_single(label) || is_empty_word(label)),
                ),
                by_rule({ outputs }.all(|label| is_single(label) || is_empty_word(label))),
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

    pub(super) fn read_edge(&mut self, edge: &Edge) -> Result<Read, FileError> {
        if edge.is_verbatim {
            return Ok(Read::Symbols(SymbolSet::single(self.symbol(&edge.input, edge.at)?)));
        }
        self.read(&edge.input, edge.at)
    }

    pub(super) fn read(&mut self, label: &str, at: Position) -> Result<Read, FileError> {
        let is_empty_move =
            if self.is_exact { matches!(label, "" | "ε" | "λ") } else { is_empty_word(label) };
        if is_empty_move {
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
