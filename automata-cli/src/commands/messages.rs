//! `run` for a parser.

use std::io::{self, ErrorKind, Read, Write};

use automata_codegen::internal::{Machine, ParserBody};

use super::Outcome;
use crate::console;
use crate::failure::Failure;
use crate::parsing::stream::Receiver;
use crate::parsing::{Interpreter, Item};

/// It says what it cannot evaluate.
pub(super) fn interpreter<'a>(
    machine: &Machine,
    body: &'a ParserBody,
) -> Result<Interpreter<'a>, Failure> {
    let interpreter = Interpreter::new(machine, body)?;
    interpreter.caveat().into_iter().for_each(console::note);
    Ok(interpreter)
}

/// Prints a line for each item in stdin, with the offset at which it starts.
pub(super) fn stream(
    machine: &Machine,
    body: &ParserBody,
    is_json: bool,
    out: &mut dyn Write,
) -> Outcome {
    let Some(max_length) = body.max_length else {
        return Err(Failure::new(
            format!("`{}` has no receiver, which --stream needs", machine.name()),
            "put `#[max_length(N)]` on the parser, or leave out --stream to parse each line",
        ));
    };
    let interpreter = interpreter(machine, body)?;
    let mut receiver = Receiver::new(&interpreter, max_length);
    let mut has_fault = false;
    let outcome = for_each_chunk(&mut |chunk| {
        receiver.receive(chunk, &mut |offset, item| {
            has_fault |= matches!(item, Item::Fault(_));
            if is_json {
                let mut json = item.to_json();
                json["offset"] = offset.into();
                return Ok(writeln!(out, "{json}")?);
            }
            Ok(writeln!(out, "{offset}: {}", item.to_line())?)
        })?;
        Ok(out.flush()?)
    });
    match outcome {
        Ok(()) if receiver.held() > 0 => {
            console::note(&format!(
                "the input ends inside a message, after {} of its bytes",
                receiver.held()
            ));
        }
        // Stdin may never end, so a closed pipe stops the work. The items so far still stand.
        Ok(()) | Err(Failure::ClosedPipe) => {}
        Err(failure) => return Err(failure),
    }
    Ok((!has_fault).into())
}

fn for_each_chunk(take: &mut dyn FnMut(&[u8]) -> Result<(), Failure>) -> Result<(), Failure> {
    let mut chunk = [0; 1 << 14];
    loop {
        match io::stdin().read(&mut chunk) {
            Ok(0) => return Ok(()),
            Ok(length) => take(&chunk[..length])?,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
}
