use std::io::Write;

use automata_core::workbench;

use super::{Answer, Outcome};
use crate::machine::{self, Lone};
use crate::{console, word};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    machine: Lone,
    /// How many words to list. The empty word is an empty line
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,
    /// Print the exact number of words of this length instead
    #[arg(long, value_name = "LENGTH")]
    count: Option<usize>,
    /// Print each word as JSON, in the form that `run --json` reads
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let machine = arguments.machine.one()?;
    let dfa = machine::language(&machine)?;
    if let Some(length) = arguments.count {
        let count = console::with_progress("counting", || {
            workbench::count_words(&dfa, length, machine.budget).map(|count| count.to_string())
        })?;
        writeln!(out, "{count}")?;
        return Ok(Answer::Yes);
    }
    for symbols in workbench::words(&dfa, machine.budget).take(arguments.limit) {
        let line = if arguments.json {
            word::to_json(dfa.domain(), &symbols?).to_string()
        } else {
            word::to_line(dfa.domain(), &symbols?)
        };
        writeln!(out, "{line}")?;
    }
    Ok(Answer::Yes)
}
