//! Random rewrite rules. Their alphabet is small, so that matches overlap and fail late.

use fastrand::Rng;

/// Patterns with their replacements. Some such lists are refused, for holding back without bound.
pub fn rules(rng: &mut Rng, over_bytes: bool, is_huge: bool) -> Vec<(String, String)> {
    let wide = if over_bytes { [r"\xA9", r"[\x80-\xFF]"] } else { ["é", "[é中]"] };
    let atoms = ["a", "a", "b", "b", "c", "[ab]", "[^a]", "[0-9]", "[a-c]", wide[0], wide[1]];
    let texts = [
        "",
        "a",
        "b",
        "ab",
        "<x>",
        "c0",
        if over_bytes { "~" } else { "é" },
        "a replacement of more than one slot",
    ];
    let count = rng.usize(1..5);
    let rule = |index| {
        let [x, y, z] = [(); 3].map(|()| atoms[rng.usize(..atoms.len())]);
        let pattern = match rng.usize(..9) {
            _ if is_huge && index == 0 => format!("{x}(?s:.){{12}}c"),
            0 | 1 => x.into(),
            2 => format!("{x}{y}"),
            3 => format!("{x}+"),
            4 => format!("{x}{y}{z}{x}"),
            5 => format!("{x}{{2,4}}{y}"),
            6 => format!("(?:{x}{y})+{z}?"),
            7 => format!("{x}(?:{y}{z})?"),
            _ => format!("{x}|{y}{z}*"),
        };
        let kinds = texts.len() - usize::from(rng.bool());
        (pattern, texts[rng.usize(..kinds)].to_owned())
    };
    (0..count).map(rule).collect()
}
