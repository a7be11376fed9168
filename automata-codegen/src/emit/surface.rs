//! The items that users see, with their attributes and docs.

use automata_core::excerpt::printable;
use automata_core::gather::{Gather, sort_by};
use automata_engine::plan::Route;
use automata_engine::template::Template;
use automata_spec::interface::header::{Header, Passed};
use automata_spec::interface::rust::{Derive, VALUE_TRAITS};
use automata_spec::names;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Lex;
use super::tokens::{NONE, OPTION, SOME, STR, ident, number};

/// Tokens cannot hold a comment, so a file's travel as this attribute until they are formatted.
pub(super) const COMMENT_ATTRIBUTE: &str = "__comment";
/// A longer line of a pattern or table is cut short, and a shorter one still wrapped.
const LONGEST_LISTED_LINE: usize = 400;
const WIDEST_DOC_LINE: usize = 100;

pub(super) struct Surface<'a> {
    pub(super) header: &'a Header,
    /// The private module.
    pub(super) engine: Ident,
    route: Route,
    lex: Lex,
    has_enums: bool,
    types: TokenStream,
    impls: TokenStream,
    /// The names that the methods bind.
    variables: Vec<&'static str>,
}

/// One variant of a generated enum.
pub(super) struct Variant<'a> {
    pub(super) text: &'a str,
    pub(super) attributes: TokenStream,
    /// With their brackets.
    pub(super) fields: Option<TokenStream>,
}

impl<'a> Surface<'a> {
    pub(super) fn new(header: &'a Header, route: Route, lex: Lex) -> Surface<'a> {
        Surface {
            header,
            engine: format_ident!("__{}", header.name, span = proc_macro2::Span::call_site()),
            route,
            lex,
            has_enums: false,
            types: TokenStream::new(),
            impls: TokenStream::new(),
            variables: Vec::new(),
        }
    }

    /// The name of one of the machine's other types.
    pub(super) fn name(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.header.name)
    }

    /// A line of docs, with the machine's name for `{}`.
    pub(super) fn doc(&self, text: &str) -> TokenStream {
        let (before, after) = text.split_once("{}").unwrap_or((text, ""));
        let text = format!(" {before}{}{after}", self.name(""));
        quote!(#[doc = #text])
    }

    /// A comment on a `match` arm or an item, if the code is for people to read.
    pub(super) fn comment(&self, text: &str) -> Option<TokenStream> {
        let attribute = (self.route == Route::File).then(|| ident(COMMENT_ATTRIBUTE))?;
        Some(quote!(#[#attribute = #text]))
    }

    /// Adds a type whose name is built on the machine's. Any one user needs only some of them.
    pub(super) fn add_type(&mut self, item: TokenStream) {
        let passed = &self.header.passed.on_every_item;
        let naming = names::is_unconventional(&self.header.name).then(naming_lints);
        self.types.extend([quote!(#passed #[allow(dead_code)] #naming #item)]);
    }

    /// Adds `impl` blocks, with the variables that they bind, parted by spaces.
    pub(super) fn add_impl(&mut self, variables: &'static str, items: TokenStream) {
        self.variables.extend(variables.split_terminator(' '));
        self.impls.extend([items]);
    }

    /// Adds an `impl` block that holds the user's own Rust. None of their names is hidden from it.
    pub(super) fn add_users_code(&mut self, item: TokenStream) {
        let passed = &self.header.passed.on_every_item;
        self.types.extend([quote!(#passed #[allow(dead_code)] #item)]);
    }

    /// Adds the `impl` blocks of a file of `runtime/surface/`.
    pub(super) fn add_template(&mut self, template: &Template) {
        self.add_template_with(template, &[]);
    }

    /// The same, for a file that has more stand-ins: each with what takes its place.
    pub(super) fn add_template_with(&mut self, template: &Template, more: &[(&str, String)]) {
        let rename = |word: &str| match word.strip_prefix("Machine") {
            Some("") => self.header.name.to_string(),
            Some(suffix) => self.name(suffix).to_string(),
            None => more
                .iter()
                .find(|pair| pair.0 == word)
                .map_or(self.engine.to_string(), |pair| pair.1.clone()),
        };
        let items = (self.lex)(&template.fill(&rename));
        self.add_impl(template.variables, items);
    }

    /// The user's derives and attributes that go to the machine's own type: none if an enum has them.
    fn own_derives(&self) -> &'a [Derive] {
        if self.has_enums { &[] } else { &self.header.passed.derives }
    }

    pub(super) fn has_own_derive(&self, name: &str) -> bool {
        self.own_derives().iter().any(|derive| derive.implements(name))
    }

    /// Adds types that only the machine's own holds. They are private, and take the user's derives
    /// only if it does.
    pub(super) fn privately<T>(&mut self, add: impl FnOnce(&mut Surface<'_>) -> T) -> T {
        let Header { name, passed, backend, .. } = self.header;
        let passed = Passed {
            on_every_item: passed.on_every_item.clone(),
            derives: self.own_derives().to_vec(),
            ..Passed::default()
        };
        let (visibility, listing) = Default::default();
        let header = Header { name: name.clone(), visibility, passed, backend: *backend, listing };
        let mut inner = Surface::new(&header, self.route, self.lex);
        let added = add(&mut inner);
        self.types.extend(inner.types);
        self.impls.extend(inner.impls);
        added
    }

    /// Whether a derive of the user's gives the machine's own type a `Default`, in place of ours.
    pub(super) fn has_users_default(&self) -> bool {
        self.own_derives()
            .iter()
            .any(|derive| derive.implements("Default") && !derive.is_standard("Default"))
    }

    /// Adds the machine's own type.
    pub(super) fn add_machine(&mut self, summary: &str, derives_default: bool, item: TokenStream) {
        self.add_machine_deriving(summary, derives_default, &|_| true, item);
    }

    /// The same, with just some of the derives of a small value.
    pub(super) fn add_machine_deriving(
        &mut self,
        summary: &str,
        derives_default: bool,
        is_wanted: &dyn Fn(&str) -> bool,
        item: TokenStream,
    ) {
        let passed = &self.header.passed;
        let users_docs = &passed.on_machine;
        let others = (!self.has_enums).then_some(&passed.on_enums);
        // Every machine has a `Default` already.
        let mut users = self.own_derives().to_vec();
        users.retain(|derive| !derive.is_standard("Default"));
        let derives = derives_among(is_wanted, &users);
        let default = (derives_default && !self.has_users_default())
            .then(|| quote!(::core::default::Default,));
        let docs = self.docs(summary);
        self.add_type(quote!(#users_docs #docs #[derive(#derives #default)] #others #item));
    }

    /// What the machine is, and then its pattern or table as a block of plain text.
    pub(super) fn docs(&self, summary: &str) -> TokenStream {
        let mut lines: Vec<String> = Vec::new();
        for line in &self.header.listing {
            let mut shown: Vec<char> = match line.char_indices().nth(LONGEST_LISTED_LINE) {
                Some((end, _)) => printable(&line[..end]).chars().chain(['…']).collect_vec(),
                None => printable(line).chars().collect_vec(),
            };
            while shown.len() > WIDEST_DOC_LINE {
                lines.push(shown.drain(..WIDEST_DOC_LINE).collect());
            }
            lines.push(shown.into_iter().collect());
        }
        // A fence must be longer than any run of backticks inside it.
        let fence =
            "`".repeat(lines.iter().map(|line| backticks(line)).max().unwrap_or(0).max(2) + 1);
        let gap = (!self.header.passed.on_machine.is_empty()).then(String::new);
        let opening =
            gap.into_iter().chain([summary.into(), String::new(), format!("{fence}text")]);
        let text = opening.chain(lines).chain([fence]);
        let text = text.map(|line| if line.is_empty() { line } else { format!(" {line}") });
        quote!(#(#[doc = #text])*)
    }

    /// The derives of a small value, and the user's.
    pub(super) fn usual_derives(&self) -> TokenStream {
        value_derives(&self.header.passed.derives)
    }

    /// For an enum with values: just these of the usual derives, and all that the user asks for.
    pub(super) fn derives_beside(&self, always: &[&str]) -> TokenStream {
        let is_wanted = |name: &str| always.contains(&name) || self.is_asked_to_derive(name);
        derives_among(&is_wanted, &self.header.passed.derives)
    }

    pub(super) fn is_asked_to_derive(&self, name: &str) -> bool {
        let passed = &self.header.passed;
        passed.value_derives.iter().chain(&passed.derives).any(|derive| derive.implements(name))
    }

    /// Adds an enum that takes the user's attributes, and returns its variants. `head` is its name
    /// with any parameters.
    pub(super) fn add_enum_of(
        &mut self,
        head: TokenStream,
        docs: TokenStream,
        derives: TokenStream,
        listed: &[Variant<'_>],
    ) -> Vec<Ident> {
        self.has_enums = true;
        let Header { visibility, passed, .. } = self.header;
        let others = &passed.on_enums;
        let texts: Vec<String> = listed.iter().map(|variant| variant.text.into()).collect_vec();
        let variants = names::identifiers(&texts);
        let needs_lints = !names::is_unconventional(&self.header.name)
            && variants.iter().any(names::is_unconventional);
        let naming = needs_lints.then(naming_lints);
        let documented =
            variants.iter().zip(listed).map(|(name, Variant { text, attributes, fields })| {
                let doc = (!has_doc(attributes)).then(|| format!(" {}", code(text))).into_iter();
                quote!(#(#[doc = #doc])* #attributes #name #fields)
            });
        self.add_type(quote! {
            #docs
            #naming
            #[allow(clippy::enum_variant_names)]
            #[derive(#derives)]
            #others
            #visibility enum #head { #(#documented),* }
        });
        variants
    }

    /// Adds an enum for a table's names, which also keeps their text.
    pub(super) fn add_names(
        &mut self,
        name: &Ident,
        doc: TokenStream,
        texts: &[String],
        default: usize,
    ) -> Vec<Ident> {
        let mut listed = texts
            .iter()
            .map(|text| Variant { text, attributes: TokenStream::new(), fields: None })
            .collect_vec();
        if self.header.passed.derives.iter().any(Derive::needs_default_variant) {
            listed[default].attributes = quote!(#[default]);
        }
        let variants = self.add_enum_of(quote!(#name), doc, self.usual_derives(), &listed);
        let (some, count) = (SOME, number(texts.len()));
        self.add_impl(
            "name",
            quote! {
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
            },
        );
        variants
    }

    pub(super) fn add_default(&mut self, name: &Ident, value: TokenStream) {
        self.add_impl(
            "",
            quote! {
                impl ::core::default::Default for #name { fn default() -> Self { #value } }
            },
        );
    }

    /// Makes a type an error, whose message is what `arguments` format.
    pub(super) fn add_error(&mut self, name: &Ident, arguments: TokenStream) {
        self.add_impl("formatter", quote! {
            impl ::core::fmt::Display for #name {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::write!(formatter, #arguments)
                }
            }

            impl ::core::error::Error for #name {}
        });
    }

    /// The types, then their methods, and last the private module if there is one.
    pub(super) fn finish(mut self, module: Option<TokenStream>) -> TokenStream {
        // A user's `const input` would make a pattern of every `input` that a method binds. A
        // function of that name hides the constant, and does not stand in a variable's way.
        sort_by(&mut self.variables, Ord::cmp);
        self.variables.dedup();
        let variables = self.variables.iter().map(|name| ident(name));
        let why = self.comment(
            "These hide any constants of the same names, which would turn variables into patterns.",
        );
        let (passed, types, impls, engine) =
            (&self.header.passed.on_every_item, &self.types, &self.impls, &self.engine);
        let module = module.map(|items| {
            quote! {
                #passed
                #[allow(dead_code, non_snake_case, clippy::absurd_extreme_comparisons)]
                #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
                mod #engine { #items }
            }
        });
        quote! {
            #types
            #passed
            #[allow(dead_code)]
            const _: () = { #why #(fn #variables() {})* #impls };
            #module
        }
    }
}

/// The derives of a small value and then `users`, each with a comma after it. One of ours gives way
/// to a user's of the same name, such as `derive_more::Debug`.
pub(super) fn value_derives(users: &[Derive]) -> TokenStream {
    derives_among(&|_| true, users)
}

fn derives_among(is_wanted: &dyn Fn(&str) -> bool, users: &[Derive]) -> TokenStream {
    let mut derives = TokenStream::new();
    for (module, name) in VALUE_TRAITS {
        if is_wanted(name) && !users.iter().any(|derive| derive.implements(name)) {
            let (module, name) = (ident(module), ident(name));
            derives.extend(quote!(::core::#module::#name,));
        }
    }
    let users = users.iter().map(|derive| &derive.0.tokens);
    quote!(#derives #(#users,)*)
}

/// Whether any of these attributes is a doc comment.
pub(super) fn has_doc(attributes: &TokenStream) -> bool {
    use proc_macro2::TokenTree::{Group, Ident, Punct};
    attributes.clone().into_iter().any(|tree| {
        let Group(inside) = tree else { return false };
        let mut trees = inside.stream().into_iter();
        matches!((trees.next(), trees.next()), (Some(Ident(name)), Some(Punct(_))) if name == "doc")
    })
}

fn naming_lints() -> TokenStream {
    quote!(#[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::duplicated_attributes)])
}

/// The longest run of backticks.
fn backticks(text: &str) -> usize {
    if text.contains('`') { text.split(|c| c != '`').map(str::len).max().unwrap_or(0) } else { 0 }
}

/// Text as a Markdown code span.
pub(super) fn code(text: &str) -> String {
    let text = automata_core::shorten(&printable(&automata_core::shorten(text)));
    let ticks = "`".repeat(backticks(&text) + 1);
    if ticks.len() == 1 { format!("`{text}`") } else { format!("{ticks} {text} {ticks}") }
}
