//! A rotary encoder's decoder. It reports a click only after a whole cycle, so bounces cancel.

automata_macros::automata! {
    /// Each input is the two contacts, as two bits.
    mealy Rotary {
        start Rest;
        Rest:   0b01 => Right1, 0b10 => Left1;
        Right1: 0b11 => Right2, 0b01 => self;
        Right2: 0b10 => Right3, 0b01 => Right1, 0b11 => self;
        Right3: 0b00 => Rest / 1, 0b11 => Right2, 0b10 => self;
        Left1:  0b11 => Left2, 0b10 => self;
        Left2:  0b01 => Left3, 0b10 => Left1, 0b11 => self;
        Left3:  0b00 => Rest / -1, 0b11 => Left2, 0b01 => self;
        _:      _ => Rest;
    }
}

fn position(samples: &[u8]) -> i32 {
    Rotary::new().transduce(samples.iter().copied()).sum()
}

fn main() {
    println!("turned by {}", position(&[1, 3, 1, 3, 2, 0, 1, 3, 2, 0]));
}

#[test]
fn counts_whole_cycles_only() {
    assert_eq!(position(&[1, 0, 1, 3, 1, 3, 2, 0]), 1);
    assert_eq!(position(&[2, 3, 1, 0, 2, 3, 1, 0]), -2);
    assert_eq!(position(&[1, 3, 1, 0]), 0);
}
