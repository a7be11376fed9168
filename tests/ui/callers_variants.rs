enum Key {
    Up,
    Down,
}

automata_macros::automata! {
    mealy Lamp { input Key; start A; A: Up => A / true; }
}

fn main() {}
