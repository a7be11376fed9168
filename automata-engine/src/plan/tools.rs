//! The helpers for the code that holds the user's Rust.

use crate::needs::{Name, helper};

/// A machine's module has only those that its values call.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    TextAt,
    BytesAt,
    With,
    TryWith,
    RunEffect,
    AsMatched,
    ExtendText,
    ExtendBytes,
    Outlook,
    Ending,
    NoEnd,
    Unset,
    Unsigned,
    Signed,
    Digits32,
    Digits64,
    Digits128,
    DigitsOfSize,
    Widened,
    ShortF32,
    ShortF64,
}

impl Tool {
    pub(super) fn helper(self) -> Name {
        match self {
            Tool::TextAt => helper!(text_at),
            Tool::BytesAt => helper!(bytes_at),
            Tool::With => helper!(with),
            Tool::TryWith => helper!(try_with),
            Tool::RunEffect => helper!(run_effect),
            Tool::AsMatched => helper!(as_matched),
            Tool::ExtendText => helper!(extend_text),
            Tool::ExtendBytes => helper!(extend_bytes),
            Tool::Outlook => helper!(Outlook),
            Tool::Ending => helper!(Ending),
            Tool::NoEnd => helper!(NO_END),
            Tool::Unset => helper!(UNSET),
            Tool::Unsigned => helper!(unsigned),
            Tool::Signed => helper!(signed),
            Tool::Digits32 => helper!(digits_32),
            Tool::Digits64 => helper!(digits_64),
            Tool::Digits128 => helper!(digits_128),
            Tool::DigitsOfSize => helper!(digits_of_size),
            Tool::Widened => helper!(widened),
            Tool::ShortF32 => helper!(short_f32),
            Tool::ShortF64 => helper!(short_f64),
        }
    }

    /// Its name in the module.
    pub fn name(self) -> &'static str {
        self.helper().text()
    }
}
