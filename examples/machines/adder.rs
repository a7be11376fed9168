//! A serial binary adder. Each input is a pair of bits, lowest first.

automata_macros::automata! {
    mealy Adder {
        start Plain;
        Plain: 0b00 => self / false, 0b01 | 0b10 => self / true,  _ => Carry / false;
        Carry: 0b00 => Plain / true, 0b01 | 0b10 => self / false, _ => self / true, end / true;
    }
}

fn add(left: u8, right: u8) -> u16 {
    let pairs = (0..8).map(|place| (left >> place & 1) << 1 | right >> place & 1);
    Adder::new().transduce(pairs).zip(0..).map(|(bit, place)| u16::from(bit) << place).sum()
}

fn main() {
    println!("200 + 99 = {}", add(200, 99));
}

#[test]
fn adds_all_bytes() {
    for left in 0..=255 {
        (0..=255)
            .for_each(|right| assert_eq!(add(left, right), u16::from(left) + u16::from(right)));
    }
}
