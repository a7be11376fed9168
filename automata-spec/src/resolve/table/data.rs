//! The Rust in a table: checks that data is used as it was declared, and gives the core its text.

use std::sync::Arc;

use automata_core::Domain;
use automata_core::gather::Gather;
use automata_core::guarded::{Annotation, ArmText, Effect, Failures};

use super::symbols::Symbols;
use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::code::Code;
use crate::interface::data::{Variant, is_variable};
use crate::interface::symbols::SymbolType;
use crate::interface::table::ArmCode;
use crate::spec::ast::{Literal, Value};
use crate::spec::table::{Output, Outputs, TableBody};
use crate::spec::write_statechart::{declarations, with_brackets};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Input,
    Output,
}

impl Symbols {
    pub(super) fn variant(&self, name: &Literal) -> Option<&Variant> {
        let Value::Name(name) = &name.value else { return None };
        self.variants.get(self.number(name)? as usize)
    }

    /// Checks the brackets after a name, or their absence. What is inside them is left to rustc, and
    /// so is all about a caller's own type.
    pub(super) fn check_data(
        &self,
        name: &Literal,
        brackets: Option<&Code>,
        side: Side,
    ) -> Result<(), Diagnostic> {
        let variant = self.variant(name);
        let is_unknown = variant.is_none() && !self.variants.is_empty();
        if is_unknown
            || matches!(self.symbol_type, SymbolType::Caller(_))
            || !matches!(self.domain, Domain::Names(_))
        {
            return Ok(());
        }
        let (text, shown) = (automata_core::shorten(&name.text), quoted(&name.text));
        let keyword = if side == Side::Input { "input" } else { "output" };
        match (variant.and_then(|variant| variant.fields.as_ref()), brackets) {
            (None, Some(_)) if side == Side::Output && is_variable(&name.text) => {
                Err(name.place.error(
                    format!("{shown} is an output here, and is not declared with any data"),
                    format!("to call a function, write `do {{ {text}(…) }}`"),
                ))
            }
            (None, Some(_)) => Err(name.place.error(
                format!("{shown} is not declared with any data"),
                format!("give the data's type, as in `{keyword} {{ {text}(u32), … }};`"),
            )),
            (Some(fields), None) if side == Side::Output => Err(name.place.error(
                format!("{shown} holds data, and is given none"),
                format!("give it values for {}", quoted(&fields.text)),
            )),
            (Some(fields), Some(brackets)) if fields.text.get(..1) != brackets.text.get(..1) => {
                let message = format!("{shown} is declared with {}", quoted(&fields.text));
                Err(brackets.place.error(message, "use the same kind of brackets here"))
            }
            _ => Ok(()),
        }
    }
}

/// The statements that say what the table's Rust works on.
pub(super) fn annotation(body: &TableBody) -> Annotation {
    Annotation::Rust { declarations: declarations(body) }
}

pub(super) fn effect_text(outputs: Option<&Outputs>, action: Option<&Code>) -> Effect {
    let one = |output: &Output| match output {
        Output::Echo => "echo".into(),
        Output::Symbol(literal, arguments) => {
            with_brackets(&literal.text, arguments.as_ref().map(|code| &*code.text))
        }
    };
    let all = |outputs: &Outputs| match &outputs.values[..] {
        [only] => one(only),
        several => format!("[{}]", several.iter().map(one).collect_vec().join(", ")),
    };
    Effect {
        action: action.map(|code| code.text.clone()),
        output: outputs.filter(|outputs| outputs.arguments().next().is_some()).map(all),
    }
}

/// `fallible` is the variant's name, if the pattern for its data can fail. `has_errors` says that
/// the table declares an `error`.
pub(super) fn arm_text(
    code: &ArmCode,
    fallible: Option<&str>,
    effect: Effect,
    has_errors: bool,
) -> Option<Arc<ArmText>> {
    let text_of = |code: &Option<Code>| code.as_ref().map(|code| code.text.clone());
    let fields = code.data.as_ref().map(|data| data.code.text.clone());
    let condition = text_of(&code.body.guard);
    let test = fallible.map(|name| with_brackets(name, fields.as_deref()));
    let guard = match (&test, &condition) {
        (Some(test), Some(condition)) => Some(format!("{test} if {condition}")),
        _ => test.or(condition.clone()),
    };
    let binds_nothing = code.data.as_ref().is_some_and(|data| data.variables().next().is_none());
    let text = ArmText {
        binding: text_of(&code.body.binding),
        fields,
        ignores_fields: binds_nothing && fallible.is_none(),
        condition,
        guard: guard.map(Arc::from),
        effect,
        arguments: text_of(&code.passage.arguments),
        hooks: Vec::new(),
        failures: if has_errors { failures(code) } else { Failures::default() },
    };
    (text != ArmText::default()).then(|| Arc::new(text))
}

fn failures(code: &ArmCode) -> Failures {
    let question = |pieces: &[&Code]| {
        let risky =
            pieces.iter().filter(|piece| piece.can_fail()).map(|piece| &*piece.text).collect_vec();
        (!risky.is_empty()).then(|| format!("{} fails", risky.join(" or ")).into())
    };
    let pieces = code.pieces().collect_vec();
    let (of_guard, of_effect) = pieces.split_at(code.body.guard.iter().count());
    Failures { in_guard: question(of_guard), in_effect: question(of_effect) }
}
