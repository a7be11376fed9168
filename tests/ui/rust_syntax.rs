automata_macros::automata! {
    mealy Sum { input 1 + 2; start A; A: _ => A; }
    mealy Pair { input (u8, u8); start A; A: Left => A; }
    #[backend(table) junk]
    dfa Trailing = "a";
    #[backend table]
    dfa Bare = "a";
    #[derive(Debug +)]
    dfa Plus = "a";
    pub(everyone) dfa Seen = "a";
    assert Plus = = "a";
    dfa Spaced { start A; accept A; A: 'a' = > A, 'b'.. ='c' => A; }
    twoway Both = "b";
    nfa Choice = "b";
    lexer Token { #[partial] A = "a"; #[repr(u8)] skip " "; }
    dfa Open = "(";
    lexer Empty { }
}

fn main() {}
