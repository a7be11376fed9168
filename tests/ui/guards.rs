automata_macros::automata! {
    mealy Uncovered { input { Coin(u32), Push }; start A; A: Coin(n) if n > 5 => self, Coin(0) => self, Push => self; }
    mealy Dead { input { Coin(u32) }; start A; A: Coin(0) => self, Coin(0) => self, Coin(_) => self, Coin(n) if n > 1 => self; }
    mealy Undeclared { start A; A: Coin(_) => self / Refund(1); }
    mealy Data { input { Move { x: i8 } }; output { Go(i8) }; start A; A: Move(_) => self / Go; }
    mealy Twice { context a: u8; context b: u8; input { Coin(u8), Coin(u16) }; start A; A: _ => self; }
    mealy Borrowed { context a: &mut u8; start A; A: Go => self; }
    mealy Keyword { context type: u8; start A; A: Go => self; }
    mealy Misplaced { start A; A: Go => self if true, Stop => self do go(), Up if => self, end if true / 1; }
    mealy Selfish { start A; A: Go => self do { self.reset() }; }
    mealy Names { start A; A: a @ 1 | b @ 2 => self, _ => self; }
    mealy Fields { input { Move { x } }; start A; A: Move => self; }
    dfa Recognizer { start A; accept A; A: Go if true => self; }
    dfa Generic { input Option<u8>; start A; accept A; A: _ => self; }
    #[backend(table)]
    mealy Table { start A; A: Go if true => self, Go => self; }

    mealy Door {
        context is_safe: bool;
        start Shut;
        Shut: Call if *is_safe => Ajar / Open, Call => Waiting, Tick => self;
        Waiting: Tick if *is_safe => Ajar / Open, Tick | Call => self;
        Ajar: Tick if !*is_safe => Shut, Tick => Shut / Close, Call => self;
    }
    dfa Alternates { start Shut; accept Shut, Ajar; Shut: Open => Ajar; Ajar: Close => Shut; }
    assert image(Door) <= Alternates;
    moore Converted = to_moore(Door);
    mealy Composed = compose(Door, identity);
}

fn main() {}
