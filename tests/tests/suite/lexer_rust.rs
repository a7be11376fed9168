//! A lexer's `context`, `do` and `extend`, its variants with no rule, and where its modes were opened.

use std::fmt::Write;
use std::num::ParseIntError;
use std::ops::Range;

use automata_macros::automata;
use regex::Regex;

/// Feeds `input` in pieces of `size` bytes, and gives each item with its span in the whole input.
macro_rules! in_chunks {
    ($lexer:expr, $input:expr, $size:expr) => {{
        let (mut items, mut buffer, mut released) = (Vec::new(), Vec::new(), 0);
        let pieces = $input.chunks($size).map(|piece| (piece, false));
        for (piece, is_last) in pieces.chain([(&[][..], true)]) {
            buffer.extend_from_slice(piece);
            while let Some(item) = $lexer.next_token(&buffer, is_last) {
                let (name, span) = named!(item);
                items.push((name, released + span.start..released + span.end));
            }
            released += buffer.drain(..$lexer.release()).count();
        }
        items
    }};
}

macro_rules! named {
    ($item:expr) => {
        match $item {
            Ok((token, span)) => (format!("{token:?}"), span),
            Err(error) => (format!("{:?}", error.kind), error.span),
        }
    };
}

#[test]
fn a_lexer_owns_its_context() {
    automata! {
        lexer Token {
            context line: usize;
            skip "\n" do { *line += 1 };
            Word(usize) = "[a-z]+" with |_| *line;
            Raw(&str) = "#+" extend |text, rest| rest.find(text).map(|at| at + text.len());
            Root;
        }
    }
    let mut lexer = Token::lex("a\n##b#c##", 1);
    let tokens = lexer.by_ref().map(|item| item.unwrap().0);
    assert!(tokens.eq([Token::Word(1), Token::Raw("##b#c##")]));
    assert_eq!(*lexer.context(), 2);
    assert_ne!(Token::Root, Token::Word(0));

    let mut lexer = Token::lex_bytes(b"#\xFF#a\nb#", 1);
    let unended = TokenError { span: 0..1, kind: TokenErrorKind::NoEnd };
    assert_eq!(unended.to_string(), "the token at byte 0 has no end");
    assert_eq!(lexer.next(), Some(Err(unended)));
    *lexer.context_mut() = 7;
    assert_eq!(lexer.clone().nth(1), Some(Ok((Token::Raw("#a\nb#"), 2..7))));
    assert_eq!(lexer.into_context(), 7);

    let mut chunks = Token::chunks(1);
    assert_eq!(chunks.next_token(b"##b#", false), None);
    assert_eq!(chunks.next_token(b"##b##", false), Some(Ok((Token::Raw("##b##"), 0..5))));
}

#[test]
fn a_context_may_borrow_or_be_borrowed() {
    /// It has none of the lexer's derives.
    struct Context<'a>(Vec<&'a str>);
    automata! {
        lexer Keeping { context seen: Context<'_>; Word = "[a-z]+" do |text, _| seen.0.push(text); }
        lexer Interning {
            context names: &mut Vec<String>;
            skip " ";
            Name((usize, &str)) = "[a-z]+" with |text| {
                names.push(text.into());
                (names.len(), text)
            };
        }
        lexer Reading { context radix: &u32; Digit(Option<u32>) = "." with |text| text.chars().next()?.to_digit(*radix); }
        lexer Logging { context log: &mut dyn Write; skip b" " do |bytes, span| write!(log, "{bytes:?} {span:?}").unwrap(); Byte = b"."; }
        lexer Lending { context names: &'a [String]; Name(&str) = "[0-9]" with |text| &names[text.len()]; }
    }
    let mut lexer = Keeping::lex("ab?c", Context(Vec::new()));
    assert_eq!(lexer.nth(1), Some(Err(KeepingError { span: 2..3 })));
    assert_eq!((lexer.next().is_some(), lexer.into_context().0), (true, vec!["ab", "c"]));

    let mut names = Vec::new();
    let tokens: Vec<_> = Interning::lex("a b", &mut names).map(|item| item.unwrap().0).collect();
    assert_eq!(names, ["a", "b"]);
    assert_eq!(tokens, [Interning::Name((1, "a")), Interning::Name((2, "b"))]);

    let mut chunks = Reading::chunks(&16);
    assert_eq!(in_chunks!(chunks, b"f", 1), [("Digit(Some(15))".into(), 0..1)]);

    let mut log = String::new();
    assert_eq!(Logging::lex("a b", &mut log).count(), 2);
    assert_eq!(log, "[32] 1..2");
    assert_eq!(Lending::lex("7", &names).next(), Some(Ok((Lending::Name("b"), 0..1))));
}

#[test]
fn an_action_can_fail_and_clauses_stand_in_any_order() {
    fn count<const BASE: usize>(text: &str, _: &str) -> Option<usize> {
        Some(text.parse::<usize>().ok()? + BASE)
    }
    automata! {
        lexer Token {
            error ParseIntError;
            context sum: u8;
            skip "!" do { *sum += "x".parse::<u8>()? };
            Counted(usize) = "[0-9]" with str::len do { *sum += 1 } extend count::<0> => push(Inner);
            mode Inner { Close = r"\)" extend count::<0> with drop => pop; Other = r"\." do { *sum += 10; } => pop; }
        }
    }
    let mut lexer = Token::lex("!2ab).9", 0);
    let items: Vec<_> = lexer.by_ref().map(|item| named!(item)).collect();
    assert!(items[0].0.starts_with("Value(ParseIntError"));
    let expected = [("Counted(3)", 1..4), ("NoEnd", 4..5), ("Other", 5..6), ("NoEnd", 6..7)];
    assert_eq!(items[1..], expected.map(|(name, span)| (name.to_owned(), span)));
    assert_eq!((*lexer.context(), lexer.depth()), (11, 0));
}

#[test]
fn a_function_after_do_can_fail() {
    automata! {
        lexer Token {
            error ParseIntError;
            context sum: u8;
            skip "[0-9]+" do |text, _| { *sum += text.parse::<u8>()?; Ok(()) };
            skip " " do |_, _| *sum += 1;
            Word = "[a-z]+";
        }
    }
    let mut lexer = Token::lex("7 300", 0);
    assert!(matches!(lexer.next(), Some(Err(TokenError { kind: TokenErrorKind::Value(_), .. }))));
    assert_eq!(*lexer.context(), 8);
}

#[test]
fn a_token_can_take_the_rest_however_the_input_is_cut() {
    automata! { lexer Token { skip "\n"; Note = "--" extend |_, rest| rest.find('\n').or(Some(usize::MAX)); } }
    let input = format!("--{}\n--ab", "é".repeat(600));
    let expected = [("Note".to_owned(), 0..1_202), ("Note".to_owned(), 1_203..1_207)];
    assert!(Token::lex(&input).map(|item| named!(item)).eq(expected.clone()));
    for size in [1, 300, 2_000] {
        let mut chunks = Token::chunks();
        assert_eq!(in_chunks!(chunks, input.as_bytes(), size), expected);
    }
}

#[test]
fn a_rule_of_bytes_can_count_them() {
    automata! { lexer Token { Frame = br"(?s)\xFF." extend |opener, _| Some(opener[1].into()); } }
    let input = b"\xFF\x02\xFF\xFF\xFF\x01";
    let expected = [("Frame".to_owned(), 0..4), ("NoEnd".to_owned(), 4..6)];
    assert!(Token::lex(input).map(|item| named!(item)).eq(expected.clone()));
    let mut chunks = Token::chunks();
    assert_eq!(in_chunks!(chunks, input, 1), expected);
}

#[test]
fn the_new_words_are_still_names() {
    automata! {
        let extend = "e";
        lexer Token {
            context = extend;
            extend(usize) = "x+" with |extend| if extend.is_empty() { 0 } else { extend.len() };
            with(bool) = "w" with |text| 1 > [text.len(); 1].map(|with| with - 1)[0];
        }
    }
    let tokens = Token::lex("exxw").map(|item| item.unwrap().0);
    assert!(tokens.eq([Token::context, Token::extend(2), Token::with(true)]));
}

#[test]
fn variants_with_no_rule_keep_their_places() {
    automata! {
        #[derive(PartialOrd, Ord)]
        #[repr(u16)]
        lexer Kind {
            Error, Plus;
            Number = "[0-9]+";
            /// A node.
            Sum;
            Plus = r"\+";
            Root
        }
    }
    assert_eq!(Kind::VALUES, [Kind::Error, Kind::Plus, Kind::Number, Kind::Sum, Kind::Root]);
    assert_eq!(Kind::VALUES.map(|kind| kind as u16), [0, 1, 2, 3, 4]);
    assert!(Kind::lex("1+").map(|item| item.unwrap().0).eq([Kind::Number, Kind::Plus]));
}

#[test]
fn an_unclosed_mode_tells_where_it_was_opened() {
    automata! { lexer Token { Open = r"\(" => push(main); Close = r"\)" => pop; skip " "; } }
    let mut lexer = Token::lex(" (() (");
    assert_eq!(lexer.by_ref().take(2).count(), 2);
    assert_eq!(lexer.opened_at(), [1, 2]);
    let unclosed = TokenError { span: 6..6, kind: TokenErrorKind::Unclosed };
    assert_eq!(lexer.find_map(Result::err), Some(unclosed));
    assert_eq!((lexer.opened_at(), lexer.depth()), (&[1, 5][..], 0));
    lexer.seek(0);
    assert!(lexer.opened_at().is_empty());

    let mut chunks = Token::chunks();
    assert_eq!(in_chunks!(chunks, b" (() (", 2).len(), 5);
    assert_eq!(chunks.opened_at(), [1, 5]);

    automata! { #[max_depth(40)] lexer Deep { Open = r"\(" => push(main); } }
    let mut lexer = Deep::lex_bytes(&[b'('; 35]);
    assert_eq!(lexer.by_ref().count(), 36);
    assert!(lexer.opened_at().iter().copied().eq(0..32));
}

fn up_to_twin(text: &str, rest: &str) -> Option<usize> {
    rest.find(text).map(|at| at + text.len())
}

/// Three lexers, one for each kind of run. Their keywords bring the shortcut in.
macro_rules! with_hooks {
    ($($name:ident { $($rules:tt)* })*) => {$(
        automata! {
            lexer $name {
                context log: Vec<usize>;
                skip " +";
                skip "\n" do |_, span| log.push(span.len());
                skip "%" extend up_to_twin;
                If = "if"; In = "in"; Fi = "fi"; Nif = "nif";
                Quote = "q" extend up_to_twin do |text, _| log.push(text.len());
                Name = "[c-z]+";
                Open = "#+" extend up_to_twin => push(Inner);
                Three = "é" extend |_, _| Some(3);
                $($rules)*
                mode Inner { Close = "#" => pop do { log.push(0) }; skip "[^#]"; }
            }
        }
    )*};
}

with_hooks! {
    Plain {}
    Rereading { Long = "a+b"; Short = "a" extend |_, rest| rest.chars().next().map(char::len_utf8); }
    Checked { Long = "a" if before("a*b") extend |_, rest| rest.chars().next().map(char::len_utf8); Short = "a"; }
}

/// A rule as the oracle has it: its name or none for `skip`, its pattern, and what must follow.
type OracleRule = (Option<&'static str>, Regex, Regex);

fn oracle_rules(rules: &[(&'static str, &str, &str)]) -> Vec<OracleRule> {
    let compile = |&(name, pattern, after): &(&'static str, &str, &str)| {
        let [pattern, after] =
            [pattern, after].map(|text| Regex::new(&format!("^(?:{text})")).unwrap());
        (Some(name).filter(|name| !name.is_empty()), pattern, after)
    };
    rules.iter().map(compile).collect()
}

/// The items of those lexers, and their logs. `stepping` names the rule that takes one more character.
fn by_hand(
    input: &str,
    rules: &[OracleRule],
    stepping: &str,
) -> (Vec<(String, Range<usize>)>, Vec<usize>) {
    let (mut items, mut log, mut at, mut is_inner) = (Vec::new(), Vec::new(), 0, false);
    while let Some(first) = input[at..].chars().next() {
        let rest = &input[at..];
        let matches = rules.iter().rev().filter_map(|(name, pattern, after)| {
            Some((*name, pattern.find(rest)?.end()))
                .filter(|found| after.is_match(&rest[found.1..]))
        });
        let (mut name, mut length) = match (is_inner, first) {
            (true, '#') => (Some("Close"), 1),
            (true, _) => (None, first.len_utf8()),
            _ => matches.max_by_key(|found| found.1).unwrap_or((Some("NoMatch"), first.len_utf8())),
        };
        let (text, after) = rest.split_at(length);
        let more = match (name, text) {
            _ if is_inner => Some(0),
            (None, "%") | (Some("Quote" | "Open"), _) => up_to_twin(text, after),
            (Some("Three"), _) => after.get(..3).map(str::len),
            _ if name == Some(stepping) => after.chars().next().map(char::len_utf8),
            _ => Some(0),
        };
        match more {
            Some(more) => length += more,
            None => name = Some("NoEnd"),
        }
        match name {
            None if !is_inner && text == "\n" => log.push(1),
            Some("Quote") => log.push(length),
            Some("Close") => log.push(0),
            _ => {}
        }
        is_inner = name == Some("Open") || (is_inner && name != Some("Close"));
        items.extend(name.map(|name| (name.to_owned(), at..at + length)));
        at += length;
    }
    items.extend(is_inner.then(|| ("Unclosed".to_owned(), at..at)));
    (items, log)
}

#[test]
fn extended_tokens_agree_with_a_lexer_by_hand_however_the_input_is_cut() {
    let common = [
        ("", " +", ""),
        ("", "\n", ""),
        ("", "%", ""),
        ("If", "if", ""),
        ("In", "in", ""),
        ("Fi", "fi", ""),
        ("Nif", "nif", ""),
        ("Quote", "q", ""),
        ("Name", "[c-z]+", ""),
        ("Open", "#+", ""),
        ("Three", "é", ""),
    ];
    let run = "a".repeat(150);
    let pieces = [" ", " ", "\n", "%", "if", "n", "q", "#", "é", "a", "b", "?", "你", &run];
    let mut rng = fastrand::Rng::with_seed(1);
    macro_rules! check {
        ($lexer:ident, $own:expr, $stepping:literal) => {
            let rules = oracle_rules(&[&common[..], &$own].concat());
            for _ in 0..300 {
                let input: String =
                    (0..rng.usize(..40)).map(|_| rng.choice(pieces).unwrap()).collect();
                let expected = by_hand(&input, &rules, $stepping);
                let mut text = $lexer::lex(&input, Vec::new());
                let items = text.by_ref().map(|item| named!(item)).collect();
                assert_eq!((items, text.into_context()), expected, "{input:?}");
                let mut bytes = $lexer::lex_bytes(input.as_bytes(), Vec::new());
                let items = bytes.by_ref().map(|item| named!(item)).collect();
                assert_eq!((items, bytes.into_context()), expected, "{input:?}");
                for size in [1, 3, 200] {
                    let mut chunks = $lexer::chunks(Vec::new());
                    let items = in_chunks!(chunks, input.as_bytes(), size);
                    assert_eq!((items, chunks.into_context()), expected, "{input:?} by {size}");
                }
            }
        };
    }
    check!(Plain, [], "");
    check!(Rereading, [("Long", "a+b", ""), ("Short", "a", "")], "Short");
    check!(Checked, [("Long", "a", "a*b"), ("Short", "a", "")], "Long");
}
