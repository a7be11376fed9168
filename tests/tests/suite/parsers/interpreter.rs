//! What a parser does, straight from the manual. It has no automaton: it tries each rule on each
//! length, by backtracking.

use automata_tests::parsers::{Element, Kind, Parser, Quantity, Rule};

#[derive(Debug, PartialEq)]
pub enum Expected {
    Message(String),
    NoMatch,
    TooLong,
    Rejected,
    /// The fields that have no value. The error may name any of them.
    Value(Vec<usize>),
}

/// Each turn of each field, in order.
type Found<'a> = Vec<(usize, &'a [u8])>;

struct Matcher<'a> {
    rule: &'a Rule,
    input: &'a [u8],
    /// Whether more input could make a match.
    wants_more: bool,
}

impl<'a> Matcher<'a> {
    fn is_at(&mut self, at: usize, class: impl Fn(u8) -> bool) -> bool {
        self.wants_more |= at == self.input.len();
        self.input.get(at).is_some_and(|&byte| class(byte))
    }

    /// Where a field may end, the longest first.
    fn ends(&mut self, kind: Kind, start: usize) -> Vec<usize> {
        let (class, least, most): (&[u8], _, _) = match kind {
            Kind::Decimal | Kind::Signed => (b"0123", 1, usize::MAX),
            Kind::MaybeEmpty => (b"0123", 0, usize::MAX),
            Kind::Hex => (b"01a", 1, 3),
            Kind::BigEndian => (b"", 2, 2),
            Kind::Text => (b"ab", 0, usize::MAX),
            Kind::Bytes => (b"ab0$", 0, usize::MAX),
        };
        let has_sign = kind == Kind::Signed && self.is_at(start, |byte| byte == b'-');
        let start = start + usize::from(has_sign);
        let mut end = start;
        while end - start < most
            && self.is_at(end, |byte| class.is_empty() || class.contains(&byte))
        {
            end += 1;
        }
        (start + least..=end).rev().collect()
    }

    /// Every way to match the elements from `at`, the greediest first.
    fn ways(&mut self, elements: &[Element], at: usize) -> Vec<(usize, Found<'a>)> {
        let [first, rest @ ..] = elements else { return vec![(at, Vec::new())] };
        let heads = self.ways_of_one(first, at);
        self.followed(heads, rest)
    }

    fn followed(
        &mut self,
        heads: Vec<(usize, Found<'a>)>,
        rest: &[Element],
    ) -> Vec<(usize, Found<'a>)> {
        let mut all = Vec::new();
        for (middle, head) in heads {
            for (end, tail) in self.ways(rest, middle) {
                all.push((end, [&head[..], &tail].concat()));
            }
        }
        all
    }

    fn ways_of_one(&mut self, element: &Element, at: usize) -> Vec<(usize, Found<'a>)> {
        let mut ways = match *element {
            Element::Literal(text) => {
                let mut bytes = text.bytes().zip(at..);
                let is_there = bytes.all(|(wanted, at)| self.is_at(at, |byte| byte == wanted));
                return Vec::from_iter(is_there.then(|| (at + text.len(), Vec::new())));
            }
            Element::Field(field) => {
                let ends = self.ends(self.rule.fields[field].0, at).into_iter();
                return ends.map(|end| (end, vec![(field, &self.input[at..end])])).collect();
            }
            Element::Counted(..) => return vec![(at, Vec::new())],
            Element::Maybe(inner) => self.ways(inner, at),
            Element::Repeat(inner) => {
                let first_turns = self.ways(inner, at);
                self.followed(first_turns, std::slice::from_ref(element))
            }
        };
        ways.push((at, Vec::new()));
        ways
    }
}

enum Verdict {
    Done(Expected),
    /// A count that was complete at the first offset asks for input up to the second.
    Counting(usize, usize),
    Incomplete,
}

/// What one rule makes of the whole input.
fn attempt(number: usize, rule: &Rule, input: &[u8]) -> Verdict {
    let mut matcher = Matcher { rule, input, wants_more: false };
    let (mut at, mut found) = (0, Found::new());
    for part in rule.elements.split_inclusive(|one| matches!(one, Element::Counted(..))) {
        let count = if let Some(&Element::Counted(field, count)) = part.last() {
            Some((field, count))
        } else {
            None
        };
        let mut ways = matcher.ways(part, at).into_iter();
        let Some((end, fields)) = ways.find(|way| count.is_some() || way.0 == input.len()) else {
            return if matcher.wants_more {
                Verdict::Incomplete
            } else {
                Verdict::Done(Expected::NoMatch)
            };
        };
        found.extend(fields);
        at = end;
        let Some((field, count)) = count else { continue };
        let Some(length) = field_value(rule, count, &found) else {
            return Verdict::Done(Expected::Value(vec![count]));
        };
        at += length.parse::<usize>().unwrap();
        let Some(body) = input.get(end..at) else { return Verdict::Counting(end, at) };
        found.push((field, body));
    }
    Verdict::Done(if at == input.len() { message(number, rule, &found) } else { Expected::NoMatch })
}

fn message(number: usize, rule: &Rule, found: &Found<'_>) -> Expected {
    let fields = 0..rule.fields.len();
    let values: Vec<_> = fields.clone().map(|field| field_value(rule, field, found)).collect();
    if values.contains(&None) {
        return Expected::Value(fields.filter(|&field| values[field].is_none()).collect());
    }
    let values: Vec<String> = values.into_iter().flatten().collect();
    if rule.guard.is_some_and(|field| values[field].parse::<i32>().unwrap() % 2 != 0) {
        return Expected::Rejected;
    }
    let fields: Vec<_> = fields.map(|field| format!("f{field}: {}", values[field])).collect();
    let braces =
        if fields.is_empty() { String::new() } else { format!(" {{ {} }}", fields.join(", ")) };
    Expected::Message(format!("R{number}{braces}"))
}

/// As `Debug` writes it.
fn field_value(rule: &Rule, field: usize, found: &Found<'_>) -> Option<String> {
    let (kind, quantity) = rule.fields[field];
    let turns: Vec<&[u8]> = found.iter().filter(|one| one.0 == field).map(|one| one.1).collect();
    let optional = |turn: usize| match turns.get(turn) {
        Some([]) if kind == Kind::MaybeEmpty => Some("None".into()),
        Some(bytes) => Some(format!("Some({})", value(kind, bytes)?)),
        None => Some("None".into()),
    };
    match quantity {
        Quantity::One => value(kind, turns[0]),
        Quantity::Optional => optional(0),
        Quantity::Turns(places) if turns.len() > places => None,
        Quantity::Turns(places) => {
            let all: Option<Vec<String>> = (0..places).map(optional).collect();
            Some(format!("[{}]", all?.join(", ")))
        }
    }
}

fn value(kind: Kind, bytes: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(bytes);
    Some(match kind {
        Kind::Decimal | Kind::MaybeEmpty => text.parse::<u8>().ok()?.to_string(),
        Kind::Signed => text.parse::<i8>().ok()?.to_string(),
        Kind::Hex => u8::from_str_radix(&text, 16).ok()?.to_string(),
        Kind::BigEndian => u16::from_be_bytes([bytes[0], bytes[1]]).to_string(),
        Kind::Text => format!("{text:?}"),
        Kind::Bytes => format!("{bytes:?}"),
    })
}

pub fn parse(parser: &Parser, input: &[u8]) -> Expected {
    let mut failure = Expected::NoMatch;
    for (number, rule) in parser.rules.iter().enumerate() {
        match attempt(number, rule, input) {
            Verdict::Done(Expected::Message(_)) if rule.is_skip => break,
            Verdict::Done(Expected::Rejected) => failure = Expected::Rejected,
            Verdict::Done(Expected::NoMatch) | Verdict::Counting(..) | Verdict::Incomplete => {}
            Verdict::Done(item) => return item,
        }
    }
    failure
}

/// The outcome at the front of a stream and its length, unless the stream ends too soon. A `skip`
/// has no item.
fn first(parser: &Parser, stream: &[u8]) -> Option<(Option<Expected>, usize)> {
    let (mut failure, mut failed_length) = (Expected::NoMatch, 0);
    for length in 1..=parser.max_length {
        let mut is_any_open = false;
        for (number, rule) in parser.rules.iter().enumerate() {
            match attempt(number, rule, stream.get(..length)?) {
                Verdict::Done(Expected::NoMatch) => {}
                Verdict::Done(Expected::Rejected) => {
                    (failure, failed_length) = (Expected::Rejected, length);
                }
                Verdict::Done(item) => return Some(((!rule.is_skip).then_some(item), length)),
                Verdict::Counting(from, to) if to > parser.max_length => {
                    failed_length = failed_length.max(from);
                }
                Verdict::Counting(..) | Verdict::Incomplete => is_any_open = true,
            }
        }
        if !is_any_open {
            break;
        }
        if length == parser.max_length {
            failed_length = length;
        }
    }
    let is_too_long = failure == Expected::NoMatch && failed_length > 0;
    Some((Some(if is_too_long { Expected::TooLong } else { failure }), failed_length))
}

pub fn receive(parser: &Parser, stream: &[u8]) -> Vec<Expected> {
    let mut items = Vec::new();
    let (mut at, mut end_of_failed, mut is_in_noise) = (0, 0, false);
    while let Some((item, length)) = first(parser, &stream[at..]) {
        if let None | Some(Expected::Message(_) | Expected::Value(_)) = item {
            items.extend(item);
            (at, end_of_failed, is_in_noise) = (at + length, 0, false);
            continue;
        }
        let is_more_noise = is_in_noise && item == Some(Expected::NoMatch);
        if at >= end_of_failed && !is_more_noise {
            items.extend(item);
        }
        let Some(word) = parser.resync else {
            is_in_noise = true;
            end_of_failed = end_of_failed.max(at + length);
            at += 1;
            continue;
        };
        match stream[at..].windows(word.len()).position(|bytes| bytes == word.as_bytes()) {
            Some(offset) => at += offset + word.len(),
            None => break,
        }
    }
    items
}
