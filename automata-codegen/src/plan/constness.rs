//! Which of the user's Rust is sure to compile in a `const fn`. We cannot see their types or functions,
//! so that is only arithmetic on literals and on variables that are known to be primitives.

use automata_core::Domain;
use automata_core::gather::Gather;
use automata_spec::interface::code::{Code, Payload, is_primitive};
use automata_spec::interface::data::{DataPattern, Variant};
use automata_spec::interface::table::{ArmCode, TableCode};
use automata_spec::machine::TransducerBody;

pub(super) struct Constness<'a> {
    /// A `const fn` cannot run a destructor, and a caller's type may have one.
    pub(super) can_drop_input: bool,
    is_input_primitive: bool,
    are_payloads_primitive: bool,
    /// Its name, if it is a primitive.
    context: Option<&'a str>,
}

impl<'a> Constness<'a> {
    pub(super) fn new(body: &TransducerBody, code: &'a TableCode) -> Constness<'a> {
        let payloads = || code.inputs.iter().flat_map(Variant::payloads);
        let can_drop_input = body.input.callers_type().is_none()
            && payloads().all(|payload| payload.is_plain() || payload.is_primitive());
        let context = code.context.as_ref().filter(|context| is_primitive(&context.written.text));
        Constness {
            can_drop_input,
            is_input_primitive: !matches!(body.inputs(), Domain::Names(_)),
            are_payloads_primitive: payloads().all(Payload::is_primitive),
            context: context.map(|context| &*context.name.text),
        }
    }

    pub(super) fn allows_arm(&self, arm: &ArmCode) -> bool {
        let of_data: Vec<&str> = arm.data.iter().flat_map(|data| data.variables()).collect_vec();
        let whole = arm.body.binding.as_ref().filter(|_| self.is_input_primitive);
        let mut primitives: Vec<&str> = whole.map(|name| &*name.text).into_iter().collect_vec();
        let has_references = |data: &DataPattern| data.code.words.iter().any(|word| word == "ref");
        if self.are_payloads_primitive && !arm.data.as_ref().is_some_and(has_references) {
            primitives.extend(&of_data);
        }
        // A string in a pattern is compared by a call.
        let matches_text = arm.data.as_ref().is_some_and(|data| data.code.text.contains('"'));
        let only_passes_on = |piece: &Code| {
            let passes = |word: &String| {
                matches!(&**word, "(" | ")" | "{" | "}" | ",") || of_data.contains(&&**word)
            };
            piece.words.iter().all(passes)
        };
        let mut pieces = arm.body.guard.iter().chain(arm.body.effect.pieces());
        !matches_text
            && pieces.all(|piece| only_passes_on(piece) || self.allows(piece, &primitives))
    }

    pub(super) fn allows(&self, piece: &Code, primitives: &[&str]) -> bool {
        let words = &piece.words;
        let is_allowed = |(index, word): (usize, &String)| {
            let next = |ahead: usize| words.get(index + ahead).map_or("", String::as_str);
            let previous = index.checked_sub(1).map_or("", |index| &*words[index]);
            match &**word {
                // A member could be a method, and operators on references are calls.
                "." | "[" | "?" => false,
                "&" => {
                    previous == "&"
                        || previous == ")"
                        || previous.ends_with(|c: char| c.is_alphanumeric() || c == '\'')
                }
                // Two bars are `||` only after a value, and otherwise start a closure.
                "|" => !matches!(previous, "" | "(" | "{" | "," | ":" | ";" | "="),
                "true" | "false" | "as" | "if" | "else" => true,
                _ if Some(&**word) == self.context => previous == "*",
                _ if next(1) == ":" => next(2) != ":",
                _ if word.contains('"') => false,
                _ if word.ends_with('\'')
                    || !word.starts_with(|c: char| c.is_alphabetic() || c == '_') =>
                {
                    true
                }
                _ => primitives.contains(&&**word) || (previous == "as" && is_primitive(word)),
            }
        };
        words.iter().enumerate().all(is_allowed)
    }
}
