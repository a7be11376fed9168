use std::fmt;

/// A place in a file, counted from 1. In a grid the column is the number of the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Position {
    /// The first character of a file.
    pub const START: Position = Position { line: 1, column: 1 };

    /// The position just after `text`, which begins here.
    pub fn after(self, text: &str) -> Position {
        match text.rsplit_once('\n') {
            Some((above, last)) => Position {
                line: self.line + 1 + above.matches('\n').count(),
                column: 1 + last.chars().count(),
            },
            None => Position { column: self.column + text.chars().count(), ..self },
        }
    }

    pub(crate) fn error(self, message: impl Into<String>, remedy: impl Into<String>) -> FileError {
        FileError { position: self, message: message.into(), remedy: remedy.into() }
    }
}

/// Why a file could not be read as text or as a machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileError {
    /// Where the fault is.
    pub position: Position,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: String,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}:{}: {}; {}",
            self.position.line, self.position.column, self.message, self.remedy
        )
    }
}

impl std::error::Error for FileError {}
