//! Words as the command reads and prints them.

use automata_core::{Domain, Symbol};
use serde_json::Value;

/// Lies outside every domain but `u64`, so a machine has no move on it.
const FOREIGN: Symbol = Symbol::MAX;

/// An input, as symbols of one domain.
#[derive(Default)]
pub struct Word {
    pub symbols: Vec<Symbol>,
    /// Where each symbol starts in the input, and then where the last one ends.
    pub offsets: Vec<usize>,
    /// The first name that is no symbol.
    pub unknown: Option<String>,
}

impl Word {
    /// Text or bytes as they are, and otherwise names parted by spaces or commas.
    pub fn from_bytes(domain: &Domain, input: &[u8]) -> Word {
        let mut word = Word { offsets: vec![0], ..Word::default() };
        match domain {
            Domain::Bytes => input.iter().for_each(|&byte| word.push(byte.into(), 1)),
            Domain::Text => {
                for chunk in input.utf8_chunks() {
                    chunk.valid().chars().for_each(|c| word.push(c.into(), c.len_utf8()));
                    chunk.invalid().iter().for_each(|_| word.push(FOREIGN, 1));
                }
            }
            _ => {
                let text = String::from_utf8_lossy(input);
                // A name can hold commas or spaces, so the coarsest split that gives names is taken.
                let split = |at: fn(char) -> bool| {
                    text.split(at)
                        .map(str::trim)
                        .filter(|name| !name.is_empty())
                        .collect::<Vec<_>>()
                };
                let splits = [split(|_| false), split(|c| c == ','), split(char::is_whitespace)];
                let fitting = splits
                    .into_iter()
                    .find(|names| names.iter().all(|name| domain.symbol(name).is_some()));
                if let Some(names) = fitting {
                    return Word::from_names(domain, names);
                }
                let names = split(|c| c == ',' || c.is_whitespace());
                if names.iter().all(|name| domain.symbol(name).is_some()) {
                    return Word::from_names(domain, names);
                }
                let bare = without_data(&text);
                let names = bare.split(|c: char| c == ',' || c.is_whitespace());
                return Word::from_names(domain, names.filter(|name| !name.is_empty()));
            }
        }
        word
    }

    /// A string, or an array of names.
    pub fn from_json(domain: &Domain, value: &Value) -> Option<Word> {
        let name = |item: &Value| match item {
            Value::String(name) => Some(name.clone()),
            Value::Number(_) | Value::Bool(_) => Some(item.to_string()),
            _ => None,
        };
        match value {
            Value::String(text) => Some(Word::from_bytes(domain, text.as_bytes())),
            Value::Array(items) => Some(Word::from_names(
                domain,
                items.iter().map(name).collect::<Option<Vec<_>>>()?.iter().map(String::as_str),
            )),
            _ => None,
        }
    }

    fn from_names<'a>(domain: &Domain, names: impl IntoIterator<Item = &'a str>) -> Word {
        let mut word = Word { offsets: vec![0], ..Word::default() };
        for name in names {
            let symbol = domain.symbol(name);
            if symbol.is_none() && word.unknown.is_none() {
                word.unknown = Some(name.into());
            }
            word.push(
                symbol.unwrap_or(FOREIGN),
                if *domain == Domain::Text { name.len() } else { 1 },
            );
        }
        word
    }

    /// A word over text or bytes as bytes again. What was no symbol becomes an invalid one.
    pub fn to_bytes(&self, domain: &Domain) -> Vec<u8> {
        let encode = |&symbol: &Symbol| match u32::try_from(symbol).ok().and_then(char::from_u32) {
            Some(c) if *domain == Domain::Text => c.to_string().into_bytes(),
            _ => vec![symbol as u8],
        };
        self.symbols.iter().flat_map(encode).collect()
    }

    fn push(&mut self, symbol: Symbol, width: usize) {
        self.symbols.push(symbol);
        self.offsets.push(self.offsets.last().unwrap_or(&0) + width);
    }
}

/// `Coin(50)` is the event `Coin`: only Rust could make use of its data.
fn without_data(text: &str) -> String {
    let mut depth = 0;
    let mut bare = String::new();
    for c in text.chars() {
        match c {
            '(' | '{' => depth += 1,
            ')' | '}' if depth > 0 => depth -= 1,
            _ if depth == 0 => bare.push(c),
            _ => {}
        }
    }
    // With no name left, the text would pass for the empty word.
    if depth > 0 || bare.trim().is_empty() { text.into() } else { bare }
}

fn as_text(domain: &Domain, word: &[Symbol]) -> Option<String> {
    match domain {
        Domain::Text => Some(word.iter().map(|&symbol| domain.name(symbol)).collect()),
        Domain::Bytes => String::from_utf8(word.iter().map(|&symbol| symbol as u8).collect()).ok(),
        _ => None,
    }
}

pub fn names(domain: &Domain, word: &[Symbol]) -> Vec<String> {
    word.iter().map(|&symbol| domain.name(symbol)).collect()
}

/// A string where the word is one, and otherwise an array of names.
pub fn to_json(domain: &Domain, word: &[Symbol]) -> Value {
    as_text(domain, word).map_or_else(|| names(domain, word).into(), Value::from)
}

/// The word on one line: as it is if that is safe, and otherwise quoted.
pub fn to_line(domain: &Domain, word: &[Symbol]) -> String {
    let plain = if domain.is_string() {
        as_text(domain, word)
    } else {
        let names = names(domain, word);
        Some(names.join(if names.iter().any(|name| name.contains(' ')) { ", " } else { " " }))
    };
    plain.filter(|text| !text.contains(char::is_control)).unwrap_or_else(|| domain.quote(word))
}
