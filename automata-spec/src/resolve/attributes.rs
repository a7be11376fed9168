//! An item's attributes: those that steer the generator, and those that pass through.

use automata_core::gather::PushAll;
use automata_core::runnable::Backend;
use automata_core::{Budget, Domain, Symbol, SymbolSet, TableKind};
use proc_macro2::TokenStream;
use quote::quote;

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::header::Passed;
use crate::interface::rust::VALUE_TRAITS;
use crate::report::Report;
use crate::spec::ast::{Attribute, Value};
use crate::spec::item::{Definition, ItemKind};
use crate::spec::parse::{self, Cursor};

/// Each push takes a byte or two of the lexer.
const MOST_DEPTH: usize = 65_536;
/// A receiver holds a buffer of this size.
const MOST_LENGTH: usize = 1 << 24;

const OWN: [&str; 7] =
    ["max_depth", "backend", "max_states", "alphabet", "partial", "keep_states", "captures"];
const LINT_LEVELS: [&str; 4] = ["allow", "warn", "deny", "forbid"];

#[derive(Default)]
pub(super) struct Settings {
    pub(super) backend: Backend,
    pub(super) budget: Budget,
    pub(super) alphabet: Option<(Domain, SymbolSet)>,
    pub(super) is_partial: bool,
    pub(super) keep_states: Option<Place>,
    pub(super) captures: Option<Place>,
    pub(super) max_depth: Option<(Place, usize)>,
    pub(super) max_length: Option<usize>,
    pub(super) allows_warnings: bool,
    pub(super) is_conditional: bool,
    pub(super) passed: Passed,
}

/// Which attributes an item takes.
#[derive(Clone, Copy)]
pub(super) struct Target {
    own: &'static [&'static str],
    takes_cfg: bool,
    generates_code: bool,
}

impl Target {
    pub(super) fn of(item: &ItemKind) -> Target {
        let own: &[&str] = match item {
            ItemKind::Include(_) => &[],
            ItemKind::Let(..) => &["max_states", "alphabet", "captures"],
            ItemKind::Assert(..) => &["max_states", "alphabet"],
            ItemKind::Machine(_, Definition::Transducer(..)) => {
                &["backend", "max_states", "alphabet", "partial", "keep_states"]
            }
            ItemKind::Machine(_, Definition::Table(TableKind::Mealy | TableKind::Moore, _)) => {
                &["backend", "max_states", "partial", "keep_states"]
            }
            ItemKind::Machine(_, Definition::Table(..) | Definition::Recognizer(_)) => {
                &["backend", "max_states", "alphabet", "keep_states", "captures"]
            }
            ItemKind::Machine(_, Definition::Search(_)) => {
                &["backend", "max_states", "alphabet", "captures"]
            }
            ItemKind::Machine(_, Definition::RewriteRules(_) | Definition::Rewrite(_)) => {
                &["backend", "max_states", "alphabet"]
            }
            ItemKind::Machine(_, Definition::Parser(_)) => &["backend", "max_states", "max_length"],
            ItemKind::Machine(_, Definition::Lexer(_)) => {
                &["backend", "max_states", "alphabet", "max_depth"]
            }
        };
        let generates_code = matches!(item, ItemKind::Machine(..));
        Target {
            own,
            takes_cfg: generates_code || matches!(item, ItemKind::Assert(..)),
            generates_code,
        }
    }
}

fn passed_through(attribute: &Attribute) -> TokenStream {
    let tokens = &attribute.tokens;
    quote!(#[#tokens])
}

/// The attributes that go to the variant of a rule. `machine` is the keyword of a lexer or a parser.
pub(super) fn of_rule(
    attributes: &[Attribute],
    has_variant: bool,
    machine: &str,
    report: &mut Report,
) -> TokenStream {
    let mut passed = TokenStream::new();
    for attribute in attributes {
        let name = attribute.name.as_str();
        let remedy = match name {
            "cfg" | "derive" | "backend" | "max_states" | "alphabet" => {
                &format!("all rules make one machine, so put it on the {machine}")
            }
            // Before they were ours, these could only be a derive's helpers, and here they still are.
            _ if OWN.contains(&name) && name != "captures" && name != "max_depth" => "remove it",
            _ if !has_variant && name != "doc" && !LINT_LEVELS.contains(&name) => {
                "`skip` has no variant to put it on, so remove it"
            }
            _ => {
                passed.extend(passed_through(attribute));
                continue;
            }
        };
        let message = format!("{} does not apply to one rule", quoted(name));
        report.add(attribute.place.error(message, remedy));
    }
    passed
}

/// Whether this silences our warnings, which reach rustc as deprecations.
pub(super) fn allows_warnings(attribute: &Attribute) -> bool {
    let is_ours = |token: &crate::interface::token::Token| {
        token.text == "deprecated" || token.text == "warnings"
    };
    attribute.name == "allow" && attribute.arguments.iter().any(is_ours)
}

pub(super) fn condition(attributes: &[Attribute]) -> TokenStream {
    attributes.iter().filter(|attribute| attribute.name == "cfg").map(passed_through).collect()
}

impl Settings {
    pub(super) fn read(
        attributes: &[Attribute],
        target: Target,
        budget: Budget,
        report: &mut Report,
    ) -> Settings {
        let mut settings = Settings { budget, ..Settings::default() };
        for attribute in attributes {
            if let Err(fault) = settings.add(attribute, target) {
                // A misplaced `#[cfg]` must not hide its own error.
                let condition = std::mem::take(&mut report.condition);
                report.add(fault);
                report.condition = condition;
            }
        }
        settings
    }

    fn add(&mut self, attribute: &Attribute, target: Target) -> Result<(), Diagnostic> {
        let (name, place) = (attribute.name.as_str(), &attribute.place);
        // On any other item, `max_length` can only be a derive's helper.
        let is_own = OWN.contains(&name) || target.own.contains(&name);
        let applies = if is_own {
            target.own.contains(&name)
        } else {
            target.generates_code
                || name == "doc"
                || (name == "cfg" && target.takes_cfg)
                || allows_warnings(attribute)
        };
        if !applies {
            return Err(
                place.error(format!("{} does not apply to this item", quoted(name)), "remove it")
            );
        }
        if !is_own && name != "derive" {
            return self.pass(attribute, target);
        }
        let mut after = Cursor::new(&attribute.arguments, place);
        let mut arguments = match after.group("(") {
            Some(inside) => inside,
            None if after.is_empty() && name != "derive" => after,
            None => return Err(after.expected("`(`", "put its arguments in parentheses")),
        };
        match name {
            "partial" => self.is_partial = true,
            "keep_states" => self.keep_states = Some(place.clone()),
            "captures" => self.captures = Some(place.clone()),
            "derive" => {
                let mut derives = parse::derives(arguments)?;
                // Every generated type without values has these already.
                let of_values = derives.extract_if(.., |derive| {
                    VALUE_TRAITS.iter().any(|own| derive.is_standard(own.1))
                });
                self.passed.value_derives.push_all(of_values);
                self.passed.derives.push_all(derives);
                return Ok(());
            }
            _ => self.set(name, &mut arguments)?,
        }
        arguments.expect_end("`]`")
    }

    fn set(&mut self, name: &str, arguments: &mut Cursor<'_>) -> Result<(), Diagnostic> {
        let place = arguments.place();
        let remedy = match (name, arguments.literal("a value").ok().map(|literal| literal.value)) {
            ("backend", value) => {
                let known = [
                    ("auto", Backend::Auto),
                    ("match", Backend::Match),
                    ("table", Backend::Table),
                    ("small", Backend::Small),
                ];
                let found = known
                    .into_iter()
                    .find(|(word, _)| matches!(&value, Some(Value::Name(name)) if name == word));
                found
                    .map(|(_, backend)| self.backend = backend)
                    .ok_or("write `#[backend(auto)]`, or `match`, `table` or `small`".into())
            }
            ("max_states", Some(Value::Integer(count, _)))
                if (1..=Budget::MOST_STATES as i128).contains(&count) =>
            {
                self.budget = Budget::states(count as usize);
                Ok(())
            }
            ("max_depth", Some(Value::Integer(depth, _)))
                if (1..=MOST_DEPTH as i128).contains(&depth) =>
            {
                self.max_depth = Some((place.clone(), depth as usize));
                Ok(())
            }
            ("max_length", Some(Value::Integer(length, _)))
                if (1..=MOST_LENGTH as i128).contains(&length) =>
            {
                self.max_length = Some(length as usize);
                Ok(())
            }
            ("max_length", _) => {
                // The receiver stays, so that its uses raise no further errors.
                self.max_length = Some(MOST_LENGTH);
                Err(format!("write `#[max_length(N)]`, with N from 1 to {MOST_LENGTH}"))
            }
            ("max_depth", _) => {
                Err(format!("write `#[max_depth(N)]`, with N from 1 to {MOST_DEPTH}"))
            }
            ("max_states", _) => {
                Err(format!("write `#[max_states(N)]`, with N from 1 to {}", Budget::MOST_STATES))
            }
            (_, value) => {
                self.alphabet = value.as_ref().and_then(symbols_of);
                self.alphabet
                    .as_ref()
                    .map(|_| ())
                    .ok_or("write its symbols in quotes: `#[alphabet(\"01\")]`".into())
            }
        };
        remedy.map_err(|remedy: String| {
            place.error(format!("this is not a value for `{name}`"), remedy)
        })
    }

    fn pass(&mut self, attribute: &Attribute, target: Target) -> Result<(), Diagnostic> {
        let name = attribute.name.as_str();
        // After a derive, a word such as `capture` may well be its helper.
        let is_likely = |own: &&str| {
            !matches!(*own, "captures" | "max_depth")
                || (target.own.contains(own) && self.passed.derives.is_empty())
        };
        if let Some(meant) = automata_core::nearest(
            name,
            OWN.into_iter()
                .filter(is_likely)
                .chain(target.own.iter().copied().filter(|own| !OWN.contains(own))),
        ) {
            return Err(attribute.place.error(
                format!("unknown attribute {}", quoted(name)),
                format!("did you mean `{meant}`?"),
            ));
        }
        self.allows_warnings |= allows_warnings(attribute);
        self.is_conditional |= name == "cfg";
        if name == "expect" {
            let remedy = "it would have to hold for each generated item, so use `allow`";
            return Err(attribute.place.error("`expect` does not apply to a machine", remedy));
        }
        if name == "deprecated" {
            self.passed.on_every_item.extend(quote!(#[allow(deprecated)]));
        }
        let destination = match name {
            _ if name == "cfg" || LINT_LEVELS.contains(&name) => &mut self.passed.on_every_item,
            "doc" | "deprecated" | "must_use" => &mut self.passed.on_machine,
            _ => &mut self.passed.on_enums,
        };
        destination.extend(passed_through(attribute));
        Ok(())
    }
}

/// The symbols that a string or a single character lists.
pub(super) fn symbols_of(value: &Value) -> Option<(Domain, SymbolSet)> {
    match value {
        Value::Text(text) => Some((Domain::Text, text.chars().map(Symbol::from).collect())),
        Value::Bytes(bytes) => {
            Some((Domain::Bytes, bytes.iter().map(|&byte| Symbol::from(byte)).collect()))
        }
        Value::Char(c) => Some((Domain::Text, SymbolSet::single((*c).into()))),
        Value::Byte(byte) => Some((Domain::Bytes, SymbolSet::single((*byte).into()))),
        _ => None,
    }
}
