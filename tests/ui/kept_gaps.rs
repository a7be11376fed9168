automata_macros::automata! {
    #[cfg(any())] dfa Disabled = "("; mealy Original { start A; A: X | Y => self / Z; Unreachable: X => self / Z; }
    #[keep_states]
    mealy Kept = Original;
}

fn main() {}
