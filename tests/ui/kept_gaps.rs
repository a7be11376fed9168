automata_macros::automata! {
    mealy Original { start A; A: X | Y => self / Z; Unreachable: X => self / Z; }
    #[keep_states]
    mealy Kept = Original;
}

fn main() {}
