//! Masks card numbers in the lines of a log, on stdin.

automata_macros::automata! {
    let card = "[0-9]{16}";
    rewrite Mask { card => "<card>"; }

    // No card number comes through, and every line without one can.
    let has_card = "(?s).*(?&card).*";
    assert empty(image(Mask) & has_card);
    assert image(Mask, !has_card) == !has_card;
    assert compose(Mask, Mask) == Mask;
}

fn main() -> std::io::Result<()> {
    for line in std::io::stdin().lines() {
        println!("{}", Mask::apply(&line?));
    }
    Ok(())
}

#[test]
fn shorter_numbers_stay() {
    assert_eq!(
        Mask::apply("12:30 paid 4000123412341234, 25 EUR").to_string(),
        "12:30 paid <card>, 25 EUR"
    );
    assert_eq!(Mask::DELAY, 15);
}
