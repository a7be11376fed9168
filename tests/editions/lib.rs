//! Every kind of machine, by macro and by `build.rs`, in hostile surroundings.
//!
//! One package for each edition builds this file. The test is that it compiles without a warning.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms)]
#![deny(clippy::all, clippy::pedantic)]

macro_rules! every_kind {
    () => {
        ::automata_macros::automata! { include "../every_kind.fsm"; }
    };
}

macro_rules! generated {
    () => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/every_kind.rs"));
    };
}

/// Gives its module the names that generated code might reach for, and the caller's own types.
macro_rules! squatters {
    ($($name:ident)*) => {
        $(
            #[allow(dead_code, non_camel_case_types)]
            struct $name;
        )*
        #[allow(dead_code)]
        mod core {}
        use crate::{Key, Lamp};
    };
}

/// A caller's input type.
#[derive(Debug, Clone, Copy)]
pub enum Key {
    /// Named by the tables.
    Up,
    /// Named by the tables.
    Down,
    /// Left to `_`.
    Other,
}

/// A caller's output type, which is not even `Copy`.
#[derive(Debug)]
pub enum Lamp {
    /// Lit.
    On,
    /// Dark.
    Off,
}

/// By macro, with no prelude.
#[no_implicit_prelude]
pub mod by_macro {
    squatters!(Option Some None Result Ok Err Iterator Default Clone Range u8 usize str bool char);
    every_kind!();
}

/// By `build.rs`, with no prelude.
#[no_implicit_prelude]
pub mod by_build_script {
    squatters!(Option Some None Result Ok Err Iterator Default Clone Range u8 usize str bool char);
    generated!();
}

/// Private and unused.
mod unused {
    use crate::{Key, Lamp};
    generated!();
}

/// Inside a function.
#[must_use]
pub fn in_a_function(text: &str) -> bool {
    every_kind!();
    Bits.accepts(text) && Version.is_match(text) && Token::lex(text).count() > 1
}

macro_rules! forwarded {
    ($visibility:vis $name:ident, $pattern:literal, $language:expr, $input:ty, $limit:literal) => {
        automata_macros::automata! {
            let part = $pattern;
            $visibility dfa $name = $language & part;
            $visibility mealy Limiter { input $input; start A; A: $limit.. => self / true, _ => self / false; }
        }
    };
}

forwarded!(pub Forwarded, "[a-z]+", "a.*" | "b.*", i16, -5);

const _: () = {
    assert!(automata_macros::dfa!(r"\w+").accepts_bytes("größe".as_bytes()));
    assert!(Forwarded.accepts("ab") && !Forwarded.accepts("a1") && !Forwarded.accepts("cb"));
    assert!(Limiter::new().step(-5) && !Limiter::new().step(-6));
};
