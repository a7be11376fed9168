fn main() -> Result<(), automata_codegen::Error> {
    automata_codegen::Builder::new().file("../every_kind.fsm").build()
}
