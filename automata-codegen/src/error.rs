use std::fmt;

/// Why no source was generated: one message for each fault, with its place and a remedy.
///
/// `Debug` reads like `Display`, so that `?` or `unwrap` in `build.rs` shows the messages.
///
/// ```
/// # #[cfg(feature = "builder")] {
/// let error = automata_codegen::Builder::new().spec("dfa A = \"(\";").to_source().unwrap_err();
/// assert!(error.messages()[0].starts_with("<spec>:1:10: unclosed group"));
/// # }
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    pub(crate) messages: Vec<String>,
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Error {
        Error { messages: vec![message.to_string()] }
    }

    /// The messages, of which there is at least one.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.messages.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
