//! Each feature of a statechart, by macro.

use automata_macros::automata;
use automata_tests::statecharts::{Log, block_on, polled};

use crate::support::compile;

pub struct Deck {
    pub lamp: bool,
    pub is_jammed: bool,
}

#[derive(Debug, PartialEq)]
pub struct Jam;

impl Deck {
    fn check(&self) -> Result<(), Jam> {
        if self.is_jammed { Err(Jam) } else { Ok(()) }
    }
}

automata! {
    #[keep_states]
    pub mealy Player {
        context deck: Deck;
        error Jam;
        input { Power, Play(u8), Pause, Eject };
        output { Spin(u8), Brake, Open };
        start Off;
        Off: Power => On;
        On {
            start Stopped;
            enter do { deck.lamp = true };
            exit do { deck.lamp = false };
            Stopped: Play(track) => Playing(track) do { deck.check()? };
            Playing(track: u8): enter / Spin(*track), exit / Brake, Pause => Paused(*track);
            Paused(track: u8): Pause => Playing(*track);
            Playing | Paused: Eject => Stopped / Open;
            _: Power => Off;
        }
        _: _ => self;
    }

    dfa Motor { start Still; accept Still, Turning; Still: Spin => Turning, Open => self; Turning: Brake => Still; }
    assert image(Player) <= Motor;
}

#[test]
fn a_player_runs_its_hooks_and_stays_where_it_fails() {
    use PlayerOutput::*;
    let (mut player, mut deck) = (Player::new(), Deck { lamp: false, is_jammed: false });
    player.step(&mut deck, PlayerInput::Power).unwrap();
    assert_eq!(player.step(&mut deck, PlayerInput::Play(3)).unwrap()[..], [Spin(3)]);
    assert!(*player.state() == PlayerState::Playing(3) && player.is_in(PlayerGroup::On));
    assert_eq!(player.step(&mut deck, PlayerInput::Eject).unwrap()[..], [Brake, Open]);
    deck.is_jammed = true;
    assert!(matches!(player.step(&mut deck, PlayerInput::Play(1)), Err(Jam)) && deck.lamp);
    assert_eq!(player, Player::from_state(PlayerState::Stopped));

    let inputs = [PlayerInput::Play(1), PlayerInput::Power];
    assert_eq!(player.transduce(&mut deck, inputs).collect::<Vec<_>>(), [Err(Jam)]);
    assert!(!deck.lamp && !PlayerState::Off.is_in(PlayerGroup::On));
}

#[test]
fn a_table_with_no_data_is_one_byte_and_steps_at_compile_time() {
    automata! {
        mealy Counter {
            context entries: u8;
            start Out;
            Out: Go => Inside;
            Inside { start First; enter / Hello do { *entries += 1 }; exit / Bye; First: Go => Second; Second: Go => Out; }
        }
    }
    const ENTRIES: u8 = {
        let (mut counter, mut entries) = (Counter::new(), 0);
        counter.step(&mut entries, CounterInput::Go);
        counter.step(&mut entries, CounterInput::Go);
        entries
    };
    assert_eq!((ENTRIES, size_of::<Counter>()), (1, 1));
}

#[test]
fn groups_and_shared_rows_work_in_every_kind_of_table() {
    automata! {
        #[keep_states]
        dfa Number {
            start Sign;
            accept Digits;
            Sign: '-' => First;
            Sign | First: '0'..='9' => Digits;
            Digits { start Whole; Whole: '.' => Point; Fraction: ; _: '0'..='9' => self; }
            Point: '0'..='9' => Fraction;
        }
        assert Number == r"-?[0-9]+(\.[0-9]+)?";

        nfa Either { start A; Ends { start B; accept B, C; } A: 'a' => Ends | D; D | C: 'c' => C; }
        assert Either == "ac*";

        moore Light {
            start Lit;
            Dark / 0: Press => Lit;
            Lit { start Dim; Dim: Turn => Bright; Bright / 9: ; _ / 1: Press => Dark; }
            _: _ => self;
        }
    }
    let mut stream = Number.stream();
    stream.feed(b"-1.5");
    assert!(stream.state().unwrap().is_in(NumberGroup::Digits) && Either.accepts("acc"));
    let inputs = [LightInput::Turn, LightInput::Press, LightInput::Press];
    assert!(Light::new().transduce(inputs).eq([1, 9, 0, 1]));
}

#[test]
fn a_start_with_an_entry_gives_its_outputs() {
    automata! {
        mealy Greeter { start Up; Up { start Idle; enter / [Boot, Beep]; Idle: enter / Ready, Ping => self / Pong; } }
        mealy Timer {
            context period: u32;
            start Running(*period);
            Running(left: u32): Tick if *left > 1 => self do { *left -= 1 }, Tick => Running(*period) / Ring;
        }
    }
    let (mut greeter, first) = Greeter::start();
    assert_eq!(first[..], [GreeterOutput::Boot, GreeterOutput::Beep, GreeterOutput::Ready]);
    assert_eq!(greeter.step(GreeterInput::Ping), GreeterOutput::Pong);

    let (timer, first) = Timer::start(&mut 3);
    assert_eq!((first, timer.transduce(&mut 2, [TimerInput::Tick; 7]).count()), (None, 3));
}

#[test]
fn data_may_be_owned_or_borrowed_and_a_guard_may_change_it() {
    /// It has none of the traits of a value.
    struct Socket(Vec<u8>);
    automata! {
        mealy Reader {
            input { Byte(u8), Open(Socket) };
            output { Line(Vec<u8>) };
            start Closed;
            Closed: Open(socket) => Reading(socket);
            Reading(socket: Socket):
                Byte(byte) if { socket.0.push(byte); byte == b'\n' } => Closed,
                Open(socket) => Reading(socket),
                exit / Line(std::mem::take(&mut socket.0)),
                end / Line(socket.0.split_off(0));
            _: _ => self;
        }

        #[keep_states]
        moore Longest {
            input { Word(&str) };
            output { Is(&str) };
            start Holding("");
            Holding(best: &str) / Is(*best): Word(word) if word.len() > best.len() => Holding(word), Word => self;
        }
    }
    let open = |bytes: &[u8]| ReaderInput::Open(Socket(bytes.into()));
    let inputs =
        [open(b"a"), open(b"b"), ReaderInput::Byte(b'\n'), open(b"c"), ReaderInput::Byte(b'd')];
    let lines = [&b"a"[..], b"b\n", b"cd"].map(|line| ReaderOutput::Line(line.into()));
    assert!(Reader::default().transduce(inputs).eq(lines));

    let (text, mut longest) = (String::from("to be longer or not"), Longest::new());
    text.split(' ').for_each(|word| _ = longest.step(LongestInput::Word(word)));
    assert_eq!(
        (longest.output(), *longest.state()),
        (LongestOutput::Is("longer"), LongestState::Holding("longer"))
    );
}

#[test]
fn a_gap_converts_to_the_error_and_a_macro_can_give_one() {
    #[derive(Debug, PartialEq)]
    enum Trouble {
        Unexpected,
        Number(std::num::ParseIntError),
        Zero,
    }
    impl From<SetterError> for Trouble {
        fn from(_: SetterError) -> Trouble {
            Trouble::Unexpected
        }
    }
    impl From<std::num::ParseIntError> for Trouble {
        fn from(error: std::num::ParseIntError) -> Trouble {
            Trouble::Number(error)
        }
    }
    macro_rules! ensure {
        ($condition:expr) => {
            if !$condition {
                return Err(Trouble::Zero);
            }
        };
    }
    automata! {
        #[partial]
        #[keep_states]
        mealy Setter {
            error Trouble;
            input { Text(&str), Divide };
            output { Quotient(u8) };
            start Empty;
            Empty: Text(text) => Full(text.parse()?);
            Full(value: u8): Divide => Empty / Quotient(60 / *value) do { ensure!(*value > 0) };
        }
        dfa Anything { start A; accept A; A: Quotient => self; }
        assert image(Setter) <= Anything;
    }
    let mut setter = Setter::new();
    assert_eq!(setter.step(SetterInput::Divide), Err(Trouble::Unexpected));
    assert!(matches!(setter.step(SetterInput::Text("x")), Err(Trouble::Number(_))));
    assert_eq!(setter.step(SetterInput::Text("0")), Ok(None));
    assert_eq!(
        (setter.step(SetterInput::Divide), setter.state()),
        (Err(Trouble::Zero), &SetterState::Full(0))
    );
}

trait Bus {
    type Error;
    fn write(&mut self, byte: u8) -> Result<(), Self::Error>;
}

impl Bus for Vec<u8> {
    type Error = usize;
    fn write(&mut self, byte: u8) -> Result<(), usize> {
        self.push(byte);
        if self.len() < 3 { Ok(()) } else { Err(self.len()) }
    }
}

#[test]
fn the_context_the_error_and_the_data_may_be_generic() {
    automata! {
        mealy Driver<B: Bus> {
            context bus: B;
            error B::Error;
            start Awake;
            Awake: enter do { _ = bus.write(0) }, Poke => self / Poked do { bus.write(1)? };
        }

        #[keep_states]
        mealy Batcher<T, const SIZE: usize> where T: Copy + Default {
            context sink: impl Extend<T>;
            input { Item(T), Flush };
            output { Sent(T) };
            start Filling([T::default(); SIZE], 0);
            Filling(items: [T; SIZE], count: usize):
                exit do { sink.extend(items[..*count].iter().copied()) },
                Item(item) if *count < SIZE => self do { items[*count] = item; *count += 1 },
                Item(item) => Filling([item; SIZE], 1),
                Flush => Filling(*items, 0) / Sent(items[0]);
        }
        dfa Sends { start A; accept A; A: Sent => self; }
        assert image(Batcher) <= Sends;
    }
    let mut bus = Vec::new();
    let (driver, _): (Driver, _) = Driver::start(&mut bus);
    assert!(
        driver.transduce(&mut bus, [DriverInput::Poke; 2]).eq([Ok(DriverOutput::Poked), Err(3)])
    );

    let mut sink = String::new();
    let inputs = "abc".chars().map(BatcherInput::Item).chain([BatcherInput::Flush]);
    assert!(Batcher::<char, 2>::new().transduce(&mut sink, inputs).eq([BatcherOutput::Sent('c')]));
    assert_eq!(sink, "abc");
}

#[test]
fn a_dropped_step_leaves_the_state_as_it_was() {
    automata! {
        #[keep_states]
        async mealy Modem {
            context log: Log;
            start Down;
            Down: Dial => Up(7);
            Up(line: u8): enter / Online do { log.wait(1, *line).await; }, Dial => self, end do { log.wait(2, 0).await; };
        }
    }
    fn sendable<T: Send>(future: T) -> T {
        future
    }
    let (mut modem, mut log) = (Modem::new(), Log::default());
    assert_eq!(polled(modem.step(&mut log, ModemInput::Dial), true), None);
    assert_eq!(modem.state(), &ModemState::Down);
    assert_eq!(
        block_on(sendable(modem.step(&mut log, ModemInput::Dial))),
        Some(ModemOutput::Online)
    );
    assert_eq!((block_on(modem.finish(&mut log)), log.calls), (None, vec![(1, 7), (2, 0)]));
}

#[test]
fn a_hook_sees_none_of_the_arms_variables() {
    fn level() -> u8 {
        9
    }
    automata! {
        mealy Meter {
            input { Read(u8) };
            output { Show(u8) };
            start Idle;
            Idle: Read(level) => Showing / Show(level);
            Showing: enter / Show(level()), Read => self;
        }
    }
    assert_eq!(
        Meter::new().step(MeterInput::Read(1))[..],
        [MeterOutput::Show(1), MeterOutput::Show(9)]
    );
}

#[test]
fn the_new_words_still_name_states_and_events() {
    automata! {
        moore Words {
            start enter;
            enter / 1: exit => exit, error | r#async => error;
            exit / 2: enter => enter;
            error / 3;
            _: _ => self;
        }
        mealy Faults { start start(1); start(code: u8): Go => error(*code); error(code: u8): Go => self / Done; }
    }
    let inputs = [WordsInput::exit, WordsInput::enter, WordsInput::r#async];
    assert!(Words::new().transduce(inputs).eq([1, 2, 1, 3]));
    assert!(Faults::new().transduce([FaultsInput::Go; 2]).eq([FaultsOutput::Done]));
}

#[test]
fn states_merge_only_if_their_hooks_and_data_are_alike() {
    let states = |rows: &str| {
        compile(&format!("mealy M {{ start A; A: Go => B; {rows} }}"))[0].dimensions().0
    };
    assert_eq!(states("B: Go => C; C: Go => A;"), 1);
    assert_eq!(states("B: Go => C, exit do { f() }; C: Go => A;"), 3);
    assert_eq!(states("A | B: exit do { f() }; B: Go => A;"), 1);
    assert_eq!(states("B: Go => C(1); C(n: u8): Go => D(1); D(n: u8): Go => C(1);"), 3);
    assert_eq!(states("B: Go => C(1); C(n: u8): Go => D(1); D(n: u16): Go => C(1);"), 4);
    assert_eq!(states("B: Go => C(1); C(n: u8): Go => D(2); D(n: u8): Go => C(1);"), 4);
}
