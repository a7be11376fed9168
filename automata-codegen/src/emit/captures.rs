//! The types of a machine under `#[captures]`: a match's groups, and an iterator over them.

use automata_core::gather::Gather;
use automata_core::syntax::Group;
use automata_engine::plan::groups::{GroupsPlan, Verdict};
use automata_spec::names;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::surface::{Surface, code};
use super::tokens::{BOOL, ITERATOR, NONE, OPTION, RANGE, SOME, STR, U8, USIZE, number};

/// Text or bytes. Each has types and methods of its own.
#[derive(Clone, Copy, PartialEq)]
enum Haystack {
    Text,
    Bytes,
}

/// A named group, as a field.
struct Field<'a> {
    ident: Ident,
    name: &'a str,
    number: usize,
    is_required: bool,
}

/// What the items for one kind of haystack share.
struct Twin<'a> {
    plan: &'a GroupsPlan<'a>,
    haystack: Haystack,
    fields: &'a [Field<'a>],
    /// The private field, which holds the haystack and the marks.
    found: &'a Ident,
    /// The type of a match's groups.
    captures: Ident,
}

pub(super) fn add(surface: &mut Surface<'_>, plan: &GroupsPlan<'_>, is_search: bool) {
    let fields = fields(&plan.groups.list);
    let mut found = format_ident!("__found");
    while fields.iter().any(|field| field.ident == found) {
        found = format_ident!("{found}_");
    }
    let (name, engine) = (&surface.header.name, &surface.engine);
    let count = quote! {
        impl #name {
            /// The number of groups. The whole match counts, as group 0.
            pub const GROUPS: #USIZE = #engine::groups::GROUPS;
        }
    };
    surface.add_impl("", count);
    for haystack in [Haystack::Text, Haystack::Bytes] {
        let captures = surface.name(&haystack.type_name("Captures"));
        let twin = Twin { plan, haystack, fields: &fields, found: &found, captures };
        twin.add_groups(surface);
        twin.add_accessors(surface);
        if is_search {
            twin.add_search_methods(surface)
        } else {
            twin.add_recognizer_method(surface)
        }
    }
}

fn fields(groups: &[Group]) -> Vec<Field<'_>> {
    let named = groups
        .iter()
        .enumerate()
        .filter_map(|(number, group)| Some((number, group.name.as_ref()?)));
    let (numbers, texts): (Vec<usize>, Vec<String>) =
        named.map(|(number, name)| (number, name.clone())).unzip();
    let field = |(ident, number): (Ident, usize)| {
        let Group { name, is_required, .. } = &groups[number];
        Field {
            ident,
            name: name.as_deref().unwrap_or_default(),
            number,
            is_required: *is_required,
        }
    };
    names::identifiers(&texts).into_iter().zip(numbers).map(field).collect_vec()
}

impl Haystack {
    fn type_name(self, suffix: &str) -> String {
        if self == Haystack::Text { suffix.into() } else { format!("Bytes{suffix}") }
    }

    fn method(self, name: &str) -> Ident {
        format_ident!("{name}{}", if self == Haystack::Text { "" } else { "_bytes" })
    }

    fn rust_type(self) -> TokenStream {
        if self == Haystack::Text { quote!(#STR) } else { quote!([#U8]) }
    }

    /// The variable `haystack` as bytes.
    fn bytes(self) -> TokenStream {
        if self == Haystack::Text { quote!(haystack.as_bytes()) } else { quote!(haystack) }
    }
}

impl Twin<'_> {
    fn is_text(&self) -> bool {
        self.haystack == Haystack::Text
    }

    /// The type of a match's groups, and the function that makes one from a span.
    fn add_groups(&self, surface: &mut Surface<'_>) {
        let Twin { captures, found, .. } = self;
        let (visibility, engine) = (&surface.header.visibility, surface.engine.clone());
        let text = self.haystack.rust_type();
        let declared = self.fields.iter().map(|Field { ident, name, number, is_required }| {
            let doc = format!(" Group {number}, {}.", code(name));
            let rust_type =
                if *is_required { quote!(&'a #text) } else { quote!(#OPTION<&'a #text>) };
            quote!(#[doc = #doc] pub #ident: #rust_type,)
        });
        let doc = surface.doc(match self.haystack {
            Haystack::Text => "The groups of a match of [`{}`] in text.",
            Haystack::Bytes => "The groups of a match of [`{}`] in bytes.",
        });
        // The fields' names are the pattern's, so no rule of style can be asked of them.
        let lints = (!self.fields.is_empty()).then(|| {
            quote!(#[allow(non_snake_case, clippy::struct_field_names, clippy::pub_underscore_fields)])
        });
        surface.add_type(quote! {
            #doc
            #lints
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #visibility struct #captures<'a> {
                #(#declared)*
                #found: (&'a #text, #engine::groups::Marks),
            }
        });

        let values =
            self.fields.iter().map(|Field { ident, number: group, is_required, .. }| {
                let group = number(*group);
                let must = is_required.then(|| quote!(?));
                quote!(#ident: Self::group(haystack, &marks, #group) #must,)
            });
        let check = (self.is_text() && self.plan.can_split_character)
            .then(|| quote!(if !#engine::groups::is_text(haystack, &marks) { return #NONE; }));
        let (is_text, bytes) = (self.is_text(), self.haystack.bytes());
        surface.add_impl("haystack index marks span", quote! {
            #[allow(clippy::too_many_lines)]
            impl<'a> #captures<'a> {
                #[inline]
                fn of(haystack: &'a #text, span: #RANGE<#USIZE>) -> #OPTION<Self> {
                    let marks = #engine::groups::mark::<#is_text>(#bytes, span)?;
                    #check
                    #SOME(Self { #(#values)* #found: (haystack, marks) })
                }

                #[allow(clippy::inline_always, clippy::trivially_copy_pass_by_ref)]
                #[inline(always)]
                fn group(haystack: &'a #text, marks: &#engine::groups::Marks, index: #USIZE) -> #OPTION<&'a #text> {
                    haystack.get(#engine::groups::group_span(marks, index)?)
                }
            }
        });
    }

    fn add_accessors(&self, surface: &mut Surface<'_>) {
        let Twin { captures, found, .. } = self;
        let (engine, text) = (&surface.engine, self.haystack.rust_type());
        let arms = self.fields.iter().map(|Field { name, number: group, .. }| {
            let group = number(*group);
            quote!(#name => self.get(#group),)
        });
        let type_name = captures.to_string();
        let items = quote! {
            #[allow(clippy::len_without_is_empty, clippy::unused_self)]
            #[allow(clippy::match_single_binding, clippy::too_many_lines)]
            impl<'a> #captures<'a> {
                /// A group by its number, if the match has it. Group 0 is the whole match.
                #[must_use]
                #[inline]
                pub fn get(&self, index: #USIZE) -> #OPTION<&'a #text> {
                    Self::group(self.#found.0, &self.#found.1, index)
                }

                /// A group by its name in the pattern, if the match has it.
                #[must_use]
                pub fn name(&self, name: &#STR) -> #OPTION<&'a #text> {
                    match name { #(#arms)* _ => #NONE }
                }

                /// The span of a group in the haystack, in bytes.
                #[must_use]
                #[inline]
                pub fn span(&self, index: #USIZE) -> #OPTION<#RANGE<#USIZE>> {
                    #engine::groups::group_span(&self.#found.1, index)
                }

                /// The number of groups, those that are absent included.
                #[must_use]
                #[inline]
                pub const fn len(&self) -> #USIZE { #engine::groups::GROUPS }
            }

            impl ::core::fmt::Debug for #captures<'_> {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    let mut output = formatter.debug_tuple(#type_name);
                    for index in 0..self.len() {
                        output.field(&self.get(index));
                    }
                    output.finish()
                }
            }
        };
        surface.add_impl("formatter index name output", items);
    }

    fn add_recognizer_method(&self, surface: &mut Surface<'_>) {
        let (name, captures) = (&surface.header.name, &self.captures);
        let (method, text) = (self.haystack.method("captures"), self.haystack.rust_type());
        let accepts = self.haystack.method("accepts");
        let check = (self.plan.verdict == Verdict::Accepts)
            .then(|| quote!(if !self.#accepts(input) { return #NONE; }));
        surface.add_impl(
            "input",
            quote! {
                #[allow(clippy::unused_self)]
                impl #name {
                    /// The groups, if the whole input is in the language.
                    #[must_use]
                    #[inline]
                    pub fn #method(self, input: &#text) -> #OPTION<#captures<'_>> {
                        #check
                        #captures::of(input, 0..input.len())
                    }
                }
            },
        );
    }

    fn add_search_methods(&self, surface: &mut Surface<'_>) {
        let (name, visibility) = (&surface.header.name, &surface.header.visibility);
        let (captures, text) = (&self.captures, self.haystack.rust_type());
        let matches = surface.name(&self.haystack.type_name("CaptureMatches"));
        let doc = surface.doc("The groups of each match of [`{}`] in a haystack.");
        surface.add_type(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            #visibility struct #matches<'a> { haystack: &'a #text, at: #USIZE, has_matched: #BOOL }
        });

        let [first, within, all, find_in] = ["captures", "captures_in", "captures_iter", "find_in"]
            .map(|name| self.haystack.method(name));
        let next = self.next_match(&surface.engine);
        surface.add_impl("found haystack span", quote! {
            #[allow(clippy::unused_self)]
            impl #name {
                /// The groups of the leftmost match.
                #[must_use]
                #[inline]
                pub fn #first(self, haystack: &#text) -> #OPTION<#captures<'_>> {
                    #ITERATOR::next(&mut self.#all(haystack))
                }

                /// The same within `span`. Anchors and word boundaries see the whole haystack.
                #[must_use]
                #[inline]
                pub fn #within(self, haystack: &#text, span: #RANGE<#USIZE>) -> #OPTION<#captures<'_>> {
                    #captures::of(haystack, self.#find_in(haystack, span)?)
                }

                /// The groups of successive matches that do not overlap.
                #[must_use]
                #[inline]
                pub const fn #all(self, haystack: &#text) -> #matches<'_> {
                    #matches { haystack, at: 0, has_matched: false }
                }
            }

            impl<'a> #ITERATOR for #matches<'a> {
                type Item = #captures<'a>;

                #[inline]
                fn next(&mut self) -> #OPTION<#captures<'a>> {
                    let haystack = self.haystack;
                    #next
                }
            }

            impl ::core::iter::FusedIterator for #matches<'_> {}
        });
    }

    /// The body of the iterator's `next`.
    fn next_match(&self, engine: &Ident) -> TokenStream {
        let (captures, is_text, bytes) = (&self.captures, self.is_text(), self.haystack.bytes());
        let find = quote! {
            let span = #engine::find_next::<#is_text>(#bytes, &mut self.at, &mut self.has_matched)?;
        };
        match self.plan.verdict {
            Verdict::Marks => quote! {
                if ::core::mem::replace(&mut self.has_matched, true) {
                    return #NONE;
                }
                #captures::of(haystack, self.at..haystack.len())
            },
            // A match is passed over if one of its groups is not text.
            _ if is_text && self.plan.can_split_character => quote! {
                loop {
                    #find
                    if let #SOME(found) = #captures::of(haystack, span) {
                        return #SOME(found);
                    }
                }
            },
            _ => quote!(#find #captures::of(haystack, span)),
        }
    }
}
