//! One file for each command.

mod compare;
mod explain;
mod generate;
mod info;
mod messages;
mod pump;
mod run;
mod show;
mod words;

use std::io::Write;

use clap::{ArgMatches, CommandFactory, Subcommand};

use crate::failure::Failure;
use crate::pipe::UntilClosed;

pub enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(is_yes: bool) -> Answer {
        if is_yes { Answer::Yes } else { Answer::No }
    }
}

type Outcome = Result<Answer, Failure>;

#[derive(Subcommand)]
pub enum Command {
    /// Write standalone Rust for a machine, or for all in a spec
    #[command(
        name = "gen",
        after_help = "Examples:\n  automata gen -e '[0-9]+' --name Digits\n  automata gen machines.fsm -o src/machines.rs --check"
    )]
    Generate(generate::Arguments),
    /// Give one answer for each input, or for each line of stdin
    #[command(
        after_help = "Examples:\n  automata run -e 'a+b' aab ba\n  automata run vending.csv '10 25 O' --trace\n  echo '[\"10\",\"25\"]' | automata run vending.csv --json"
    )]
    Run(run::Arguments),
    /// Describe a machine, and the loop that it would run on
    #[command(after_help = "Example:\n  automata info -e '\\w{50}' --json")]
    Info(info::Arguments),
    /// Print a machine as a table, a diagram, a regex or a spec
    #[command(
        after_help = "Examples:\n  automata show -e '(a|b)*abb' --as svg > machine.svg\n  automata show turnstile.fsm --to moore --as csv"
    )]
    Show(show::Arguments),
    /// Say how two machines differ, with shortest witnesses
    #[command(after_help = "Example:\n  automata compare even.csv -e '(b*ab*ab*)*'")]
    Compare(compare::Arguments),
    /// Work a construction step by step
    #[command(after_help = "Example:\n  automata explain partitions table.csv")]
    Explain(explain::Arguments),
    /// List the accepted words, shortest first, or count them
    #[command(
        after_help = "Examples:\n  automata words -e '(ab)*c' --limit 3\n  automata words -e '[0-9]+' --count 30"
    )]
    Words(words::Arguments),
    /// Split an accepted word into the x, y and z of the pumping lemma
    #[command(after_help = "Example:\n  automata pump -e 'a(bc)*d' abcd")]
    Pump(pump::Arguments),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  automata completions bash > ~/.local/share/bash-completion/completions/automata"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn run(&self, matches: &ArgMatches, out: &mut dyn Write) -> Outcome {
        match self {
            Command::Generate(arguments) => generate::run(arguments, &mut UntilClosed(out)),
            Command::Run(arguments) => run::run(arguments, out),
            Command::Info(arguments) => info::run(arguments, out),
            Command::Show(arguments) => show::run(arguments, out),
            Command::Compare(arguments) => {
                let own = matches.subcommand().map_or(matches, |(_, own)| own);
                compare::run(arguments, own, &mut UntilClosed(out))
            }
            Command::Explain(arguments) => explain::run(arguments, out),
            Command::Words(arguments) => words::run(arguments, out),
            Command::Pump(arguments) => pump::run(arguments, &mut UntilClosed(out)),
            Command::Completions { shell } => {
                // clap_complete panics on a failed write, so it gets memory to write to.
                let mut script = Vec::new();
                clap_complete::generate(
                    *shell,
                    &mut crate::Arguments::command(),
                    "automata",
                    &mut script,
                );
                out.write_all(&script)?;
                Ok(Answer::Yes)
            }
        }
    }
}
