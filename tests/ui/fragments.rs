#![deny(deprecated)]

automata_regex::regexes! {
    #[captures]
    let host = "(?<host>[a-z]+)";
    let port = "(?<port>[0-9]+)";
    let broken = "(";
    let port = "a";
    static TWICE = "(?&host) to (?&host)";
    static LOST = "(?&host):(?&port)(?&broken)";
    static UNKNOWN = "(?&path)";
    static CLASS = "[(?&host)0-9]";
    static TYPED: Regex = "a";
    fn other() {}
}

automata_macros::automata! {
    #[captures] let host = "(?<host>[a-z]+)";
    let port = "(?<port>[0-9]+)";
    #[captures] let either = "(?<x>a)" & "a";
    #[captures] search Twice = "(?<host>a)(?&host)";
    #[captures] search Lost = "(?&host):(?&port)";
}

fn main() {
    assert!(TWICE.is_match("") && TYPED.is_match(""));
}
