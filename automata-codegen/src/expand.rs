//! The macros' route: tokens in, tokens out, with errors as `compile_error!`.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::diagnostic::Place;
use crate::emit;
use crate::resolve::Resolver;
use crate::spec::ast::{Definition, Expression, Item, ItemKind, Name};
use crate::spec::parse::{self, Cursor};
use crate::spec::token::flatten;

/// Expands `automata!`.
pub fn expand_items(input: TokenStream) -> TokenStream {
    expand(input, |cursor, resolver| parse::items(cursor, &mut resolver.report)).0
}

/// Expands `dfa!`.
pub fn expand_dfa(input: TokenStream) -> TokenStream {
    expand_expression(input, "Dfa", Definition::Recognizer)
}

/// Expands `search!`.
pub fn expand_search(input: TokenStream) -> TokenStream {
    expand_expression(input, "Search", Definition::Search)
}

fn expand_expression(
    input: TokenStream,
    name: &str,
    definition: fn(Expression) -> Definition,
) -> TokenStream {
    let (items, resolver) = expand(input, |cursor, resolver| {
        let (attributes, expression) = parse::lone_expression(cursor, &mut resolver.report);
        let name = Name { text: name.into(), place: Place::Macro(Span::call_site()) };
        vec![Item {
            attributes,
            visibility: TokenStream::new(),
            kind: ItemKind::Machine(name, definition(expression)),
        }]
    });
    let value = resolver.machines.first().map(|machine| &machine.header.name);
    quote!({ #items #value })
}

fn expand(
    input: TokenStream,
    parse: impl FnOnce(Cursor<'_>, &mut Resolver) -> Vec<Item>,
) -> (TokenStream, Resolver) {
    let mut resolver = Resolver::default();
    resolver.folder.root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
    let tokens = flatten(input);
    let items = parse(Cursor::new(&tokens, &Place::Macro(Span::call_site())), &mut resolver);
    resolver.items(items);

    let mut output = TokenStream::new();
    for (condition, fault) in &resolver.report.faults {
        output.extend([condition.clone(), fault.to_compile_error()]);
    }
    // A deprecated item is the one way that a macro can warn.
    for note in &resolver.notes {
        output.extend(
            quote!(const _: () = { #[deprecated = #note] const ASSUMPTION: () = (); ASSUMPTION };),
        );
    }
    // Including a file is the stable way to have cargo rebuild when it changes.
    for path in resolver.files_read.iter().filter_map(|path| std::path::absolute(path).ok()) {
        let path = path.to_string_lossy();
        output.extend(quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        ));
    }
    output.extend(resolver.machines.iter().map(emit::machine));
    (output, resolver)
}
