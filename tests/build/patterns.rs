//! Random patterns: some free, and some in the shapes that call for each tuned loop.

use fastrand::Rng;

const ASCII: &[&str] = &[
    "a", "b", "c", "0", "1", " ", r"\n", "[ab]", "[a-c0-1]", "[01]", "ab", "Q", "(?i:b)", r"\r",
    "[a-z]",
];
const UNIFORM: &[&str] = &[".", "[^a]", "(?s:.)", "[^b0]"];
const WIDE: &[&str] =
    &["é", "Ж", "中", "😀", "[а-я]", "(?i:k)", "[^é]", r"\s", r"\d", r"\w", "[é中]"];
const RAW: &[&str] = &[r"\xFF", r"[\x80-\xBF]", ".", r"\W", r"\xC3", r"(?u:\xE9)", "[^a]"];
const LOOKS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?Rm:^)",
    "(?Rm:$)",
    r"(?-u:\b)",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
    r"\b{end-half}",
];
const REPEATS: &[&str] = &["*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?", "{2,}"];

struct Patterns<'a> {
    rng: &'a mut Rng,
    atoms: Vec<&'static str>,
    has_looks: bool,
}

impl Patterns<'_> {
    fn new(rng: &mut Rng, over_bytes: bool, index: usize) -> Patterns<'_> {
        let more = if over_bytes { RAW } else { [&[], UNIFORM, WIDE][index % 3] };
        Patterns { rng, atoms: [ASCII, more].concat(), has_looks: false }
    }

    fn pick(&mut self, from: &[&'static str]) -> &'static str {
        from[self.rng.usize(..from.len())]
    }

    fn atom(&mut self) -> &'static str {
        self.atoms[self.rng.usize(..self.atoms.len())]
    }

    fn atoms(&mut self, count: std::ops::Range<usize>) -> String {
        (0..self.rng.usize(count)).map(|_| self.atom()).collect()
    }

    fn free(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 2 } else { 10 }) {
            0 if self.has_looks => self.pick(LOOKS).into(),
            0 | 1 => self.atom().into(),
            2..=4 => (0..self.rng.usize(2..4)).map(|_| self.free(depth - 1)).collect(),
            5 | 6 => format!(
                "({}|{})",
                self.free(depth - 1),
                if self.rng.usize(..8) == 0 { String::new() } else { self.free(depth - 1) }
            ),
            _ => format!("({}){}", self.free(depth - 1), self.pick(REPEATS)),
        }
    }

    fn word(&mut self, length: std::ops::Range<usize>, last_letter: char) -> String {
        (0..self.rng.usize(length)).map(|_| self.rng.char('a'..=last_letter)).collect()
    }

    fn words(&mut self) -> String {
        (0..self.rng.usize(2..6)).map(|_| self.word(2..7, 'h')).collect::<Vec<_>>().join("|")
    }

    fn shaped(&mut self) -> String {
        let (one, two, count) = (self.atom(), self.atom(), self.rng.usize(1..6));
        match self.rng.usize(..13) {
            0 => format!("{}({one}|{two})*{two}({one}|{two}){{{count}}}", self.atoms(0..3)),
            1 => format!("({one}*({two}{one}*){{{}}})*", count * count),
            2 => format!("(({}){two})*", self.words()),
            3 => self.atoms(2..20),
            4 => format!("({one})+{}({two})*", self.atoms(1..4)),
            5 => format!(
                "({}|{}|{}|{})*",
                self.atoms(1..3),
                self.atoms(1..4),
                self.atoms(1..4),
                self.atoms(1..4)
            ),
            6 => format!("({}|{}){one}", self.atoms(3..4), self.atoms(3..4)),
            7 => format!("({one}){{{count},{}}}", count + 8),
            8 => format!("(Q({one}|{two}.)*Q )*"),
            9 => self.words(),
            10 => format!("{}({one})+", self.atoms(0..3)),
            11 => {
                format!("({one}|b|{})+{}", self.pick(&["é", "[а-я]", "[é中😀]"]), self.atoms(0..2))
            }
            _ => format!("({})*", self.free(2)),
        }
    }

    fn field(&mut self) -> String {
        let (one, two, repeat) = (self.atom(), self.atom(), self.pick(REPEATS));
        match self.rng.usize(..10) {
            0 | 1 => format!("((?:{one}){repeat})"),
            2 => format!("((?:{one}){repeat}){two}"),
            3 => format!("({one}{two})"),
            4 => format!("(?:({one})|((?:{two})+)|()){repeat}"),
            5 => format!("(?:{two}((?:{one})*)){repeat}"),
            6 => format!("([^Q]{repeat})"),
            7 => format!("({one}|{two}{})", self.pick(&["", "{0}", "()", "(a){0}"])),
            _ => self.free(2),
        }
    }

    /// A rule such as a scanner has, in which a sieve finds the word.
    fn around_word(&mut self) -> String {
        let (atom, word) = (self.atom(), self.word(3..7, 'z'));
        match self.rng.usize(..8) {
            0 => format!("{}{word}", self.free(1)),
            1 => format!("{word}{}", self.free(1)),
            2 => format!("(?:{atom}){}{word}", self.pick(REPEATS)),
            3 => format!("(?i:{word}){atom}"),
            4 => format!("{}(?:{word}|{})", self.free(0), self.word(2..12, 'c')),
            _ => format!("{}{word}{}", self.free(0), self.free(0)),
        }
    }

    /// Shapes that call for the ways of searching, and that strain the backtracker.
    fn for_search(&mut self, shape: usize) -> String {
        let (one, two, count) = (self.atom(), self.atom(), self.rng.usize(3..12));
        let lazy = self.pick(&["", "?"]);
        match shape % 18 {
            0 => format!("{}$", self.free(2)),
            1 => format!("({one})+{}({two})*{lazy}$", self.free(1)),
            2 => format!("({one})+({two}|0)+{lazy}Qab{}", self.free(1)),
            3 => format!("{}{one}{{0,{count}}}{lazy}Q{}", self.free(1), self.atoms(1..3)),
            4 => format!("{}[a-z0-1]{{{count},}}{}", self.pick(LOOKS), self.pick(LOOKS)),
            5 => (0..30).map(|_| self.word(5..9, 'z')).collect::<Vec<_>>().join("|"),
            6 => format!("Q{one}.{{0,{}}}{lazy}{two}Q", 4 * count),
            7 => format!("(({one})*{lazy}({two})*)+Q{}", self.free(1)),
            8 => format!("({one})*Qa|({two})+Qb|{}Qc", self.free(1)),
            9 => format!("(?i)({}){}", self.words(), self.free(1)),
            10 => format!("^{}({one}){{{count}}}$", self.free(1)),
            11 => format!("^({one}){{0,{count}}}{lazy}{}Qab{}", self.free(1), self.atoms(0..2)),
            12 => format!("(c{one}+|{two})Qab({}|[a-z]*{})$", self.free(1), self.pick(LOOKS)),
            13 => format!("({one}{{1,3}}{two}){{0,{}}}{}({two}a?){{2,}}", count / 2, self.free(1)),
            14 => format!("{}({one}|ab){{2,{count}}}{lazy}{}", self.pick(LOOKS), self.pick(LOOKS)),
            15 | 16 => {
                let branches: Vec<_> = (0..6 + count).map(|_| self.around_word()).collect();
                format!("{}({}){}", self.atoms(0..2), branches.join("|"), self.atoms(0..2))
            }
            _ => format!("({}|{}|{one}|{two})+{lazy}{}", self.words(), self.free(1), self.free(1)),
        }
    }
}

pub fn any(rng: &mut Rng, over_bytes: bool, index: usize) -> String {
    let mut patterns = Patterns::new(rng, over_bytes, index);
    patterns.has_looks = index % 4 == 1;
    if index.is_multiple_of(2) { patterns.shaped() } else { patterns.free(3) + &patterns.free(2) }
}

pub fn for_search(rng: &mut Rng, over_bytes: bool, index: usize) -> String {
    let mut patterns = Patterns::new(rng, over_bytes, index);
    patterns.has_looks = patterns.rng.usize(..3) == 0;
    let shape = patterns.rng.usize(..);
    patterns.for_search(shape)
}

/// Groups that are nested, repeated, empty and alternated, and fields that overlap.
pub fn with_groups(rng: &mut Rng, over_bytes: bool, index: usize) -> String {
    let mut patterns = Patterns::new(rng, over_bytes, index);
    patterns.has_looks = index % 4 == 1;
    let count = patterns.rng.usize(1..5);
    let fields: String = (0..count).map(|_| patterns.field()).collect();
    if index % 7 == 3 { format!("^{fields}$") } else { fields }
}

pub fn member(rng: &mut Rng, over_bytes: bool, index: usize) -> String {
    let mut patterns = Patterns::new(rng, over_bytes, index);
    patterns.has_looks = patterns.rng.usize(..3) == 0;
    match patterns.rng.usize(..12) {
        0 => patterns.free(2),
        8 | 9 => format!("^{}{}", patterns.free(2), patterns.pick(&["", "$"])),
        10 => {
            let opening = patterns.pick(&[".*", ".{0,20}?", "(?s:.){0,16}", "[^Q]*(?:ab)?"]);
            format!("^{opening}{}", patterns.around_word())
        }
        1 => patterns.for_search(index),
        2 => format!("{}{}{}", patterns.free(2), patterns.around_word(), patterns.free(2)),
        _ => patterns.around_word(),
    }
}

pub fn rule(rng: &mut Rng, over_bytes: bool, index: usize) -> String {
    let mut patterns = Patterns::new(rng, over_bytes, index);
    match patterns.rng.usize(..5) {
        0 => patterns.words(),
        1 => format!("({})+{}", patterns.atom(), patterns.atoms(0..2)),
        2 => format!("{}[a-z]*", patterns.atom()),
        _ => patterns.atoms(1..2) + &patterns.free(2),
    }
}
