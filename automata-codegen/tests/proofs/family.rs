//! A family: random machines over one kind of symbol, about which claims can be made.

use automata_codegen::internal::{Compilation, Compiled, to_source};
use fastrand::Rng;

use crate::claims::{Language, Maker};
use crate::tables::{self, STATES, Vocabulary};

/// Bytes, or names as their one letter each.
pub type Word = Vec<u8>;

/// Every name that a table can have. `P` is never a variant of the enum `Ev`, and no table names `X` or `Y`.
pub const NAMES: &str = "ABCPXY";
const OWN_NAMES: [&str; 4] = ["A", "B", "C", "P"];

#[derive(Clone, Copy, PartialEq)]
pub enum Symbols {
    /// Of the user's enum `Ev`.
    Variants,
    /// Of an enum that is generated for the machine.
    Names,
    Text,
    Bytes,
}

/// One end of a machine.
#[derive(Clone)]
pub struct End {
    pub symbols: Symbols,
    /// The names that it has, in any order.
    pub names: Word,
}

pub struct Recognizer {
    pub name: String,
    pub text: String,
    pub reads: End,
    pub has_wildcard: bool,
    pub kind: RecognizerKind,
}

pub enum RecognizerKind {
    /// With its rows.
    Table(String),
    Defined(Language),
}

pub struct Transducer {
    pub name: String,
    pub text: String,
    pub reads: End,
    pub emits: End,
    pub kind: TransducerKind,
    pub is_partial: bool,
    pub can_fail: bool,
    /// Whether it is made by `start`, which emits.
    pub has_start: bool,
    /// What its answers are asked under, if they can vary.
    pub guard: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TransducerKind {
    Mealy,
    Moore,
    /// A Mealy machine that matches the data of `A` against a constant in lower case.
    WithConstant,
    Rules,
}

pub struct Family {
    /// The variants of `Ev`. A family of text and bytes has none.
    pub variants: String,
    /// In a family of names, the first two accept the words of up to two variants, and of up to two names.
    pub recognizers: Vec<Recognizer>,
    pub transducers: Vec<Transducer>,
}

impl End {
    fn new(symbols: Symbols, names: impl IntoIterator<Item = u8>) -> End {
        End { symbols, names: names.into_iter().collect() }
    }
}

/// The names that stand before a `=>` in these rows, and those that stand in their brackets.
fn mentions(rows: &str) -> (Word, Word) {
    let (mut read, mut emitted, mut is_in_brackets) = (Vec::new(), Vec::new(), false);
    for word in rows.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let name = word.trim_end_matches(|c: char| !c.is_alphanumeric());
        if OWN_NAMES.contains(&name) {
            (if is_in_brackets { &mut emitted } else { &mut read }).extend(name.bytes());
        }
        is_in_brackets = word.ends_with('[') || (is_in_brackets && !word.ends_with(']'));
    }
    (read, emitted)
}

impl Family {
    pub fn random(rng: &mut Rng) -> Family {
        let has_names = rng.usize(..3) > 0;
        let variants =
            if has_names { ["AB", "ABC", "ABX", "ABCX", "ABXY"][rng.usize(..5)] } else { "" };
        let mut family =
            Family { variants: variants.into(), recognizers: Vec::new(), transducers: Vec::new() };
        if has_names {
            family.add_tables_of_names(rng);
        }
        while family.transducers.len() < 6 {
            let transducer = if has_names {
                family.transducer_of_names(rng)
            } else {
                family.transducer_of_strings(rng)
            };
            family.transducers.extend(compiles(&transducer.text).then_some(transducer));
        }
        family.add_respelling(rng);
        for _ in 0..3 {
            family.add_defined_recognizer(rng);
        }
        family
    }

    pub fn has_names(&self) -> bool {
        !self.variants.is_empty()
    }

    pub fn spec(&self) -> String {
        let tables =
            self.recognizers.iter().filter(|one| matches!(one.kind, RecognizerKind::Table(_)));
        let defined =
            self.recognizers.iter().filter(|one| matches!(one.kind, RecognizerKind::Defined(_)));
        let transducers = self.transducers.iter().map(|one| &*one.text);
        let texts =
            tables.map(|one| &*one.text).chain(transducers).chain(defined.map(|one| &*one.text));
        texts.collect::<Vec<_>>().join("\n")
    }

    fn nameable_variants(&self) -> Vec<&'static str> {
        OWN_NAMES.into_iter().filter(|name| self.variants.contains(name)).collect()
    }

    fn add_tables_of_names(&mut self, rng: &mut Rng) {
        let up_to_two =
            |pattern| format!("start S; accept S, T, U; S: {pattern} => T; T: {pattern} => U;");
        self.add_table(Symbols::Variants, (up_to_two("_"), true));
        self.add_table(Symbols::Names, (up_to_two("A | B"), false));
        for _ in 0..3 {
            self.add_table(Symbols::Variants, tables::recognizer(rng, &self.nameable_variants()));
            self.add_table(Symbols::Names, tables::recognizer(rng, &OWN_NAMES));
        }
    }

    fn add_table(&mut self, symbols: Symbols, (rows, has_wildcard): (String, bool)) {
        let name = format!("R{}", self.recognizers.len());
        let input = if symbols == Symbols::Variants { "input Ev;" } else { "" };
        let text = format!("pub dfa {name} {{ {input} {rows} }}");
        let reads = End::new(symbols, mentions(&rows).0);
        self.recognizers.push(Recognizer {
            name,
            text,
            reads,
            has_wildcard,
            kind: RecognizerKind::Table(rows),
        });
    }

    fn add_defined_recognizer(&mut self, rng: &mut Rng) {
        let mut maker = Maker::new(rng, self);
        maker.may_use_definitions = false;
        let language = maker.with_image();
        // rustc would refuse the whole program for that table's constant.
        let mut used = language.parts(self).into_iter().filter_map(Language::row).flatten();
        if used.any(|&position| self.transducers[position].kind == TransducerKind::WithConstant) {
            return;
        }
        let name = format!("R{}", self.recognizers.len());
        let text = format!("pub dfa {name} = {};", language.text(self, &mut Vec::new()));
        let mut compilation = Compilation::default();
        compilation.spec(&format!("{}\n{text}", self.spec()));
        let Ok(Compiled { mut machines, warnings, .. }) = compilation.finish() else { return };
        if warnings.iter().any(|warning| warning.contains("right only if")) {
            return;
        }
        let source = to_source(&machines.split_off(machines.len() - 1)).unwrap();
        // rustc would refuse a name from another table that is no variant.
        if NAMES
            .chars()
            .any(|name| !self.variants.contains(name) && source.contains(&format!("Ev::{name}")))
        {
            return;
        }
        let ends = language.ends(self);
        let has = |symbols| ends.iter().any(|end| end.symbols == symbols);
        let symbols = match self.has_names() {
            true if source.contains(&format!(" {name}Input")) => Symbols::Names,
            true => Symbols::Variants,
            false if has(Symbols::Bytes) => Symbols::Bytes,
            false => Symbols::Text,
        };
        // An enum of its own cannot stand for the user's, whose other variants it would lack.
        if symbols != Symbols::Names || !has(Symbols::Variants) {
            let reads = End::new(symbols, ends.iter().flat_map(|end| end.names.clone()));
            let kind = RecognizerKind::Defined(language);
            self.recognizers.push(Recognizer { name, text, reads, has_wildcard: false, kind });
        }
    }

    fn transducer_of_names(&self, rng: &mut Rng) -> Transducer {
        let [input, output] =
            [(); 2].map(|()| if rng.usize(..3) > 0 { Symbols::Variants } else { Symbols::Names });
        let vocabulary_of = |rng: &mut Rng, symbols| match symbols {
            Symbols::Variants => self.nameable_variants(),
            _ => tables::some_of(rng, &OWN_NAMES, 0.6),
        };
        let (inputs, outputs) = (vocabulary_of(rng, input), vocabulary_of(rng, output));
        let has_unnamed = input == Symbols::Variants && inputs.len() < self.variants.len();
        let vocabulary = Vocabulary {
            inputs: &inputs,
            outputs: &outputs,
            can_echo: input == Symbols::Variants && output == Symbols::Variants,
            needs_wildcard: has_unnamed || rng.usize(..4) > 0,
            is_partial: rng.usize(..4) == 0,
            is_moore: rng.usize(..6) == 0,
            guard: (rng.usize(..5) < 2).then(|| rng.usize(..2)),
            can_fail: rng.bool(),
            grouped: STATES.get(rng.usize(..5)).copied(),
        };
        let mut rows = tables::transducer(rng, &vocabulary);
        let (read, emitted) = mentions(&rows);
        let (mut reads, mut emits) = (End::new(input, read), End::new(output, emitted));
        if rows.contains("echo") {
            reads.names.extend(&emits.names);
            emits.names.clone_from(&reads.names);
        }
        let listed = |names: &[&str]| format!("{{ {} }}", names.join(", "));
        let mut declared = [(input, &inputs, &mut reads), (output, &outputs, &mut emits)].map(
            |(symbols, names, end)| {
                if symbols == Symbols::Variants {
                    return "Ev".into();
                }
                end.names = names.concat().into_bytes();
                listed(names)
            },
        );
        let mut transducer = self.table_of(&vocabulary, reads, emits);
        // With neither `_` nor a gap, no arm would take the other data, and rustc would refuse the table.
        let total = format!(
            "mealy T {{ context way: Way; input {}; output {}; {rows} }}",
            declared[0], declared[1]
        );
        let takes_other_data =
            (vocabulary.needs_wildcard && !vocabulary.is_partial) || !compiles(&total);
        if input == Symbols::Names
            && rows.contains(" A =>")
            && !vocabulary.is_moore
            && takes_other_data
            && rng.bool()
        {
            declared[0] = declared[0].replace('A', "A(u8)");
            rows = rows.replace(" A =>", " A(limit) =>");
            transducer.kind = TransducerKind::WithConstant;
            transducer.is_partial = true;
            transducer.guard = transducer.guard.or(Some(0));
        }
        transducer.with_body(&format!("input {}; output {}; {rows}", declared[0], declared[1]))
    }

    fn transducer_of_strings(&self, rng: &mut Rng) -> Transducer {
        const SPELLINGS: [(Symbols, &str, [&str; 3]); 3] = [
            (Symbols::Text, "char", ["'a'", "'1'", "'é'"]),
            (Symbols::Bytes, "u8", ["b'a'", "b'1'", r"b'\xFF'"]),
            (Symbols::Bytes, "u8", ["97", "49", "1"]),
        ];
        let input = &SPELLINGS[rng.usize(..2)];
        let output = if rng.usize(..4) > 0 { input } else { &SPELLINGS[rng.usize(..3)] };
        let vocabulary = Vocabulary {
            inputs: &input.2,
            outputs: &output.2,
            can_echo: input.2 == output.2,
            needs_wildcard: true,
            is_partial: rng.usize(..4) == 0,
            is_moore: rng.usize(..6) == 0,
            guard: (rng.usize(..3) == 0).then(|| rng.usize(..2)),
            can_fail: rng.bool(),
            grouped: STATES.get(rng.usize(..5)).copied(),
        };
        let transducer = self.table_of(&vocabulary, End::new(input.0, []), End::new(output.0, []));
        if rng.usize(..4) > 0 {
            let rows = tables::transducer(rng, &vocabulary);
            return transducer
                .with_body(&format!("input {}; output {}; {rows}", input.1, output.1));
        }
        let rule = |rng: &mut Rng| {
            let pattern = ["a", "a1", "é", "1+", "[aé]a"][rng.usize(..5)];
            format!("{pattern:?} => {:?};", ["", "a", "1é", "z"][rng.usize(..4)])
        };
        let text = format!(
            "#[allow(deprecated)] pub rewrite {} {{ {} {} }}",
            transducer.name,
            rule(rng),
            rule(rng)
        );
        let [reads, emits] = [(); 2].map(|()| End::new(Symbols::Text, []));
        Transducer {
            text,
            reads,
            emits,
            kind: TransducerKind::Rules,
            is_partial: false,
            can_fail: false,
            has_start: false,
            guard: None,
            ..transducer
        }
    }

    /// A table that has no text yet.
    fn table_of(&self, vocabulary: &Vocabulary<'_>, reads: End, emits: End) -> Transducer {
        let kind = if vocabulary.is_moore { TransducerKind::Moore } else { TransducerKind::Mealy };
        let (name, text) = (format!("T{}", self.transducers.len()), String::new());
        Transducer {
            name,
            text,
            reads,
            emits,
            kind,
            is_partial: vocabulary.is_partial,
            can_fail: vocabulary.can_fail,
            has_start: vocabulary.has_start(),
            guard: vocabulary.guard,
        }
    }

    /// Random machines are seldom equal. This one does as the last, or nearly, in other words.
    fn add_respelling(&mut self, rng: &mut Rng) {
        let original = &self.transducers[self.transducers.len() - 1];
        let name = format!("T{}", self.transducers.len());
        let mut text = original.text.replace(&original.name, &name);
        let (mut reads, mut guard) = (original.reads.clone(), original.guard);
        if original.emits.symbols == Symbols::Bytes && !text.contains("echo") {
            text =
                text.replace("b'a']", "97]").replace("b'1']", "49]").replace(r"b'\xFF']", "255]");
            text = text
                .replace("[b'a',", "[97,")
                .replace("[b'1',", "[49,")
                .replace(r"[b'\xFF',", "[255,");
        }
        // A variant that `_` took gets an arm of its own.
        let mut unnamed = self
            .nameable_variants()
            .into_iter()
            .filter(|one| !reads.names.contains(&one.as_bytes()[0]));
        if let Some(variant) =
            unnamed.next().filter(|_| reads.symbols == Symbols::Variants && text.contains("_ =>"))
        {
            text = text.replace("_ =>", &format!("{variant} | _ =>"));
            reads.names.extend(variant.bytes());
        }
        let has_only_guards = original.kind != TransducerKind::WithConstant && !original.can_fail;
        if original.is_partial && has_only_guards && rng.bool() {
            text = text
                .replace(" if way.ask(0)", "")
                .replace(" if way.ask(1)", "")
                .replace("context way: Way;", "");
            guard = None;
        }
        let mut emits = original.emits.clone();
        if text.contains("echo") {
            emits.names.clone_from(&reads.names);
        }
        let copy = Transducer { name, text, reads, emits, guard, ..*original };
        self.transducers.extend(compiles(&copy.text).then_some(copy));
    }
}

impl Transducer {
    fn with_body(mut self, body: &str) -> Transducer {
        let attribute = if self.is_partial { "#[partial] " } else { "" };
        let keyword = if self.kind == TransducerKind::Moore { "moore" } else { "mealy" };
        let context = if self.guard.is_some() { "context way: Way; " } else { "" };
        self.text = format!("{attribute}pub {keyword} {} {{ {context}{body} }}", self.name);
        self
    }
}

/// A random table can have an arm that never fires.
fn compiles(spec: &str) -> bool {
    crate::verdict_on(spec).0 == crate::Verdict::Silent
}
