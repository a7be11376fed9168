//! What a step gives: one output, an `Option`, or a short sequence.

use std::collections::BTreeSet;

use automata_core::gather::Gather;
use automata_core::{Domain, Emit, Symbol};
use automata_engine::plan::Width;
use automata_engine::template;
use automata_spec::interface::symbols::{Shape, SymbolType};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::surface::Surface;
use crate::emit::symbols::{Declared, Symbols};
use crate::emit::tokens::{INTO_ITERATOR, ITERATOR, NONE, OPTION, SOME, ident, number, unsigned};
use crate::plan::steps::{Opening, Row, TransducerPlan};

const SEQUENCE_DOC: &str = "The outputs of one step of [`{}`]. It reads as a slice.";

pub(super) struct Outputs {
    pub(super) symbols: Symbols,
    sequence: Ident,
    capacity: usize,
    /// Whether a sequence has a variant for each length. Outputs with data leave nothing to fill an array with.
    is_by_length: bool,
}

impl Outputs {
    pub(super) fn declare(
        surface: &mut Surface<'_>,
        plan: &TransducerPlan<'_>,
        inputs: &Symbols,
    ) -> Outputs {
        let declared = plan.guarded.as_ref().map(|guarded| Declared {
            variants: &guarded.code.outputs,
            generics: &guarded.output_generics,
        });
        let symbols = match plan.outputs {
            (names @ Domain::Names(_), SymbolType::Own | SymbolType::Shared { .. })
                if plan.echoes =>
            {
                let alias =
                    SymbolType::Shared { name: surface.name("Input"), reach: Default::default() };
                Symbols::declare_among(surface, names, &alias, "Output", declared)
            }
            _ if plan.echoes => inputs.clone(),
            (domain, symbol_type) => {
                Symbols::declare_among(surface, domain, symbol_type, "Output", declared)
            }
        };
        let is_by_length = symbols.may_hold_data()
            || (declared.is_some() && plan.outputs.1.callers_type().is_some());
        let outputs = Outputs {
            symbols,
            sequence: surface.name("Outputs"),
            capacity: plan.longest.max(1),
            is_by_length,
        };
        if plan.has_sequences {
            if is_by_length {
                outputs.add_sequence_by_length(surface, plan)
            } else {
                outputs.add_sequence(surface)
            }
            surface.add_template(&template::OUTPUTS_AS_SLICE);
        }
        outputs
    }

    pub(super) fn type_of(&self, shape: Shape) -> TokenStream {
        let (one, sequence) = (&self.symbols.rust_type, &self.sequence);
        match shape {
            Shape::One => quote!(#one),
            Shape::Optional => quote!(#OPTION<#one>),
            Shape::Several => quote!(#sequence<#one>),
        }
    }

    /// `output` as a value of `shape`. An echo reads the variable `input`.
    pub(super) fn value(&self, shape: Shape, output: &[Emit]) -> TokenStream {
        let one = |emit: &Emit| match emit {
            Emit::Symbol(symbol) => self.symbols.value(*symbol),
            Emit::Echo => quote!(input),
        };
        self.gather(shape, output.iter().map(one).collect_vec())
    }

    /// Expressions for single outputs, as one value of `shape`.
    pub(super) fn gather(&self, shape: Shape, mut items: Vec<TokenStream>) -> TokenStream {
        let filler = || self.symbols.value(Symbol::default());
        let sequence = &self.sequence;
        match (shape, items.first()) {
            (Shape::One, first) => first.cloned().unwrap_or_else(filler),
            (Shape::Optional, None) => quote!(#NONE),
            (Shape::Optional, Some(first)) => quote!(#SOME(#first)),
            (Shape::Several, _) if self.is_by_length => {
                let variant = length_variant(items.len());
                quote!(#sequence::#variant([#(#items),*]))
            }
            (Shape::Several, _) => {
                let end = number(items.len());
                items.resize_with(self.capacity, filler);
                quote!(#sequence { items: [#(#items),*], start: 0, end: #end })
            }
        }
    }

    fn add_sequence_by_length(&self, surface: &mut Surface<'_>, plan: &TransducerPlan<'_>) {
        let (name, visibility, capacity) =
            (&self.sequence, &surface.header.visibility, number(self.capacity));
        let opening = plan.guarded.iter().filter_map(|guarded| match guarded.opening {
            Opening::Entering { output, .. } => Some(output),
            Opening::Quiet { .. } => None,
        });
        let lengths: BTreeSet<usize> =
            plan.rows.iter().flat_map(Row::emissions).chain(opening).map(<[_]>::len).collect();
        let variants = lengths.iter().copied().map(length_variant).collect_vec();
        let items =
            |length: usize| (0..length).map(|place| format_ident!("__item{place}")).collect_vec();
        let items = lengths.iter().copied().map(items).collect_vec();
        // Each padded to the one length that an iterator's type can name.
        let slots = items.iter().map(|items| {
            let mut slots = items.iter().map(|item| quote!(#SOME(#item))).collect_vec();
            slots.resize(self.capacity, quote!(#NONE));
            quote!([#(#slots),*])
        });
        // With a tag of its own, the optimizer sees which arm of `step` leads to which of `for_each`.
        let tag = ident(Width::of(lengths.len()).rust_type());
        let lengths = lengths.into_iter().map(number);
        let is_generic =
            plan.guarded.as_ref().is_some_and(|guarded| !guarded.output_generics.is_empty());
        let one = &self.symbols.rust_type;
        let default = (!is_generic).then(|| quote!(= #one));
        let doc = surface.doc(SEQUENCE_DOC);
        surface.add_type(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #[repr(#tag)]
            #visibility enum #name<__Item #default> { #(#[doc(hidden)] #variants([__Item; #lengths]),)* }
        });
        surface.add_impl("items slots take", quote! {
            impl<__Item> #name<__Item> {
                /// The outputs, in order.
                #[must_use]
                #[inline]
                pub const fn as_slice(&self) -> &[__Item] {
                    match self { #(Self::#variants(items) => items,)* }
                }

                /// Gives each output to `take`, in order. It compiles to less than a loop does.
                #[allow(unused_mut, unused_variables)]
                #[inline]
                #[allow(clippy::too_many_lines)]
                pub fn for_each(self, mut take: impl ::core::ops::FnMut(__Item)) {
                    match self { #(Self::#variants([#(#items),*]) => { #(take(#items);)* })* }
                }
            }

            impl<__Item> #INTO_ITERATOR for #name<__Item> {
                type Item = __Item;
                type IntoIter = ::core::iter::Flatten<::core::array::IntoIter<#OPTION<__Item>, #capacity>>;

                #[inline]
                #[allow(clippy::too_many_lines)]
                fn into_iter(self) -> Self::IntoIter {
                    let slots = match self { #(Self::#variants([#(#items),*]) => #slots,)* };
                    #ITERATOR::flatten(#INTO_ITERATOR::into_iter(slots))
                }
            }
        });
    }

    fn add_sequence(&self, surface: &mut Surface<'_>) {
        let (name, one, visibility) =
            (&self.sequence, &self.symbols.rust_type, &surface.header.visibility);
        let (capacity, count) = (number(self.capacity), unsigned(Width::of(self.capacity)));
        let doc = surface.doc(SEQUENCE_DOC);
        surface.add_type(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #visibility struct #name<__Item = #one> { items: [__Item; #capacity], start: #count, end: #count }
        });
        let capacity = [("CAPACITY", self.capacity.to_string())];
        surface.add_template_with(&template::OUTPUTS, &capacity);
    }
}

fn length_variant(length: usize) -> Ident {
    format_ident!("Of{length}")
}
