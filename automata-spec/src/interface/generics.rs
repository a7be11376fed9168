//! The parameters of a table, as in `mealy Blinker<P: Pin, const N: usize>`.
//!
//! Each generated type takes just those that its data names, and a method takes the rest. So a
//! machine whose context alone is generic keeps a plain type.

use automata_core::gather::Gather;
use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, Payload};

#[derive(Clone, Default)]
pub struct Generics {
    /// Whether the lifetime `'a` is among them. A table's own list never has it.
    pub borrows: bool,
    pub parameters: Vec<Parameter>,
    /// Each as it would stand after `where`.
    pub bounds: Vec<Code>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Code,
    /// The type of a `const` parameter.
    pub value_type: Option<Code>,
}

impl Generics {
    /// The generics of a type that holds these values.
    pub fn of_data(&self, payloads: &[&Payload]) -> Generics {
        let is_named = |name: &str| payloads.iter().any(|payload| payload.code.mentions(name));
        Generics { borrows: payloads.iter().any(|payload| payload.borrows), ..self.only(&is_named) }
    }

    /// The generics of a function: the parameters that it names, and those that their bounds do.
    pub fn of_function(&self, is_named: &dyn Fn(&str) -> bool) -> Generics {
        let names = self.parameters.iter().map(|parameter| &*parameter.name.text);
        let mut wanted = names.filter(|name| is_named(name)).collect_vec();
        let mut next = 0;
        while let Some(&name) = wanted.get(next) {
            next += 1;
            let own_bounds = self.bounds.iter().filter(|bound| bound.words[0] == name);
            for other in own_bounds.flat_map(|bound| self.named_in(bound)) {
                if !wanted.contains(&other) {
                    wanted.push(other);
                }
            }
        }
        self.only(&|name| wanted.contains(&name))
    }

    /// Some of the parameters, with the bounds that name no other.
    pub fn only(&self, is_wanted: &dyn Fn(&str) -> bool) -> Generics {
        let mut kept = self.clone();
        kept.parameters.retain(|parameter| is_wanted(&parameter.name.text));
        kept.bounds.retain(|bound| self.named_in(bound).into_iter().all(is_wanted));
        kept
    }

    /// What a method must declare, if its `impl` has declared `outer`.
    pub fn beyond(&self, outer: &Generics) -> Generics {
        let mut rest = self.clone();
        rest.borrows &= !outer.borrows;
        rest.parameters.retain(|parameter| !outer.has(&parameter.name.text));
        rest.bounds.retain(|bound| outer.bounds.iter().all(|known| known.text != bound.text));
        rest
    }

    pub fn has(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.name.text == name)
    }

    pub fn is_empty(&self) -> bool {
        !self.borrows && self.parameters.is_empty()
    }

    fn named_in(&self, bound: &Code) -> Vec<&str> {
        let names = self.parameters.iter().map(|parameter| &*parameter.name.text);
        names.filter(|name| bound.mentions(name)).collect_vec()
    }

    /// The lifetime, if there is one, with a comma after it.
    pub fn lifetime(&self) -> Option<TokenStream> {
        self.borrows.then(|| quote!('a,))
    }

    /// The other parameters as they are declared, each with a comma after it.
    pub fn declarations(&self) -> TokenStream {
        let declarations = self.parameters.iter().map(|Parameter { name, value_type }| {
            value_type.as_ref().map_or(quote!(#name), |value_type| quote!(const #name: #value_type))
        });
        quote!(#(#declarations,)*)
    }

    /// The whole list, as it stands after `impl` or in a type's definition.
    pub fn declared(&self) -> Option<TokenStream> {
        let (lifetime, declarations) = (self.lifetime(), self.declarations());
        (!self.is_empty()).then(|| quote!(<#lifetime #declarations>))
    }

    /// The whole list, as it stands where the type is used.
    pub fn passed(&self) -> Option<TokenStream> {
        let lifetime = self.borrows.then(|| quote!('a));
        let names = self.parameters.iter().map(|Parameter { name, .. }| quote!(#name));
        let all = lifetime.into_iter().chain(names);
        (!self.is_empty()).then(|| quote!(<#(#all),*>))
    }

    pub fn where_clause(&self) -> Option<TokenStream> {
        let bounds = &self.bounds;
        (!bounds.is_empty()).then(|| quote!(where #(#bounds,)*))
    }
}
