automata_macros::automata! {
    #[captures] dfa OnOperator = "(a+)" & "(aa)*";
    #[captures] search OnFunction = reverse("(a)b");
    #[captures] dfa OnTable { start A; accept A; A: 'a' => A; }
    #[captures] #[alphabet("ab")] dfa WithAlphabet = "(.)b";
    #[captures] lexer OnLexer { A = "(a)"; }
    #[captures] search Twice = "(?<name>a)(?<name>b)";
}

fn main() {}
