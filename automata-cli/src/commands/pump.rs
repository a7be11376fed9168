use std::ffi::OsString;
use std::io::Write;

use automata_core::workbench::{self, Pumping};

use super::{Answer, Outcome};
use crate::console;
use crate::failure::Failure;
use crate::machine::{self, Inline};
use crate::word::Word;

#[derive(clap::Args)]
#[command(override_usage = "automata pump [OPTIONS] <MACHINE> <WORD>")]
pub struct Arguments {
    /// FILE or FILE:Name unless -e or -x is given, then an accepted word
    #[arg(value_name = "ARGUMENT")]
    positional: Vec<OsString>,
    #[command(flatten)]
    machine: Inline,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let (given, [input]) = arguments.machine.split(&arguments.positional)? else {
        return Err(Failure::new("expected one word", "write `automata pump MACHINE WORD`"));
    };
    let dfa = machine::language(&arguments.machine.reading.load(&given)?.one()?)?;
    let word = Word::from_bytes(dfa.domain(), input.as_encoded_bytes()).symbols;
    let Some(Pumping { x, y, z }) = workbench::pump(&dfa, &word) else {
        console::note(&match dfa.accepts(&word) {
            true => format!(
                "the word repeats no state; any accepted word of {} symbols or more does",
                dfa.state_count()
            ),
            false => "the word is rejected, and only an accepted one can be pumped".into(),
        });
        return Ok(Answer::No);
    };
    for (name, part) in [("x", x), ("y", y), ("z", z)] {
        writeln!(out, "{name} = {}", dfa.domain().quote(part))?;
    }
    Ok(Answer::Yes)
}
