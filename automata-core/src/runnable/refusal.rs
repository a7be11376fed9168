//! Why a pattern has no form that runs.

use std::fmt;

use super::stack;
use crate::Error;

/// Why a pattern has no form that runs.
pub enum Refusal {
    /// A construction has failed.
    Failed(Error),
    /// It has no DFA, and its program would take so many bytes of stack.
    Stack(usize),
}

impl Refusal {
    /// Whether the pattern is too large, and not wrong.
    pub fn is_for_size(&self) -> bool {
        matches!(self, Refusal::Failed(Error::TooLarge(_)) | Refusal::Stack(_))
    }

    /// What to do about it.
    pub fn remedy(&self) -> String {
        match self {
            Refusal::Failed(error) => error.remedy().into(),
            Refusal::Stack(_) => {
                "each count of a repeat takes stack, so lower the counts, or split the pattern in several".into()
            }
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal::Failed(error)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::Failed(error) => error.fmt(f),
            Refusal::Stack(bytes) => write!(
                f,
                "the DFA is over the budget, and a search without it needs {bytes} bytes of stack, \
                 over the limit of {}",
                stack::MOST_BYTES
            ),
        }
    }
}
