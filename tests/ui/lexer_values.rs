#![deny(deprecated)]

struct Opaque;

fn count(text: &str) -> usize {
    text.len()
}

automata_macros::automata! {
    lexer Token {
        error Opaque;
        Closure(u8) = "a" with |text| text.len();
        Path(u8) = "b" with count;
        NoResult(usize) = "c" try_with count;
        NoParse(Option<u8>) = "d";
        NoFrom(u8) = "e";
    }

    lexer Misleading {
        Int = r"[0-9]+\b";
    }
}

fn main() {}
