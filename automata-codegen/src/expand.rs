//! The macros' route: tokens in, tokens out, with errors as `compile_error!`.

use automata_core::Budget;
use proc_macro2::TokenStream;
use quote::quote;

use crate::diagnostic::Place;
use crate::emit::library::Call;
use crate::emit::{self, Lex};
use crate::interface::rust::Visibility;
use crate::interface::token::Name;
use crate::interface::token::{flatten, to_stream};
use crate::names;
use crate::plan::{self, Route};
use crate::report::Report;
use crate::resolve::{self, Resolved, Resolver};
use crate::spec::ast::{Expression, Literal, Value};
use crate::spec::item::{Definition, Item, ItemKind};
use crate::spec::parse::{self, Cursor};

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

/// Expands the `regex!` of automata-regex. That passes its own path in brackets, then `text` or
/// `bytes`, and then the user's tokens.
pub fn expand_regex(input: TokenStream, lex: Lex) -> TokenStream {
    let tokens = flatten(input);
    let mut cursor = Cursor::new(&tokens, &Place::call_site());
    let library = to_stream(cursor.group("[").map_or(&[], |path| path.rest()));
    let is_for_bytes = cursor.word().is_some_and(|word| word.text == "bytes");

    let mut report = Report::default();
    let compile = |literal: &Literal, pattern: &str, report: &mut Report| {
        let machine = resolve::library::machine(literal, pattern, is_for_bytes, report);
        let machine = report.ok(machine)?;
        let call = Call { library: &library, pattern, is_for_bytes };
        emit::library::regex(&plan::plan(&machine, Route::Library), &call, lex)
    };
    let parsed = report.ok(parse::string(cursor));
    if let Some(regex) =
        parsed.and_then(|(literal, pattern)| compile(&literal, &pattern, &mut report))
    {
        return regex;
    }
    // The empty pattern stands in, so that the code around the call raises no further errors.
    let empty = Literal {
        value: Value::Text(String::new()),
        text: String::new(),
        place: Place::call_site(),
    };
    let stand_in = compile(&empty, "", &mut Report::default());
    let errors = report.entries().iter().map(|entry| entry.diagnostic.to_compile_error());
    quote!({ #(#errors)* #stand_in })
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
