//! Copying a file of `runtime/surface/`, with a machine's names in place of the stand-ins.

use std::sync::OnceLock;

/// Public methods that are the same in every machine of a kind.
pub struct Template {
    text: &'static str,
    /// The variables that they bind, parted by spaces.
    pub variables: &'static str,
    /// The text is cut up once for a whole crate.
    pieces: OnceLock<Vec<Piece>>,
}

enum Piece {
    Text(&'static str),
    StandIn(&'static str),
}

macro_rules! templates {
    ($($name:ident: $file:literal binds $variables:literal;)*) => {$(
        pub static $name: Template = Template {
            text: include_str!(concat!("runtime/surface/", $file, ".rs")),
            variables: $variables,
            pieces: OnceLock::new(),
        };
    )*};
}

templates! {
    STRING_RECOGNIZER: "string_recognizer" binds "input";
    BYTE_STREAM: "byte_stream" binds "byte chunk input";
    TEXT_STREAM: "text_stream" binds "byte chunk cut input state";
    SEARCH: "search" binds "haystack span";
    OUTPUTS: "outputs" binds "items take";
    OUTPUTS_AS_SLICE: "outputs_as_slice" binds "formatter other";
    REWRITER: "rewriter" binds "byte input inputs output read written";
}

impl Template {
    /// Its items, with each stand-in replaced by what `rename` gives. The stand-ins are the names that
    /// the file imports.
    pub fn fill(&self, rename: &dyn Fn(&str) -> String) -> String {
        let mut filled = String::with_capacity(self.text.len());
        for piece in self.pieces.get_or_init(|| cut(self.text)) {
            match piece {
                Piece::Text(text) => filled.push_str(text),
                Piece::StandIn(name) => filled.push_str(&rename(name)),
            }
        }
        filled
    }
}

fn cut(file: &'static str) -> Vec<Piece> {
    let (stand_ins, items) = imports_and_items(file);
    let mut pieces = Vec::new();
    let (mut copied, mut word_start) = (0, 0);
    for (at, byte) in items.bytes().enumerate() {
        if byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii() {
            continue;
        }
        let word = &items[word_start..at];
        if stand_ins.contains(&word) {
            pieces.push(Piece::Text(&items[copied..word_start]));
            pieces.push(Piece::StandIn(word));
            copied = at;
        }
        word_start = at + 1;
    }
    pieces.push(Piece::Text(&items[copied..]));
    pieces
}

/// The names that a file imports, and all that follows its last `use`.
fn imports_and_items(mut file: &'static str) -> (Vec<&'static str>, &'static str) {
    let mut names = Vec::new();
    while let Some((_, import)) = file.split_once("\nuse ")
        && let Some((paths, after)) = import.split_once(';')
    {
        for path in paths.split([',', '}']) {
            let name = path.rsplit([':', '{']).next().unwrap_or_default().trim();
            if !name.is_empty() {
                names.push(name);
            }
        }
        file = after;
    }
    (names, file)
}

#[test]
fn only_whole_words_that_are_imported_are_replaced() {
    let text = "//! A Machine.\n\nuse super::a::{\n    Machine,\n    b::B,\n};\n\nimpl Machine for AMachine<B, a> {}\n";
    let template = Template { text, variables: "", pieces: OnceLock::new() };
    let rename = |word: &str| if word == "Machine" { "B".into() } else { "C".into() };
    assert_eq!(template.fill(&rename).trim(), "impl B for AMachine<C, a> {}");
}
