fn main() {
    let _: bool = automata_macros::dfa!("(0|1)*1(0|1){30}").accepts("0");
    automata_macros::dfa!("(a{1000}){1000}");
    automata_macros::dfa!("(a?){30000}");
    automata_macros::dfa!(!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!"a");
}
