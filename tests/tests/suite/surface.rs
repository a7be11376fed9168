//! The generated API, as a user calls it.

use automata_macros::{automata, dfa, search};

#[derive(Debug, PartialEq)]
enum Event {
    Open,
    Close,
    Noise,
}

automata! {
    let octet = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]";
    dfa Ipv4 = r"(?&octet)(\.(?&octet)){3}";

    dfa Password = ".{8,}" & ".*[0-9].*" & !"(?i).*password.*";
    dfa Typo = levenshtein("select|insert", 1) - "select|insert";
    assert Password <= ".{8,}";
    assert ".{8,}" >= Password;
    assert Password != ".{8,}";
    assert empty(Password & "[a-z]*");
    assert !empty(Password);
    assert finite(Typo);

    dfa EvenOnes { start Even; accept Even; Even: '0' => Even, '1' => Odd; Odd: '0' => Odd, '1' => Even; }
    nfa ThirdLast { start A; accept D; A: '0' | '1' => A, '1' => B; B: '0' | '1' => C; C: '0' | '1' => D; }
    assert ThirdLast == "(0|1)*1(0|1)(0|1)";
    assert !EvenOnes == "0*10*(10*10*)*";
    assert !EvenOnes & "a" == "a";
    #[alphabet("ab")] assert !"a*" == "[ab]*b[ab]*";
    assert !"a" & b"\xFF" == b"\xFF";
    assert "a" | "b" & "c" == "a";
    assert "a" ^ "a" | "a" == "a";
    assert "a|b" - "a" & "a" == "a" & "b";
    assert reverse("aé") | b"x" == "éa|x";
    assert erase("a0b00", "0") == literal("ab");
    assert textbook("(a ∪ b)*b^2 + ε") == "([ab]*bb)?";
    assert concat(power("a", 2), star("bc")) == "aa(bc)*";
    assert hamming("é", 1) == "(?s).";
    let plain = "[(?&x)]";
    assert "(?i)(?&plain)" == "[(?&x)]";

    #[keep_states]
    dfa Door { input Event; start Shut; accept Shut; Shut: Open => Ajar, Close => Jammed, _ => self; Ajar: Close => Shut; Jammed: _ => self; }

    #[derive(PartialOrd)]
    mealy Turnstile {
        start Locked;
        Locked: Coin => Open / Unlock, Push => self / Alarm;
        Open:   Coin => self / Refund, Push => Locked / Lock;
    }
    mealy Unix {
        start Text;
        Text: b'\r' => Cr, _ => self / echo;
        Cr:   b'\n' => Text / echo, b'\r' => self / echo, _ => Text / [b'\r', echo], end / b'\r';
    }
    moore Parity { start Even; Even / true: '0' => self, '1' => Odd; Odd / false: '0' => self, '1' => Even; }
    mealy Alarm = detector("111");
    moore Gate = to_moore(Turnstile);
    assert to_mealy(Gate) == Turnstile;
    #[partial] #[keep_states]
    mealy Strict { start A; A: 1 => B / "one"; B: 2 => Twin; Twin: 2 => self; Lost: 1 => A; }
    #[keep_states] #[derive(Default)]
    moore Late { start B; /** First in the table. */ A / 1: _ => A; B / 2: _ => A; }

    search Version = r"[0-9]+\.[0-9]+";
    lexer Token { skip r"\s+"; Let = "let"; Quote = "'"; Name = r"\p{XID_Start}\p{XID_Continue}*"; }
    lexer Quoted { End = "'"; Text = "[^']+"; }
}

#[test]
fn recognizers() {
    const { assert!(dfa!("[0-9]+").accepts("42") && Ipv4.accepts_bytes(b"10.0.0.1")) };
    assert!(dfa!("(0|1)*1(0|1)(0|1)").accepts("0100"));
    assert_eq!(
        (Ipv4::STATES, ThirdLast::STATES, size_of::<Ipv4>(), size_of::<Ipv4Stream>()),
        (24, 8, 0, 1)
    );
    assert_eq!(Ipv4.longest_prefix("10.0.0.1:80"), Some(8));
    assert!(Password.accepts("sw0rdfish") && !Password.accepts("PassWord1"));
    assert!(Typo.accepts("selct") && !Typo.accepts("select"));

    let mut stream: Ipv4Stream = Ipv4.stream();
    stream.feed(b"10.0");
    stream.feed(b".0.1");
    assert!(stream.is_accepting() && !stream.is_dead());
    stream.push(b'.');
    assert!(stream.is_dead());
    stream.reset();
    assert_eq!(stream, Ipv4Stream::default());
}

#[test]
fn monitors() {
    assert!(Door.accepts([Event::Noise, Event::Open, Event::Close]));
    assert!(!Door.accepts([Event::Open, Event::Noise, Event::Close]));
    assert_eq!(Door.longest_prefix([Event::Open, Event::Close, Event::Open]), Some(2));
    let mut stream = DoorStream::from_state(DoorState::Ajar);
    stream.push(Event::Close);
    stream.push(Event::Close);
    assert_eq!((stream.state(), stream.is_dead()), (Some(DoorState::Jammed), true));
}

#[test]
fn transducers() {
    const FIRST: TurnstileOutput = Turnstile::new().step(TurnstileInput::Coin);
    assert_eq!((FIRST, size_of::<Turnstile>(), size_of::<Unix>()), (TurnstileOutput::Unlock, 1, 1));
    assert!(TurnstileInput::Coin < TurnstileInput::Push);
    assert_eq!(TurnstileInput::from_name("Push").map(TurnstileInput::name), Some("Push"));
    assert!(Parity::new().transduce("11".chars()).eq([true, false, true]));
    assert!(Parity::new().transduce("1x".chars()).eq([true, false, false]));
    assert!(Alarm::new().transduce("1111x".chars()).eq([false, false, true, true, false]));
    assert_eq!(Gate::new().step(TurnstileInput::Push), GateOutput::Alarm);
    assert_eq!(Alarm::new().transduce(std::iter::repeat('1')).position(|fired| fired), Some(2));
}

#[test]
fn a_gap_leaves_the_state_as_it_was() {
    let mut machine = Strict::new();
    assert_eq!(machine.step(1), Ok(Some("one")));
    assert_eq!((machine.step(1), machine.state()), (Err(StrictError), StrictState::B));
    assert_eq!((machine.step(2), machine.state()), (Ok(None), StrictState::Twin));
    assert_eq!(Strict::STATES, 4);
}

#[test]
fn the_default_state_is_the_start() {
    assert_eq!(LateState::default(), Late::new().state());
}

#[test]
fn buffers_lose_and_repeat_nothing() {
    let (mut unix, mut out) = (Unix::new(), [0; 16]);
    let (read, written) = unix.transduce_into(b"a\r\nb", &mut out);
    assert_eq!((read, &out[..written]), (4, &b"a\nb"[..]));
    assert_eq!(unix.transduce_into(b"x", &mut []), (0, 0));
    assert_eq!((unix.transduce_into(b"\rx", &mut out[..1]), out[0]), ((1, 1), b'\r'));
    assert_eq!(unix.step(b'x'), *b"x");

    let mut rng = fastrand::Rng::with_seed(1);
    let line = |rng: &mut fastrand::Rng| {
        "x".repeat(rng.usize(..300)) + ["\r\n", "\r", "\r\r\n", "\n"][rng.usize(..4)]
    };
    let text: String = (0..40).map(|_| line(&mut rng)).collect::<String>() + "\r";
    for size in (1..5).chain(126..131).chain([256, 10_000]) {
        let (mut unix, mut rest, mut buffer, mut all) =
            (Unix::new(), text.as_bytes(), vec![0; size], Vec::new());
        while !rest.is_empty() {
            let (read, written) =
                unix.transduce_into(&rest[..rest.len().min(rng.usize(1..600))], &mut buffer);
            all.extend_from_slice(&buffer[..written]);
            rest = &rest[read..];
        }
        all.extend(unix.finish());
        assert_eq!(all, text.replace("\r\n", "\n").as_bytes());
    }
}

#[test]
fn searchers() {
    assert!(Version.is_match("v1.95"));
    assert_eq!(Version.find("v1.95"), Some(1..5));
    assert!(Version.find_iter_bytes(b"1.2\xFF3.4").eq([0..3, 4..7]));
    assert_eq!(search!("a|ab").find("ab"), Some(0..1));
    assert_eq!(search!("a" | "ab").find("ab"), Some(0..2));
    assert_eq!(search!(r"\bb").find_in("ab b", 1..4), Some(3..4));
    assert!(search!("").find_iter_bytes(b"\xC3\xA9\xC3").eq([0..0, 2..2, 3..3]));
}

#[test]
fn lexers_can_hand_over() {
    assert!(Token::lex("let x").eq([Ok((Token::Let, 0..3)), Ok((Token::Name, 4..5))]));
    let text = "a ' let ' b";
    let mut outer = Token::lex(text);
    assert_eq!((outer.nth(1), outer.remainder()), (Some(Ok((Token::Quote, 2..3))), " let ' b"));
    let mut inner = Quoted::lex(text);
    inner.seek(outer.offset());
    assert_eq!(
        (inner.next(), inner.next()),
        (Some(Ok((Quoted::Text, 3..8))), Some(Ok((Quoted::End, 8..9))))
    );
    outer.seek(inner.offset());
    assert!(outer.eq([Ok((Token::Name, 10..11))]));
}
