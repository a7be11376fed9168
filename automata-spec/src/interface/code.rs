//! The user's own Rust in a spec, which is passed on with its spans and never looked into: functions,
//! guards, actions, and the types of values.

use std::rc::Rc;

use automata_core::gather::{Gather, PushAll};
use proc_macro2::{Delimiter, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::token::{Kind, Token, read_literal, to_stream};
use crate::diagnostic::Place;

/// The one lifetime of a generated type whose values borrow.
pub const LIFETIME: &str = "a";

/// A piece of Rust that is not empty.
#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    /// On one line. Two pieces count as the same if this is.
    pub text: String,
    /// The text of each token.
    pub words: Rc<[String]>,
    pub place: Place,
}

/// The type of a value that a variant holds.
#[derive(Clone)]
pub struct Payload {
    /// With each lifetime but `'static` written as `'a`.
    pub code: Code,
    /// As the user wrote it.
    pub text: String,
    pub borrows: bool,
    written: Rc<[Token]>,
}

impl Code {
    pub fn new(tokens: &[Token], place: Place) -> Code {
        let tokens: Vec<Token> = tokens.iter().map(on_one_line).collect_vec();
        let words = tokens.iter().map(|token| token.text.clone()).collect();
        Code { tokens: to_stream(&tokens), text: spell(&tokens), words, place }
    }

    /// Whether it uses a variable, if only in a format string.
    pub fn mentions(&self, variable: &str) -> bool {
        self.mentions_of(variable).next().is_some()
    }

    /// The same, where the label in `Show { count: 0 }` does not count.
    pub fn reads(&self, variable: &str) -> bool {
        let is_label = |index: usize| {
            let is_after_sign = index > 0 && matches!(&*self.words[index - 1], "{" | ",");
            is_after_sign && self.words.get(index + 1).is_some_and(|next| next == ":")
        };
        self.mentions_of(variable).any(|index| !is_label(index))
    }

    /// The positions of the words that mention a variable.
    pub fn mentions_of(&self, variable: &str) -> impl Iterator<Item = usize> {
        let is_dot = |index: Option<usize>| index.is_some_and(|index| self.words[index] == ".");
        let is_member =
            move |index: usize| is_dot(index.checked_sub(1)) && !is_dot(index.checked_sub(2));
        let placeholders = ["}", ":"].map(|end| format!("{{{variable}{end}"));
        (0..self.words.len()).filter(move |&index| {
            let word = &self.words[index];
            (word == variable && !is_member(index))
                || placeholders.iter().any(|placeholder| word.contains(placeholder))
        })
    }

    /// Whether it has a name, then `!`, and then a bracket.
    pub fn calls_macro(&self) -> bool {
        self.macros().next().is_some()
    }

    fn macros(&self) -> impl Iterator<Item = &str> {
        let is_name = |word: &str| {
            crate::names::is_plain_identifier(word.trim_start_matches("r#"))
                || word.starts_with("r#")
        };
        let is_call = move |words: &&[String]| {
            is_name(&words[0]) && words[1] == "!" && matches!(&*words[2], "(" | "[" | "{")
        };
        self.words.windows(3).filter(is_call).map(|words| &*words[0])
    }

    pub fn has_word(&self, wanted: &str) -> bool {
        self.words.iter().any(|word| word == wanted)
    }

    /// Whether it may give an error: by `?`, by `return`, or by a macro such as `bail!`.
    pub fn can_fail(&self) -> bool {
        /// Macros that are not known for returning. Where a proof relies on that, they are confined.
        const STAYING: &[&str] = &[
            "assert",
            "assert_eq",
            "assert_ne",
            "debug",
            "debug_assert",
            "debug_assert_eq",
            "debug_assert_ne",
            "eprint",
            "eprintln",
            "error",
            "format",
            "info",
            "matches",
            "panic",
            "print",
            "println",
            "todo",
            "trace",
            "unreachable",
            "vec",
            "warn",
            "write",
            "writeln",
        ];
        self.has_word("?")
            || self.has_word("return")
            || self.macros().any(|name| !STAYING.contains(&name))
    }

    pub fn awaits(&self) -> bool {
        self.words.windows(2).any(|pair| pair[0] == "." && pair[1] == "await")
    }

    pub fn span(&self) -> Span {
        self.place.span()
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Payload {
    pub fn new(written: &[Token], place: Place) -> Payload {
        let named = with_lifetime(written, LIFETIME);
        let code = Code::new(named.as_deref().unwrap_or(written), place);
        Payload { code, text: spell(written), borrows: named.is_some(), written: written.into() }
    }

    /// The type with `name` for each lifetime, `'static` included.
    pub fn with_every_lifetime(&self, name: &str) -> TokenStream {
        let rename = |token: &Token| match &*token.text {
            "static" => token.replaced_by(Ident::new(name, Span::call_site()).into()),
            _ => token.clone(),
        };
        let named = with_lifetime(&self.written, name);
        to_stream(&named.as_deref().unwrap_or(&self.written).iter().map(rename).collect_vec())
    }

    /// Whether it is a number, a `bool` or a `char`, whose operators work in a `const fn`.
    pub fn is_primitive(&self) -> bool {
        is_primitive(&self.text)
    }

    /// Whether it is a slice or a `Vec` of bytes, or holds one.
    pub fn holds_bytes(&self) -> bool {
        let text = self.with_short_names();
        text.contains("[u8]") || text.ends_with("Vec<u8>")
    }

    /// Whether it is an array of bytes, or a reference to one.
    pub fn is_byte_array(&self) -> bool {
        self.with_short_names().trim_start_matches("&'a ").starts_with("[u8;")
    }

    /// Its text, with `u8` for `::core::primitive::u8`.
    fn with_short_names(&self) -> String {
        self.code.text.replace("::core::primitive::", "").replace("core::primitive::", "")
    }

    /// Whether it is a function pointer or a raw one, which has every trait of a small value.
    pub fn is_pointer(&self) -> bool {
        matches!(&*self.code.words[0], "fn" | "for" | "unsafe" | "extern" | "*")
    }

    /// Whether it is known to have all the traits of a small value, and nothing to drop.
    pub fn is_plain(&self) -> bool {
        let words = &self.code.words;
        let is_plain = |(index, word): (usize, &String)| match &**word {
            "&" | "'" | "[" | "]" | ";" | ":" | "core" | "primitive" | "str" => true,
            "f32" | "f64" => false,
            _ if index > 0 && words[index - 1] == "'" => true,
            _ => is_primitive(word) || word.starts_with(|c: char| c.is_ascii_digit()),
        };
        words.iter().enumerate().all(is_plain)
    }
}

pub fn is_primitive(path: &str) -> bool {
    let name = path.trim_start_matches("::").trim_start_matches("core::primitive::");
    let others = ["bool", "char", "f32", "f64", "usize", "isize", "u128", "i128"];
    automata_core::IntType::named(name).is_some() || others.contains(&name)
}

/// A type with `name` for each lifetime but `'static`, elided ones included, if it has any.
pub fn with_lifetime(written: &[Token], name: &str) -> Option<Vec<Token>> {
    let bound = bound_lifetimes(written);
    let mut tokens = Vec::new();
    let mut borrows = false;
    // A function's type binds the elided lifetimes in its signature by itself.
    let mut signature_end = 0;
    let mut index = 0;
    while let Some(token) = written.get(index) {
        index += 1;
        if matches!(&*token.text, "fn" | "Fn" | "FnMut" | "FnOnce") {
            signature_end = signature_end.max(index + length_of_type(&written[index..], &["+"]));
        }
        let is_in_signature = index <= signature_end;
        let next = written.get(index).map_or("", |token| &*token.text);
        let is_named = token.text == "'"
            && next != "static"
            && !bound.contains(&next)
            && !(next == "_" && is_in_signature);
        let is_elided = token.text == "&" && next != "'" && !is_in_signature;
        tokens.push_all((!is_named).then(|| token.clone()));
        if is_named || is_elided {
            tokens.push(token.replaced_by(Punct::new('\'', Spacing::Joint).into()));
            tokens.push(token.replaced_by(Ident::new(name, Span::call_site()).into()));
            borrows = true;
        }
        index += usize::from(is_named);
    }
    borrows.then_some(tokens)
}

/// The names in each `for<…>`.
fn bound_lifetimes(tokens: &[Token]) -> Vec<&str> {
    let binders = (0..tokens.len()).filter(|&index| tokens[index].text == "for");
    let inside =
        binders.flat_map(|index| tokens[index..].iter().take_while(|token| token.text != ">"));
    inside.map(|token| &*token.text).collect_vec()
}

/// A type ends with the list of types that it stands in, or at one of the `stops` outside its brackets.
pub fn length_of_type(tokens: &[Token], stops: &[&str]) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        let ends_arrow = index > 0 && tokens[index - 1].text == "-";
        match (&token.kind, &*token.text) {
            (Kind::Open(_), _) | (_, "<") => depth += 1,
            (_, ">") if ends_arrow => {}
            (Kind::Close, _) | (_, ">" | "," | ";") if depth == 0 => return index,
            (Kind::Close, _) | (_, ">") => depth -= 1,
            (_, text) if depth == 0 && stops.contains(&text) => return index,
            _ => {}
        }
    }
    tokens.len()
}

/// A string that runs over several lines, with escapes for its breaks. A written file is tidied
/// line by line, and docs and diagrams show a piece of Rust on one.
fn on_one_line(token: &Token) -> Token {
    let Kind::Leaf(TokenTree::Literal(written)) = &token.kind else { return token.clone() };
    let mut literal = match token.text.contains('\n').then(|| read_literal(&token.text)).flatten() {
        Some(litrs::Literal::String(text)) => Literal::string(text.value()),
        Some(litrs::Literal::ByteString(bytes)) => Literal::byte_string(bytes.value()),
        Some(litrs::Literal::CString(text)) => Literal::c_string(text.value()),
        _ => return token.clone(),
    };
    literal.set_span(written.span());
    token.replaced_by(literal.into())
}

/// Tokens with spaces about where rustfmt would put them.
pub fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && is_spaced(&tokens[..index], &tokens[index..]) {
            text.push(' ');
        }
        text += &token.text;
    }
    text
}

fn is_spaced(before: &[Token], after: &[Token]) -> bool {
    let back = |distance: usize| before.len().checked_sub(distance).map(|index| &before[index]);
    let (Some(left), Some(right)) = (back(1), after.first()) else { return false };
    let is_word = |token: &Token| matches!(token.kind, Kind::Leaf(TokenTree::Ident(_)));
    let is_keyword = |token: &Token| {
        matches!(&*token.text, "if" | "in" | "let" | "match" | "mut" | "return" | "while")
    };
    let ends_value = |token: &Token| {
        !is_keyword(token) && !matches!(token.kind, Kind::Leaf(TokenTree::Punct(_)) | Kind::Open(_))
    };
    let is_type = |token: &Token| {
        is_word(token)
            && token.text.starts_with(char::is_uppercase)
            && token.text.contains(char::is_lowercase)
    };
    let opens_parameters = |index: usize| {
        before[index].text == "<"
            && index > 0
            && (is_type(&before[index - 1]) || before[index - 1].text == ":")
    };
    let has_parameters = || (before.len().saturating_sub(16)..before.len()).any(opens_parameters);
    let bars = || before.iter().rev().take(16).filter(|token| token.text == "|").count();
    let is_in_closure_head = before[0].text == "|" && bars() == 1;

    let is_prefix = matches!(&*left.text, "!" | "&" | "*" | "-")
        && !back(2).is_some_and(|earlier| ends_value(earlier) || earlier.is_joint());
    let ends_path_sign = left.text == ":"
        && back(2).is_some_and(|earlier| earlier.text == ":" && earlier.is_joint());
    let joins_right = left.is_joint()
        || is_prefix
        || ends_path_sign
        || opens_parameters(before.len() - 1)
        || (before.len() == 1 && left.text == "|")
        || matches!(&*left.text, "(" | "[" | ".");
    let is_call = matches!(right.kind, Kind::Open(Delimiter::Parenthesis | Delimiter::Bracket))
        && (ends_value(left) || left.text == "!" || (left.text == ">" && has_parameters()));
    let is_macro = right.text == "!" && ends_value(left) && !right.is_joint();
    let joins_left = is_call
        || is_macro
        || (right.text == "<" && is_type(left))
        || (right.text == ">" && has_parameters())
        || (right.text == "|" && is_in_closure_head)
        || matches!(&*right.text, ")" | "]" | "," | ";" | "." | "?" | ":");
    let would_fuse = left.text == ":" && right.text == ":" && !left.is_joint();
    would_fuse || (!joins_right && !joins_left)
}

#[test]
fn code_is_spelled_as_it_is_usually_written() {
    let tokens = |text| {
        crate::spec::tokenize::tokenize(text, Place::call_site().file_start("")).ok().unwrap()
    };
    for text in [
        "|text| text.len() - 1",
        "n >= till.price && !f(-1, &a[0])?",
        "Cow<'_, str>",
        "{ at: ::core::u8::MAX }",
        "u8::from_str::<u8>(x) != 1.5e-3",
    ] {
        assert_eq!(spell(&tokens(text)), text);
    }
    let payload = |text| Payload::new(&tokens(text), Place::call_site());
    assert_eq!(payload("Option<(&str, &'b u8)>").code.text, "Option<(&'a str, &'a u8)>");
    assert!(payload("Cow<'_, str>").borrows && !payload("&'static str").borrows);
    assert_eq!(
        payload("(&dyn Fn(&u8) -> &u8, &str)").code.text,
        "(&'a dyn Fn(&u8) -> &u8, &'a str)"
    );
    assert!(!payload("for<'x> fn(&'x u8, Cow<'_, str>)").borrows);
    assert!(payload("Box<dyn Fn() + '_>").borrows);
}
