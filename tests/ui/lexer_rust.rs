automata_macros::automata! {
    lexer Declarations {
        context line: usize;
        context column: usize;
        Word = "[a-z]+";
        Word(u8);
    }

    lexer Generic { context log: impl Clone; Word = "[a-z]+"; }

    lexer Clauses {
        Twice = "a" do { } do { };
        Late = "b" do { } if at_end;
        Sized { width: u8 } = "(?<width>[0-9])" extend |_, _| None;
        Failing = "c" do { "x".parse::<u8>()?; };
        Missing = "d" extend;
    }

    lexer Logos<'a> { extras line: usize; Early = "a" extend |_, _| None if at_end; }
}

automata_macros::automata! {
    lexer Types {
        context line: usize;
        NoOption = "a" extend |text, _| text.len();
        OneParameter = "b" do |text| *line += 1;
        Dropped = "d" do |text, _| text.parse::<u8>();
        NoStar = "c" do { line += 1 };
    }
}

fn main() {}
