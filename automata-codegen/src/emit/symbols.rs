//! A table's symbols as Rust types, values and patterns.

use automata_core::gather::Gather;
use automata_core::{Alphabet, Domain, Symbol, SymbolSet};
use automata_spec::interface::data::Variant;
use automata_spec::interface::generics::Generics;
use automata_spec::interface::rust::TypeForm;
use automata_spec::interface::symbols::{OTHER_VARIANTS, SymbolType};
use automata_spec::names;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::payloads;
use super::surface::Surface;
use super::tokens::{STR, ident, number, pattern};

#[derive(Clone)]
pub(super) struct Symbols {
    pub(super) rust_type: TokenStream,
    /// The same without parameters, to stand ahead of a variant.
    path: TokenStream,
    domain: Domain,
    /// For names that are not strings.
    variants: Option<Vec<Ident>>,
    /// The symbol for the variants of a caller's type that the table does not name.
    others: Option<Symbol>,
    /// The variants that have data, or may have.
    with_data: SymbolSet,
}

/// What a table that holds Rust says of one side's symbols.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub(super) variants: &'a [Variant],
    pub(super) generics: &'a Generics,
}

impl Symbols {
    /// Adds the enum or alias that the symbols need, if they do.
    pub(super) fn declare(
        surface: &mut Surface<'_>,
        domain: &Domain,
        symbol_type: &SymbolType,
        suffix: &str,
    ) -> Symbols {
        Symbols::declare_among(surface, domain, symbol_type, suffix, None)
    }

    /// The same in a table that may hold Rust, and then with the variants that it declares.
    pub(super) fn declare_among(
        surface: &mut Surface<'_>,
        domain: &Domain,
        symbol_type: &SymbolType,
        suffix: &str,
        declared: Option<Declared<'_>>,
    ) -> Symbols {
        let no_generics = Generics::default();
        let Declared { variants, generics } =
            declared.unwrap_or(Declared { variants: &[], generics: &no_generics });
        let mut with_data: SymbolSet = (0..)
            .zip(variants)
            .filter(|(_, variant)| variant.fields.is_some())
            .map(|(symbol, _)| symbol)
            .collect();
        let passed = generics.passed();
        let mut path = None;
        let own = surface.name(suffix);
        let doc = surface.doc(&format!("An {} of [`{{}}`].", suffix.to_lowercase()));
        let (rust_type, variants) = match (domain, symbol_type) {
            (Domain::Names(_), SymbolType::Strings) => (quote!(&'static #STR), None),
            (Domain::Names(texts), SymbolType::Caller(callers)) => {
                if let TypeForm::Path(bare) = &callers.form {
                    path = Some(bare.tokens.clone());
                }
                // `Name { .. }` fits any variant, but no associated constant. Those are in capitals.
                let is_variant = |text: &String| {
                    declared.is_some() && (text.len() == 1 || text.contains(char::is_lowercase))
                };
                with_data = (0..)
                    .zip(texts.iter())
                    .filter(|(_, text)| is_variant(text))
                    .map(|(symbol, _)| symbol)
                    .collect();
                (callers.tokens.clone(), Some(names::identifiers(texts)))
            }
            (Domain::Names(_), SymbolType::Own) if !with_data.is_empty() => {
                path = Some(quote!(#own));
                (
                    quote!(#own #passed),
                    Some(payloads::add_enum(surface, &own, doc, variants, generics)),
                )
            }
            (Domain::Names(texts), SymbolType::Own) => {
                (quote!(#own), Some(surface.add_names(&own, doc, texts, 0)))
            }
            (Domain::Names(texts), SymbolType::Shared { name, .. }) => {
                let visibility = &surface.header.visibility;
                let parameters = generics.declared();
                surface.add_type(quote!(#doc #visibility type #own #parameters = #name #passed;));
                path = Some(quote!(#own));
                (quote!(#own #passed), Some(names::identifiers(texts)))
            }
            (primitive, _) => {
                let name = ident(&match primitive {
                    Domain::Text => "char".into(),
                    Domain::Bytes => "u8".into(),
                    other => other.to_string(),
                });
                (quote!(::core::primitive::#name), None)
            }
        };
        let others =
            domain.symbol(OTHER_VARIANTS).filter(|_| matches!(symbol_type, SymbolType::Caller(_)));
        let path = path.unwrap_or_else(|| rust_type.clone());
        Symbols { rust_type, path, domain: domain.clone(), variants, others, with_data }
    }

    /// Whether a value cannot be made up from a symbol alone.
    pub(super) fn may_hold_data(&self) -> bool {
        !self.with_data.is_empty()
    }

    /// Whether a `match` that leaves out `missing` can be right. Only rustc knows a caller's variants.
    pub(super) fn may_lack(&self, missing: &SymbolSet) -> bool {
        missing.is_empty() || (self.is_callers() && missing.only() == self.others)
    }

    pub(super) fn is_callers(&self) -> bool {
        self.others.is_some()
    }

    pub(super) fn value(&self, symbol: Symbol) -> TokenStream {
        let path = &self.path;
        match (
            &self.domain,
            self.variants.as_ref().and_then(|variants| variants.get(symbol as usize)),
        ) {
            (_, Some(variant)) => quote!(#path::#variant),
            (Domain::Text, _) => {
                Literal::character(char::from_u32(symbol as u32).unwrap_or_default())
                    .into_token_stream()
            }
            (Domain::Bytes, _) => super::tokens::byte(symbol).into_token_stream(),
            (Domain::Bool, _) => (symbol != 0).into_token_stream(),
            (Domain::Integers(int), _) => {
                let (sign, digits) = (
                    (int.value(symbol) < 0).then(|| quote!(-)),
                    Literal::u128_unsuffixed(int.value(symbol).unsigned_abs()),
                );
                quote!(#sign #digits)
            }
            _ => self.domain.name(symbol).into_token_stream(),
        }
    }

    /// A `match` on `scrutinee` with an arm for each of the disjoint sets, and `gap` for the rest.
    /// Without a `gap`, a caller's type is left for rustc to check.
    pub(super) fn matching(
        &self,
        scrutinee: TokenStream,
        mut arms: Vec<(SymbolSet, TokenStream)>,
        gap: Option<TokenStream>,
    ) -> TokenStream {
        let missing = self.domain.all().minus(&SymbolSet::union_of(arms.iter().map(|arm| &arm.0)));
        let is_complete = missing.is_empty() || (gap.is_none() && self.may_lack(&missing));
        let widest = match self.others {
            Some(others) => arms.iter().position(|arm| arm.0.contains(others)),
            None => (0..arms.len())
                .max_by_key(|&at| arms[at].0.len())
                .filter(|&at| self.variants.is_none() && arms[at].0.len() > 2),
        };
        let wildcard = match (is_complete, gap) {
            (true, _) => widest.map(|at| arms.remove(at).1),
            (false, Some(gap)) => match widest.filter(|_| self.is_callers()) {
                Some(at) => {
                    arms.push((missing, gap));
                    Some(arms.remove(at).1)
                }
                None => Some(gap),
            },
            // Only a table with a reported error comes here, and its code need only compile.
            (false, None) => Some(quote!(loop {})),
        };
        let arms = arms.iter().map(|(set, body)| {
            let pattern = self.pattern(set);
            quote!(#pattern => #body,)
        });
        let wildcard = wildcard.into_iter();
        quote!(match #scrutinee { #(#arms)* #(_ => #wildcard,)* })
    }

    /// A `match` from a value to its class's number.
    pub(super) fn classifying(
        &self,
        scrutinee: TokenStream,
        alphabet: &Alphabet,
        has_others: bool,
    ) -> TokenStream {
        let unnamed =
            self.others.filter(|_| !has_others).map(SymbolSet::single).unwrap_or_default();
        let arms = alphabet.classes().map(|class| {
            (alphabet.members(class).minus(&unnamed), number(class.index()).into_token_stream())
        });
        self.matching(scrutinee, arms.filter(|arm| !arm.0.is_empty()).collect_vec(), None)
    }

    pub(super) fn pattern(&self, set: &SymbolSet) -> TokenStream {
        if matches!(self.domain, Domain::Names(_) | Domain::Bool) {
            let alternatives = set.iter().map(|symbol| {
                let (value, any_data) =
                    (self.value(symbol), self.with_data.contains(symbol).then(|| quote!({ .. })));
                quote!(#value #any_data)
            });
            return quote!(#(#alternatives)|*);
        }
        pattern(set, |symbol| self.value(symbol))
    }

    /// The lints that a `match` on these symbols would trip, whatever its shape.
    pub(super) fn lints(&self) -> TokenStream {
        // Only rustc knows whether a `_` has any of a caller's variants left to take.
        let unreachable = self.is_callers().then(|| quote!(unreachable_patterns,));
        quote!(#[allow(#unreachable clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)])
    }
}
