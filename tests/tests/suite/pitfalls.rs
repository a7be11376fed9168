//! Inputs of the kinds that have broken other tools.

use automata_macros::{automata, dfa, search};

automata! {
    dfa Nothing = "xy" & "yz";
    dfa Letters = r"\pL{1,10}";
    dfa Fifty = r"\w{50}";

    lexer Runs { Long = "a+b"; Short = "a"; }
    lexer Nested { A = "a"; Axb = "axb"; Either = "ax[bc]"; }
    lexer Words { Letters = "[a-y]+"; Digits = "[0-9]+"; WithZ = r"\w*Z\w*"; }
    lexer Quotes { Char = "'.'"; Lifetime = "'[a-z]+"; }
    lexer Tags { Tag = "<[^>]*>"; Wide = "é|éè"; }
    lexer Clash { Error = "e"; Self_ = "s"; None = "n"; type = "t"; Self = "S"; }

    #[keep_states]
    mealy Defaults { start A; A: Go => B; _: Go => Fault; }
    #[keep_states]
    mealy Awkward { start Error; Error: None => Self_; Self_: None => None; None: None => type; type: None => self; }
}

#[test]
fn repeats_and_the_minimizer() {
    assert!(!dfa!("(ab*)*").accepts("bb"));
    assert!(dfa!("[A-Z][A-Z]*[A-Z]").accepts("EUR"));
    assert!(dfa!("[aB]*a").accepts("Ba") && !dfa!("[aB]*a").accepts("aB"));
}

#[test]
fn the_empty_language_and_the_empty_word() {
    assert_eq!(Nothing::STATES, 0);
    assert!(
        ["", "xy", "yz"].iter().all(|input| !Nothing.accepts(input)) && Nothing.stream().is_dead()
    );
    assert!(dfa!("").accepts("") && !dfa!("").accepts("a"));
}

#[test]
fn unicode() {
    assert!(["k", "K", "\u{212A}"].iter().all(|input| !dfa!("(?i)[^k]").accepts(input)));
    assert!(dfa!(".").accepts("\u{1F600}"));
    assert_eq!(search!(".").find("\u{1F600}"), Some(0..4));
    assert!(dfa!("<a?:[^: ]+:[0-9]+>").accepts("<a:x:1>"));
    assert!(dfa!(r"\p{XID_Start}\p{XID_Continue}*").accepts("größe"));
    assert!(Letters.accepts("test") && Fifty.accepts(&"ß".repeat(50)));
    assert_eq!((Letters::STATES, Fifty::STATES), (11, 51));
}

#[test]
fn unicode_classes_give_small_source() {
    for pattern in [r"\w{50}", r"\pL{1,10}"] {
        let source = automata_codegen::Builder::new().regex("Wide", pattern).to_source().unwrap();
        assert!(source.len() < 100_000, "{pattern}: {} bytes", source.len());
    }
}

#[test]
fn long_inputs_need_no_stack() {
    let run = "a".repeat(1_000_000);
    assert!(dfa!(r#""([^"\\]|\\.)*""#).accepts(&format!("\"{run}\"")));
    assert!(!dfa!("a+b").accepts(&run));
}

#[test]
fn chunk_borders() {
    let input = format!("a{}cc", "b".repeat(20));
    for cut in 0..=input.len() {
        let mut stream = dfa!("ab+cc").stream();
        stream.feed(&input.as_bytes()[..cut]);
        stream.feed(&input.as_bytes()[cut..]);
        assert!(stream.is_accepting());
    }
}

#[test]
fn anchors_and_empty_matches() {
    assert_eq!(search!("^a|z").find("yyya"), None);
    assert!(search!("a|(ab)?").find_iter("aab").eq([0..1, 1..2, 3..3]));
}

#[test]
fn lexers_fall_back() {
    assert!(Runs::lex("aa").eq([Ok((Runs::Short, 0..1)), Ok((Runs::Short, 1..2))]));
    assert!(Nested::lex("ax").eq([Ok((Nested::A, 0..1)), Err(NestedError { span: 1..2 })]));
    assert!(Words::lex("42nd").eq([Ok((Words::Digits, 0..2)), Ok((Words::Letters, 2..4))]));
    assert!(Quotes::lex("'a'").eq([Ok((Quotes::Char, 0..3))]));
    assert!(Runs::lex("\u{1F4A9}").eq([Err(RunsError { span: 0..4 })]));
}

#[test]
fn a_token_is_given_as_soon_as_it_cannot_grow() {
    let mut chunks = Tags::chunks();
    assert_eq!(chunks.next_token(b"<b", false), None);
    assert_eq!(chunks.next_token(b"<b>", false), Some(Ok((Tags::Tag, 0..3))));
    assert_eq!(Tags::chunks().next_token(b"\xC3\xA9\xC3", false), None);
    assert_eq!(Tags::chunks().next_token(b"\xC3\xA9\xC4", false), Some(Ok((Tags::Wide, 0..2))));
}

/// Quadratic work on these would take hours.
#[test]
fn rescans_are_not_quadratic() {
    let run = "a".repeat(1_000_000);
    assert_eq!(
        Runs::lex(&run).filter(|token| matches!(token, Ok((Runs::Short, _)))).count(),
        run.len()
    );
    let mut chunks = Runs::chunks();
    assert!((0..=run.len()).all(|end| chunks.next_token(&run.as_bytes()[..end], false).is_none()));
    assert_eq!(std::iter::from_fn(|| chunks.next_token(run.as_bytes(), true)).count(), run.len());
    assert_eq!(Tags::lex(&"<".repeat(1_000_000)).count(), 1_000_000);

    assert_eq!(search!("a{300} *x").find(&run[..100_000]), None);
    assert_eq!(search!("a{40}[ab]*[cd]").find(&run[..200_000]), None);
    let pairs = "ab".repeat(500_000);
    assert_eq!(search!("a[ab]*[cd]").find(&pairs), None);
    assert_eq!(
        search!(
            #[backend(small)]
            "(ab)+c"
        )
        .find(&pairs),
        None
    );
    assert_eq!(search!(r"\b[aé ]+\bx").find(&"aé ".repeat(200_000)), None);
}

#[test]
fn the_default_row_fills_gaps_only() {
    let mut machine = Defaults::new();
    let states = [(); 2].map(|()| {
        machine.step(DefaultsInput::Go);
        machine.state()
    });
    assert_eq!(states, [DefaultsState::B, DefaultsState::Fault]);
}

#[test]
fn awkward_names() {
    let tokens = Clash::lex("esntS").map(|token| token.unwrap().0);
    assert!(tokens.eq([Clash::Error, Clash::Self_, Clash::None, Clash::r#type, Clash::Self__2]));
    assert_eq!(AwkwardState::VALUES.map(AwkwardState::name), ["Error", "Self_", "None", "type"]);
}
