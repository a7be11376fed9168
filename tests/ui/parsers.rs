automata_macros::automata! {
    parser Fields {
        NoGroup { level: u8 } = "a(?<levle>[0-9]+)";
        MayBeAbsent { level: u8 } = "b(?<level>[0-9]+)?";
        NoRepeat { ids: [Option<u8>; 2] } = "c(?<ids>[0-9])";
        TooFewPlaces { ids: [Option<u8>; 2] } = "d(?<ids>[0-9]){3}";
        List { ids: Vec<u16> } = "l((?<ids>[0-9]),)*";
        TooWide { #[le] size: u16 } = b"e(?<size>...)";
        NotANumber { #[radix(16)] name: &str } = "f(?<name>.)";
        Undeclared { size: u8 } = "g(?<size>[0-9])", body[size];
        CountsLater { size: u8, body: &[u8] } = "h", body[size], "(?<size>[0-9])";
    }

    #[max_length(8)]
    parser Stream {
        Endless { x: u8 } = "x=(?<x>[0-9]+)";
        Prompt = ">";
        Behind = "> [a-z];";
        Long = "0123456789";
        Empty = "y?";
        Unmarked { size: u8, body: &[u8] } = "#(?<size>[0-9]+)", body[size];
    }

    parser Whole {
        skip " ";
        resync ";";
        Any = "[a-z]+";
        Word = "word";
    }
}

automata_macros::automata! {
    parser Types {
        Guard { level: u8 } = "a(?<level>[0-9])" if level;
        Function { #[with(|text| text.len())] size: u8 } = "c(?<size>.*)";
    }
}

fn main() {}
