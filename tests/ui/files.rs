automata_macros::automata! {
    dfa Missing = load("missing.csv");
    dfa Ending = load("table.xlsx");
    dfa NoPath = load();
    dfa NotPath = load(table);
    dfa Unknown = load("t.csv", strat = "q0");
    dfa Unfit = load("t.csv", kind = "pda");
    dfa Bare = load("t.csv", "q0");
    include "missing.fsm";
    dfa Follows = defined_in_the_missing_file;
}

fn main() {
    let _: bool = Missing.accepts("") && Follows.accepts("");
}
