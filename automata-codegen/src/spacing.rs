//! Blank lines between items, which prettyplease leaves out.

pub(crate) fn with_blank_lines(code: &str) -> String {
    let mut spaced = String::with_capacity(code.len());
    let mut previous = "";
    for line in code.lines() {
        let is_item_level = !line.starts_with("     ");
        let starts_item = ["///", "#[", "pub", "impl", "const fn", "fn "]
            .iter()
            .any(|start| line.trim_start().starts_with(start));
        if is_item_level
            && starts_item
            && previous.ends_with(['}', ';'])
            && !previous.trim_start().starts_with("//")
        {
            spaced.push('\n');
        }
        spaced.push_str(line);
        spaced.push('\n');
        previous = line;
    }
    spaced
}
