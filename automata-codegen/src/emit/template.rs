//! Copying a file of `runtime/surface/`, with a machine's names in place of the stand-ins.

/// The text of one of those files.
macro_rules! template {
    ($name:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/runtime/surface/", $name, ".rs"))
    };
}
pub(super) use template;

/// The items of `template`, with each word replaced for which `rename` has another.
pub(super) fn fill(template: &str, rename: &dyn Fn(&str) -> Option<String>) -> String {
    let bytes = template.as_bytes();
    let mut filled = String::with_capacity(template.len() + 256);
    // The file's own header ends with its last `use`.
    let last_use = template.rfind("\nuse ").unwrap_or(0);
    let mut copied = last_use + template[last_use..].find(';').map_or(0, |end| end + 1);
    let mut word = copied;
    let mut at = copied;
    while at < bytes.len() {
        if !matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') {
            // Every stand-in has at least six letters, and one of these first.
            if at - word >= 6
                && matches!(bytes[word], b'A'..=b'Z' | b'e')
                && let Some(name) = rename(&template[word..at])
            {
                filled.push_str(&template[copied..word]);
                filled.push_str(&name);
                copied = at;
            }
            word = at + 1;
        }
        at += 1;
    }
    filled + &template[copied..]
}

#[test]
fn only_whole_words_are_replaced() {
    let template =
        "//! A Machine.\n\nuse super::{\n    Machine,\n};\n\nimpl Machine for AMachine {}\n";
    let filled = fill(template, &|word| (word == "Machine").then(|| "Date".into()));
    assert_eq!(filled.trim(), "impl Date for AMachine {}");
}
