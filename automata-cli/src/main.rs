//! The `automata` command.

mod commands;
mod console;
mod failure;
mod groups;
mod machine;
mod parsing;
mod pipe;
mod statechart;
mod stream;
mod word;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::commands::{Answer, Command};
use crate::failure::Failure;

const ABOUT_MACHINES: &str = "\
A MACHINE is FILE, FILE:Name, -e REGEX or -x LANGUAGE. A FILE is a spec (.fsm), or a table
(.csv, .tsv, .md, .dot, .jff). Exit status: 0 yes, 1 no, 2 error.

Examples:
  automata run -e '(0|1)*1(0|1)(0|1)' 0100
  automata gen vending.csv -o src/vending.rs
  automata compare -e '(ab)*a' -e 'a(ba)*'";

/// Compiles regexes and state tables to minimal state machines in Rust.
#[derive(Parser)]
#[command(name = "automata", version, after_help = ABOUT_MACHINES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = arguments.command.run(&matches, &mut out);
    match pipe::unless_closed(out.flush(), ()).map_err(Failure::from).and(outcome) {
        Ok(Answer::Yes) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(Failure::Messages(messages)) => {
            messages.iter().for_each(|message| console::error(message));
            ExitCode::from(2)
        }
    }
}
