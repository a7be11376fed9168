//! The long or awkward patterns of the search rows.

use crate::patterns::vocabulary;

/// Patterns, each with a piece of text that it can never match but always could go on with.
pub const QUADRATIC: [(&str, &str); 4] =
    [("a[ab]*[cd]", "ab"), ("(a|aa)+(b|c)x", "a"), (r"\w+@\w+@.*z", "a@"), ("x.{0,8}y.*z", "xy")];

/// A link with or without a scheme, whose top-level domain is one of 1,400 made-up ones.
pub fn url() -> String {
    let mut domains = vocabulary::words(1_400);
    domains.extend(["com", "org", "net", "edu", "io", "de", "uk"].map(String::from));
    format!(
        r"(?i)(?:(?:https?|ftp)://)?(?:[a-z0-9%.]+:[a-z0-9%]+@)?(?:[a-z0-9_~-]{{1,63}}\.)+(?:{})(?::[0-9]{{2,5}})?(?:/[a-z0-9/_%.~+-]*)?(?:\?[a-z0-9_%&=.+-]*)?",
        domains.join("|")
    )
}

/// A rule in the manner of a secret scanner: a vendor's name near an assignment of a long token.
pub fn secret_rule() -> String {
    let name = &vocabulary::words(1)[0];
    format!(r"(?i)[\w.-]{{0,50}}?(?:{name}key)[ \t\w.-]{{0,20}}[=:]\s{{0,5}}[a-z0-9]{{20}}")
}

/// A lexer as one alternation of 88 groups, a token each, as parser generators write it.
pub fn token_groups() -> String {
    const KEYWORDS: &str = "as async await break const continue crate dyn else enum extern false fn for \
        if impl in let loop match mod move mut pub ref return self static struct super trait true type \
        unsafe use where while u8 u32 u64 usize bool str char";
    const SIGNS: &str = r"\.\.= \.\. :: -> => == != <= >= && \|\| \+= -= \*= << >> \+ - \* / % = < > ! & \| \. , ; : \( \) \[ \] [{}]";
    let layout = [r"\r\n|\r|\n", r"[ \t]+", r"//.*|/\*(?s:.)*?\*/"];
    let literals = [
        r"[0-9]+(?:_[0-9]+)*\.[0-9]+(?:[eE][+-]?[0-9]+)?",
        "[0-9]+(?:_[0-9]+)*",
        r#""(?:[^"\\]|\\.)*""#,
    ];
    let fixed = layout.into_iter().chain(literals).chain(SIGNS.split(' ')).map(String::from);
    let keywords = KEYWORDS.split(' ').map(|word| format!(r"\b{word}\b"));
    let tokens: Vec<_> =
        fixed.chain(keywords).chain(["[a-zA-Z_][0-9a-zA-Z_]*".into(), ".".into()]).collect();
    assert_eq!(tokens.len(), 88);
    format!("({})", tokens.join(")|("))
}
