//! The leaves of a language expression, and its functions' arguments.

use std::rc::Rc;

use automata_core::gather::{Gather, PushAll};
use automata_core::{Budget, Error, Regex};

use super::attributes::Settings;
use super::evaluator::{Evaluator, Within};
use super::language::Language;
use super::scope::Binding;
use super::term::{Definition, Operation, Pattern, Term, Transfer};
use crate::diagnostic::{Diagnostic, Place, quoted, suggestion};
use crate::interface::symbols::SymbolType;
use crate::interface::token::Name;
use crate::machine::{End, Level};
use crate::report::Failure;
use crate::spec::ast::{Argument, Expression, Literal, Value};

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

impl Evaluator<'_> {
    pub(super) fn term(
        &mut self,
        expression: &Expression,
        budget: Budget,
    ) -> Result<Term, Failure> {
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
                (Operation::Chain(*operator), operands.iter().collect_vec())
            }
            Expression::Call(function, arguments) if let Some(end) = transfer_end(function) => {
                return self.transfer(function, end, arguments, budget);
            }
            Expression::Call(function, arguments) => self.call(function, arguments, budget)?,
        };
        // Each operand's error is its own, so all are reported.
        let mut terms = Vec::new();
        for operand in &operands {
            let term = self.term(operand, budget);
            terms.push_all(self.report.ok(term));
        }
        if terms.len() < operands.len() {
            return Err(Failure::Reported);
        }
        Ok(Term { place: expression.place().clone(), operation, operands: terms })
    }

    /// `image(T)`, `image(T, inputs)` or `preimage(T, outputs)`.
    fn transfer(
        &mut self,
        function: &Name,
        end: End,
        arguments: &[Argument],
        budget: Budget,
    ) -> Result<Term, Failure> {
        let (transducer, language) = match (positional(function, arguments)?.as_slice(), end) {
            (&[transducer], End::Output) => (transducer, None),
            (&[transducer, language], _) => (transducer, Some(language)),
            _ => return Err(misuse(function).into()),
        };
        let pipeline = self.pipeline(transducer, &Settings { budget, ..Settings::default() })?;
        // The language is no part of any rule that the image stands in.
        let within = std::mem::replace(&mut self.within, Within::Other);
        let operand = language.map(|expression| self.term(expression, budget)).transpose();
        self.within = within;
        let operand = operand?;

        // Rules over text are read as bytes if the language is one of bytes.
        let face =
            operand.as_ref().map(|term| super::evaluate::joined_face(term, None)).transpose()?;
        let can_read_bytes = pipeline.has_rules() || pipeline.parts.is_empty();
        let reads_bytes = can_read_bytes && face.is_some_and(|face| face.domain.is_bytes());
        let level = if reads_bytes { Level::Bytes } else { Level::Own };
        let transfer = Transfer { name: transducer.to_string(), pipeline, end, level };
        Ok(Term {
            place: transducer.place().clone(),
            operation: Operation::Transfer(Box::new(transfer)),
            operands: operand.into_iter().collect_vec(),
        })
    }

    fn call<'a>(
        &mut self,
        function: &Name,
        arguments: &'a [Argument],
        budget: Budget,
    ) -> Result<(Operation, Vec<&'a Expression>), Failure> {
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
        let values = positional(function, arguments)?;
        let misuse = || Failure::from(misuse(function));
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
            ("star", [_]) => (Operation::Star, values),
            ("shortest", [_]) => (Operation::Shortest, values),
            ("concat", [_, ..]) => (Operation::Concat, values),
            ("power", &[inner, n]) => (Operation::Power(count(n)?), vec![inner]),
            ("hamming", &[inner, k]) => (Operation::Hamming(count(k)?), vec![inner]),
            ("levenshtein", &[inner, k]) => (Operation::Levenshtein(count(k)?), vec![inner]),
            ("erase", [inner, symbols @ ..]) if !symbols.is_empty() => (
                Operation::Erase(
                    symbols
                        .iter()
                        .map(|&symbol| literal(symbol).cloned())
                        .collect::<Result<_, _>>()?,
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
        let mut fragments: Vec<(String, Term)> = Vec::new();
        let mut has_image = false;
        let parsed = Regex::with_fragments(&pattern, over_bytes, &mut |name| {
            let fragment = self.named_language(name, &literal.place).and_then(|found| {
                let regex = found.to_regex(&literal.place);
                has_image |= found.has_image;
                if fragments.iter().all(|(known, _)| known != name) {
                    fragments.push((name.into(), Term::leaf(&literal.place, found)));
                }
                regex
            });
            fragment.map_err(|cause| failure = Some(cause)).ok()
        });
        let language = parsed.map(Language::of_regex).map(|language| {
            if !has_image {
                return language;
            }
            let written = Pattern { text: pattern.clone(), over_bytes, fragments };
            Language { has_image, ..language }.defined_by(Definition::Pattern(Rc::new(written)))
        });
        language.map_err(|error| match (failure, &error) {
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

/// Where the result lies, if the function is `image` or `preimage`.
fn transfer_end(function: &Name) -> Option<End> {
    match &*function.text {
        "image" => Some(End::Output),
        "preimage" => Some(End::Input),
        _ => None,
    }
}

fn positional<'a>(
    function: &Name,
    arguments: &'a [Argument],
) -> Result<Vec<&'a Expression>, Diagnostic> {
    let values = arguments.iter().map(|argument| argument.key.is_none().then_some(&argument.value));
    values.collect::<Option<_>>().ok_or_else(|| misuse(function))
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
