//! Help for messages: the name that was probably meant, and text cut to a readable length.

const LONGEST_QUOTE: usize = 80;

/// The candidate that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let allowed = (name.chars().count() / 3).clamp(1, 3);
    let close_in_length = |candidate: &&str| {
        name.len() <= LONGEST_QUOTE && candidate.len().abs_diff(name.len()) <= allowed * 4
    };
    (candidates.into_iter().filter(close_in_length))
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A user's text on one line, cut short if it is long.
pub fn shorten(text: &str) -> String {
    let mut short = String::new();
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == LONGEST_QUOTE => return short + "…",
            c if c.is_control() => short.extend(c.escape_default()),
            c => short.push(c),
        }
    }
    short
}
