//! Random parsers, each as a spec and as plain data.
//!
//! Their rules are drawn from few bytes, so that they overlap, and start inside each other.

use fastrand::Rng;

use crate::literal;

/// It is written into the list of cases by `Debug`, and `src/parsers.rs` has its twin.
#[derive(Clone, Debug)]
enum Element {
    Literal(&'static str),
    Field(usize),
    Maybe(Vec<Element>),
    Repeat(Vec<Element>),
    /// A field of as many bytes as the second field says.
    Counted(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Decimal,
    MaybeEmpty,
    Signed,
    Hex,
    BigEndian,
    Text,
    Bytes,
}

impl Kind {
    fn pattern(self) -> &'static str {
        match self {
            Kind::Decimal => "[0-3]+",
            Kind::MaybeEmpty => "[0-3]*",
            Kind::Signed => "-?[0-3]+",
            Kind::Hex => "[01a]{1,3}",
            Kind::BigEndian => "(?s:..)",
            Kind::Text => "[ab]*",
            Kind::Bytes => "[ab0$]*",
        }
    }

    fn attribute_and_type(self) -> (&'static str, &'static str) {
        match self {
            Kind::Decimal | Kind::MaybeEmpty => ("", "u8"),
            Kind::Signed => ("", "i8"),
            Kind::Hex => ("#[radix(16)]", "u8"),
            Kind::BigEndian => ("#[be]", "u16"),
            Kind::Text => ("", "&str"),
            Kind::Bytes => ("", "&[u8]"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Quantity {
    One,
    Optional,
    Turns(usize),
}

#[derive(Debug, Default)]
struct Rule {
    elements: Vec<Element>,
    fields: Vec<(Kind, Quantity)>,
    /// A field that must be even.
    guard: Option<usize>,
    is_skip: bool,
    over_bytes: bool,
}

impl Rule {
    fn add_field(&mut self, kind: Kind, quantity: Quantity) -> usize {
        self.fields.push((kind, quantity));
        self.fields.len() - 1
    }

    fn random_field(&mut self, rng: &mut Rng, over_bytes: bool, quantity: Quantity) -> Element {
        use Kind::{BigEndian, Bytes, Decimal, Hex, MaybeEmpty, Signed, Text};
        let kinds = [Decimal, Decimal, MaybeEmpty, Signed, Hex, Text, Bytes, BigEndian];
        let kind = kinds[rng.usize(..kinds.len() - usize::from(!over_bytes))];
        let is_optional = kind == MaybeEmpty && quantity == Quantity::One;
        Element::Field(
            self.add_field(kind, if is_optional { Quantity::Optional } else { quantity }),
        )
    }

    fn random(rng: &mut Rng, over_bytes: bool) -> Rule {
        let mut rule = Rule { over_bytes, ..Rule::default() };
        let heads = ["$", "$", "a", "$a", "b0", "ab", "+", "é"];
        rule.elements.push(Element::Literal(heads[rng.usize(..heads.len())]));
        let mut needs_end = true;
        for _ in 0..rng.usize(..4) {
            let comma = Element::Literal(",");
            let choice = rng.usize(..8);
            let element = match choice {
                0 => comma,
                1 => {
                    let field = rule.random_field(rng, over_bytes, Quantity::Optional);
                    Element::Maybe(vec![comma, field])
                }
                2 => {
                    let places = Quantity::Turns(rng.usize(1..4));
                    Element::Repeat(vec![comma, rule.random_field(rng, over_bytes, places)])
                }
                3 => {
                    let count = rule.add_field(Kind::Decimal, Quantity::One);
                    rule.elements.extend([Element::Field(count), Element::Literal(":")]);
                    Element::Counted(rule.add_field(Kind::Bytes, Quantity::One), count)
                }
                _ => rule.random_field(rng, over_bytes, Quantity::One),
            };
            needs_end = choice != 3 || rng.bool();
            rule.elements.push(element);
        }
        if needs_end {
            rule.elements.push(Element::Literal([";", "\n", ";\n"][rng.usize(..3)]));
        }
        let is_number = |field: &(Kind, Quantity)| {
            field.1 == Quantity::One && !matches!(field.0, Kind::Text | Kind::Bytes)
        };
        rule.guard = rule.fields.iter().rposition(is_number).filter(|_| rng.bool());
        rule
    }

    fn pattern(&self, element: &Element) -> String {
        let all = |inner: &[Element]| inner.iter().map(|one| self.pattern(one)).collect::<String>();
        match element {
            Element::Literal("é") if self.over_bytes => r"\xC3\xA9".into(),
            Element::Literal(text) => text.replace('$', r"\$").replace('+', r"\+"),
            Element::Field(field) => format!("(?<f{field}>{})", self.fields[*field].0.pattern()),
            Element::Maybe(inner) => format!("({})?", all(inner)),
            Element::Repeat(inner) => format!("({})*", all(inner)),
            Element::Counted(..) => String::new(),
        }
    }

    fn spec(&self, number: usize) -> String {
        let over_bytes = self.over_bytes;
        let mut pieces = Vec::new();
        for part in self.elements.split_inclusive(|one| matches!(one, Element::Counted(..))) {
            let pattern: String = part.iter().map(|element| self.pattern(element)).collect();
            pieces.push(literal(&pattern, over_bytes));
            if let Some(Element::Counted(field, count)) = part.last() {
                pieces.push(format!("f{field}[f{count}]"));
            }
        }
        let body = pieces.join(", ");
        if self.is_skip {
            return format!("skip {body};\n");
        }
        let declare = |(field, &(kind, quantity)): (usize, &(Kind, Quantity))| {
            let (attribute, value) = kind.attribute_and_type();
            match quantity {
                Quantity::One => format!("{attribute} f{field}: {value},"),
                Quantity::Optional => format!("{attribute} f{field}: Option<{value}>,"),
                Quantity::Turns(places) => {
                    format!("{attribute} f{field}: [Option<{value}>; {places}],")
                }
            }
        };
        let fields: String = self.fields.iter().enumerate().map(declare).collect();
        let fields = if fields.is_empty() { fields } else { format!("{{ {fields} }}") };
        let guard = self.guard.map_or(String::new(), |field| format!("if f{field} & 1 == 0"));
        format!("R{number} {fields} = {body} {guard};\n")
    }
}

/// A spec, which may be refused, and the entry for the list of cases.
pub fn random(rng: &mut Rng, index: usize, backend: &str) -> (String, String) {
    let over_bytes = !index.is_multiple_of(3);
    let mut rules: Vec<_> =
        (0..rng.usize(1..6)).map(|number| Rule::random(rng, over_bytes && number != 1)).collect();
    if rng.bool() {
        let skip =
            Rule { elements: vec![Element::Literal("\n")], is_skip: true, ..Rule::default() };
        rules.insert(rng.usize(..=rules.len()), skip);
    }
    let resync = [None, None, Some("\n"), Some(";\n")][rng.usize(..4)];
    let max_length = [12, 20, 40, 300][rng.usize(..4)];

    let write = |(number, rule): (usize, &Rule)| rule.spec(number);
    let mut body: String = rules.iter().enumerate().map(write).collect();
    body.extend(resync.map(|word| format!("resync {};", literal(word, over_bytes))));
    let spec = format!(
        "#[backend({backend})] #[max_length({max_length})] pub parser M{index} {{\n{body} }}"
    );
    let rules = format!("{rules:?}").replace('[', "&[");
    let case = format!("parser_case!(M{index}, {spec:?}, {rules}, {resync:?}, {max_length}),\n");
    (spec, case)
}
