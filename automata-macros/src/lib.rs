//! Compiles regexes and state tables to minimal state machines, at compile time.
//!
//! The generated code needs `core` alone. It never allocates, never panics and has no `unsafe`.

use automata_codegen::internal;
use proc_macro::TokenStream;

const LEX: internal::Lex =
    |text| text.parse::<TokenStream>().expect("the generator prints valid tokens").into();

/// A recognizer of whole inputs, as an expression. It takes any language.
///
/// ```
/// use automata_macros::dfa;
///
/// assert!(dfa!("(0|1)*1(0|1)(0|1)").accepts("0100"));
/// assert!(!dfa!("[a-z]+" - "if|else").accepts("if"));
/// assert_eq!(dfa!(#[backend(table)] "[0-9]+").longest_prefix("42nd"), Some(2));
/// ```
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    internal::expand_dfa(input.into(), LEX).into()
}

/// A searcher that finds the regex crate's matches, as an expression.
///
/// ```
/// use automata_macros::search;
///
/// assert_eq!(search!(r"[0-9]+\.[0-9]+").find("v1.95"), Some(1..5));
///
/// let version = search!(#[captures] r"(?<major>[0-9]+)\.(?<minor>[0-9]+)").captures("v1.95");
/// assert_eq!(version.map(|version| version.minor), Some("95"));
/// ```
#[proc_macro]
pub fn search(input: TokenStream) -> TokenStream {
    internal::expand_search(input.into(), LEX).into()
}

/// Named machines, fragments and proofs.
///
/// ```
/// automata_macros::automata! {
///     let digits = "[0-9]+";
///     pub dfa Version = r"(?&digits)\.(?&digits)";
///     assert Version <= "[0-9.]+";
///
///     pub mealy Turnstile {
///         start Locked;
///         Locked: Coin => Open / Unlock, Push => self / Alarm;
///         Open:   Coin => self / Refund, Push => Locked / Lock;
///     }
/// }
///
/// assert!(Version.accepts("1.95"));
/// assert_eq!(Turnstile::new().step(TurnstileInput::Coin), TurnstileOutput::Unlock);
/// ```
#[proc_macro]
pub fn automata(input: TokenStream) -> TokenStream {
    internal::expand_items(input.into(), LEX).into()
}
