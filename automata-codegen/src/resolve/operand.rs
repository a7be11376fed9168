//! The leaves of a language expression, and its functions' arguments.

use std::rc::Rc;

use automata_core::{Budget, Error, Regex};

use super::evaluator::{Evaluator, Within};
use super::language::Language;
use super::scope::Binding;
use crate::diagnostic::{Diagnostic, Place, quoted, suggestion};
use crate::machine::SymbolType;
use crate::report::Failure;
use crate::spec::ast::{Argument, Expression, Literal, Name, Operator, Value};

const FUNCTIONS: [(&str, &str); 13] = [
    ("reverse", "reverse(language)"),
    ("star", "star(language)"),
    ("shortest", "shortest(language)"),
    ("power", "power(language, 3)"),
    ("concat", "concat(language, language)"),
    ("hamming", "hamming(language, 1)"),
    ("levenshtein", "levenshtein(language, 1)"),
    ("erase", "erase(language, \"symbols\")"),
    ("literal", "literal(\"text\")"),
    ("textbook", "textbook(\"(a + b)*\")"),
    ("image", "image(transducer)` or `image(transducer, language)"),
    ("preimage", "preimage(transducer, language)"),
    ("load", "load(\"machine.csv\")"),
];

/// An expression whose leaves have been resolved, since the alphabet depends on all of them.
pub(super) struct Term<'a> {
    pub(super) place: &'a Place,
    pub(super) operation: Operation<'a>,
    pub(super) operands: Vec<Term<'a>>,
}

pub(super) enum Operation<'a> {
    Leaf(Box<Language>),
    Not,
    Chain(Operator),
    Reverse,
    Star,
    Shortest,
    Power(usize),
    Concat,
    Hamming(usize),
    Levenshtein(usize),
    Erase(Vec<&'a Literal>),
}

impl Operation<'_> {
    pub(super) fn leaf(language: Language) -> Self {
        Operation::Leaf(Box::new(language))
    }
}

impl Evaluator<'_> {
    pub(super) fn term<'a>(
        &mut self,
        expression: &'a Expression,
        budget: Budget,
    ) -> Result<Term<'a>, Failure> {
        let (operation, operands): (_, Vec<&Expression>) = match expression {
            Expression::Broken(_) => return Err(Failure::Reported),
            Expression::Literal(literal) => {
                let language = self.leaf(literal)?;
                if self.within == Within::RewriteRule && language.has_assertions {
                    let remedy = "a rule cannot see what lies around its match: match that too and write it back, or use a lexer, whose rules have conditions";
                    return Err(literal
                        .place
                        .error("a rewrite rule cannot have an anchor or a word boundary", remedy)
                        .into());
                }
                (Operation::leaf(language), Vec::new())
            }
            Expression::Not(_, inner) => (Operation::Not, vec![inner]),
            Expression::Chain(operator, operands) => {
                (Operation::Chain(*operator), operands.iter().collect())
            }
            Expression::Call(function, arguments) => self.call(function, arguments, budget)?,
        };
        // Each operand's error is its own, so all are reported.
        let mut terms = Vec::new();
        for operand in &operands {
            let term = self.term(operand, budget);
            terms.extend(self.report.ok(term));
        }
        if terms.len() < operands.len() {
            return Err(Failure::Reported);
        }
        Ok(Term { place: expression.place(), operation, operands: terms })
    }

    fn call<'a>(
        &mut self,
        function: &Name,
        arguments: &'a [Argument],
        budget: Budget,
    ) -> Result<(Operation<'a>, Vec<&'a Expression>), Failure> {
        if function.text == "load" {
            let table = Rc::new(self.files.load(function, arguments)?);
            if table.kind.is_transducer() {
                return Err(function
                    .place
                    .error(
                        format!("the file holds a `{}` machine, not a language", table.kind),
                        format!("write `{} Name = load(…);`", table.kind),
                    )
                    .into());
            }
            return Ok((
                Operation::leaf(Language::of_table(
                    table,
                    SymbolType::Own,
                    &function.place,
                    budget,
                    self.report,
                )?),
                Vec::new(),
            ));
        }
        let misuse = || Failure::from(misuse(function));
        let values: Vec<_> = arguments
            .iter()
            .map(|argument| argument.key.is_none().then_some(&argument.value))
            .collect::<Option<_>>()
            .ok_or_else(misuse)?;
        let literal = |expression: &'a Expression| {
            if let Expression::Literal(literal) = expression { Ok(literal) } else { Err(misuse()) }
        };
        let count = |expression| match literal(expression)?.value {
            Value::Integer(count, _) => usize::try_from(count).map_err(|_| misuse()),
            _ => Err(misuse()),
        };
        let leaf = |regex| (Operation::leaf(Language::of_regex(regex)), Vec::new());
        Ok(match (&*function.text, &values[..]) {
            ("reverse", [_]) => (Operation::Reverse, values),
            ("image", &[machine]) => {
                (Operation::leaf(self.image(machine, None, budget)?), Vec::new())
            }
            ("image", &[machine, inputs]) => {
                (Operation::leaf(self.image(machine, Some(inputs), budget)?), Vec::new())
            }
            ("preimage", &[machine, outputs]) => {
                (Operation::leaf(self.preimage(machine, outputs, budget)?), Vec::new())
            }
            ("star", [_]) => (Operation::Star, values),
            ("shortest", [_]) => (Operation::Shortest, values),
            ("concat", [_, ..]) => (Operation::Concat, values),
            ("power", &[inner, n]) => (Operation::Power(count(n)?), vec![inner]),
            ("hamming", &[inner, k]) => (Operation::Hamming(count(k)?), vec![inner]),
            ("levenshtein", &[inner, k]) => (Operation::Levenshtein(count(k)?), vec![inner]),
            ("erase", [inner, symbols @ ..]) if !symbols.is_empty() => (
                Operation::Erase(
                    symbols.iter().map(|&symbol| literal(symbol)).collect::<Result<_, _>>()?,
                ),
                vec![inner],
            ),
            ("literal", [Expression::Literal(Literal { value: Value::Text(text), .. })]) => {
                leaf(Regex::literal(text).map_err(|error| function.place.failed(&error))?)
            }
            ("literal", [Expression::Literal(Literal { value: Value::Bytes(bytes), .. })]) => {
                leaf(Regex::literal_bytes(bytes).map_err(|error| function.place.failed(&error))?)
            }
            (
                "textbook",
                [Expression::Literal(literal @ Literal { value: Value::Text(text), .. })],
            ) => leaf(Regex::textbook(text).map_err(|error| pattern_error(literal, text, &error))?),
            _ => return Err(misuse()),
        })
    }

    fn leaf(&mut self, literal: &Literal) -> Result<Language, Failure> {
        let (pattern, over_bytes) = match &literal.value {
            Value::Name(name) => return self.named_language(name, &literal.place),
            Value::Text(pattern) => (pattern.clone(), false),
            Value::Bytes(bytes) => (byte_pattern(bytes), true),
            _ => {
                return Err(literal
                    .place
                    .error(
                        format!("{} is not a language", quoted(&literal.text)),
                        "write a pattern in double quotes",
                    )
                    .into());
            }
        };
        let mut failure = None;
        let parsed = Regex::with_fragments(&pattern, over_bytes, &mut |name| {
            let fragment = self
                .named_language(name, &literal.place)
                .and_then(|found| found.to_regex(&literal.place));
            fragment.map_err(|cause| failure = Some(cause)).ok()
        });
        parsed.map(Language::of_regex).map_err(|error| match (failure, &error) {
            (Some(Failure::New(cause)), Error::Syntax(at)) => {
                let place = place_in(literal, &pattern, at.span.start);
                cause.moved_to(place).with_caret(&pattern, &at.span).into()
            }
            (Some(Failure::Reported), _) => Failure::Reported,
            (_, Error::Syntax(at)) if self.within == Within::Lexer && let Some(test) = test_for_look_around(&pattern[at.span.start..]) => {
                let remedy = format!("take it out of the pattern, and give the rule a condition: `Name = \"…\" if {test}(\"…\");`");
                pattern_error(literal, &pattern, &error).with_remedy(remedy).into()
            }
            _ => pattern_error(literal, &pattern, &error).into(),
        })
    }

    fn named_language(&self, name: &str, place: &Place) -> Result<Language, Failure> {
        match self.lookup(name, place)? {
            Binding::Language(language) => Ok(language.clone()),
            _ => Err(place
                .error(
                    format!("{} is not a language", quoted(name)),
                    "name a `let`, a recognizer or a `search`, or write `image(…)` for a transducer's outputs",
                )
                .into()),
        }
    }
}

/// The condition of a lexer's rule that does what the look-around at the front of `rest` would.
fn test_for_look_around(rest: &str) -> Option<&'static str> {
    let forms = [("(?=", "before"), ("(?!", "!before"), ("(?<=", "after"), ("(?<!", "!after")];
    forms.into_iter().find(|form| rest.starts_with(form.0)).map(|form| form.1)
}

fn misuse(function: &Name) -> Diagnostic {
    let name = &*function.text;
    match FUNCTIONS.iter().find(|known| known.0 == name) {
        Some((_, usage)) => function
            .place
            .error(format!("these are not the arguments of `{name}`"), format!("write `{usage}`")),
        None if matches!(name, "detector" | "to_mealy" | "to_moore" | "compose") => {
            function.place.error(
                format!("`{name}` gives a transducer, not a language"),
                "define a transducer with it, or take its `image(…)`",
            )
        }
        None => {
            let names = FUNCTIONS.map(|known| known.0);
            function.place.error(
                format!("unknown function {}", quoted(name)),
                suggestion(name, names, &format!("the functions are {}", names.join(", "))),
            )
        }
    }
}

/// In `b"\xFF"` Rust has already made a byte of the escape, and the regex parser needs it back.
pub(super) fn byte_pattern(bytes: &[u8]) -> String {
    bytes
        .iter()
        .map(
            |&byte| {
                if byte.is_ascii() { char::from(byte).into() } else { format!("\\x{byte:02X}") }
            },
        )
        .collect()
}

pub(super) fn pattern_error(literal: &Literal, pattern: &str, error: &Error) -> Diagnostic {
    match error {
        Error::Syntax(at) => {
            place_in(literal, pattern, at.span.start).failed(error).with_caret(pattern, &at.span)
        }
        _ => literal.place.failed(error),
    }
}

/// The place of a pattern's byte in its file, unless escapes before it hide that.
fn place_in(literal: &Literal, pattern: &str, offset: usize) -> Place {
    let opening =
        if literal.text == pattern { 0 } else { literal.text.find('"').map_or(0, |at| at + 1) };
    let written = literal
        .text
        .get(..opening + offset)
        .filter(|written| pattern.get(..offset) == written.get(opening..));
    literal.place.after(written.unwrap_or_default())
}
