//! The little TeX that tables hold: `$\rightarrow q_0$` is `→ q0`.

/// Commands and what they show. Those that only choose a font show nothing.
const COMMANDS: [(&[&str], &str); 19] = [
    (&["epsilon", "varepsilon", "eps"], "ε"),
    (&["lambda"], "λ"),
    (&["Lambda"], "Λ"),
    (&["emptyset", "varnothing", "empty"], "∅"),
    (&["phi", "varphi"], "φ"),
    (&["Phi"], "Φ"),
    (&["rightarrow", "Rightarrow", "longrightarrow", "to", "mapsto"], "→"),
    (&["leftarrow", "gets"], "←"),
    (&["leftrightarrow"], "↔"),
    (&["ast", "star"], "*"),
    (&["checkmark"], "✓"),
    (&["alpha"], "α"),
    (&["beta"], "β"),
    (&["gamma"], "γ"),
    (&["delta"], "δ"),
    (&["lbrace"], "{"),
    (&["rbrace"], "}"),
    (&["quad"], " "),
    (
        &[
            "text", "textbf", "textit", "texttt", "mathrm", "mathbf", "mathit", "mathtt", "mathsf",
            "left", "right",
        ],
        "",
    ),
];

/// The text with each `$…$` or `\(…\)` replaced by what it shows. A lone `$` is a character.
pub(super) fn rendered(text: String) -> String {
    if !text.contains(['$', '\\']) {
        return text;
    }
    if let Some(inner) = text.strip_prefix("\\(").and_then(|rest| rest.strip_suffix("\\)")) {
        return math(inner);
    }
    // `\lambda` is often written without its dollars.
    if let Some(shown) = text.strip_prefix('\\').and_then(command).filter(|it| !it.is_empty()) {
        return shown.into();
    }
    let pieces: Vec<&str> = text.split('$').collect();
    // Prices and variables, as in `$1/$2`, have a letter or a digit after each dollar.
    let closes_math = |after: &&str| !after.starts_with(char::is_alphanumeric);
    let is_math = pieces.len() % 2 == 1
        && pieces.iter().skip(2).step_by(2).all(closes_math)
        && pieces.iter().skip(1).step_by(2).all(|inner| inner.chars().any(is_content));
    let starts_with_command = pieces.len() == 3 && pieces[1].starts_with('\\');
    if !is_math && !starts_with_command {
        return text;
    }
    let shown = |(index, piece): (usize, &&str)| match index % 2 {
        0 => (*piece).into(),
        _ => math(piece),
    };
    pieces.iter().enumerate().map(shown).collect()
}

/// `$/$` and `$,$` are two dollars and a separator.
fn is_content(character: char) -> bool {
    !"/,;| ".contains(character)
}

fn command(name: &str) -> Option<&'static str> {
    COMMANDS.iter().find(|(names, _)| names.contains(&name)).map(|(_, shown)| *shown)
}

fn math(source: &str) -> String {
    let mut shown = String::new();
    let mut characters = source.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                let letters = std::iter::from_fn(|| characters.next_if(char::is_ascii_alphabetic));
                let name: String = letters.collect();
                match command(&name) {
                    Some(text) => shown.push_str(text),
                    // `\{` shows a brace, and `\,` a thin space.
                    None if name.is_empty() => {
                        shown.extend(characters.next().filter(|next| !",;:!".contains(*next)));
                    }
                    None => shown.push_str(&format!("\\{name}")),
                }
            }
            '_' | '^' | '{' | '}' => {}
            other => shown.push(other),
        }
    }
    if shown.trim().is_empty() { source.into() } else { shown.trim().into() }
}
