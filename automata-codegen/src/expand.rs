//! The macros' route: tokens in, tokens out, with errors as `compile_error!`.

use automata_core::Budget;
use automata_engine::plan::Route;
use automata_spec::diagnostic::Place;
use automata_spec::interface::rust::Visibility;
use automata_spec::interface::token::Name;
use automata_spec::interface::token::flatten;
use automata_spec::names;
use automata_spec::report::Report;
use automata_spec::resolve::{Resolved, Resolver};
use automata_spec::spec::ast::Expression;
use automata_spec::spec::item::{Definition, Item, ItemKind};
use automata_spec::spec::parse::{self, Cursor};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::{self, Lex};
use crate::plan;

/// Expands `automata!`.
pub fn expand_items(input: TokenStream, lex: Lex) -> TokenStream {
    expand(input, parse::items, lex).items
}

/// Expands `dfa!`.
pub fn expand_dfa(input: TokenStream, lex: Lex) -> TokenStream {
    expand_expression(input, "Dfa", Definition::Recognizer, lex)
}

/// Expands `search!`.
pub fn expand_search(input: TokenStream, lex: Lex) -> TokenStream {
    expand_expression(input, "Search", Definition::Search, lex)
}

/// A block that defines one machine, and has it as its value.
fn expand_expression(
    input: TokenStream,
    name: &str,
    definition: fn(Expression) -> Definition,
    lex: Lex,
) -> TokenStream {
    let parse = |cursor: Cursor<'_>, report: &mut Report| {
        let (attributes, expression) = parse::lone_expression(cursor, report);
        let name = Name { text: name.into(), place: Place::call_site() };
        let kind = ItemKind::Machine(name, definition(expression));
        vec![Item { attributes, visibility: Visibility::default(), kind }]
    };
    let Expansion { items, has_machine } = expand(input, parse, lex);
    let value = has_machine.then(|| names::identifier(name));
    quote!({ #items #value })
}

struct Expansion {
    items: TokenStream,
    has_machine: bool,
}

/// The whole pipeline.
fn expand(
    input: TokenStream,
    parse: impl FnOnce(Cursor<'_>, &mut Report) -> Vec<Item>,
    lex: Lex,
) -> Expansion {
    let crate_root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let mut resolver = Resolver::new(crate_root.into(), Budget::default());

    // Parse: from tokens to a syntax tree.
    let tokens = flatten(input);
    let items = parse(Cursor::new(&tokens, &Place::call_site()), &mut resolver.report);

    // Resolve: from the tree to minimal machines, with every claim proved.
    resolver.items(items);
    let mut output = watch_files(&resolver);
    let resolved = resolver.finish();
    output.extend(messages(&resolved));

    for machine in &resolved.machines {
        // Plan: choose the loops, and pack their tables.
        let plan = plan::plan(machine, Route::Macro);
        // Print: from the plan alone to Rust.
        output.extend([emit::tokens(&plan, lex)]);
    }
    Expansion { items: output, has_machine: !resolved.machines.is_empty() }
}

/// Including a file is the stable way to have cargo rebuild when it changes.
fn watch_files(resolver: &Resolver) -> TokenStream {
    let paths = resolver.files_read().iter().filter_map(|path| std::path::absolute(path).ok());
    let paths = paths.map(|path| path.to_string_lossy().into_owned());
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}

fn messages(resolved: &Resolved) -> TokenStream {
    let mut output = TokenStream::new();
    for entry in resolved.report.entries() {
        output.extend([entry.condition.clone(), entry.diagnostic.to_compile_error()]);
    }
    for entry in resolved.report.warnings() {
        output.extend([entry.condition.clone(), entry.diagnostic.to_compile_warning()]);
    }
    // A deprecated item is the one way that a macro can warn.
    for note in &resolved.notes {
        output.extend(
            quote!(const _: () = { #[deprecated = #note] const ASSUMPTION: () = (); ASSUMPTION };),
        );
    }
    output
}
