//! Tables with data, guards, actions and a context, as people write them.

use automata_macros::automata;

pub struct Till {
    price: u32,
    taken: u32,
}

automata! {
    mealy Gate {
        context till: Till;
        input { Coin(u32), Push };
        output { Unlock, Refund(u32), Lock, Alarm };
        start Locked;
        Locked: Coin(cents) if cents >= till.price => Open / Unlock do { till.taken += cents },
                Coin(cents) => self / Refund(cents),
                Push => self / Alarm;
        Open:   Coin(cents) => self / Refund(cents), Push => Locked / Lock;
    }

    dfa Alternates {
        start Shut;
        accept Shut, Ajar;
        Shut: Unlock => Ajar, Refund | Alarm => self;
        Ajar: Lock => Shut, Refund => self;
    }
    assert image(Gate) <= Alternates;
}

#[test]
fn a_gate_takes_enough_money_and_refunds_the_rest() {
    let (mut gate, mut till) = (Gate::new(), Till { price: 50, taken: 0 });
    assert_eq!(gate.step(&mut till, GateInput::Coin(20)), GateOutput::Refund(20));
    assert_eq!((gate.step(&mut till, GateInput::Coin(50)), till.taken), (GateOutput::Unlock, 50));
    let outputs = gate.transduce(&mut till, [GateInput::Push, GateInput::Push]);
    assert!(outputs.eq([GateOutput::Lock, GateOutput::Alarm]));
    assert_eq!((size_of::<Gate>(), GateInput::Coin(1).name()), (1, "Coin"));
}

#[test]
fn step_is_const_where_the_rust_is_plain_arithmetic() {
    automata! {
        mealy Change {
            input { Coin(u32), Note { value: u32 } };
            output { Give(u32), Keep };
            start A;
            A: Coin(0) => self / Keep, Coin(n) | Note { value: n } if n >= 50 && n != 99 => self / Give(n - 50), _ => self / Keep;
        }
        mealy Count { context total: u8; start A; A: n if n > 9 => self / true do { *total += n }, 0..=255 => self / false; }
        mealy Say { input { Line(&str) }; output { Text(&str) }; start A; A: Line(text) => self / Text(text); }
    }
    const {
        assert!(matches!(
            Change::new().step(ChangeInput::Note { value: 70 }),
            ChangeOutput::Give(20)
        ));
        let mut total = 0;
        assert!(
            Count::new().step(&mut total, 12) && !Count::new().step(&mut total, 3) && total == 12
        );
        assert!(matches!(Say::new().step(SayInput::Line("")), SayOutput::Text(_)));
    }
    assert_eq!(Change::new().step(ChangeInput::Coin(99)), ChangeOutput::Keep);
}

/// Tells by method resolution whether a type has a trait.
macro_rules! implements {
    ($type:ty: $trait:path) => {{
        struct Probe<T>(std::marker::PhantomData<T>);
        #[allow(dead_code)]
        trait Lacks {
            const HAS: bool = false;
        }
        impl<T> Lacks for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $trait> Probe<T> {
            const HAS: bool = true;
        }
        Probe::<$type>::HAS
    }};
}

#[test]
fn an_enum_has_just_the_traits_that_its_data_allows() {
    struct Opaque;
    automata! {
        mealy Sensor {
            input { Level(f32), Named { name: String, level: u8 } };
            output { Raw(Opaque), Quiet };
            start A;
            A: Level(level) if level > 0.5 => self / Raw(Opaque), _ => self / Quiet;
        }
        mealy Keyed { input { Key(Option<u8>), Up }; start A; A: Key(Some(_)) => self / true, _ => self / false; }
    }
    let named = SensorInput::Named { name: "a".into(), level: 1 };
    assert_eq!(
        format!("{:?} {:?}", named.clone(), SensorInput::Level(0.5)),
        r#"Named { name: "a", level: 1 } Level(0.5)"#
    );
    assert!(named == named.clone() && named != SensorInput::Named { name: "a".into(), level: 2 });
    let found = [
        implements!(SensorInput: Copy),
        implements!(SensorInput: Eq),
        implements!(SensorOutput: Clone),
        implements!(KeyedInput: Copy),
    ];
    assert_eq!(found, [false, false, false, true]);
    let keys = [KeyedInput::Up, KeyedInput::Key(None), KeyedInput::Key(Some(1)), KeyedInput::Up];
    assert_eq!(std::collections::HashSet::from(keys).len(), 3);
    assert!(matches!(Sensor::new().step(SensorInput::Level(1.0)), SensorOutput::Raw(Opaque)));
}

#[test]
fn a_callers_enums_may_own_and_borrow() {
    enum Event<'a> {
        Data { bytes: &'a [u8], is_last: bool },
        Rename(String),
        Reset,
    }
    #[derive(Debug, PartialEq)]
    enum Reply<'a> {
        Body(&'a [u8]),
        Done,
    }
    automata! {
        #[partial]
        #[keep_states]
        mealy Reader {
            context name: String;
            input Event<'_>;
            output Reply<'_>;
            start Head;
            Head: Data { bytes: [0x7E, rest @ ..], .. } => Body / Body(rest), Rename(text) => self do { *name = text };
            Body: Data { bytes, is_last: true } => Head / [Body(bytes), Done], Data => self;
            _: Reset => Head;
        }
    }
    let (mut reader, mut name) = (Reader::new(), String::new());
    assert!(reader.step(&mut name, Event::Rename("x".into())).unwrap().is_empty() && name == "x");
    assert_eq!(
        reader.step(&mut name, Event::Data { bytes: b"no", is_last: false }),
        Err(ReaderError)
    );
    let frame = b"\x7Eab".to_vec();
    assert_eq!(
        reader.step(&mut name, Event::Data { bytes: &frame, is_last: false }).unwrap(),
        [Reply::Body(b"ab")]
    );
    assert_eq!(reader.state(), ReaderState::Body);
    let rest = reader
        .transduce(&mut name, [Event::Data { bytes: &frame[2..], is_last: true }, Event::Reset]);
    assert!(rest.eq([Ok(Reply::Body(b"b")), Ok(Reply::Done)]));
}

#[test]
fn a_context_may_be_generic_hold_borrows_and_lend() {
    struct Port<'a, Sink> {
        sink: &'a mut Sink,
    }
    automata! {
        mealy Echo { context port: Port<'_, impl Extend<u8>>; start A; A: byte @ (b'a'..=b'z' | b'_') => self do { port.sink.extend([byte]) }, _ => self / echo; }
        mealy Lines {
            context line: Vec<u8>;
            output { Line(&[u8]) };
            start Fresh;
            Fresh: b'\n' => self, byte => Filling do { *line = vec![byte] };
            Filling: b'\n' => Fresh / Line(line), byte => self do { line.push(byte) }, end / Line(line);
        }
        mealy Last { context last: Option<&'a str>; input { Word(&'a str) }; start A; A: Word(word) => self do { *last = Some(word) }; }
    }
    let mut sink = Vec::new();
    assert!(Echo::new().transduce(&mut Port { sink: &mut sink }, *b"a1_").eq([b'1']));
    assert_eq!(sink, b"a_");

    let (mut lines, mut line) = (Lines::new(), Vec::new());
    assert!(b"ab".iter().all(|&byte| lines.step(&mut line, byte).is_none()));
    assert_eq!(lines.finish(&mut line), Some(LinesOutput::Line(b"ab")));

    let (text, mut last) = (String::from("a b"), None);
    assert_eq!(Last::new().transduce(&mut last, text.split(' ').map(LastInput::Word)).count(), 0);
    assert_eq!(last, Some("b"));
}

#[test]
fn a_moore_output_is_made_after_the_action() {
    automata! {
        moore Dimmer {
            context level: u8;
            input { Set(u8), Toggle };
            output { Dark, Lit(u8) };
            start Off;
            Off / Dark: Toggle => On, Set => self;
            On / Lit(*level): Set(wanted) => self do { *level = wanted }, Toggle => Off;
        }
    }
    let (mut dimmer, mut level) = (Dimmer::new(), 3);
    assert_eq!(dimmer.output(&mut level), DimmerOutput::Dark);
    assert_eq!(dimmer.step(&mut level, DimmerInput::Toggle), DimmerOutput::Lit(3));
    assert_eq!(dimmer.step(&mut level, DimmerInput::Set(9)), DimmerOutput::Lit(9));
}

#[test]
#[allow(non_upper_case_globals)]
fn none_of_our_names_captures_the_users() {
    const state: u8 = 1;
    const action: u8 = 2;
    fn output(value: u8) -> u8 {
        value * 2
    }
    automata! {
        mealy Names {
            context input: u8;
            input { In(u8, u8) };
            output { Out(u8) };
            start context;
            context: In(__input, machine) => self / Out(output(__input + machine + state + action + *input));
        }
    }
    assert!(Names::new().transduce(&mut 4, [NamesInput::In(8, 16)]).eq([NamesOutput::Out(62)]));
}

#[test]
fn only_states_with_the_same_rust_are_merged() {
    automata! {
        mealy Same { input { N(u8) }; start A; A: N(n) if n > 1 => B / true, N(_) => A / false; B: N(n) if n>1 => A / true, _ => B / false; }
        mealy Guards { input { N(u8) }; start A; A: N(n) if n > 1 => B / true, _ => A / false; B: N(n) if n > 2 => A / true, _ => B / false; }
        mealy Actions { context n: u8; start A; A: Go => B do { *n += 1 }; B: Go => A do { *n += 2 }; }
    }
    assert_eq!((Same::STATES, Guards::STATES, Actions::STATES), (1, 2, 2));
}

#[test]
fn return_leaves_only_the_action() {
    automata! {
        mealy Early { context n: u8; start A; A: Go => B / 1 do { if *n == 0 { return; } *n += 1; }; B: Go => A / 2; }
    }
    assert!(Early::new().transduce(&mut 0, [EarlyInput::Go; 2]).eq([1, 2]));
}

#[test]
fn a_forwarded_guard_keeps_its_precedence() {
    struct Point {
        x: i8,
    }
    fn either<const A: bool, const B: bool>() -> bool {
        A || B
    }
    macro_rules! unless {
        ($x:ident, $test:expr) => {
            automata! {
                mealy Unless { input { At(Point) }; start A; A: At(Point { x: $x }) if !$test && either::<true, false>() => self / true, At(Point { .. }) => self / false; }
            }
        };
    }
    unless!(x, x < 5);
    assert!(
        Unless::new().transduce([1, 7].map(|x| UnlessInput::At(Point { x }))).eq([false, true])
    );
}
