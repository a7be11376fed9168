//! Random claims about a family's machines, and their text.

use fastrand::Rng;

use crate::family::{End, Family, RecognizerKind, Symbols, TransducerKind};

const PATTERNS: [&str; 8] =
    ["a*", "(?s).*", "[a1]*", "(?s).*a1.*", "(?s).*é.*", "[^a]*", "1?a?", "(?s)..?"];
const BYTE_PATTERNS: [&str; 4] = ["(?s).*", r"(?s).*\xFF.*", "[^1]*", "[a1]*"];
/// Few enough words that the oracle tries them all.
const FEW_TEXTS: &str = "[a1é]{0,2}";

/// The positions in the family of some transducers in a row. `identity` has none.
pub type Row = Vec<usize>;

pub enum Language {
    Recognizer(usize),
    Pattern {
        text: &'static str,
        symbols: Symbols,
    },
    Let(Box<Language>),
    Not(Box<Language>),
    /// With `&`, `|`, `-` or `^`.
    Binary(char, Box<[Language; 2]>),
    Star(Box<Language>),
    Shortest(Box<Language>),
    Concat(Box<[Language; 2]>),
    Image(Row, Option<Box<Language>>),
    Preimage(Row, Box<Language>),
}

pub enum Claim {
    Empty(Language),
    NotEmpty(Language),
    /// With `<=`, `==` or `!=`.
    Languages(&'static str, [Language; 2]),
    Transducers {
        are_equal: bool,
        rows: [Row; 2],
    },
}

pub struct Maker<'a> {
    rng: &'a mut Rng,
    family: &'a Family,
    pub may_use_definitions: bool,
    /// Claims that name one machine twice are the hard ones.
    favorite: usize,
}

impl<'a> Maker<'a> {
    pub fn new(rng: &'a mut Rng, family: &'a Family) -> Maker<'a> {
        let favorite = rng.usize(..family.transducers.len());
        Maker { rng, family, may_use_definitions: true, favorite }
    }

    fn symbols(&mut self) -> Symbols {
        let kinds = if self.family.has_names() {
            [Symbols::Variants, Symbols::Names]
        } else {
            [Symbols::Text, Symbols::Bytes]
        };
        kinds[self.rng.usize(..2)]
    }

    fn row(&mut self) -> Row {
        let all = &self.family.transducers;
        let mut row =
            vec![if self.rng.bool() { self.favorite } else { self.rng.usize(..all.len()) }];
        while row.len() < 3 && self.rng.usize(..4) == 0 {
            let emitted = all[row[row.len() - 1]].emits.symbols;
            let fitting = (0..all.len()).filter(|&next| all[next].reads.symbols == emitted);
            row.extend(self.rng.choice(fitting.collect::<Vec<_>>()));
        }
        row
    }

    fn leaf(&mut self, symbols: Symbols) -> Language {
        let fits = |position: &usize| {
            let recognizer = &self.family.recognizers[*position];
            let is_allowed =
                self.may_use_definitions || matches!(recognizer.kind, RecognizerKind::Table(_));
            recognizer.reads.symbols == symbols && is_allowed
        };
        let fitting: Vec<_> = (0..self.family.recognizers.len()).filter(fits).collect();
        match self
            .rng
            .choice(fitting)
            .filter(|_| self.family.has_names() || self.rng.usize(..5) == 0)
        {
            Some(position) => Language::Recognizer(position),
            None if symbols == Symbols::Bytes && self.rng.bool() => {
                Language::Pattern { text: BYTE_PATTERNS[self.rng.usize(..4)], symbols }
            }
            None => {
                Language::Pattern { text: PATTERNS[self.rng.usize(..8)], symbols: Symbols::Text }
            }
        }
    }

    fn few_words(&self, symbols: Symbols) -> Language {
        match symbols {
            Symbols::Variants => Language::Recognizer(0),
            Symbols::Names => Language::Recognizer(1),
            _ => Language::Pattern { text: FEW_TEXTS, symbols: Symbols::Text },
        }
    }

    /// What a language beside one end of a transducer is over.
    fn beside(&mut self, end: &End) -> Symbols {
        if self.family.has_names() && self.rng.usize(..3) == 0 {
            self.symbols()
        } else {
            end.symbols
        }
    }

    fn transfer(&mut self, depth: usize) -> Language {
        let (row, all) = (self.row(), &self.family.transducers);
        let (reads, emits) =
            (self.beside(&all[row[0]].reads), self.beside(&all[row[row.len() - 1]].emits));
        match self.rng.usize(..7) {
            0 | 1 => Language::Image(row, None),
            2 => Language::Image(row, Some(self.few_words(reads).into())),
            3 => Language::Image(row, Some(self.language(reads, depth, 10).into())),
            _ => Language::Preimage(row, self.language(emits, depth, 10).into()),
        }
    }

    /// `transfers` is the chance in a hundred that an operand is an image or a preimage.
    fn language(&mut self, symbols: Symbols, depth: usize, transfers: usize) -> Language {
        if depth == 0 || self.rng.usize(..3) == 0 {
            let is_transfer = self.rng.usize(..100) < transfers;
            return if is_transfer { self.transfer(depth.min(1)) } else { self.leaf(symbols) };
        }
        let shape = self.rng.usize(..16);
        let operator = ['&', '&', '-', '|', '^'][self.rng.usize(..5)];
        let mut inner = || self.language(symbols, depth - 1, transfers);
        match shape {
            0..=3 => Language::Not(inner().into()),
            4 | 5 => Language::Let(Language::Not(inner().into()).into()),
            6 | 7 => Language::Let(Language::Binary(operator, [inner(), inner()].into()).into()),
            8 => Language::Star(inner().into()),
            9 => Language::Shortest(inner().into()),
            10 => Language::Concat([inner(), inner()].into()),
            _ => Language::Binary(operator, [inner(), inner()].into()),
        }
    }

    pub fn with_image(&mut self) -> Language {
        let mut transfer = self.transfer(1);
        if self.may_use_definitions && self.rng.usize(..4) == 0 {
            transfer = Language::Let(transfer.into());
        }
        if self.rng.bool() {
            return transfer;
        }
        let symbols = self.symbols();
        let other = match self.may_use_definitions {
            true if self.rng.usize(..4) == 0 => Language::Let(
                Language::Binary('-', [self.leaf(symbols), self.transfer(0)].into()).into(),
            ),
            true => self.language(symbols, 2, 25),
            false => self.leaf(symbols),
        };
        Language::Binary(['&', '&', '-'][self.rng.usize(..3)], [transfer, other].into())
    }

    /// A table with a `_` that has met one image under a name, beside another image. Few claims would
    /// come to this by chance.
    fn monitor_beside_two_images(&mut self) -> Option<Language> {
        let Family { recognizers, transducers, .. } = self.family;
        let is_monitor = |&position: &usize| {
            let table = &recognizers[position];
            table.has_wildcard && table.reads.symbols == Symbols::Names
        };
        let monitor = self.rng.choice(Vec::from_iter((0..recognizers.len()).filter(is_monitor)))?;
        let emits_names = |&position: &usize| transducers[position].emits.symbols == Symbols::Names;
        let emitters = Vec::from_iter((0..transducers.len()).filter(emits_names));
        let mut image = || Some(Language::Image(vec![*self.rng.choice(&emitters)?], None));
        let unseen = Language::Binary('-', [Language::Recognizer(monitor), image()?].into());
        Some(Language::Binary('&', [image()?, Language::Let(unseen.into())].into()))
    }

    /// The same language, often cut down to so few words that the oracle can tell that it has none.
    fn bounded(&mut self, language: Language, symbols: Symbols, is_bounded: bool) -> Language {
        if is_bounded {
            Language::Binary('&', [language, self.few_words(symbols)].into())
        } else {
            language
        }
    }
}

impl Claim {
    pub fn random(rng: &mut Rng, family: &Family) -> Claim {
        let mut maker = Maker::new(rng, family);
        let (symbols, shape, is_bounded) =
            (maker.symbols(), maker.rng.usize(..20), maker.rng.usize(..4) > 0);
        let first = if maker.rng.usize(..6) > 0 {
            maker.with_image()
        } else {
            maker.language(symbols, 2, 0)
        };
        let second = maker.language(symbols, 2, 30);
        match shape {
            0 => Claim::Empty(maker.monitor_beside_two_images().unwrap_or(first)),
            1..=3 => Claim::Empty(first),
            4..=6 => Claim::NotEmpty(maker.bounded(first, symbols, is_bounded)),
            7..=9 => Claim::Languages("<=", [first, second]),
            10..=12 => Claim::Languages("<=", [maker.bounded(second, symbols, is_bounded), first]),
            13 => Claim::Languages("==", [first, maker.with_image()]),
            14 | 15 => Claim::Languages(
                "!=",
                [first, second].map(|side| maker.bounded(side, symbols, is_bounded)),
            ),
            _ => {
                let last = family.transducers.len() - 1;
                let rows = match maker.rng.usize(..8) {
                    0 | 1 => [vec![last - 1], vec![last]],
                    2 => [maker.row(), Vec::new()],
                    _ => [maker.row(), maker.row()],
                };
                Claim::Transducers { are_equal: maker.rng.bool(), rows }
            }
        }
    }

    pub fn sides(&self) -> &[Language] {
        match self {
            Claim::Empty(language) | Claim::NotEmpty(language) => std::slice::from_ref(language),
            Claim::Languages(_, sides) => sides,
            Claim::Transducers { .. } => &[],
        }
    }

    /// The claim, after just the machines that it needs.
    pub fn spec(&self, family: &Family) -> String {
        let mut lets = Vec::new();
        let sides: Vec<_> = self.sides().iter().map(|side| side.text(family, &mut lets)).collect();
        let claim = match self {
            Claim::Empty(_) => format!("empty({})", sides[0]),
            Claim::NotEmpty(_) => format!("!empty({})", sides[0]),
            Claim::Languages(sign, _) => sides.join(&format!(" {sign} ")),
            Claim::Transducers { are_equal, rows } => rows
                .each_ref()
                .map(|row| row_text(row))
                .join(if *are_equal { " == " } else { " != " }),
        };
        let mut spec = format!("{}assert {claim};", lets.concat());
        for definition in family.spec().lines().rev() {
            let mut words = definition.split(' ');
            let name = words.find(|word| word.starts_with(['R', 'T'])).unwrap();
            if spec.split(|c: char| !c.is_alphanumeric()).any(|word| word == name) {
                spec = format!("{definition}\n{spec}");
            }
        }
        spec
    }
}

pub fn row_text(row: &[usize]) -> String {
    let names: Vec<_> = row.iter().map(|position| format!("T{position}")).collect();
    match &names[..] {
        [] => "identity".into(),
        [only] => only.clone(),
        _ => format!("compose({})", names.join(", ")),
    }
}

/// The two ends of a row. Rules over text take bytes from a neighbour, or from a language of bytes.
pub fn row_ends(row: &[usize], family: &Family, is_beside_bytes: bool) -> [End; 2] {
    let parts = || row.iter().map(|&position| &family.transducers[position]);
    let tables = || parts().filter(|part| part.kind != TransducerKind::Rules);
    let reads = tables().next().or(parts().next()).map(|part| part.reads.clone());
    let emits = tables().next_back().or(parts().next()).map(|part| part.emits.clone());
    let as_bytes = is_beside_bytes && tables().count() < row.len();
    [reads.unwrap(), emits.unwrap()]
        .map(|end| if as_bytes { End { symbols: Symbols::Bytes, ..end } } else { end })
}

impl Language {
    /// Its text, after adding that of each `let` in it to `lets`.
    pub fn text(&self, family: &Family, lets: &mut Vec<String>) -> String {
        let inner: Vec<_> =
            self.operands().iter().map(|operand| operand.text(family, lets)).collect();
        match self {
            Language::Recognizer(position) => family.recognizers[*position].name.clone(),
            Language::Pattern { text, symbols: Symbols::Bytes } => format!("br\"{text}\""),
            Language::Pattern { text, .. } => format!("{text:?}"),
            Language::Let(_) => {
                lets.push(format!("let part{} = {};\n", lets.len(), inner[0]));
                format!("part{}", lets.len() - 1)
            }
            Language::Not(_) => format!("(!{})", inner[0]),
            Language::Binary(sign, _) => format!("({} {sign} {})", inner[0], inner[1]),
            Language::Star(_) => format!("star({})", inner[0]),
            Language::Shortest(_) => format!("shortest({})", inner[0]),
            Language::Concat(_) => format!("concat({})", inner.join(", ")),
            Language::Image(row, None) => format!("image({})", row_text(row)),
            Language::Image(row, _) => format!("image({}, {})", row_text(row), inner[0]),
            Language::Preimage(row, _) => format!("preimage({}, {})", row_text(row), inner[0]),
        }
    }

    pub fn operands(&self) -> &[Language] {
        match self {
            Language::Recognizer(_) | Language::Pattern { .. } | Language::Image(_, None) => &[],
            Language::Binary(_, both) | Language::Concat(both) => &both[..],
            Language::Let(one)
            | Language::Not(one)
            | Language::Star(one)
            | Language::Shortest(one) => std::slice::from_ref(one),
            Language::Image(_, Some(one)) | Language::Preimage(_, one) => std::slice::from_ref(one),
        }
    }

    /// The ends of an image's or a preimage's transducer.
    pub fn transducer_ends(&self, row: &[usize], family: &Family) -> [End; 2] {
        let mut beside = self.operands().iter().flat_map(|operand| operand.ends(family));
        row_ends(row, family, beside.any(|end| end.symbols == Symbols::Bytes))
    }

    /// What its operands are over, on the near side of any transducer.
    pub fn ends(&self, family: &Family) -> Vec<End> {
        match self {
            Language::Recognizer(position) => vec![family.recognizers[*position].reads.clone()],
            Language::Pattern { symbols, .. } => vec![End { symbols: *symbols, names: Vec::new() }],
            Language::Image(row, _) => vec![self.transducer_ends(row, family)[1].clone()],
            Language::Preimage(row, _) => vec![self.transducer_ends(row, family)[0].clone()],
            _ => self.operands().iter().flat_map(|operand| operand.ends(family)).collect(),
        }
    }

    /// It and all below it, the definitions of recognizers included.
    pub fn parts<'a>(&'a self, family: &'a Family) -> Vec<&'a Language> {
        let below = match self {
            Language::Recognizer(position)
                if let RecognizerKind::Defined(language) = &family.recognizers[*position].kind =>
            {
                std::slice::from_ref(language)
            }
            _ => self.operands(),
        };
        [self].into_iter().chain(below.iter().flat_map(|operand| operand.parts(family))).collect()
    }

    pub fn row(&self) -> Option<&Row> {
        if let Language::Image(row, _) | Language::Preimage(row, _) = self {
            Some(row)
        } else {
            None
        }
    }

    /// Whether all its words are among those that the oracle tries.
    pub fn is_bounded(&self, family: &Family) -> bool {
        match self {
            Language::Recognizer(position) => family.has_names() && *position < 2,
            Language::Pattern { text, .. } => *text == FEW_TEXTS,
            Language::Binary('&', both) => both.iter().any(|operand| operand.is_bounded(family)),
            _ => false,
        }
    }
}
