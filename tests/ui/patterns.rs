use automata_macros::{automata, dfa, search};

automata! {
    let digit = "[0-9]";
    dfa Unknown = "(?&digt)+";
    dfa Follows = "(?&Unknown)x";
    dfa Events { start A; accept A; A: Go => A; }
    dfa NotText = "(?&Events)";
}

fn main() {
    let _: bool = dfa!("(0|1*1").accepts("");
    let _: bool = dfa!("a(?=b)").accepts("");
    let _: bool = dfa!(r"(a)\1").accepts("");
    let _: bool = search!("[z-a]").is_match("");
    dfa!("a)");
    dfa!("[a");
    dfa!(r"[\d-a]");
    dfa!("*a");
    dfa!("a{2");
    dfa!(r"\q");
    dfa!(r"\xZ");
    dfa!("(?z)");
    dfa!("(?ii)");
    dfa!("(?P<1>a)");
    dfa!(r"\p{Klingon}");
    dfa!(r"\p{");
    dfa!(r"(?-u:\xFF)");
    dfa!(br"\pL");
    dfa!(br"(?u:\b)\xFF");
    dfa!("a long pattern, of which only the part around the fault is shown: 中文 ( and some more after it, but not all of it");
    dfa!(textbook("a+"));
    dfa!(textbook("(a"));
    dfa!(textbook("a)"));
    dfa!(textbook("a^x"));
    dfa!(textbook("a\\"));
    let _: bool = Follows.accepts("") && Unknown.stream().is_dead();
}
