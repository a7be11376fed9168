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

/// Rules in the manner of a secret scanner: a vendor's name near an assignment of a long token.
pub fn secret_rules(count: usize) -> String {
    let rule = |(index, name): (usize, &String)| {
        let length = 20 + index % 30;
        format!(r"[\w.-]{{0,50}}?(?:{name}key)[ \t\w.-]{{0,20}}[=:]\s{{0,5}}[a-z0-9]{{{length}}}")
    };
    let rules: Vec<_> = vocabulary::words(count).iter().enumerate().map(rule).collect();
    format!("(?i){}", rules.join("|"))
}
