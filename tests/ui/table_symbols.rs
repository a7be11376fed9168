enum Key {
    Up,
    Down,
}

automata_macros::automata! {
    mealy Mixed { start A; A: 'a' => A / true, b'b' => A / 1, _ => A / true; }
    dfa Strings { start A; A: "ab" => A, 'z'..='a' => A, name(1) => A; }
    dfa Range { input { Go, Stop }; start A; A: Go..=Stop => A, Stpo => A; }
    dfa Width { input u8; start A; A: 300 => A; }
    dfa Pointer { input usize; start A; A: 1 => A; }
    mealy Echo { input char; output u8; start A; A: _ => A / echo; }

    dfa Constant { start A; A: b'a' => A, STX => A; }
    dfa Generic { input Option<u8>; start A; A: None => A; }
    mealy Double { input Key; start A; A: _ => A / [echo, echo]; }
    dfa Keys { input Key; start A; accept A; A: Up => A, _ => A; }
    dfa Names { start A; accept A; A: Up => A; }
    dfa Types = Keys | Names;
    mealy Relay { input Key; start A; A: _ => A / echo; }
    moore Held = to_moore(Relay);
}

fn main() {
    let _: bool = Mixed::new().step('a') && Keys.accepts([Key::Up, Key::Down]);
}
