//! Random parsers against the interpreter, on damaged streams that are cut at random places.

use std::collections::BTreeSet;

use automata_tests::parsers::{CASES, Element, Item, Kind, Parser, Rule};
use fastrand::Rng;

use super::interpreter::{self, Expected};

const STRAY: &[u8] = b"$ab013,:;\n+-\xC3\xA9\xFF";

fn write(rng: &mut Rng, rule: &Rule, elements: &[Element], out: &mut Vec<u8>) {
    let run = |rng: &mut Rng, class: &[u8], length: usize| -> Vec<u8> {
        (0..length).map(|_| class[rng.usize(..class.len())]).collect()
    };
    for element in elements {
        match *element {
            Element::Literal(text) => out.extend(text.bytes()),
            Element::Field(field) => {
                let (class, lengths): (&[u8], _) = match rule.fields[field].0 {
                    Kind::Decimal => (b"00123", [1, 1, 1, 2, 3]),
                    Kind::MaybeEmpty => (b"0123", [0, 0, 1, 2, 3]),
                    Kind::Signed => (b"-0123", [1, 2, 2, 3, 4]),
                    Kind::Hex => (b"01a", [1, 1, 2, 2, 3]),
                    Kind::BigEndian => (STRAY, [2; 5]),
                    Kind::Text => (b"ab", [0, 1, 2, 3, 9]),
                    Kind::Bytes => (b"ab0$", [0, 1, 2, 3, 9]),
                };
                let length = lengths[rng.usize(..5)];
                out.extend(run(rng, class, length));
            }
            Element::Maybe(inner) => (0..rng.usize(..2)).for_each(|_| write(rng, rule, inner, out)),
            Element::Repeat(inner) => {
                (0..rng.usize(..4)).for_each(|_| write(rng, rule, inner, out))
            }
            Element::Counted(..) => {
                // Right for a count of one digit.
                let length = usize::from(out[out.len() - 2] - b'0');
                out.extend(run(rng, STRAY, length));
            }
        }
    }
}

/// A message, now and then with a byte dropped, flipped or inserted.
fn message(rng: &mut Rng, parser: &Parser) -> Vec<u8> {
    let rule = &parser.rules[rng.usize(..parser.rules.len())];
    let mut bytes = Vec::new();
    write(rng, rule, rule.elements, &mut bytes);
    let at = rng.usize(..bytes.len());
    match rng.usize(..10) {
        0 => _ = bytes.remove(at),
        1 => bytes[at] ^= 1 << rng.usize(..8),
        2 => bytes.insert(at, STRAY[rng.usize(..STRAY.len())]),
        _ => {}
    }
    bytes
}

fn cut<'a>(rng: &mut Rng, mut stream: &'a [u8], longest: usize) -> Vec<&'a [u8]> {
    let mut chunks = Vec::new();
    while !stream.is_empty() {
        chunks.extend(stream.split_off(..rng.usize(..=longest.min(stream.len()))));
    }
    chunks
}

fn agrees(item: &Item, expected: &Expected) -> bool {
    match (item, expected) {
        (Ok(message), Expected::Message(wanted)) => message == wanted,
        (Err(kind), Expected::Value(fields)) => {
            fields.iter().any(|field| *kind == format!("Value(\"f{field}\")"))
        }
        (Err(kind), other) => *kind == format!("{other:?}"),
        (Ok(_), _) => false,
    }
}

#[test]
fn whole_inputs_agree_with_the_interpreter() {
    let mut rng = Rng::with_seed(1);
    for parser in CASES {
        for _ in 0..300 {
            let input = message(&mut rng, parser);
            let (item, expected) = ((parser.parse)(&input), interpreter::parse(parser, &input));
            let (spec, input) = (parser.spec, input.escape_ascii());
            assert!(agrees(&item, &expected), "{spec}\n{input}\n{item:?}\n{expected:?}");
        }
    }
}

#[test]
fn streams_agree_with_the_interpreter_however_they_are_cut() {
    let mut rng = Rng::with_seed(1);
    let mut kinds = BTreeSet::new();
    for parser in CASES {
        for round in 0..40 {
            let count = if round == 0 { 150 } else { rng.usize(1..10) };
            let stream: Vec<u8> = (0..count).flat_map(|_| message(&mut rng, parser)).collect();
            let expected = interpreter::receive(parser, &stream);
            let items = (parser.receive)(&[&stream]);
            let (spec, shown) = (parser.spec, stream.escape_ascii());
            let is_same = items.len() == expected.len()
                && items.iter().zip(&expected).all(|(item, wanted)| agrees(item, wanted));
            assert!(is_same, "{spec}\n{shown}\n{items:?}\n{expected:?}");
            for longest in [1, 5, 50] {
                let chunks = cut(&mut rng, &stream, longest);
                assert_eq!((parser.receive)(&chunks), items, "{spec}\n{chunks:?}");
            }
            kinds.extend(items.into_iter().map(|item| item.err().map(|kind| kind[..5].to_owned())));
        }
    }
    assert_eq!(kinds.len(), 5, "a message and each kind of error: {kinds:?}");
}
