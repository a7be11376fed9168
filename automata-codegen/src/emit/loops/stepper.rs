//! One step: the `match` that defines a machine, and the tables that stand for it.

use automata_core::{Symbol, SymbolSet};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::tokens::{Table, byte, number, pattern, unsigned};
use crate::plan::layout::{Layout, Reading, State};
use crate::plan::stepper::{Stepper, match_ranges};

const FIELD: usize = 6;

/// The types, `DEAD`, and `step` unless the machine is too large for a `match`.
pub(crate) fn definition(layout: &Layout) -> TokenStream {
    let (state, symbol) =
        (unsigned(layout.dead()), unsigned(layout.class_of.len().saturating_sub(1)));
    let dead = number(layout.dead());
    let step = match_ranges(layout).map(|_| {
        let arms = layout
            .states()
            .flat_map(|state| layout.edges(state).into_iter().map(move |edge| (state, edge)));
        let arms = arms.map(|(state, (symbols, target))| {
            let (state, symbols, target) =
                (number(state), symbols_pattern(layout, &symbols), number(target));
            quote!((#state, #symbols) => #target,)
        });
        let doc = match layout.reading {
            Reading::Bytes | Reading::Ascii => " A symbol is a byte.",
            Reading::Uniform => " A symbol is a byte of valid UTF-8.",
            Reading::Decoded(_) => {
                " A symbol is an ASCII character, or from 128 on a class of wider ones."
            }
            Reading::Events => " A symbol is the number of a class of inputs.",
        };
        quote! {
            /// The machine's definition. Every table and loop in this module agrees with it.
            #[doc = #doc]
            #[inline]
            const fn step(state: State, symbol: Symbol) -> State {
                match (state, symbol) { #(#arms)* _ => DEAD }
            }
        }
    });
    quote! {
        pub(super) type State = #state;
        pub(super) type Symbol = #symbol;
        pub(super) const DEAD: State = #dead;
        #step
    }
}

pub(crate) fn symbols_pattern(layout: &Layout, symbols: &SymbolSet) -> TokenStream {
    let are_bytes = layout.reading != Reading::Events && layout.class_of.len() <= 256;
    pattern(
        symbols,
        |symbol| if are_bytes { byte(symbol) } else { Literal::u64_unsuffixed(symbol) },
    )
}

/// `advance(state, symbol)`, and its tables. A padded table has a power of two of entries.
pub(crate) fn advance(layout: &Layout, stepper: Stepper, is_padded: bool) -> Vec<TokenStream> {
    let mut items = Vec::new();
    let body = match stepper {
        Stepper::Match => quote!(step(state, symbol)),
        Stepper::Shift => {
            let column =
                |class| (0..=layout.dead()).map(|state| layout.next(state, class)).collect();
            let columns: Vec<Vec<State>> = layout.classes().map(column).collect();
            let by_symbol = (0..256)
                .map(|symbol| &columns[layout.class_of.get(symbol).copied().unwrap_or(0)][..]);
            items.push(shift_table(
                "SHIFT",
                " Each symbol's targets, as fields of six bits that hold their own offsets.",
                by_symbol,
            ));
            verbatim!(
                ((i64::from_le_bytes(SHIFT[symbol as usize]) >> (state as i64 * 6 & 63) & 63) / 6)
                    as State
            )
        }
        Stepper::Table | Stepper::Compact => {
            let (next, columns, height) =
                (next_table(layout), stepper.columns(layout), layout.dead() + 1);
            let cells = columns.len() * height;
            let targets = columns
                .iter()
                .flat_map(|&class| (0..height).map(move |state| layout.next(state, class)));
            let padding = std::iter::repeat_n(
                0,
                if is_padded { cells.next_power_of_two() - cells } else { 0 },
            );
            items.push(
                next.define(
                    " A column of targets for each class of symbols.",
                    targets.chain(padding),
                ),
            );
            let column = if stepper == Stepper::Table {
                let table = column_table(layout);
                let offsets = (0..layout.class_of.len().max(256))
                    .map(|symbol| layout.class_of.get(symbol).map_or(0, |class| class * height));
                items.push(table.define(" Where each symbol's column starts.", offsets));
                let offset = table.get("symbol", quote!(0));
                quote!({ let symbol = symbol as usize; (#offset) as usize })
            } else {
                let arms = columns.iter().enumerate().map(|(index, &class)| {
                    let (symbols, offset) =
                        (symbols_pattern(layout, &layout.members[class]), number(index * height));
                    quote!(#symbols => #offset,)
                });
                let symbols = 1u128 << (8 * crate::plan::width_for(layout.class_of.len() - 1));
                let rest = (layout.symbols(columns.iter().copied()).len() < symbols)
                    .then(|| quote!(_ => return DEAD,));
                quote!(match symbol { #(#arms)* #rest })
            };
            let target = next.get("at", quote!(DEAD));
            quote! {
                let column = #column;
                let at = column + state as usize;
                #target
            }
        }
    };
    items.push(quote!(#[inline(always)] pub(super) const fn advance(state: State, symbol: Symbol) -> State { #body }));
    items
}

pub(crate) fn next_table(layout: &Layout) -> Table {
    Table::new("NEXT", layout.dead())
}

pub(crate) fn column_table(layout: &Layout) -> Table {
    Table::new("COLUMN", (layout.members.len() - 1) * (layout.dead() + 1))
}

/// A word for each column of targets. An eleventh field has only four bits, all set, so that an
/// arithmetic shift keeps the dead state in it.
pub(crate) fn shift_table<'a>(
    name: &str,
    doc: &str,
    columns: impl Iterator<Item = &'a [State]>,
) -> TokenStream {
    let mut bytes = Vec::with_capacity(256 * 8);
    for column in columns {
        let mut word = 0;
        for (state, &target) in column.iter().enumerate() {
            word |= if state == 10 { 0xF } else { (target * FIELD) as Symbol } << (state * FIELD);
        }
        bytes.extend(word.to_le_bytes());
    }
    let (name, bytes) = (crate::emit::tokens::ident(name), Literal::byte_string(&bytes));
    quote!(#[doc = #doc] const #name: &[[u8; 8]] = #bytes.as_chunks().0;)
}

/// The pieces of a loop that keeps its state in a variable `cursor`, in the stepper's own form.
pub(crate) struct Cursor {
    /// From `state`.
    pub(crate) enter: TokenStream,
    /// Over `symbol`.
    pub(crate) step: TokenStream,
    pub(crate) is_dead: TokenStream,
    /// Whether `symbol` would change the state, where `cursor` has just been entered.
    pub(crate) would_move: TokenStream,
    pub(crate) leave: TokenStream,
}

impl Cursor {
    pub(crate) fn new(stepper: Stepper) -> Cursor {
        match stepper {
            Stepper::Shift => Cursor {
                enter: quote!(state as i64 * 6),
                step: verbatim!(i64::from_le_bytes(SHIFT[symbol as usize]) >> (cursor & 63)),
                would_move: verbatim!(
                    i64::from_le_bytes(SHIFT[symbol as usize]) & 63 << cursor != cursor << cursor
                ),
                is_dead: quote!(cursor & 63 >= DEAD as i64 * 6),
                leave: quote!((cursor & 63) as State / 6),
            },
            _ => Cursor {
                enter: quote!(state),
                step: quote!(advance(cursor, symbol)),
                is_dead: quote!(cursor == DEAD),
                would_move: quote!(advance(cursor, symbol) != cursor),
                leave: quote!(cursor),
            },
        }
    }
}
