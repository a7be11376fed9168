automata_macros::automata! {
    mealy Turnstile {
        Locked: Coin => Opne / Unlock, Push => self / Alarm, Coin => self / Alarm;
        Open:   Coin => self / Refund, Push => Locked / Lock;
        Open:   Coin => self / Refund;
    }
    mealy Uncovered { start A; A: Go => B / 1, Stop => A / 2; B: Go => A / 3; }
    mealy Characters { start A; A: '0' => B, '1' => A; B: '0' => A; }
    mealy Defaults { start Idle; Idle: Go => Idel; _: Go => Idle; }
    dfa Starts { start A, B; accept Z; A: 'a' => A | B, epsilon => B, end / 'x'; B / 1: 'a' => B / 'x'; }
    mealy Accepts { start A; accept A; A: _ => A, end / echo, end / 'x'; }
    moore Outputs { start A; A: _ => A / 1; }
    twoway Head { start A; A: 'a' => A, 'b' => A / up; }
    dfa Syntax { start A; A 'a' => A; B: 'a' A, 'b' => A 'c' => A, end => A; accept A B; input char; input char; }
}

fn main() {
    let _: TurnstileOutput = Turnstile::new().step(TurnstileInput::Coin);
    let _: u8 = Uncovered::new().step(UncoveredInput::Stop);
    let _: bool = Starts.accepts("") && Syntax.accepts("");
}
