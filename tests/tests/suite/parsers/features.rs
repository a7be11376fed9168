//! Each way to make a field, and each promise of a receiver.

use std::borrow::Cow;
use std::cell::Cell;

use automata_macros::automata;

use crate::counting_allocator::allocations_in;

automata! {
    #[max_length(64)]
    pub parser Reply {
        skip b"\r\n";
        Done = b"OK\r\n";
        Prompt = b"> ";
        Signal { level: u8, errors: Option<u8> } = br"\+CSQ: (?<level>[0-9]+),(?<errors>[0-9]*)\r\n";
        Network { name: &str } = br#"\+COPS: "(?<name>[^"\r]*)"\r\n"#;
        Seen { ids: [Option<u8>; 3] } = br"\+SEEN(,(?<ids>[0-9]+))*\r\n";
        Data { length: usize, body: &[u8] } = br"\+IPD,(?<length>[0-9]+):", body[length];
        Frame { body: &[u8], #[radix(16)] sum: u8 } = br"\$(?<body>[^$*]*)\*(?<sum>[0-9A-F]{2})\r\n"
            if body.iter().fold(0, |all, byte| all ^ byte) == sum;
    }
}

fn items(mut bytes: &[u8]) -> String {
    let (mut receiver, mut items) = (Reply::receiver(), Vec::new());
    while let Some(item) = receiver.receive(&mut bytes) {
        items.push(
            item.map_or_else(|error| format!("{:?}", error.kind), |reply| format!("{reply:?}")),
        );
    }
    items.join("; ")
}

#[test]
fn a_whole_input_gives_its_fields_or_the_one_that_failed() {
    assert_eq!(Reply::parse(b"+CSQ: 21,\r\n"), Ok(Reply::Signal { level: 21, errors: None }));
    assert_eq!(Reply::parse("+SEEN,4,7\r\n"), Ok(Reply::Seen { ids: [Some(4), Some(7), None] }));
    let kind = |input: &[u8]| Reply::parse(input).unwrap_err().kind;
    assert_eq!(kind(b"+CSQ: 256,\r\n"), ReplyErrorKind::Value("level"));
    assert_eq!(kind(b"+SEEN,1,2,3,4\r\n"), ReplyErrorKind::Value("ids"));
    assert_eq!(kind(b"+COPS: \"\xFF\"\r\n"), ReplyErrorKind::Value("name"));
    assert_eq!(kind(b"$A*40\r\n"), ReplyErrorKind::Rejected);
    for input in ["", "\r\n", "OK\r\nx", "+IPD,2:a", "+IPD,2:abc", "+IPD,18446744073709551615:"] {
        assert_eq!(kind(input.as_bytes()), ReplyErrorKind::NoMatch, "{input:?}");
    }
}

#[test]
fn a_receiver_holds_a_part_until_the_rest_or_a_reset() {
    let mut receiver = const { Reply::receiver() };
    assert!(receiver.receive(&mut &b"O"[..]).is_none());
    let mut bytes = &b"K\r\n+IPD,2:\r\n+CS"[..];
    assert_eq!(receiver.receive(&mut bytes), Some(Ok(Reply::Done)));
    assert_eq!(receiver.receive(&mut bytes), Some(Ok(Reply::Data { length: 2, body: b"\r\n" })));
    assert!(receiver.receive(&mut bytes).is_none() && bytes.is_empty());
    assert_eq!(receiver.held(), b"+CS");
    receiver.reset();
    assert_eq!(receiver.receive(&mut &b"> "[..]), Some(Ok(Reply::Prompt)));
    assert!(size_of::<ReplyReceiver>() <= 64 + 16);
}

#[test]
fn no_good_message_is_lost_in_a_bad_one() {
    assert_eq!(items(b"noise+CSQ: 1OK\r\n"), "NoMatch; Done");
    assert_eq!(items(b"$x> y*00\r\nOK\r\n"), "Rejected; Prompt; NoMatch; Done");
    assert_eq!(items(b"+IPD,99:OK\r\n"), "TooLong; Done");
    assert_eq!(
        items(&[b"$OK\r\n", &[b'x'; 70][..], b"> "].concat()),
        "TooLong; Done; NoMatch; Prompt"
    );
    assert_eq!(items(b"+CSQ: 300,1\r\nOK\r\n"), "Value(\"level\"); Done");
}

#[test]
fn nothing_allocates() {
    let mut bytes = &b"+SEEN,4\r\n$A*41\r\nx+IPD,1:a"[..];
    let (mut receiver, mut count) = (Reply::receiver(), 0);
    let allocations = allocations_in(|| {
        while receiver.receive(&mut bytes).is_some() {
            count += 1;
        }
    });
    assert_eq!((allocations, count), (0, 4));
}

#[test]
fn a_guard_is_asked_once_for_a_message_however_it_is_cut() {
    thread_local!(static CALLS: Cell<usize> = const { Cell::new(0) });
    automata! {
        #[max_length(8)]
        parser Line {
            Short { n: u8 } = "(?<n>[0-9]);" if { CALLS.set(CALLS.get() + 1); n == 0 };
            Long = "[0-9];;;;";
        }
    }
    let mut receiver = Line::receiver();
    let items = b"1;;;;".chunks(1).filter_map(|mut byte| receiver.receive(&mut byte));
    assert_eq!((items.collect::<Vec<_>>(), CALLS.get()), (vec![Ok(Line::Long)], 1));
}

#[test]
fn binary_fields_and_counts_that_are_rust() {
    automata! {
        parser Packet {
            Samples { #[le] words: u16, #[be] offset: i32, #[le] gain: f32, body: &[u8], tag: [u8; 2] }
                = br"(?s)(?<words>..)(?<offset>...)(?<gain>....)", body[2 * words], b"(?<tag>..)";
        }
    }
    let expected = Packet::Samples { words: 1, offset: -2, gain: 1.0, body: b"ab", tag: *b"ok" };
    automata! { parser Short { Float { #[le] value: f32 } = value[2]; } }
    assert_eq!(Short::parse("ab").ok(), None);
    assert_eq!(Packet::parse(b"\x01\0\xFF\xFF\xFE\0\0\x80\x3Fabok"), Ok(expected));
}

#[test]
fn fields_of_text_are_made_as_a_lexers_values_are() {
    automata! {
        parser Setting {
            Any { key: Cow<'_, str>, r#type: char, note: Option<String>, #[with(str::len)] stars: usize }
                = r"(?<key>\w+):(?<type>.)(#(?<note>[a-z]*))?(?<stars>\**)";
            Switch { #[try_with(|text| text.parse::<u8>().map(|n| n > 0))] is_on: bool }
                = "(?<is_on>[0-9]+)";
            Switch { #[with(|text| text == "on")] is_on: bool } = "(?<is_on>on|off)";
        }
    }
    let note = Some(String::new());
    let expected = Setting::Any { key: "größe".into(), r#type: 'é', note, stars: 2 };
    assert_eq!(Setting::parse("größe:é#**"), Ok(expected));
    assert_eq!(Setting::parse("7"), Ok(Setting::Switch { is_on: true }));
    assert_eq!(Setting::parse("off"), Ok(Setting::Switch { is_on: false }));
    let error = Setting::parse("700").unwrap_err();
    assert_eq!(error.to_string(), "the field `is_on` has no valid value");
}

#[test]
fn a_guard_may_bind_and_a_negative_count_is_an_error() {
    automata! {
        parser Frame {
            Body { #[le] size: u8, body: &[u8] } = b"(?s)(?<size>.)", body[i32::from(size) - 2]
                if let [first, ..] = body && *first == b'a';
        }
    }
    assert_eq!(Frame::parse(b"\x03a"), Ok(Frame::Body { size: 3, body: b"a" }));
    let kinds = [&b"\x03b"[..], b"\x01"].map(|input| Frame::parse(input).unwrap_err().kind);
    assert_eq!(kinds, [FrameErrorKind::Rejected, FrameErrorKind::NoMatch]);

    automata! {
        #[max_length(8)]
        parser Noisy { Body { #[le] size: u8, body: &[u8] } = br"(?s)\x01(?<size>.)", body[i32::from(size) - 2]; }
    }
    let (mut receiver, mut bytes) = (Noisy::receiver(), &b"\x01\x01\x03a"[..]);
    assert_eq!(receiver.receive(&mut bytes).unwrap().unwrap_err().kind, NoisyErrorKind::TooLong);
    assert_eq!(receiver.receive(&mut bytes), Some(Ok(Noisy::Body { size: 3, body: b"a" })));
}

#[test]
fn floats_are_those_of_from_str() {
    automata! { parser Pair { Both { single: f32, double: f64 } = "(?<single>[^ ]*) (?<double>.*)"; } }
    for text in ["0.1", "-0", "16777217", "1e3", "+.5", "inf", "0.30000000000000004", "1.2.3", ""] {
        let bits = |Pair::Both { single, double }| (single.to_bits(), double.to_bits());
        let expected = text.parse().ok().zip(text.parse().ok());
        let expected = expected.map(|(single, double)| Pair::Both { single, double });
        assert_eq!(Pair::parse(&format!("{text} {text}")).ok().map(bits), expected.map(bits));
    }
}

#[test]
fn fields_that_the_automaton_cannot_track_get_a_second_pass() {
    automata! {
        parser Odd {
            Looks { word: &str } = r"w.*\b(?<word>[a-z]+)\b.*";
            Wide { left: &str, right: &str } = "é(?<left>[^,]*),(?<right>.*)";
            Gaps { left: &[u8], right: &[u8] } = b"g(?<left>.{0,90}),(?<right>.{0,90})";
        }
    }
    assert_eq!(Odd::parse("w ab cd."), Ok(Odd::Looks { word: "cd" }));
    assert_eq!(Odd::parse("éö,ü,"), Ok(Odd::Wide { left: "ö", right: "ü," }));
    assert_eq!(Odd::parse("ga,b,c"), Ok(Odd::Gaps { left: b"a,b", right: b"c" }));
}

#[test]
fn a_lexers_rules_have_fields_too() {
    automata! {
        lexer Token {
            skip " ";
            Size { width: u8, height: Option<u8> } = "(?<width>[0-9]+)(x(?<height>[0-9]+))?";
            Color { #[radix(16)] parts: [Option<u8>; 3] } = "#((?<parts>[0-9a-f]{2}))+";
            Name(&str) = "[a-z]+";
        }
    }
    let items: Vec<_> = Token::lex("3x4 #ff00 a 7 3x400").map(|item| item.ok()).collect();
    let expected = [
        Some((Token::Size { width: 3, height: Some(4) }, 0..3)),
        Some((Token::Color { parts: [Some(255), Some(0), None] }, 4..9)),
        Some((Token::Name("a"), 10..11)),
        Some((Token::Size { width: 7, height: None }, 12..13)),
        None,
    ];
    assert_eq!(items, expected);
    let in_chunks = Token::chunks().next_token(b"3x4 ", false);
    assert_eq!(in_chunks.and_then(Result::ok), expected[0]);
}

#[test]
fn the_new_words_still_name_things() {
    automata! {
        let parser = "p";
        lexer Words { parser = "(?&parser)"; resync = "r"; }
        parser Named { resync = "r"; skip = "s"; }
    }
    assert_eq!(Words::lex("p").next(), Some(Ok((Words::parser, 0..1))));
    assert_eq!([Named::parse("r"), Named::parse("s")], [Ok(Named::resync), Ok(Named::skip)]);
}

#[test]
fn a_message_that_begins_a_longer_one_keeps_its_own_rule() {
    automata! { #[max_length(8)] parser Command { Help = "h"; Go = "g!"; GoFast = "g[0-9]*!!"; } }
    assert_eq!(Command::receiver().receive(&mut &b"g!h"[..]), Some(Ok(Command::Go)));
}
