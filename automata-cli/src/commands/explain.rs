use std::io::Write;

use automata_core::workbench::explain;
use clap::ValueEnum;

use super::{Answer, Outcome};
use crate::console;
use crate::machine::{self, Lone};

#[derive(clap::Args)]
pub struct Arguments {
    /// The construction
    topic: Topic,
    #[command(flatten)]
    machine: Lone,
}

#[derive(Clone, Copy, ValueEnum)]
enum Topic {
    /// The subset construction, row by row
    Subsets,
    /// The classes of equivalent states, round by round
    Partitions,
    /// Each pair of states, with a word that tells them apart
    Pairs,
    /// The language equations, solved by Arden's rule
    Equations,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let machine = arguments.machine.one()?;
    let (table, work): (_, fn(&_) -> _) = match arguments.topic {
        Topic::Subsets => (machine::first_stage(&machine)?, explain::subsets),
        Topic::Partitions => (machine::first_stage(&machine)?, explain::partitions),
        Topic::Pairs => (machine::first_stage(&machine)?, explain::pairs),
        Topic::Equations => (machine::table(&machine)?, explain::equations),
    };
    out.write_all(console::with_progress("working", || work(&table))?.as_bytes())?;
    Ok(Answer::Yes)
}
