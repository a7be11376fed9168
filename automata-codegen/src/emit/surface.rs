//! The items that users see, with their attributes and docs.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::tokens::{NONE, OPTION, SOME, STR};
use crate::diagnostic::printable;
use crate::machine::Header;
use crate::names;

const LONGEST_DOC_LINE: usize = 400;

pub(super) struct Surface<'a> {
    pub(super) header: &'a Header,
    /// The private module.
    pub(super) engine: Ident,
    has_enums: bool,
    items: TokenStream,
}

impl<'a> Surface<'a> {
    pub(super) fn new(header: &'a Header) -> Surface<'a> {
        let engine = format_ident!("__{}", header.name, span = proc_macro2::Span::call_site());
        Surface { header, engine, has_enums: false, items: TokenStream::new() }
    }

    /// The name of one of the machine's other types.
    pub(super) fn name(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.header.name)
    }

    pub(super) fn add(&mut self, item: TokenStream) {
        let passed = &self.header.passed.on_every_item;
        self.items.extend(quote!(#passed #item));
    }

    /// Adds a type or an inherent `impl`, of which any one user needs only a part.
    pub(super) fn add_optional(&mut self, item: TokenStream) {
        self.add(quote!(#[allow(dead_code)] #item));
    }

    /// Adds a type whose name is built on the machine's.
    pub(super) fn add_type(&mut self, item: TokenStream) {
        let naming = names::is_unconventional(&self.header.name).then(naming_lints);
        self.add_optional(quote!(#naming #item));
    }

    /// Adds the machine's own type. It takes the user's derives unless an enum has.
    pub(super) fn add_machine(&mut self, summary: &str, derives: TokenStream, item: TokenStream) {
        let passed = &self.header.passed;
        let users_docs = &passed.on_machine;
        let more = passed.derives.iter().filter(|path| !self.has_enums && !is_default(path));
        let others = (!self.has_enums).then_some(&passed.on_enums);
        let docs = self.docs(summary);
        self.add_type(quote!(#users_docs #docs #[derive(#derives #(#more),*)] #others #item));
    }

    /// What the machine is, and then its pattern or table as a block of plain text.
    pub(super) fn docs(&self, summary: &str) -> TokenStream {
        let cut = |line: &String| match line.char_indices().nth(LONGEST_DOC_LINE) {
            Some((end, _)) => printable(&line[..end]) + "…",
            None => printable(line),
        };
        let lines: Vec<String> = self.header.listing.iter().map(cut).collect();
        let longest_run =
            lines.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max();
        let fence = "`".repeat(longest_run.unwrap_or(0).max(2) + 1);
        let gap = (!self.header.passed.on_machine.is_empty()).then(String::new);
        let text = gap
            .into_iter()
            .chain([summary.into(), String::new(), format!("{fence}text")])
            .chain(lines)
            .chain([fence]);
        let text = text.map(|line| if line.is_empty() { line } else { format!(" {line}") });
        quote!(#(#[doc = #text])*)
    }

    /// Adds a fieldless enum that takes the user's derives, and returns its variants.
    pub(super) fn add_enum(
        &mut self,
        name: &Ident,
        docs: TokenStream,
        texts: &[String],
        attributes: &[TokenStream],
    ) -> Vec<Ident> {
        self.has_enums = true;
        let Header { visibility, passed, .. } = self.header;
        let (more, others, derives) = (&passed.derives, &passed.on_enums, value_derives());
        let variants = names::identifiers(texts);
        let naming = (!names::is_unconventional(&self.header.name)
            && variants.iter().any(names::is_unconventional))
        .then(naming_lints);
        let documented = variants.iter().zip(texts).enumerate().map(|(index, (variant, text))| {
            let own = attributes.get(index);
            let has_doc = own.is_some_and(|own| own.to_string().replace(' ', "").contains("[doc="));
            let doc = (!has_doc).then(|| format!(" {}", code(text))).into_iter();
            quote!(#(#[doc = #doc])* #own #variant)
        });
        self.add_type(quote! {
            #docs
            #naming
            #[allow(clippy::enum_variant_names)]
            #[derive(#derives #(#more),*)]
            #others
            #visibility enum #name { #(#documented),* }
        });
        variants
    }

    /// Adds an enum for a table's names, which also keeps their text.
    pub(super) fn add_names(
        &mut self,
        name: &Ident,
        doc: &str,
        texts: &[String],
        default: usize,
    ) -> Vec<Ident> {
        let mut attributes = vec![TokenStream::new(); texts.len()];
        if self.header.passed.derives.iter().any(is_default) {
            attributes[default] = quote!(#[default]);
        }
        let variants = self.add_enum(name, quote!(#[doc = #doc]), texts, &attributes);
        let (some, count) = (SOME, super::tokens::number(texts.len()));
        self.add_optional(quote! {
            #[allow(clippy::too_many_lines)]
            impl #name {
                /// Every variant, in the order of the table.
                pub const VALUES: [Self; #count] = [#(Self::#variants),*];

                /// The name as the table has it.
                #[must_use]
                pub const fn name(self) -> &'static #STR {
                    match self { #(Self::#variants => #texts,)* }
                }

                /// The variant that the table calls `name`.
                #[must_use]
                pub fn from_name(name: &#STR) -> #OPTION<Self> {
                    match name { #(#texts => #some(Self::#variants),)* _ => #NONE }
                }
            }
        });
        variants
    }

    pub(super) fn add_default(&mut self, name: &Ident, value: TokenStream) {
        self.add(
            quote!(impl ::core::default::Default for #name { fn default() -> Self { #value } }),
        );
    }

    /// Makes a type an error, whose message is what `arguments` format.
    pub(super) fn add_error(&mut self, name: &Ident, arguments: TokenStream) {
        self.add(quote! {
            impl ::core::fmt::Display for #name {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::write!(formatter, #arguments)
                }
            }
        });
        self.add(quote!(impl ::core::error::Error for #name {}));
    }

    /// All the items, with the private module last.
    pub(super) fn finish(mut self, engine: TokenStream) -> TokenStream {
        let name = self.engine.clone();
        if !engine.is_empty() {
            self.add_optional(quote! {
                #[allow(non_snake_case, clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
                mod #name { #engine }
            });
        }
        self.items
    }
}

/// The derives of a small value, each with a comma after it.
pub(super) fn value_derives() -> TokenStream {
    verbatim!(
        ::core::clone::Clone,
        ::core::marker::Copy,
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
        ::core::cmp::Eq,
        ::core::hash::Hash,
    )
}

fn is_default(derive: &TokenStream) -> bool {
    derive.to_string().ends_with("Default")
}

fn naming_lints() -> TokenStream {
    quote!(#[allow(non_camel_case_types, clippy::upper_case_acronyms)])
}

/// Text as a Markdown code span.
fn code(text: &str) -> String {
    let text = printable(&automata_core::shorten(text));
    let ticks = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    if ticks.len() == 1 { format!("`{text}`") } else { format!("{ticks} {text} {ticks}") }
}
