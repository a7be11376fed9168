//! Filtering bytes through a transducer, in constant memory.

use std::io::{ErrorKind, Read, Write};

use automata_codegen::internal::{Body, Level, Machine, Rewriting};
use automata_core::sequential::{Rescan, Run};
use automata_core::{Domain, Symbol};

use crate::failure::Failure;
use crate::machine;
use crate::pipe::unless_closed;

enum Filter<'a> {
    Steps(Run<'a>),
    Rescan(Rescan<'a>),
}

impl Filter<'_> {
    /// Says whether the machine has an arm for the byte.
    fn push(&mut self, byte: u8, output: &mut Vec<Symbol>) -> Result<bool, Failure> {
        match self {
            Filter::Rescan(rescan) => rescan.push(byte.into(), output),
            Filter::Steps(run) => {
                let Some(step) = machine::only_step(run.steps_on(byte.into()))? else {
                    return Ok(false);
                };
                run.take(step, byte.into(), output);
            }
        }
        Ok(true)
    }

    fn finish(self, output: &mut Vec<Symbol>) {
        match self {
            Filter::Rescan(rescan) => rescan.finish(output),
            Filter::Steps(run) => _ = run.finish(output),
        }
    }
}

/// Writes what the machine makes of `input`. It gives the offset of the byte that it has no arm for, if any.
pub fn filter(
    machine: &Machine,
    input: &mut dyn Read,
    out: &mut dyn Write,
) -> Result<Option<u64>, Failure> {
    let mut output = Vec::new();
    let of_table;
    let mut filter = match &machine.body {
        Body::Rewrite(body) => match &body.rewriting {
            Rewriting::Transducer(transducer) => Filter::Steps(Run::new(transducer, &mut output)),
            Rewriting::Rescan(rules) => Filter::Rescan(Rescan::new(rules)),
        },
        _ => {
            let built = machine::pipeline(machine)
                .map(|pipeline| pipeline.build(Level::Bytes, machine.budget))
                .transpose()?;
            let refusal = || {
                Failure::new(
                    format!("`{}` does not turn text or bytes into text or bytes", machine.name()),
                    "leave out --stream",
                )
            };
            of_table = built
                .filter(|built| [built.inputs(), &built.outputs] == [&Domain::Bytes; 2])
                .ok_or_else(refusal)?;
            Filter::Steps(Run::new(&of_table, &mut output))
        }
    };
    let mut send = |output: &mut Vec<Symbol>| {
        out.write_all(&output.drain(..).map(|symbol| symbol as u8).collect::<Vec<_>>())
            .and_then(|()| out.flush())
    };

    let mut chunk = [0; 1 << 14];
    let mut offset = 0;
    loop {
        let length = match input.read(&mut chunk) {
            Ok(0) => break,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            other => other?,
        };
        for &byte in &chunk[..length] {
            if !filter.push(byte, &mut output)? {
                unless_closed(send(&mut output), ())?;
                return Ok(Some(offset));
            }
            offset += 1;
            // A replacement can be long, so a chunk's output is not gathered whole.
            if output.len() > 4 * length.max(1 << 14) {
                send(&mut output)?;
            }
        }
        send(&mut output)?;
    }
    filter.finish(&mut output);
    send(&mut output)?;
    Ok(None)
}
