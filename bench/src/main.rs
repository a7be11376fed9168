//! Races automata against its peers in one process, checks that all agree, and prints ratios.
//!
//! Arguments name the sections to run. With none, all run but `builds`.

#[path = "../../tests/tests/suite/counting_allocator.rs"]
mod counting_allocator;
#[cfg(has_hyperscan)]
mod hyperscan;
mod inputs;
mod race;
mod rebar_definitions;
mod rebar_haystacks;
mod searcher;
mod sections;
mod uap_core;
mod user_crate;
mod vocabulary;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = sections::ALL.map(|section| section.0);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("unknown section `{unknown}`; the sections are {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, run) in sections::ALL {
        if wanted.iter().any(|one| one == name) || (wanted.is_empty() && !name.ends_with("builds"))
        {
            println!("\n## {name}\n");
            run();
        }
    }
}
