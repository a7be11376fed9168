//! Seeded random patterns, made of the parts that people use.

use fastrand::Rng;

const WORDS: &[&str] = &[
    "the", "ing", "Holmes", "Watson", "Street", "and", "er", "e", "t", "let", "fn", "self",
    "return", "Error", "http", "zq", "Baker", "would", "tion", "abc", "Mr", "::", "=", "@", r"\.",
    ",", " ", "\"", r"\(", "-", "_", "/", "что", "не",
];
const CLASSES: &[&str] = &[
    r"\w", r"\w", r"\s", r"\d", r"\S", r"\W", ".", ".", "[a-z]", "[a-z]", "[A-Z]", "[A-Za-z]",
    "[0-9a-f]", "[aeiou]", "[^ ]", "[^\"]", r"[^,\n]", r"\pL", r"\p{Lu}", "[?!.]", r"[\w.-]",
    "(?s:.)", "[a-q]", "[^u-z]",
];
const LOOKS: &[&str] = &[r"\b", r"\b", r"(?-u:\b)", r"\B"];

pub fn some(seed: u64, count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| pattern(&mut rng)).collect()
}

fn pick(rng: &mut Rng, from: &[&'static str]) -> &'static str {
    from[rng.usize(..from.len())]
}

fn pattern(rng: &mut Rng) -> String {
    let flags = pick(rng, &["", "", "", "", "(?i)"]);
    let before = pick(rng, &["", "", "", "", "", "", "", "", "", "^", "(?m)^", r"\b"]);
    let after = pick(rng, &["", "", "", "", "", "", "", "", "", "$", "(?m:$)", r"\b"]);
    format!("{flags}{before}{}{after}", sequence(rng, 2, 5))
}

fn sequence(rng: &mut Rng, depth: usize, most_parts: usize) -> String {
    (0..rng.usize(1..=most_parts)).map(|_| part(rng, depth)).collect()
}

fn part(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth == 0 { 16 } else { 20 }) {
        0..=6 => pick(rng, WORDS).into(),
        7 | 8 => pick(rng, CLASSES).into(),
        9..=14 => format!("{}{}", pick(rng, CLASSES), repeat(rng, 40)),
        15 => pick(rng, LOOKS).into(),
        16..=18 => {
            let branches: Vec<_> =
                (0..rng.usize(2..7)).map(|_| sequence(rng, depth - 1, 2)).collect();
            format!("(?:{})", branches.join("|"))
        }
        _ => format!("(?:{}){}", sequence(rng, 0, 3), repeat(rng, 6)),
    }
}

fn repeat(rng: &mut Rng, widest: usize) -> String {
    let (least, more) = (rng.usize(..=widest / 4), rng.usize(1..=widest));
    match rng.usize(..12) {
        0..=2 => "+".into(),
        3 | 4 => "*".into(),
        5 => pick(rng, &["?", "*?", "+?"]).into(),
        6 | 7 => format!("{{{}}}", least + 2),
        8 => format!("{{{least},}}"),
        9 => format!("{{0,{more}}}{}", pick(rng, &["", "?"])),
        _ => format!("{{{least},{}}}", least + more),
    }
}
