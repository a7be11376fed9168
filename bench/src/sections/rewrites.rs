//! Rewrite rules against libraries that make the same replacements into a buffer that is reused.

use std::hint::black_box;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use regex::bytes::Regex;

use crate::inputs::{access_log, prose, repeated, sentence};
use crate::race::{Race, Times, header};

automata_macros::automata! {
    include "../examples/specs/html.fsm";
    rewrite EscapeText { "&" => "&amp;"; "<" => "&lt;"; ">" => "&gt;"; }
    rewrite Tidy { r"\r\n?" => "\n"; r"[ \t]+" => " "; }
    rewrite Clean = compose(Tidy, Escape);
    rewrite Mask { "[0-9]{16}" => "<card>"; }
}

const SIGNS: [&str; 5] = ["&", "<", ">", "\"", "'"];
const ENTITIES: [&str; 5] = ["&amp;", "&lt;", "&gt;", "&quot;", "&#x27;"];

/// From an input to a buffer that is large enough, giving the length written.
type Filter = fn(&[u8], &mut [u8]) -> usize;

macro_rules! filter {
    ($machine:ident) => {
        |input: &[u8], output: &mut [u8]| {
            let mut machine = $machine::new();
            let (_, written) = machine.transduce_into(input, output);
            written + machine.finish_into(&mut output[written..]).0
        }
    };
}

fn markup() -> Vec<u8> {
    let row = |rng: &mut fastrand::Rng| {
        let (id, title, text) = (rng.u32(..100_000), sentence(rng, 1..=4), sentence(rng, 2..=14));
        format!(
            "<tr class=\"row\"><td><a href=\"/item?id={id}&view=full\">{title}</a></td>\n  <td>{text}</td></tr>\n"
        )
    };
    repeated(600_000, row).into_bytes()
}

fn whole(filter: Filter, input: &[u8]) -> Vec<u8> {
    let mut output = vec![0; 6 * input.len()];
    let written = filter(input, &mut output);
    output[..written].to_vec()
}

fn timed(filter: Filter, input: &[u8]) -> impl FnMut() -> u64 {
    let mut output = vec![0; 6 * input.len()];
    move || black_box(filter)(black_box(input), black_box(&mut output)) as u64
}

/// A peer that appends to a vector. Its whole output must be `expected`.
fn peer(expected: &[u8], mut append: impl FnMut(&mut Vec<u8>)) -> impl FnMut() -> u64 {
    let mut output = Vec::new();
    append(&mut output);
    assert!(output == expected, "the outputs differ");
    move || {
        output.clear();
        append(black_box(&mut output));
        output.len() as u64
    }
}

fn by_regex<'a>(
    regex: &Regex,
    input: &[u8],
    output: &mut Vec<u8>,
    replacement: impl Fn(&[u8]) -> &'a str,
) {
    let mut copied = 0;
    for found in regex.find_iter(input) {
        output.extend_from_slice(&input[copied..found.start()]);
        output.extend_from_slice(replacement(found.as_bytes()).as_bytes());
        copied = found.end();
    }
    output.extend_from_slice(&input[copied..]);
}

fn race_words(
    ours: Filter,
    input: &[u8],
    from: &[&str],
    to: &[&str],
    more: Option<fn(&str, &mut Vec<u8>)>,
) -> Times {
    let expected = whole(ours, input);
    let words = AhoCorasick::builder()
        .match_kind(MatchKind::LeftmostFirst)
        .kind(Some(AhoCorasickKind::DFA))
        .build(from)
        .unwrap();
    let regex = Regex::new(&from.join("|")).unwrap();
    let replacement =
        |found: &[u8]| to[from.iter().position(|word| word.as_bytes() == found).unwrap()];
    let mut race = Race::of(timed(ours, input))
        .against(
            "aho-corasick",
            peer(&expected, |output| {
                words.replace_all_with_bytes(input, output, |found, _, output| {
                    output.extend_from_slice(to[found.pattern().as_usize()].as_bytes());
                    true
                });
            }),
        )
        .against("regex", peer(&expected, |output| by_regex(&regex, input, output, replacement)));
    let text = str::from_utf8(input).unwrap();
    if let Some(escape) = more {
        race = race.against("html-escape", peer(&expected, move |output| escape(text, output)));
    }
    race.run()
}

fn print_row(work: &str, input: &[u8], times: &Times) {
    let (best, ratio) = times.over_best(|name| name != "html-escape");
    let has_crate = times.0.iter().any(|time| time.0 == "html-escape");
    let by_crate =
        if has_crate { format!("{:.2}", times.over("html-escape")) } else { String::new() };
    println!("| {work} | {} | {ratio:.2} | {best} | {by_crate} |", times.throughput(input.len()));
}

pub fn run() {
    let Some(book) = prose() else { return };
    let inputs = [("prose", book), ("markup", markup())];
    header(&["work", "automata", "× best peer", "best peer", "× html-escape"]);
    for (kind, input) in &inputs {
        let of_text = race_words(
            filter!(EscapeText),
            input,
            &SIGNS[..3],
            &ENTITIES,
            Some(|text, output| _ = html_escape::encode_text_to_vec(text, output)),
        );
        print_row(&format!("escaping `&<>`, {kind}"), input, &of_text);
        let of_all = race_words(
            filter!(Escape),
            input,
            &SIGNS,
            &ENTITIES,
            Some(|text, output| _ = html_escape::encode_quoted_attribute_to_vec(text, output)),
        );
        print_row(&format!("escaping quotes too, {kind}"), input, &of_all);
        let escaped = whole(filter!(Escape), input);
        print_row(
            &format!("unescaping those, {kind}"),
            &escaped,
            &race_words(filter!(Unescape), &escaped, &ENTITIES, &SIGNS, None),
        );
    }
    let log = access_log().replace("HTTP/1.1\" 404", "HTTP/1.1\" 4000123412341234").into_bytes();
    let (cards, masked) = (Regex::new("[0-9]{16}").unwrap(), whole(filter!(Mask), &log));
    let times = Race::of(timed(filter!(Mask), &log))
        .against("regex", peer(&masked, |output| by_regex(&cards, &log, output, |_| "<card>")))
        .run();
    print_row("masking 16 digits, a log", &log, &times);

    println!();
    header(&["tidying and then escaping", "composed", "× the parts in turn"]);
    for (kind, input) in &inputs {
        let (mut between, mut output) = (vec![0; input.len() + 256], vec![0; 6 * input.len()]);
        let in_turn = || {
            let tidied = filter!(Tidy)(black_box(input), &mut between);
            filter!(Escape)(&between[..tidied], black_box(&mut output)) as u64
        };
        let times = Race::of(timed(filter!(Clean), input)).against("in turn", in_turn).run();
        println!("| {kind} | {} | {:.2} |", times.throughput(input.len()), times.over("in turn"));
    }
}
