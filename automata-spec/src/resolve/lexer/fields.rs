//! The fields of a lexer's tokens.

use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::field::{Field, Making};
use crate::machine::message::{Message, Origin};
use crate::report::Failure;
use crate::resolve::attributes::Settings;
use crate::resolve::evaluator::Evaluator;
use crate::resolve::message::Draft;
use crate::spec::rules::Rule;

impl Evaluator<'_> {
    /// `has_cause` says that the lexer has an `error` type.
    pub(super) fn token_fields(
        &mut self,
        rule: &Rule,
        has_cause: bool,
        settings: &Settings,
    ) -> Result<Message, Failure> {
        let pattern = self.pattern_with_groups(&rule.language, false, settings)?;
        let draft = Draft {
            place: rule.place(),
            fields: &rule.fields,
            parts: vec![vec![pattern]],
            counts: Vec::new(),
            guard: None,
        };
        let message = self.message(&draft, settings)?;
        if has_cause {
            for (field, origin) in message.fields.iter().zip(&message.origins) {
                check_cause(field, origin)?;
            }
        }
        Ok(message)
    }
}

/// Each failure must then have an error to convert, as a number's digits and a function's have.
fn check_cause(field: &Field, origin: &Origin) -> Result<(), Diagnostic> {
    let Origin::Group(_, group) = origin else { return Ok(()) };
    let fits = |size| group.shortest > 0 && group.longest.is_some_and(|longest| longest <= size);
    let (fault, remedy) = match field.making {
        _ if group.excess.is_some() => {
            ("too many turns", "bound its repeat by the number of places, as in `{0,3}`")
        }
        Making::Binary { number, .. } if !fits(number.bytes()) || number.bits.is_none() => {
            ("no bytes or too many", "give it a type of one size, and a group that fits that")
        }
        _ => return Ok(()),
    };
    let message = format!(
        "the field {} could have {fault}, for which the lexer's `error` has no value",
        quoted(field.plain_name())
    );
    Err(field.name.place.error(message, remedy))
}
