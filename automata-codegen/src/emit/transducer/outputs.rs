//! What a step gives: one output, an `Option`, or a short sequence.

use automata_core::{Emit, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::end_shape;
use crate::emit::surface::Surface;
use crate::emit::symbols::Symbols;
use crate::emit::tokens::{
    BOOL, INTO_ITERATOR, ITERATOR, NONE, OPTION, SOME, USIZE, number, unsigned,
};
use crate::machine::{Shape, Spelling, TransducerBody};
use crate::plan::transducer::Transducer;

pub(super) struct Outputs {
    pub(super) symbols: Symbols,
    sequence: Ident,
    capacity: usize,
}

impl Outputs {
    pub(super) fn declare(
        surface: &mut Surface<'_>,
        body: &TransducerBody,
        plan: &Transducer<'_>,
        inputs: &Symbols,
    ) -> Outputs {
        let domain = body.transducer.outputs();
        let echoes = plan.rows.iter().flatten().any(|arm| arm.output.contains(&Emit::Echo));
        let symbols = match &body.output {
            Spelling::Own | Spelling::Shared { .. }
                if echoes && matches!(domain, automata_core::Domain::Names(_)) =>
            {
                Symbols::declare(
                    surface,
                    domain,
                    &Spelling::Shared { name: surface.name("Input"), visibility: String::new() },
                    "Output",
                )
            }
            _ if echoes => inputs.clone(),
            spelling => Symbols::declare(surface, domain, spelling, "Output"),
        };
        let outputs =
            Outputs { symbols, sequence: surface.name("Outputs"), capacity: plan.longest.max(1) };
        if end_shape(body) == Shape::Several {
            outputs.add_sequence(surface);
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
        let filler = Emit::Symbol(Symbol::default());
        match (shape, output.first()) {
            (Shape::One, first) => one(first.unwrap_or(&filler)),
            (Shape::Optional, None) => quote!(#NONE),
            (Shape::Optional, Some(first)) => {
                let first = one(first);
                quote!(#SOME(#first))
            }
            (Shape::Several, _) => {
                let items =
                    output.iter().chain(std::iter::repeat(&filler)).take(self.capacity).map(one);
                let (sequence, end) = (&self.sequence, number(output.len()));
                quote!(#sequence { items: [#(#items),*], start: 0, end: #end })
            }
        }
    }

    /// The type is generic so that it asks of a caller's type only what each trait needs.
    fn add_sequence(&self, surface: &mut Surface<'_>) {
        let (name, one, visibility) =
            (&self.sequence, &self.symbols.rust_type, &surface.header.visibility);
        let (capacity, count) = (number(self.capacity), unsigned(self.capacity));
        let doc =
            format!(" The outputs of one step of [`{}`]. It reads as a slice.", surface.name(""));
        surface.add_type(quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #visibility struct #name<__Item = #one> { items: [__Item; #capacity], start: ::core::primitive::#count, end: ::core::primitive::#count }
        });
        surface.add_optional(quote! {
            impl<__Item> #name<__Item> {
                /// The outputs, in order.
                #[must_use]
                #[inline]
                pub const fn as_slice(&self) -> &[__Item] {
                    let #SOME((items, _)) = self.items.split_at_checked(self.end as #USIZE) else { return &[] };
                    let #SOME((_, items)) = items.split_at_checked(self.start as #USIZE) else { return &[] };
                    items
                }
            }
        });
        let partial_eq = quote!(::core::cmp::PartialEq);
        let impls = [
            quote!(impl<__Item> ::core::ops::Deref for #name<__Item> {
                type Target = [__Item];
                fn deref(&self) -> &[__Item] { self.as_slice() }
            }),
            quote!(impl<__Item> ::core::convert::AsRef<[__Item]> for #name<__Item> {
                fn as_ref(&self) -> &[__Item] { self.as_slice() }
            }),
            quote!(impl<__Item> #INTO_ITERATOR for #name<__Item> {
                type Item = __Item;
                type IntoIter = ::core::iter::Skip<::core::iter::Take<::core::array::IntoIter<__Item, #capacity>>>;
                fn into_iter(self) -> Self::IntoIter {
                    #ITERATOR::skip(#ITERATOR::take(#INTO_ITERATOR::into_iter(self.items), self.end as #USIZE), self.start as #USIZE)
                }
            }),
            quote!(impl<__Item: ::core::fmt::Debug> ::core::fmt::Debug for #name<__Item> {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Debug::fmt(self.as_slice(), formatter) }
            }),
            quote!(impl<__Item: #partial_eq, __Other: ::core::convert::AsRef<[__Item]>> #partial_eq<__Other> for #name<__Item> {
                fn eq(&self, other: &__Other) -> #BOOL { self.as_slice() == ::core::convert::AsRef::as_ref(other) }
            }),
            quote!(impl<__Item: ::core::cmp::Eq> ::core::cmp::Eq for #name<__Item> {}),
        ];
        impls.into_iter().for_each(|item| surface.add(item));
    }
}
