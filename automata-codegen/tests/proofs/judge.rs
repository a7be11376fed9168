//! What a claim means, word by word, from runs of the generated code. It follows docs/proofs.md.
//!
//! Only short inputs are tried, so that a word is in no image is often unknown. A fault is reported only
//! on what is known.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use regex::bytes::{Regex, RegexBuilder};

use crate::claims::{Claim, Language, Row, row_ends};
use crate::family::{End, Family, RecognizerKind, Symbols, Transducer, TransducerKind, Word};
use crate::program::{Machines, Way};

const LONGEST: usize = 3;
/// Two small transducers that differ at all do so on an input of this length.
const LONGEST_DIFFERENCE: usize = 5;

/// Kleene's three values, so that "and" is the lesser and "or" the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    No,
    Unknown,
    Yes,
}

impl Truth {
    pub fn of(holds: bool) -> Truth {
        if holds { Truth::Yes } else { Truth::No }
    }

    pub fn not(self) -> Truth {
        [Truth::Yes, Truth::Unknown, Truth::No][self as usize]
    }
}

pub struct Judge<'a> {
    pub family: &'a Family,
    pub machines: Machines<'a>,
    patterns: RefCell<HashMap<(&'static str, bool), Regex>>,
    does_rustc_refuse_constants: OnceCell<bool>,
}

/// The symbols that `!` and `_` range over where some languages stand side by side.
#[derive(Clone)]
pub enum Place {
    Names(BTreeSet<u8>),
    Text,
    Bytes,
}

/// A claim's languages under one way for the guards to answer.
pub struct Meaning<'a> {
    judge: &'a Judge<'a>,
    pub way: Way,
    /// The ways whose outputs are in an image.
    pub image_ways: Vec<Way>,
    /// Whether each expression ranges over just its own symbols, as it does with no image in the claim.
    pub is_closed: bool,
    /// Whether this defines a recognizer, which takes each name that meets the enum for a variant.
    is_definition: bool,
    /// What a place has if a machine over `Ev` stands there.
    variants: Word,
    /// By the address of an image, its outputs and whether there can be others.
    images: RefCell<HashMap<*const Language, Rc<Outputs>>>,
}

#[derive(Default)]
struct Outputs {
    known: HashSet<Word>,
    doubtful: HashSet<Word>,
}

impl Place {
    pub fn has(&self, word: &[u8]) -> bool {
        match self {
            Place::Names(names) => word.iter().all(|name| names.contains(name)),
            Place::Text => str::from_utf8(word).is_ok(),
            Place::Bytes => true,
        }
    }

    pub fn words(&self, longest: usize) -> Vec<Word> {
        let symbols: Vec<&[u8]> = match self {
            Place::Names(names) => names.iter().map(std::slice::from_ref).collect(),
            Place::Text => vec![b"a", b"1", b"z", "é".as_bytes()],
            Place::Bytes => vec![b"a", b"1", b"z", "é".as_bytes(), b"\xFF"],
        };
        let mut words = vec![Vec::new()];
        let mut from = 0;
        for _ in 0..longest {
            let longer = words[from..]
                .iter()
                .flat_map(|word| symbols.iter().map(move |symbol| [word, *symbol].concat()));
            let longer: Vec<Word> = longer.collect();
            from = words.len();
            words.extend(longer);
        }
        words
    }
}

impl<'a> Judge<'a> {
    pub fn new(family: &'a Family, machines: Machines<'a>) -> Judge<'a> {
        Judge {
            family,
            machines,
            patterns: RefCell::default(),
            does_rustc_refuse_constants: OnceCell::new(),
        }
    }

    pub fn rows_in<'b>(&'b self, sides: &'b [Language]) -> Vec<&'b Row> {
        sides.iter().flat_map(|side| side.parts(self.family)).filter_map(Language::row).collect()
    }

    /// Each way for the rows' guards to answer the first three times that they are asked. Later answers repeat those.
    pub fn ways<'b>(&self, rows: impl IntoIterator<Item = &'b Row>) -> Vec<Way> {
        let guards: Vec<_> = rows
            .into_iter()
            .flatten()
            .filter_map(|&part| self.family.transducers[part].guard)
            .collect();
        let answers = |guard| {
            let count = if guards.contains(&guard) { 8 } else { 1 };
            (0..count)
                .map(|bits: u32| (0..32).fold(0, |all, at| all | ((bits >> (at % 3)) & 1) << at))
        };
        answers(0).flat_map(|first| answers(1).map(move |second| [first, second])).collect()
    }

    /// The parts run in turn, each on the whole output of the one before.
    pub fn run(&self, row: &[usize], way: Way, input: &[u8]) -> Option<Word> {
        row.iter().try_fold(input.to_vec(), |word, &part| {
            let transducer = &self.family.transducers[part];
            self.machines.run(&transducer.name, transducer.guard.map_or([0; 2], |_| way), &word)
        })
    }

    /// Whether the row copies invalid UTF-8 past a table of characters, as a composition with rules
    /// does. The table's own code cannot be given such input, so `run` knows nothing of it.
    pub fn copies_invalid_bytes(&self, row: &[usize]) -> bool {
        let parts = || row.iter().map(|&part| &self.family.transducers[part]);
        let is_rules = |part: &Transducer| part.kind == TransducerKind::Rules;
        parts().any(is_rules)
            && parts().any(|part| !is_rules(part) && part.reads.symbols == Symbols::Text)
    }

    /// Whether one row ends in characters and the other in numbers. `'1'` is not `49`, though their bytes are.
    pub fn emit_two_types(&self, rows: &[Row; 2]) -> bool {
        let last = |row: &Row| row.last().map(|&part| &self.family.transducers[part]);
        let emits_characters = |row: &Row| {
            last(row).is_none_or(|part| {
                part.kind != TransducerKind::Rules && part.emits.symbols == Symbols::Text
            })
        };
        let emits_bytes =
            |row: &Row| last(row).is_some_and(|part| part.emits.symbols == Symbols::Bytes);
        let [left, right] = rows;
        (emits_characters(left) && emits_bytes(right))
            || (emits_characters(right) && emits_bytes(left))
    }

    /// The same as `run` in a comparison, where a Moore machine's first output counts only against another
    /// machine that has one.
    pub fn compared_run(
        &self,
        rows: &[Row; 2],
        side: usize,
        way: Way,
        input: &[u8],
    ) -> Option<Word> {
        let is_moore = |&part: &usize| self.family.transducers[part].kind == TransducerKind::Moore;
        let output = self.run(&rows[side], way, input)?;
        let is_lone_moore = matches!(&rows[side][..], [only] if is_moore(only));
        let emits_first = |part: &usize| is_moore(part) || self.family.transducers[*part].has_start;
        if !is_lone_moore || rows[1 - side].iter().any(emits_first) {
            return Some(output);
        }
        let text = &self.family.transducers[rows[side][0]].text;
        let first = text.split_once(" S / [").unwrap().1.split_once(']').unwrap().0;
        let length = first
            .split(", ")
            .filter(|one| !one.is_empty())
            .map(|one| if one == "'é'" { 2 } else { 1 });
        Some(output[length.sum()..].to_vec())
    }

    pub fn meaning(&'a self, sides: &[Language], way: Way) -> Meaning<'a> {
        // A claim knows of the enum's other variants only if something in it reads the enum.
        let parts = || sides.iter().flat_map(|side| side.parts(self.family));
        let transducers = || {
            parts().filter_map(Language::row).flatten().map(|&part| &self.family.transducers[part])
        };
        let of_tables = parts()
            .filter(|part| matches!(part, Language::Recognizer(_)))
            .flat_map(|part| part.ends(self.family));
        let is_read = of_tables
            .chain(transducers().map(|one| one.reads.clone()))
            .any(|end| end.symbols == Symbols::Variants);
        let emitted = transducers()
            .filter(|one| one.emits.symbols == Symbols::Variants)
            .flat_map(|one| one.emits.names.clone());
        let variants =
            if is_read { self.family.variants.bytes().collect() } else { emitted.collect() };
        Meaning {
            judge: self,
            way,
            image_ways: vec![way],
            is_closed: false,
            is_definition: false,
            variants,
            images: RefCell::default(),
        }
    }

    /// Shows that a claim is false, if short words can.
    pub fn counterexample(&self, claim: &Claim) -> Option<String> {
        if let Claim::Transducers { are_equal, rows } = claim {
            return self.ways(rows).into_iter().find_map(|way| {
                let difference = self.difference(rows, way, LONGEST);
                match (are_equal, difference) {
                    (true, Some(input)) => {
                        Some(format!("they differ on {} under {way:?}", input.escape_ascii()))
                    }
                    (false, None) if self.emit_two_types(rows) => None,
                    (false, None) if self.difference(rows, way, LONGEST_DIFFERENCE).is_none() => {
                        Some(format!("they are equal under {way:?}"))
                    }
                    _ => None,
                }
            });
        }
        let sides = claim.sides();
        let rows = self.rows_in(sides);
        self.ways(rows.iter().copied()).into_iter().find_map(|way| {
            let mut meaning = self.meaning(sides, way);
            meaning.is_closed = rows.is_empty();
            let mut words = meaning.place(&meaning.ends_of(sides)).words(LONGEST);
            words.extend(sides.iter().flat_map(|side| meaning.outputs_in(side)));
            let mut verdicts = words.iter().map(|word| (word, meaning.surplus(claim, word)));
            if matches!(claim, Claim::NotEmpty(_) | Claim::Languages("!=", _)) {
                let is_bounded = sides.iter().all(|side| side.is_bounded(self.family));
                let has_none = is_bounded && verdicts.all(|(_, truth)| truth == Truth::No);
                return has_none.then(|| format!("there is no such word under {way:?}"));
            }
            let (word, _) = verdicts.find(|(_, truth)| *truth == Truth::Yes)?;
            Some(format!("{} refutes it under {way:?}", word.escape_ascii()))
        })
    }

    fn difference(&self, rows: &[Row; 2], way: Way, longest: usize) -> Option<Word> {
        let ends = rows
            .iter()
            .filter(|row| !row.is_empty())
            .map(|row| row_ends(row, self.family, false)[0].clone());
        let meaning =
            Meaning { variants: self.family.variants.bytes().collect(), ..self.meaning(&[], way) };
        let inputs = meaning.place(&ends.collect::<Vec<_>>()).words(longest);
        inputs.into_iter().find(|input| {
            self.compared_run(rows, 0, way, input) != self.compared_run(rows, 1, way, input)
        })
    }

    /// A constant that a table takes for a variable is for rustc to refuse.
    pub fn is_left_to_rustc(&self, spec: &str) -> bool {
        let is_refused = || {
            self.machines
                .rustc_error(self.family, spec)
                .is_some_and(|error| error.contains("cannot shadow constants"))
        };
        spec.contains("(limit)") && *self.does_rustc_refuse_constants.get_or_init(is_refused)
    }

    /// Whether some `_` of a transducer follows arms for all the variants. A recognizer is built as if
    /// each arm could fire.
    fn has_idle_wildcard(&self, part: usize) -> bool {
        let transducer = &self.family.transducers[part];
        let is_idle = |row: &str| {
            let has_arm = |variant: char| row.contains(&format!(" {variant} ="));
            row.contains(" _ ") && self.family.variants.chars().all(has_arm)
        };
        transducer.reads.symbols == Symbols::Variants && transducer.text.split(';').any(is_idle)
    }

    /// A word on which a recognizer's code and its definition disagree.
    pub fn wrong_recognizer(&self) -> Option<String> {
        self.family.recognizers.iter().find_map(|recognizer| {
            let RecognizerKind::Defined(language) = &recognizer.kind else { return None };
            let sides = std::slice::from_ref(language);
            let [way] = self.ways(self.rows_in(sides))[..] else { return None };
            if self.rows_in(sides).into_iter().flatten().any(|&part| self.has_idle_wildcard(part)) {
                return None;
            }
            let meaning = Meaning { is_definition: true, ..self.meaning(sides, way) };
            let place = meaning.place(&meaning.ends_of(sides));
            let is_wrong = |word: &Word| {
                let accepts = self
                    .machines
                    .run(&recognizer.name, way, word)
                    .map(|verdict| Truth::of(verdict == [1]));
                accepts == Some(meaning.has(language, &place, word).not())
            };
            let word = place.words(LONGEST).into_iter().find(is_wrong)?;
            Some(format!(
                "{} is wrong on {}, where Ev is {:?}",
                recognizer.name,
                word.escape_ascii(),
                self.family.variants
            ))
        })
    }
}

impl Meaning<'_> {
    pub fn ends_of(&self, sides: &[Language]) -> Vec<End> {
        sides.iter().flat_map(|side| side.ends(self.judge.family)).collect()
    }

    pub fn place(&self, ends: &[End]) -> Place {
        let has = |symbols| ends.iter().any(|end| end.symbols == symbols);
        if !self.judge.family.has_names() {
            return if has(Symbols::Bytes) { Place::Bytes } else { Place::Text };
        }
        let variants = self.variants.iter().filter(|_| has(Symbols::Variants));
        Place::Names(ends.iter().flat_map(|end| &end.names).chain(variants).copied().collect())
    }

    /// What an expression of tables or patterns ranges over by itself.
    fn own_place(&self, language: &Language) -> Place {
        let family = self.judge.family;
        let ends = language.ends(family);
        let takes_all = |part: &&Language| matches!(part, Language::Recognizer(position) if family.recognizers[*position].has_wildcard);
        match self.place(&ends) {
            Place::Names(_) if !language.parts(family).iter().any(takes_all) => {
                Place::Names(ends.iter().flat_map(|end| end.names.clone()).collect())
            }
            place => place,
        }
    }

    /// Whether a word is in a claim's one language, or else in one side and not the other as it forbids.
    pub fn surplus(&self, claim: &Claim, word: &[u8]) -> Truth {
        let has = |side: usize| self.side_has(claim.sides(), side, word);
        match claim {
            Claim::Languages("<=", _) => has(0).min(has(1).not()),
            Claim::Languages(..) => has(0).min(has(1).not()).max(has(1).min(has(0).not())),
            _ => has(0),
        }
    }

    fn side_has(&self, sides: &[Language], side: usize, word: &[u8]) -> Truth {
        let place = if self.is_closed {
            self.own_place(&sides[side])
        } else {
            self.place(&self.ends_of(sides))
        };
        self.has(&sides[side], &place, word)
    }

    pub fn has(&self, language: &Language, place: &Place, word: &[u8]) -> Truth {
        let part_has = |part: &Language, word: &[u8]| self.has(part, place, word);
        let any = |truths: &mut dyn Iterator<Item = Truth>| truths.max().unwrap_or(Truth::No);
        match language {
            Language::Recognizer(position) => self.recognizes(*position, place, word),
            Language::Pattern { text, symbols } => {
                let is_text = *symbols == Symbols::Text;
                let mut patterns = self.judge.patterns.borrow_mut();
                let build = || {
                    RegexBuilder::new(&format!("^(?:{text})$")).unicode(is_text).build().unwrap()
                };
                Truth::of(patterns.entry((text, is_text)).or_insert_with(build).is_match(word))
            }
            Language::Let(inner) if self.is_closed => self.has(inner, &self.own_place(inner), word),
            Language::Let(inner) => part_has(inner, word),
            Language::Not(inner) => part_has(inner, word).not().min(Truth::of(place.has(word))),
            Language::Binary(sign, both) => {
                let (left, right) = (part_has(&both[0], word), part_has(&both[1], word));
                match sign {
                    '&' => left.min(right),
                    '|' => left.max(right),
                    '-' => left.min(right.not()),
                    _ => left.min(right.not()).max(right.min(left.not())),
                }
            }
            Language::Star(inner) => {
                // For each length, whether the prefix of that length is words in a row.
                let mut prefixes = vec![Truth::Yes];
                for end in 1..=word.len() {
                    let truth = any(&mut (0..end)
                        .map(|start| prefixes[start].min(part_has(inner, &word[start..end]))));
                    prefixes.push(truth);
                }
                prefixes[word.len()]
            }
            Language::Shortest(inner) => {
                let has_prefix = any(&mut (0..word.len()).map(|end| part_has(inner, &word[..end])));
                part_has(inner, word).min(has_prefix.not())
            }
            Language::Concat(both) => any(&mut (0..=word.len())
                .map(|cut| part_has(&both[0], &word[..cut]).min(part_has(&both[1], &word[cut..])))),
            Language::Image(row, inputs) => {
                let outputs = self.outputs(language);
                let is_whole =
                    inputs.as_ref().is_some_and(|inputs| inputs.is_bounded(self.judge.family));
                let [_, emits] = language.transducer_ends(row, self.judge.family);
                let has_foreign_name = emits.symbols == Symbols::Names
                    && word.iter().any(|name| !emits.names.contains(name));
                match outputs.known.contains(word) {
                    true => Truth::Yes,
                    false if has_foreign_name => Truth::No,
                    false if !Place::Text.has(word) && self.judge.copies_invalid_bytes(row) => {
                        Truth::Unknown
                    }
                    false if is_whole && !outputs.doubtful.contains(word) => Truth::No,
                    false => Truth::Unknown,
                }
            }
            Language::Preimage(row, outputs) => {
                let [reads, emits] = language.transducer_ends(row, self.judge.family);
                let is_input = reads.symbols != Symbols::Text || Place::Text.has(word);
                if is_input && !Place::Text.has(word) && self.judge.copies_invalid_bytes(row) {
                    return Truth::Unknown;
                }
                let is_foreign = |name: &u8| !self.judge.family.variants.as_bytes().contains(name);
                let reads_enum = reads.symbols == Symbols::Variants;
                if self.is_definition && reads_enum && word.iter().any(is_foreign) {
                    return Truth::Unknown;
                }
                let output = self.judge.run(row, self.way, word).filter(|_| is_input);
                output.map_or(Truth::No, |output| {
                    self.has(outputs, &self.place_beside(emits, outputs), &output)
                })
            }
        }
    }

    fn place_beside(&self, end: End, language: &Language) -> Place {
        self.place(&[vec![end], language.ends(self.judge.family)].concat())
    }

    fn recognizes(&self, position: usize, place: &Place, word: &[u8]) -> Truth {
        let recognizer = &self.judge.family.recognizers[position];
        let run = |name: &str| {
            self.judge.machines.run(name, [0; 2], word).map(|verdict| Truth::of(verdict == [1]))
        };
        let is_typed = recognizer.reads.symbols == Symbols::Variants;
        match (run(&recognizer.name), &recognizer.kind) {
            (Some(truth), _) => truth,
            // It is watching by name, and its code cannot be given this one.
            (None, RecognizerKind::Table(_)) if self.is_closed && !is_typed => Truth::No,
            (None, RecognizerKind::Table(_)) if !is_typed => {
                run(&format!("Open{}", recognizer.name)).unwrap().min(Truth::of(place.has(word)))
            }
            (None, RecognizerKind::Table(_)) => {
                run(&format!("Open{}", recognizer.name)).unwrap().min(Truth::Unknown)
            }
            (None, RecognizerKind::Defined(_)) if is_typed => Truth::Unknown,
            (None, RecognizerKind::Defined(language)) => self.has(language, place, word),
        }
    }

    fn outputs(&self, image: &Language) -> Rc<Outputs> {
        if let Some(outputs) = self.images.borrow().get(&std::ptr::from_ref(image)) {
            return Rc::clone(outputs);
        }
        let (row, asked) = (image.row().unwrap(), image.operands().first());
        let [reads, _] = image.transducer_ends(row, self.judge.family);
        let asked = asked.map(|language| (language, self.place_beside(reads.clone(), language)));
        let mut outputs = Outputs::default();
        for input in self.place(&[reads]).words(LONGEST) {
            let set = match asked
                .as_ref()
                .map_or(Truth::Yes, |(language, place)| self.has(language, place, &input))
            {
                Truth::Yes => &mut outputs.known,
                Truth::Unknown => &mut outputs.doubtful,
                Truth::No => continue,
            };
            set.extend(self.image_ways.iter().filter_map(|&way| self.judge.run(row, way, &input)));
        }
        Rc::clone(self.images.borrow_mut().entry(image).or_insert(Rc::new(outputs)))
    }

    /// Words worth trying, since an image in the language has them.
    fn outputs_in(&self, language: &Language) -> BTreeSet<Word> {
        match language {
            Language::Image(..) => self.outputs(language).known.iter().cloned().collect(),
            Language::Preimage(..) => BTreeSet::new(),
            _ => language.operands().iter().flat_map(|operand| self.outputs_in(operand)).collect(),
        }
    }
}
