//! The pieces of Rust that a spec holds and passes on: paths, types, visibility and derives.
//!
//! Each keeps the user's own tokens to print, beside what was parsed from them to decide by.

use proc_macro2::TokenStream;
use quote::ToTokens;

use crate::diagnostic::Place;

#[derive(Clone)]
pub struct Path {
    /// The segments without any `r#`. A leading `::` gives an empty first one.
    pub segments: Vec<String>,
    pub tokens: TokenStream,
}

impl Path {
    pub fn last(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }

    /// Whether this is one name, or a path into `core` or `std`.
    pub fn is_standard(&self) -> bool {
        let root = self.segments.iter().find(|segment| !segment.is_empty());
        self.segments.len() == 1 || root.is_some_and(|root| root == "core" || root == "std")
    }
}

#[derive(Clone, Default)]
pub struct Visibility {
    pub reach: Reach,
    pub tokens: TokenStream,
}

#[derive(Clone, Default, PartialEq)]
pub enum Reach {
    #[default]
    Private,
    /// The module with this path, such as `crate` or `super`.
    Within(Vec<String>),
    Public,
}

impl Visibility {
    #[cfg(feature = "builder")]
    pub fn public() -> Visibility {
        Visibility { reach: Reach::Public, tokens: quote::quote!(pub) }
    }
}

impl Reach {
    /// Whether this is known to reach wherever `other` does.
    pub fn covers(&self, other: &Reach) -> bool {
        self == other || *self == Reach::Public
    }
}

/// The type that `input` or `output` declares.
#[derive(Clone)]
pub struct Type {
    pub form: TypeForm,
    pub tokens: TokenStream,
    /// The text of each token, by which two types are compared.
    pub words: Vec<String>,
    /// As it was written.
    pub text: String,
    /// Whether it has angle brackets. Its lifetimes are then all called `'a`.
    pub has_parameters: bool,
    pub borrows: bool,
    pub place: Place,
}

#[derive(Clone)]
pub enum TypeForm {
    /// A primitive, or a type that may have variants.
    Path(Path),
    /// `&str` or `&'static str`.
    Str,
    /// A tuple, an array, a reference or the like, which only `_` can match.
    Other,
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        self.words == other.words
    }
}

/// The traits that a small value derives, each with its module in `core`.
pub const VALUE_TRAITS: [(&str, &str); 6] = [
    ("clone", "Clone"),
    ("marker", "Copy"),
    ("fmt", "Debug"),
    ("cmp", "PartialEq"),
    ("cmp", "Eq"),
    ("hash", "Hash"),
];

/// One entry of a `#[derive]`.
#[derive(Clone)]
pub struct Derive(pub Path);

impl Derive {
    /// Whether this is the standard library's derive of that name, and not another crate's.
    pub fn is_standard(&self, name: &str) -> bool {
        self.0.is_standard() && self.implements(name)
    }

    /// Whether it is named for that trait, as `derive_more::Debug` is. Ours must then give way.
    pub fn implements(&self, name: &str) -> bool {
        self.0.last() == name
    }

    /// Whether an enum that has it must mark a variant `#[default]`.
    pub fn needs_default_variant(&self) -> bool {
        self.implements("Default") || self.implements("SmartDefault")
    }
}

impl ToTokens for Visibility {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}
