automata_macros::automata! {
    lexer Token {
        Name = "[a-z]+";
        Digits = "[0-9]+";
        If = "if";
        Either = "x|77";
        skip " *";
        Nothing = "a" & "b";
        Name = "_";
        #[cfg(unix)]
        Slash = "/";
    }
    dfa Events { start A; accept B; A: Go => B; }
    lexer NotText { Go = Events; }
}

automata_macros::automata! {
    lexer Empty {}
}

fn main() {
    let _: bool = Token::lex("if").eq([Ok((Token::If, 0..2))]);
}
