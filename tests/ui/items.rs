automata_macros::automata! {
    dfa Twice = "a";
    dfa Twice = "b";
    dfa TwiceStream = "c";
    dfaa Typo = "a";
    dfa NoSemicolon = "a"
    dfa NoEquals "a";
    dfa 7 = "a";
    lexer NoBraces = "a";
    dfa Char = 'a';
    dfa Float = 1.5;
    dfa Macro = (concat!("a", "b"));
    dfa Unknown = Twise | Nowhere;
    dfa Function = revers("a") | hamming("a") | detector("a");
    dfa Erased = erase("a", Go);
    dfa Events { start A; accept A; A: Go => A; }
    dfa Mixed = Events | "a";
    #[cfg(unix)] dfa Either = "a";
    #[cfg(not(unix))] dfa Either = "b";
    dfa Which = Either;
    #[cfg(any())] dfa Disabled = "(";

    mealy Lamp { start A; A: Go => A / On; }
    dfa NotLanguage = Lamp;
    mealy NotTransducer = Twice;
    mealy Pattern = "a";
    mealy Call = reverse("a");
    moore WrongKind = Lamp;

    #[backend(fast)] #[max_states(0)] #[alphabet(1)] dfa Values = "a";
    #[max_state(9)] #[partial] #[keep_states] dfa Misplaced = "a";
    #[expect(dead_code)] dfa input = "a";
    #[alphabet("ab")] search Narrow = "a|ab";
    #[alphabet("é")] dfa Bytes = b"a";
}

fn main() {
    let _: [bool; 5] = [Twice.accepts(""), NoSemicolon.accepts(""), NoEquals.accepts(""), Mixed.accepts(""), Values.accepts("")];
    let _ = (WrongKind::new(), Pattern::new());
}
