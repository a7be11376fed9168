//! Writing to a reader who may have gone.

use std::io::{self, ErrorKind, Write};

/// A writer that drops what it is given once the pipe is closed, so that a command still reaches
/// its answer. A script may read nothing but the exit status.
pub struct UntilClosed<'a>(pub &'a mut dyn Write);

/// Takes a closed pipe for `success`.
pub fn unless_closed<T>(result: io::Result<T>, success: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(success),
        other => other,
    }
}

impl Write for UntilClosed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}
