//! A vending machine: a drink costs 15 cents, and change is given.

automata_macros::automata! {
    #[keep_states]
    mealy Vending {
        start Zero;
        Zero: Nickel => Five, Dime => Ten, Cancel => self;
        Five: Nickel => Ten, Dime => Zero / Drink, Cancel => Zero / Nickel;
        Ten:  Nickel => Zero / Drink, Dime => Zero / [Drink, Nickel], Cancel => Zero / Dime;
    }
}

fn main() {
    let mut machine = Vending::new();
    for input in
        [VendingInput::Dime, VendingInput::Dime, VendingInput::Nickel, VendingInput::Cancel]
    {
        let outputs = machine.step(input);
        println!("{input:?} gives {outputs:?}, and the credit is {:?}", machine.state());
    }
}

#[test]
fn gives_change() {
    let mut machine = Vending::from_state(VendingState::Ten);
    assert_eq!(machine.step(VendingInput::Dime), [VendingOutput::Drink, VendingOutput::Nickel]);
    assert_eq!(machine.state(), VendingState::Zero);
}
