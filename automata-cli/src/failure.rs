//! Why a command could not answer.

use std::fmt::Display;
use std::io;

pub enum Failure {
    Messages(Vec<String>),
    /// The reader has gone, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub fn new(message: impl Display, remedy: impl Display) -> Failure {
        Failure::Messages(vec![format!("{message}\nhelp: {remedy}")])
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Messages(vec![error.to_string()]),
        }
    }
}

impl From<automata_core::Error> for Failure {
    fn from(error: automata_core::Error) -> Failure {
        Failure::new(&error, error.remedy())
    }
}

impl From<automata_codegen::Error> for Failure {
    fn from(error: automata_codegen::Error) -> Failure {
        Failure::Messages(error.messages().to_vec())
    }
}
