//! Is the third bit from the end a 1? Give the bits as arguments.

use automata_macros::dfa;

fn is_third_last_set(bits: &str) -> bool {
    dfa!("(0|1)*1(0|1)(0|1)").accepts(bits)
}

fn main() {
    for bits in std::env::args().skip(1) {
        println!("{bits}: {}", if is_third_last_set(&bits) { "accept" } else { "reject" });
    }
}

#[test]
fn looks_at_the_third_bit_from_the_end() {
    assert!(is_third_last_set("0100"));
    assert!(!is_third_last_set("1000"));
}
