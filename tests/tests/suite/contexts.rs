//! Generated lexers with random conditions and modes, against a direct interpreter.

use std::collections::HashMap;

use automata_codegen::internal::{Body, Munching};
use automata_tests::Span;
use automata_tests::contexts::{Action, CASES, Condition, Item, Lexer};
use fastrand::Rng;
use regex::bytes::Regex;

use crate::support::{compile, oracle};

const MAX_DEPTH: usize = 3;

struct Interpreter {
    case: &'static Lexer,
    regexes: HashMap<String, Regex>,
}

impl Interpreter {
    fn is_match(&mut self, pattern: String, haystack: &[u8]) -> bool {
        self.regexes
            .entry(pattern)
            .or_insert_with_key(|pattern| oracle(pattern, self.case.over_bytes))
            .is_match(haystack)
    }

    fn holds(&mut self, condition: &Condition, before: &[u8], after: &[u8]) -> bool {
        match condition {
            Condition::Always => true,
            Condition::Before(pattern) => self.is_match(format!(r"\A(?:{pattern})"), after),
            Condition::After(class) => self.is_match(format!(r"{class}\z"), before),
            Condition::LineStart => before.is_empty() || before.ends_with(b"\n"),
            Condition::LineEnd => {
                after.is_empty() || after.starts_with(b"\n") || after.starts_with(b"\r\n")
            }
            Condition::AtEnd => after.is_empty(),
            Condition::Not(inner) => !self.holds(inner, before, after),
            Condition::And(left, right) => {
                self.holds(left, before, after) && self.holds(right, before, after)
            }
            Condition::Or(left, right) => {
                self.holds(left, before, after) || self.holds(right, before, after)
            }
        }
    }

    /// Tries every end from the furthest, and every rule in order.
    fn longest(&mut self, mode: usize, input: &[u8], start: usize) -> Option<(usize, usize)> {
        let mut best = None;
        for (number, rule) in
            self.case.rules.iter().enumerate().filter(|(_, rule)| rule.mode == mode)
        {
            let pattern = format!(r"\A(?:{})\z", rule.pattern);
            let whole = self
                .regexes
                .entry(pattern)
                .or_insert_with_key(|pattern| oracle(pattern, self.case.over_bytes));
            let shortest_end = best.map_or(start, |(_, end)| end) + 1;
            let ends: Vec<_> = (shortest_end..=input.len())
                .filter(|&end| whole.is_match(&input[start..end]))
                .collect();
            let end = ends
                .into_iter()
                .rfind(|&end| self.holds(&rule.condition, &input[..start], &input[end..]));
            best = end.map(|end| (number, end)).or(best);
        }
        best
    }

    /// Each token's name or each error's kind, with its span.
    fn lex(&mut self, input: &[u8]) -> Vec<(&'static str, Span)> {
        let (mut items, mut stack, mut start) = (Vec::new(), vec![0], 0);
        while start < input.len() {
            let top = stack.len() - 1;
            let Some((number, end)) = self.longest(stack[top], input, start) else {
                let first = input[start..]
                    .utf8_chunks()
                    .next()
                    .and_then(|chunk| chunk.valid().chars().next());
                let end = start + first.filter(|_| !self.case.over_bytes).map_or(1, char::len_utf8);
                items.push(("NoMatch", start..end));
                start = end;
                continue;
            };
            let rule = &self.case.rules[number];
            let mut name = rule.name;
            match rule.action {
                Action::Push(_) if top == MAX_DEPTH => name = Some("TooDeep"),
                Action::Pop if top == 0 => name = Some("NothingToPop"),
                Action::Push(mode) => stack.push(mode),
                Action::Pop => stack.truncate(top),
                Action::Goto(mode) => stack[top] = mode,
                Action::Stay => {}
            }
            items.extend(name.map(|name| (name, start..end)));
            start = end;
        }
        items.extend((stack.len() > 1).then_some(("Unclosed", start..start)));
        items
    }
}

/// What the interpreter would call an item. A token's value must be its length.
fn named((debug, span): &Item) -> (&str, Span) {
    let name = match (debug.split_once("kind: "), debug.split_once('(')) {
        (Some((_, kind)), _) => kind.trim_end_matches(" }"),
        _ if debug.contains("Error") => "NoMatch",
        (_, Some((name, value))) if value == format!("{})", span.len()) => name,
        _ => debug,
    };
    (name, span.clone())
}

/// Now and then a piece is repeated until the memo is needed.
fn input(rng: &mut Rng, round: usize) -> Vec<u8> {
    let pieces: [&[u8]; 14] = [
        b"a",
        b"a",
        b"a",
        b"b",
        b"b",
        b"ab",
        b"c",
        b"\n",
        b"\r\n",
        b"\xC3\xA9",
        b"\xE4\xB8\xAD",
        b"x",
        b"\xC3",
        b"\xA9",
    ];
    let kinds = if round.is_multiple_of(3) { pieces.len() } else { pieces.len() - 2 };
    let count = rng.usize(..12);
    let piece = |index| {
        pieces[rng.usize(..kinds)].repeat(if round % 4 == 3 && index % 5 == 1 { 60 } else { 1 })
    };
    (0..count).flat_map(piece).collect()
}

#[test]
fn tokens_are_the_interpreters_whole_and_cut_at_every_place() {
    let mut rng = Rng::with_seed(1);
    let mut seen = HashMap::new();
    for case in CASES {
        let mut interpreter = Interpreter { case, regexes: HashMap::new() };
        let machine = compile(case.spec).remove(0);
        for round in 0..40 {
            let input = input(&mut rng, round);
            let expected = interpreter.lex(&input);
            let check = |items: Vec<Item>, how: &str| {
                let items: Vec<_> = items.iter().map(named).collect();
                assert_eq!(items, expected, "{how}: {} on \"{}\"", case.spec, input.escape_ascii());
            };
            check((case.lex_bytes)(&input), "bytes");
            str::from_utf8(&input).into_iter().for_each(|text| check((case.lex)(text), "text"));
            let places: Vec<_> = (0..=input.len()).collect();
            check((case.lex_chunks)(&input, &places), "byte by byte");
            places.iter().for_each(|&cut| {
                check((case.lex_chunks)(&input, &[cut]), &format!("cut at {cut}"))
            });
            expected.iter().for_each(|item| *seen.entry(item.0).or_insert(0) += 1);

            // The command's own interpreter.
            if let Body::Lexer(body) = &machine.body
                && let Munching::Contextual(lexer) = &body.lexer
                && (case.over_bytes || input.is_ascii())
            {
                let symbols: Vec<_> = input.iter().map(|&byte| byte.into()).collect();
                let named = |(outcome, span): (Result<automata_core::RuleId, _>, _)| match outcome {
                    Ok(rule) => Some((body.token_names()[rule.index()]?.into(), span)),
                    Err(fault) => Some((format!("{fault:?}"), span)),
                };
                check(
                    lexer.tokens(&symbols, MAX_DEPTH).into_iter().filter_map(named).collect(),
                    "run",
                );
            }
        }
    }
    for name in ["T0", "NoMatch", "TooDeep", "NothingToPop", "Unclosed"] {
        assert!(seen.get(name) > Some(&20), "{seen:?}");
    }
}
