//! What a step gives: one output, an `Option`, or a short sequence.

use automata_core::{Domain, Emit, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::surface::Surface;
use crate::emit::symbols::Symbols;
use crate::emit::template::template;
use crate::emit::tokens::{NONE, OPTION, SOME, number, unsigned};
use crate::machine::{Shape, SymbolType};
use crate::plan::table::Width;
use crate::plan::transducer::TransducerPlan;

pub(super) struct Outputs {
    pub(super) symbols: Symbols,
    sequence: Ident,
    capacity: usize,
}

impl Outputs {
    pub(super) fn declare(
        surface: &mut Surface<'_>,
        plan: &TransducerPlan<'_>,
        inputs: &Symbols,
    ) -> Outputs {
        let symbols = match plan.outputs {
            (names @ Domain::Names(_), SymbolType::Own | SymbolType::Shared { .. })
                if plan.echoes =>
            {
                let alias =
                    SymbolType::Shared { name: surface.name("Input"), reach: Default::default() };
                Symbols::declare(surface, names, &alias, "Output")
            }
            _ if plan.echoes => inputs.clone(),
            (domain, symbol_type) => Symbols::declare(surface, domain, symbol_type, "Output"),
        };
        let outputs =
            Outputs { symbols, sequence: surface.name("Outputs"), capacity: plan.longest.max(1) };
        if plan.finish_shape == Shape::Several {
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

    fn add_sequence(&self, surface: &mut Surface<'_>) {
        let (name, one, visibility) =
            (&self.sequence, &self.symbols.rust_type, &surface.header.visibility);
        let (capacity, count) = (number(self.capacity), unsigned(Width::of(self.capacity)));
        let doc = surface.doc("The outputs of one step of [`{}`]. It reads as a slice.");
        surface.add_type(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #visibility struct #name<__Item = #one> { items: [__Item; #capacity], start: #count, end: #count }
        });
        let capacity = [("CAPACITY", self.capacity.to_string())];
        surface.add_template_with(template!("outputs"), "formatter items other", &capacity);
    }
}
