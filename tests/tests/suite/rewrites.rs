//! Generated rewrite machines, against a direct interpreter of their rules.

use automata_macros::automata;
use automata_tests::rewrites::{CASES, Rewriter, Rules};
use fastrand::Rng;
use regex::bytes::Regex;

use crate::support::{oracle, whole_oracle};

/// Tries every rule at every place, and every end from the furthest.
pub struct Interpreter(Vec<Vec<(Regex, Regex, &'static str)>>);

impl Interpreter {
    pub fn new(case: &Rewriter) -> Interpreter {
        let rule = |&(pattern, text)| {
            (
                oracle(&format!(r"\A(?:{pattern})"), case.over_bytes),
                whole_oracle(pattern, case.over_bytes),
                text,
            )
        };
        Interpreter(
            case.parts.iter().map(|rules: &Rules| rules.iter().map(rule).collect()).collect(),
        )
    }

    pub fn apply(&self, input: &[u8]) -> Vec<u8> {
        self.0.iter().fold(input.to_vec(), |input, rules| {
            let (mut rest, mut output) = (&input[..], Vec::new());
            while let [first, ..] = rest {
                let possible: Vec<_> = rules.iter().filter(|rule| rule.0.is_match(rest)).collect();
                let matching = |end| {
                    Some((
                        possible.iter().find(|rule| rule.1.is_match(&rest[..end]))?.2.as_bytes(),
                        end,
                    ))
                };
                let longest =
                    (1..=rest.len()).rev().take_while(|_| !possible.is_empty()).find_map(matching);
                let (text, end) = longest.unwrap_or((std::slice::from_ref(first), 1));
                output.extend_from_slice(text);
                rest = &rest[end..];
            }
            output
        })
    }
}

fn input(rng: &mut Rng, count: usize) -> Vec<u8> {
    let pieces: [&[u8]; 13] = [
        b"a",
        b"a",
        b"b",
        b"b",
        b"ab",
        b"c",
        b"0",
        b"7",
        b"\xC3\xA9",
        b"\xE4\xB8\xAD",
        b"\xC3",
        b"\xA9",
        b"-",
    ];
    let piece = |index| {
        if index % 40 == 39 {
            b"-".repeat(rng.usize(..150))
        } else {
            pieces[rng.usize(..pieces.len())].to_vec()
        }
    };
    (0..count).flat_map(piece).collect()
}

#[test]
fn outputs_are_the_interpreters_at_every_chunk_and_buffer_size() {
    let mut rng = Rng::with_seed(1);
    for case in CASES {
        let interpreter = Interpreter::new(case);
        for round in 0..16 {
            let input = input(&mut rng, if round < 13 { round } else { 130 });
            let expected = interpreter.apply(&input);
            let every_size = |length: usize| {
                if round < 13 {
                    (1..=length + 1).collect()
                } else {
                    vec![1, 3, 64, 127, 128, 200, 333, 9_999]
                }
            };
            for chunk in every_size(input.len()) {
                for buffer in every_size(expected.len().min(20)) {
                    let output = (case.run)(&input, chunk, buffer, true);
                    assert!(
                        output == expected,
                        "{} on \"{}\" by {chunk} into {buffer}",
                        case.spec,
                        input.escape_ascii()
                    );
                }
            }
            assert_eq!((case.iterate)(&input), expected, "{}", case.spec);
        }
    }
    for name in ["rescan", "slots", "untouched-run"] {
        assert!(CASES.iter().filter(|case| case.loops.contains(&name)).count() >= 4, "{name}");
    }
}

/// Where no rule matches, each byte that is held back is one that is missing from the output.
#[test]
fn no_more_is_held_back_than_the_delay() {
    let mut rng = Rng::with_seed(2);
    for case in CASES.iter().filter(|case| case.parts.len() == 1) {
        let any_rule = case.parts[0].iter().map(|rule| rule.0).collect::<Vec<_>>().join("|");
        let any_rule = oracle(&any_rule, case.over_bytes);
        for input in (0..200)
            .map(|round| input(&mut rng, round % 16))
            .filter(|input| !any_rule.is_match(input))
        {
            assert!(
                input.len() <= (case.run)(&input, 99, 999, false).len() + case.delay,
                "{}",
                case.spec
            );
        }
    }
}

automata! {
    rewrite Escape { "&" => "&amp;"; "<" => "&lt;"; ">" => "&gt;"; }
    rewrite Unescape { "&amp;" => "&"; "&lt;" => "<"; "&gt;" => ">"; }
    rewrite Tidy { r"\r\n?" => "\n"; r"[ \t]+" => " "; }
    rewrite Mask { "[0-9]{16}" => "<card>"; }
    rewrite Clean = compose(Tidy, Escape);
    rewrite Nothing = compose(Escape, Unescape, identity);
}

#[test]
fn machines_are_minimal_and_small() {
    assert_eq!(
        [
            Escape::STATES,
            Unescape::STATES,
            Tidy::STATES,
            Mask::STATES,
            Clean::STATES,
            Nothing::STATES
        ],
        [1, 9, 3, 16, 3, 1]
    );
    assert_eq!(
        [Escape::DELAY, Unescape::DELAY, Tidy::DELAY, Mask::DELAY, Nothing::DELAY],
        [0, 4, 0, 15, 0]
    );
    assert_eq!([size_of::<Unescape>(), size_of::<Mask>()], [2, 17]);

    let (mut unescape, mut out) = (Unescape::new(), [0; 8]);
    assert_eq!(unescape.transduce_into(b"a&l", &mut out), (3, 1));
    assert_eq!(unescape.transduce_into(b"t;", &mut out), (2, 1));
    assert_eq!(Clean::apply("a  <\r\né").to_string(), "a &lt;\né");
    assert_eq!(
        Mask::apply(&"é1234567890123456789".repeat(99)).to_string(),
        "é<card>789".repeat(99)
    );
}

#[test]
fn rules_too_large_for_a_transducer_still_run() {
    automata! { rewrite Digits { r"\d{16}" => "<card>"; "1x" => "!"; } }
    assert_eq!(Digits::apply(&format!("{} 11x", "٣".repeat(17))).to_string(), "<card>٣ 1!");
}

#[test]
fn a_string_on_an_arm_stands_for_its_symbols() {
    automata! {
        mealy Chars { start A; A: '<' => self / "&lt;", "é" => self / ["e", '\''], _ => self / echo, end / ".\n"; }
        mealy Bytes { start A; A: b'<' => self / "&lt;", _ => self / echo; }
        mealy Words { start A; A: 'a' => self / "one", _ => self / "other"; }
        rewrite Spaces { " +" => " "; }
        rewrite Both = compose(Spaces, Chars);
        assert compose(Chars, identity) == Chars;
    }
    assert_eq!(Chars::new().transduce("<é".chars()).collect::<String>(), "&lt;e'.\n");
    assert_eq!(Bytes::new().step(b'<').as_slice(), b"&lt;");
    assert_eq!(Words::new().step('a'), "one");
    assert_eq!(Both::apply("中  é<").to_string(), "中 e'&lt;.\n");
    assert!(Both::new().transduce(*b"\xC3<\xE4\xB8").eq(*b"\xC3&lt;\xE4\xB8.\n"));
}

#[test]
fn composed_tables_keep_their_types_ends_and_gaps() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Key {
        Up,
        Down,
        Other,
    }
    automata! {
        mealy Edges { start Low; Low: true => High / Rise, false => self; High: false => Low / Fall, true => self, end / Fall; }
        moore Count { start Even; Even / 0: Rise => Odd, Fall => self; Odd / 1: Rise => Even, Fall => self; }
        #[partial] mealy Once { start A; A: Rise => B / 'r'; B: Fall => self / 'f'; }
        moore Counted = compose(Edges, Count);
        mealy Deferred = compose(Edges, Count);
        mealy Checked = compose(Edges, Once);
        mealy Swap { input Key; start A; A: Up => self / Down, Down => self / Up, _ => self / echo; }
        mealy Twice = compose(Swap, Swap);
        assert Twice == identity;
        assert Deferred == compose(Edges, Count);
    }
    let levels = [true, true, false, true];
    let in_turn: Vec<_> = Count::new()
        .transduce(
            Edges::new().transduce(levels).map(|edge| CountInput::from_name(edge.name()).unwrap()),
        )
        .collect();
    assert_eq!(Counted::new().transduce(levels).collect::<Vec<_>>(), in_turn);
    assert_eq!(Deferred::new().transduce(levels).collect::<Vec<_>>(), in_turn);
    assert!(Checked::new().transduce(levels).eq([Ok('r'), Ok('f'), Err(CheckedError)]));
    assert!(Twice::new().transduce([Key::Up, Key::Other, Key::Down]).eq([
        Key::Up,
        Key::Other,
        Key::Down
    ]));
}
