//! A detector of three 1s in a row, made from a regex.

automata_macros::automata! {
    mealy ThreeOnes = detector("111");
}

fn marks(bits: &str) -> String {
    ThreeOnes::new().transduce(bits.chars()).map(|fired| if fired { '^' } else { ' ' }).collect()
}

fn main() {
    println!("0111101110\n{}", marks("0111101110"));
}

#[test]
fn fires_on_overlapping_runs() {
    assert_eq!(marks("0111101110"), "   ^^   ^ ");
}
