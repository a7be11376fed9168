//! The type of a table's inputs or outputs, from its declaration or else its first literal.

use std::collections::HashMap;

use automata_core::gather::Gather;
use automata_core::{Domain, IntType, Symbol, SymbolSet, TableKind};

use crate::diagnostic::{Place, quoted, suggestion};
use crate::interface::data::Variant;
use crate::interface::rust::TypeForm;
use crate::interface::symbols::{OTHER_VARIANTS, SymbolType};
use crate::report::Report;
use crate::spec::ast::{Literal, Value};
use crate::spec::table::{Arm, Declared, Pattern, TableBody};

const KINDS: &str = "use char, bool, an integer of up to 64 bits and a fixed width, or an enum";

#[derive(Clone)]
pub(super) struct Symbols {
    pub(super) domain: Domain,
    pub(super) symbol_type: SymbolType,
    pub(super) is_sound: bool,
    /// By symbol, if they are declared in braces.
    pub(super) variants: Vec<Variant>,
    numbers: HashMap<String, Symbol>,
}

impl Symbols {
    /// The inputs and the outputs. A machine that echoes has one type for both.
    pub(super) fn of(kind: TableKind, body: &TableBody, report: &mut Report) -> (Symbols, Symbols) {
        let read: Vec<&Literal> =
            body.arms().flat_map(Arm::patterns).flat_map(Pattern::literals).collect_vec();
        let of_rows = body
            .rows
            .iter()
            .flat_map(|row| row.output.iter().chain(row.arms.iter().flat_map(|arm| &arm.output)));
        let values = of_rows
            .filter(|_| kind.is_transducer())
            .flat_map(|output| &output.values)
            .collect_vec();
        let written: Vec<&Literal> =
            values.iter().filter_map(|output| output.literal()).collect_vec();

        if written.len() < values.len()
            && (body.input.is_none() || body.output.is_none() || body.input == body.output)
        {
            let both = Symbols::infer(
                body.input.as_ref().or(body.output.as_ref()),
                &[read, written].concat(),
                true,
                report,
            );
            return (both.clone(), both);
        }
        (
            Symbols::infer(body.input.as_ref(), &read, true, report),
            Symbols::infer(body.output.as_ref(), &written, false, report),
        )
    }

    fn infer(
        declared: Option<&Declared>,
        literals: &[&Literal],
        is_input: bool,
        report: &mut Report,
    ) -> Symbols {
        let primitive = |domain| Symbols {
            domain,
            symbol_type: SymbolType::Own,
            is_sound: true,
            variants: Vec::new(),
            numbers: HashMap::new(),
        };
        let has_bytes = literals
            .iter()
            .any(|literal| matches!(literal.value, Value::Byte(_) | Value::Bytes(_)));
        let bare_names = || {
            literals.iter().filter_map(|literal| {
                if let Value::Name(name) = &literal.value { Some(&**name) } else { None }
            })
        };
        let strings = || {
            literals.iter().filter_map(|literal| {
                if let Value::Text(text) = &literal.value { Some(&**text) } else { None }
            })
        };
        // Beside a character or a byte, a string stands for its own symbols.
        let is_symbol =
            |literal: &&&Literal| matches!(literal.value, Value::Char(_) | Value::Byte(_));
        let telling = match literals.first() {
            Some(Literal { value: Value::Text(_), .. }) => {
                literals.iter().find(is_symbol).or(literals.first())
            }
            first => first,
        };
        match (declared, telling.map(|literal| &literal.value)) {
            (Some(Declared::Variants(variants)), _) => Symbols::declared(variants, report),
            (Some(Declared::Type(declared)), _) => {
                let only_name = match &declared.form {
                    TypeForm::Path(path) if path.segments.len() == 1 => Some(path.last()),
                    _ => None,
                };
                match (&declared.form, only_name) {
                    (_, Some("char")) => primitive(Domain::Text),
                    (_, Some("bool")) => primitive(Domain::Bool),
                    (_, Some("u8")) if has_bytes => primitive(Domain::Bytes),
                    (_, Some(name)) if let Some(int) = IntType::named(name) => {
                        primitive(Domain::Integers(int))
                    }
                    (TypeForm::Str, _) if !is_input => {
                        Symbols::named(strings(), SymbolType::Strings)
                    }
                    (TypeForm::Str, _)
                    | (_, Some("usize" | "isize" | "u128" | "i128" | "f32" | "f64")) => {
                        report
                            .add(declared.place.error("this type cannot be a symbol here", KINDS));
                        Symbols::infer(None, literals, is_input, report)
                    }
                    (TypeForm::Other, _) if !literals.is_empty() => {
                        let borrowed = "name the enum without `&`; or declare `input { Got(&Event) };`, and match `Got(Event::Name)`";
                        let remedy = if is_input && declared.text.starts_with('&') {
                            borrowed
                        } else {
                            KINDS
                        };
                        report
                            .add(declared.place.error("this type has no variants to name", remedy));
                        Symbols::infer(None, literals, is_input, report)
                    }
                    _ => {
                        let variants = bare_names().chain(is_input.then_some(OTHER_VARIANTS));
                        Symbols::named(variants, SymbolType::Caller(declared.clone()))
                    }
                }
            }
            (None, Some(Value::Name(_))) => Symbols::named(bare_names(), SymbolType::Own),
            (None, Some(Value::Text(_))) if !is_input => {
                Symbols::named(strings(), SymbolType::Strings)
            }
            (None, Some(Value::Byte(_) | Value::Bytes(_) | Value::Integer(..))) if has_bytes => {
                primitive(Domain::Bytes)
            }
            (None, Some(Value::Integer(..))) => {
                primitive(integer_type(literals).map_or(Domain::Bytes, Domain::Integers))
            }
            (None, Some(Value::Bool(_))) => primitive(Domain::Bool),
            (None, _) => primitive(Domain::Text),
        }
    }

    fn declared(variants: &[Variant], report: &mut Report) -> Symbols {
        let mut symbols =
            Symbols::named(variants.iter().map(|variant| &*variant.name.text), SymbolType::Own);
        for variant in variants {
            match symbols.variants.get(symbols.numbers[&variant.name.text] as usize) {
                None => symbols.variants.push(variant.clone()),
                Some(earlier) if earlier == variant => {}
                Some(_) => {
                    let message = format!(
                        "{} is declared twice, with different data",
                        quoted(&variant.name.text)
                    );
                    report.add(variant.name.place.error(message, "rename or remove one"));
                }
            }
        }
        symbols
    }

    fn named<'a>(mentions: impl Iterator<Item = &'a str>, symbol_type: SymbolType) -> Symbols {
        let (mut names, mut numbers) = (Vec::new(), HashMap::new());
        for name in mentions {
            numbers.entry(name.to_owned()).or_insert_with(|| {
                names.push(name);
                names.len() as Symbol - 1
            });
        }
        Symbols {
            domain: Domain::names(names),
            symbol_type,
            is_sound: true,
            variants: Vec::new(),
            numbers,
        }
    }

    pub(super) fn number(&self, name: &str) -> Option<Symbol> {
        self.numbers.get(name).copied()
    }

    /// The symbols of an output. Among characters or bytes, a string is several.
    pub(super) fn symbols(&mut self, literal: &Literal, report: &mut Report) -> Vec<Symbol> {
        self.spelled(literal).unwrap_or_else(|| vec![self.symbol(literal, report).unwrap_or(0)])
    }

    fn spelled(&self, literal: &Literal) -> Option<Vec<Symbol>> {
        match (&literal.value, &self.domain) {
            (Value::Text(text), Domain::Text) => Some(automata_core::word(text)),
            (Value::Text(text), bytes) if bytes.is_bytes() => {
                Some(text.bytes().map(Symbol::from).collect_vec())
            }
            (Value::Bytes(own), bytes) if bytes.is_bytes() => {
                Some(own.iter().copied().map(Symbol::from).collect_vec())
            }
            _ => None,
        }
    }

    fn symbol(&mut self, literal: &Literal, report: &mut Report) -> Option<Symbol> {
        if let Some([only]) = self.spelled(literal).as_deref() {
            return Some(*only);
        }
        let is_strings = matches!(self.symbol_type, SymbolType::Strings);
        let fits = |suffix: &Option<String>, name: &str| {
            suffix.as_ref().is_none_or(|suffix| suffix == name)
        };
        let text = quoted(&literal.text);
        let (message, remedy) = match (&literal.value, &self.domain) {
            (Value::Char(c), Domain::Text) => return Some((*c).into()),
            (Value::Byte(byte), Domain::Bytes) => return Some((*byte).into()),
            (Value::Bool(value), Domain::Bool) => return Some((*value).into()),
            (Value::Integer(value @ 0..=255, suffix), Domain::Bytes) if fits(suffix, "u8") => {
                return Some(*value as Symbol);
            }
            (Value::Integer(value, suffix), Domain::Integers(int))
                if fits(suffix, &int.to_string()) =>
            {
                match int.symbol(*value) {
                    Some(symbol) => return Some(symbol),
                    None => (
                        format!("{text} does not fit in `{int}`"),
                        "declare a wider type with `input` or `output`".into(),
                    ),
                }
            }
            (Value::Text(text), Domain::Names(_)) if is_strings => {
                return self.numbers.get(text).copied();
            }
            (Value::Name(name), Domain::Names(names)) if !is_strings => {
                match self.numbers.get(name) {
                    Some(&symbol) => return Some(symbol),
                    None if report.is_full_before(&literal.place) => return None,
                    None => (
                        format!("{text} is not among the declared names"),
                        suggestion(name, names.iter().map(String::as_str), "add it to the list"),
                    ),
                }
            }
            (Value::Text(_) | Value::Bytes(_), Domain::Text | Domain::Bytes) => (
                format!("{text} is a string, not one symbol"),
                "an arm reads one symbol: list several with `|`, or match words with `rewrite`"
                    .into(),
            ),
            (Value::Name(_), domain @ (Domain::Text | Domain::Bytes | Domain::Integers(_))) => (
                format!("mixed symbol types: {text} stands among {domain}"),
                "a bare name is an event, not a constant, so write its value".into(),
            ),
            (_, domain) => {
                let others = if is_strings { "strings".into() } else { domain.to_string() };
                (
                    format!("mixed symbol types: {text} stands among {others}"),
                    "use one type for all inputs, and one for all outputs".into(),
                )
            }
        };
        self.is_sound = false;
        report.add(literal.place.error(message, remedy));
        None
    }

    pub(super) fn matched_by<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p Pattern>,
        place: &Place,
        report: &mut Report,
    ) -> Option<SymbolSet> {
        let sets =
            patterns.into_iter().map(|pattern| self.set(pattern, place, report)).collect_vec();
        Some(SymbolSet::union_of(&sets.into_iter().collect::<Option<Vec<_>>>()?))
    }

    fn set(&mut self, pattern: &Pattern, place: &Place, report: &mut Report) -> Option<SymbolSet> {
        let (first, last, is_inclusive) = match pattern {
            Pattern::Any => return Some(self.domain.all()),
            Pattern::One(literal) | Pattern::Data(literal, _) => {
                return self.symbol(literal, report).map(SymbolSet::single);
            }
            Pattern::Range { first, last, is_inclusive } => (first, last, *is_inclusive),
        };
        let low = first.as_ref().map_or(Some(0), |first| self.symbol(first, report))?;
        let high = last.as_ref().map_or(Some(Symbol::MAX), |last| self.symbol(last, report))?;
        let mut set = SymbolSet::range(low, high).intersection(&self.domain.all());
        if last.is_some() && !is_inclusive {
            set = set.minus(&SymbolSet::single(high));
        }
        let (message, remedy) = match self.domain {
            Domain::Names(_) | Domain::Bool => {
                ("names and bools have no ranges", "list them with `|`")
            }
            _ if set.is_empty() => ("this range is empty", "put the lower bound first"),
            _ => return Some(set),
        };
        self.is_sound = false;
        report.add(first.as_ref().map_or(place, |first| &first.place).error(message, remedy));
        None
    }
}

/// The type of the first suffix, or else the first of a few types that holds every literal.
fn integer_type(literals: &[&Literal]) -> Option<IntType> {
    let integers = || {
        literals.iter().filter_map(|literal| {
            if let Value::Integer(value, suffix) = &literal.value {
                Some((*value, suffix))
            } else {
                None
            }
        })
    };
    let holds_all = |int: &IntType| integers().all(|(value, _)| int.symbol(value).is_some());
    let by_size = || {
        ["u8", "i32", "i64"]
            .into_iter()
            .filter_map(IntType::named)
            .find(holds_all)
            .or(IntType::named("u64"))
    };
    integers().find_map(|(_, suffix)| IntType::named(suffix.as_ref()?)).or_else(by_size)
}
