use std::io::Write;
use std::path::PathBuf;

use automata_codegen::internal::{check_name, to_source, write_if_changed};

use super::{Answer, Outcome};
use crate::console;
use crate::failure::Failure;
use crate::machine::Lone;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    machine: Lone,
    /// The name of the generated type
    #[arg(long, value_name = "N", value_parser = |name: &str| check_name(name).map(|()| name.to_owned()))]
    name: Option<String>,
    /// Write to this file, whole or not at all, and only if it would change
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the file is out of date
    #[arg(long, requires = "output")]
    check: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let loaded = arguments.machine.all()?;
    let target = arguments.output.as_ref().and_then(|path| path.canonicalize().ok());
    if target.is_some() && loaded.files_read.iter().any(|path| path.canonicalize().ok() == target) {
        return Err(Failure::new(
            "the output would replace a file that the machine is read from",
            "give -o another path",
        ));
    }
    let machines = match &arguments.name {
        Some(name) => vec![loaded.one()?.standalone(Some(name))],
        None => loaded.machines,
    };
    let source = console::with_progress("generating", || to_source(&machines))?;
    match &arguments.output {
        None => out.write_all(source.as_bytes())?,
        Some(path) if arguments.check => {
            // A checkout may have turned the line ends into CRLF.
            if !std::fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == source) {
                console::note(&format!(
                    "`{}` is out of date; run again without --check",
                    path.display()
                ));
                return Ok(Answer::No);
            }
        }
        Some(path) => write_if_changed(path, &source).map_err(|error| {
            Failure::new(
                format!("cannot write `{}`: {error}", path.display()),
                "check that its folder exists and can be written to",
            )
        })?,
    }
    Ok(Answer::Yes)
}
