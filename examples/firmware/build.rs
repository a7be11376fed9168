//! Tells the linker where `memory.x` is, and builds the peer's automaton for the size comparison.

fn main() {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    #[cfg(feature = "peer-ipv4")]
    {
        use regex_automata::dfa::{StartKind, dense};
        let octet = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
        let configuration = dense::Config::new().start_kind(StartKind::Anchored).minimize(true);
        let dfa = dense::Builder::new()
            .configure(configuration)
            .build(&format!(r"{octet}(\.{octet}){{3}}$"))
            .unwrap();
        let path = format!("{}/ipv4.dfa", std::env::var("OUT_DIR").unwrap());
        std::fs::write(path, dfa.to_sparse().unwrap().to_bytes_little_endian()).unwrap();
    }
}
