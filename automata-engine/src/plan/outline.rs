//! Cuts a file of Rust into its outermost items, by its brackets and not by its layout.
//!
//! A parser of all Rust would add seconds to a user's first build, and `proc_macro2` drops comments.
//! This knows as much as `runtime/` uses: no block comments, raw strings or macro definitions.

/// An item of a file.
pub(super) struct Piece {
    pub(super) kind: Kind,
    /// For a `use` or an `impl` it means nothing.
    pub(super) name: &'static str,
    /// With the comments and attributes before it.
    pub(super) text: &'static str,
    /// The names that it looks up in the file's scope, or that a `use` brings into it. Names of its own
    /// locals and fields are among them.
    pub(super) words: Vec<&'static str>,
    /// Whether it is `pub` with no bounds.
    pub(super) is_public: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Use,
    Impl,
    /// A function, a struct or an enum, which ends with its braces.
    Block,
    /// A constant, a static or a type, which ends with a semicolon.
    Statement,
}

/// The items that come before the file's first test.
pub(super) fn pieces(file: &'static str) -> Vec<Piece> {
    let mut scanner = Scanner { file, at: 0 };
    let mut pieces = Vec::new();
    while let Some(piece) = scanner.piece() {
        pieces.push(piece);
    }
    pieces
}

enum Token {
    Word(&'static str),
    /// `::`
    PathSeparator,
    Mark(u8),
}

struct Scanner {
    file: &'static str,
    at: usize,
}

impl Scanner {
    fn piece(&mut self) -> Option<Piece> {
        let start = self.at;
        let mut piece = Piece {
            kind: Kind::Statement,
            name: "",
            text: "",
            words: Vec::new(),
            is_public: false,
        };
        let mut depth = 0;
        let mut is_inside_path = false;
        loop {
            let token = self.token()?;
            match token {
                Token::Word("test") if piece.name.is_empty() => return None,
                Token::Word(word) => {
                    if depth == 0 && piece.name.is_empty() {
                        piece.read_heading(word);
                        piece.is_public |= word == "pub" && !self.file[self.at..].starts_with('(');
                    }
                    // Code looks up the first word of a path, and a `use` brings in the last.
                    if !is_inside_path || piece.kind == Kind::Use {
                        piece.words.push(word);
                    }
                }
                Token::PathSeparator if piece.kind == Kind::Use => _ = piece.words.pop(),
                Token::Mark(b'(' | b'[' | b'{') => depth += 1,
                Token::Mark(b'}')
                    if depth == 1 && matches!(piece.kind, Kind::Block | Kind::Impl) =>
                {
                    break;
                }
                Token::Mark(b')' | b']' | b'}') => depth -= 1,
                Token::Mark(b';') if depth == 0 => break,
                _ => {}
            }
            is_inside_path = matches!(token, Token::PathSeparator);
        }
        piece.text = self.file[start..self.at].trim_start();
        // The file's own comment belongs to no item.
        while let Some(comment) = piece.text.strip_prefix("//!") {
            piece.text = comment.split_once('\n')?.1.trim_start();
        }
        Some(piece)
    }

    /// The next token that is no comment and no literal. Macros run unoptimized, hence the plain loops.
    fn token(&mut self) -> Option<Token> {
        let bytes = self.file.as_bytes();
        loop {
            let start = self.at;
            self.at += 1;
            match bytes[start..] {
                [] => return None,
                [b' ' | b'\n', ..] => {}
                [b'/', b'/', ..] => self.at = start + self.file[start..].find('\n')?,
                [quote @ b'"', ..] | [quote @ b'\'', b'\\', ..] | [quote @ b'\'', _, b'\'', ..] => {
                    while *bytes.get(self.at)? != quote {
                        self.at += if bytes[self.at] == b'\\' { 2 } else { 1 };
                    }
                    self.at += 1;
                }
                [b':', b':', ..] => {
                    self.at += 1;
                    return Some(Token::PathSeparator);
                }
                [first @ (b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\''), ..] => {
                    while self.at < bytes.len()
                        && matches!(bytes[self.at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
                    {
                        self.at += 1;
                    }
                    // A lifetime or a label names no item.
                    if first != b'\'' {
                        return Some(Token::Word(&self.file[start..self.at]));
                    }
                }
                [mark, ..] => return Some(Token::Mark(mark)),
            }
        }
    }
}

impl Piece {
    /// Takes one of the words up to the item's name.
    fn read_heading(&mut self, word: &'static str) {
        match word {
            "pub" | "const" | "static" | "type" => {}
            "fn" | "struct" | "enum" => self.kind = Kind::Block,
            "impl" => self.kind = Kind::Impl,
            "use" => self.kind = Kind::Use,
            name => self.name = name,
        }
    }
}

#[test]
fn items_are_found_however_they_are_laid_out() {
    let file = "//! About.\nuse a::{b::c, d}; const E: F =\nF { g: '}' }\n;\n\
        /// Not `h`.\n#[inline] pub(crate) const fn i<'j>() -> ::k::L {\n\"\\\"}\"\n}\nimpl<'n> F<'n> {}\n#[test]\nfn m() {}";
    let [import, constant, function, methods] = &pieces(file)[..] else {
        panic!("it has four items")
    };
    assert_eq!((import.text, &import.words[1..]), ("use a::{b::c, d};", &["c", "d"][..]));
    assert_eq!((constant.name, constant.text), ("E", "const E: F =\nF { g: '}' }\n;"));
    assert_eq!((function.name, function.kind, methods.kind), ("i", Kind::Block, Kind::Impl));
    assert_eq!(methods.name, "F");
    assert!(function.text.starts_with("/// Not") && function.text.ends_with("\"\n}"));
    assert!(!["h", "k", "L"].iter().any(|word| function.words.contains(word)));
}
