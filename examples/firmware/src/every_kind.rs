//! Calls every method of every kind of machine, with arguments that the optimizer cannot see.

use core::hint::black_box;

#[derive(Clone, Copy)]
pub enum Key {
    Up,
    Down,
    Other,
}

pub enum Lamp {
    On,
    Off,
}

automata_macros::automata! { include "../../tests/editions/every_kind.fsm"; }

macro_rules! each {
    ($($machine:ident),* as $alias:ident $body:block) => {
        $({
            #[allow(unused_imports)]
            use self::$machine as $alias;
            _ = black_box($body);
        })*
    };
}

pub fn call_all(bytes: &[u8]) -> bool {
    let (text, buffer, offset): (&str, &mut [u8], usize) = black_box(("", &mut [], 0));
    each!(Bits, Stride, Shift, Speculation, Lanes, FixedLength, Uniform, Decoded, Greek, Bytes, ByMatch, ByTable, Small, Choices, BothWays as M {
        let mut stream = black_box(M.stream());
        stream.feed(bytes);
        stream.push(black_box(0));
        (M.accepts(text), M.accepts_bytes(bytes), M.longest_prefix_bytes(bytes), stream.is_accepting(), stream.is_dead())
    });
    each!(Version, Word, Suffix, Lines, Anchored, SmallSearch, Needle, Ending, Surname,
        LongWord, Planets, Gap, ByteGap, Field, Landmark, Nested, Agent as M {
        (M.is_match(text), M.find_iter(text).last(), M.find_iter_bytes(bytes).last(), M.find_in(text, black_box(0..0)))
    });
    each!(FixedGroups, OnePass, Tagged, GapGroups as M {
        let found = M.captures_iter(text).last().or(M.captures_in(text, black_box(0..0)));
        (found.map(|found| (found.get(offset), found.name(text))), M.captures_iter_bytes(bytes).last())
    });
    each!(Reply, NoGroups as M {
        (M.captures(text), M.captures_bytes(bytes).map(|found| found.span(offset)))
    });
    each!(Token, Frame, Conditions, Modes, Values, Sizes as M {
        let (mut lexer, mut chunks) = (M::lex(text), black_box(M::chunks()));
        lexer.seek(offset);
        (lexer.remainder(), lexer.last(), M::lex_bytes(bytes).last(), chunks.next_token(bytes, black_box(true)), chunks.release())
    });
    each!(Modem, Bare as M {
        let mut receiver = black_box(M::receiver());
        black_box(receiver.receive(&mut &*bytes));
        (M::parse(text), M::parse_bytes(bytes), receiver.held().len())
    });
    _ = black_box((Setting::parse(text), Setting::parse_bytes(bytes)));
    each!(Unix, Digits, Upper as M {
        let mut machine = black_box(M::new());
        (machine.transduce_into(bytes, buffer), machine.finish_into(buffer), machine.transduce(bytes.iter().copied()).last())
    });
    each!(Escape, Unescape, Mask, Rescanned, Composed as M {
        let mut machine = black_box(M::new());
        (machine.transduce_into(bytes, buffer), machine.finish_into(buffer), machine.transduce(bytes.iter().copied()).last())
    });
    black_box((
        Monitor.accepts(black_box(MonitorInput::VALUES)),
        Keys.accepts(black_box([Key::Up, Key::Down, Key::Other])),
    ));
    black_box((
        black_box(Gate::new()).step(black_box(TurnstileInput::Coin)),
        Switch::new().step(black_box(Key::Up)),
    ));
    black_box((
        black_box(Till::new()).transduce(black_box(&mut 0), black_box([TillInput::Push; 2])).last(),
        black_box(Display::new()).step(&mut None, black_box(DisplayInput::Clear)).ok(),
        Limit::new().step(black_box(&mut 0), black_box(Key::Up)),
        Loud::new().transduce(text.chars()).last(),
    ));
    let (deck, holder) = black_box((Deck::start(&mut Lamp::Off).0, Holder::<u8, 2>::new()));
    black_box(deck.transduce(black_box(&mut Lamp::On), black_box([DeckInput::Pause; 2])).last());
    black_box((holder.output(), Nest.accepts(text)));
    Parity::new().transduce(text.chars()).last() == Alarm::new().transduce(text.chars()).last()
}
