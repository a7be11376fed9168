//! A unit delay: each output is the input before it.

automata_macros::automata! {
    mealy Delay {
        start Low;
        Low:  0 => Low / 0, 1.. => High / 0;
        High: 0 => Low / 1, 1.. => High / 1;
    }
}

fn delayed(bits: [u8; 6]) -> Vec<u8> {
    Delay::new().transduce(bits).collect()
}

fn main() {
    println!("{:?}", delayed([1, 0, 1, 1, 0, 0]));
}

#[test]
fn lags_by_one() {
    assert_eq!(delayed([1, 0, 1, 1, 0, 1]), [0, 1, 0, 1, 1, 0]);
}
