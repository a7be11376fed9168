//! Prints a [`Stride`].

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::blocks::predicate;
use super::stepper::{Cursor, shift_table};
use crate::emit::tokens::{Table, ident, number};
use crate::plan::byte_test::ByteTest;
use crate::plan::layout::Layout;
use crate::plan::stepper::Stepper;
use crate::plan::stride::{Packing, Stride};

pub(crate) const BLOCK: usize = 256;

/// How a block becomes packed indices.
struct Indices {
    items: Vec<TokenStream>,
    /// Leaves in `rest` the bytes that the indices are made of.
    prepare: TokenStream,
    bytes_per_step: usize,
    /// One index, from the array `piece`.
    packed: TokenStream,
}

/// `leap(state, block)`.
pub(crate) fn items(stride: &Stride, layout: &Layout, stepper: Stepper) -> Vec<TokenStream> {
    let Indices { mut items, prepare, bytes_per_step, packed } = match &stride.packing {
        Packing::Bits { live, planes } => by_bits(live, planes),
        Packing::Pairs { base } => by_pairs(layout, *base),
    };
    let doc = " The targets for each packed sequence of classes.";
    let step = if stepper == Stepper::Shift {
        items.push(shift_table("STRIDE", doc, stride.columns.iter().map(Vec::as_slice)));
        verbatim!(i64::from_le_bytes(STRIDE[packed % STRIDE.len()]) >> (cursor & 63))
    } else {
        let (table, height) = (Table::new("STRIDE", 0xFF), number(layout.dead() + 1));
        items.push(table.define(doc, stride.columns.iter().flatten().copied()));
        let target = table.get("at", quote!(DEAD));
        quote!({ let at = packed * #height + cursor as usize; #target })
    };
    let (Cursor { enter, leave, .. }, block, size) =
        (Cursor::new(stepper), number(BLOCK), number(bytes_per_step));
    items.push(quote! {
        /// Steps over a block several bytes at a time.
        #[inline(always)]
        const fn leap(state: State, block: &[u8; #block]) -> State {
            #prepare
            let mut cursor = #enter;
            while let Some((piece, after)) = rest.split_first_chunk::<#size>() {
                let packed = #packed;
                (cursor, rest) = (#step, after);
            }
            #leave
        }
    });
    items
}

fn by_bits(live: &ByteTest, planes: &[ByteTest]) -> Indices {
    let mut items: Vec<_> = planes
        .iter()
        .enumerate()
        .map(|(bit, test)| predicate(&format_ident!("has_bit_{bit}"), test))
        .collect();
    items.push(predicate(&ident("is_live"), live));
    // The product gathers the low bits of each byte in its top byte.
    let (code, packed) = match planes.len() {
        1 => (
            quote!(has_bit_0(byte) as u8),
            verbatim!(
                (u64::from_le_bytes(*piece).wrapping_mul(0x0102_0408_1020_4080) >> 56) as usize
            ),
        ),
        _ => (
            verbatim!(has_bit_0(byte) as u8 | (has_bit_1(byte) as u8) << 1),
            verbatim!((u32::from_le_bytes(*piece).wrapping_mul(0x0104_1040) >> 24) as usize),
        ),
    };
    let block = number(BLOCK);
    let prepare = quote! {
        let (mut codes, mut has_foreign_byte, mut index) = ([0; #block], false, 0);
        while index < #block {
            let byte = block[index];
            codes[index] = #code;
            has_foreign_byte |= !is_live(byte);
            index += 1;
        }
        if has_foreign_byte {
            return DEAD;
        }
        let mut rest: &[u8] = &codes;
    };
    Indices { items, prepare, bytes_per_step: 8 / planes.len(), packed }
}

fn by_pairs(layout: &Layout, base: usize) -> Indices {
    let items = vec![
        Table::new("CLASS", 0xFF).define(" Each byte's class.", layout.class_of.iter().copied()),
    ];
    let base = number(base);
    let packed =
        quote!(CLASS[piece[0] as usize] as usize + CLASS[piece[1] as usize] as usize * #base);
    Indices { items, prepare: quote!(let mut rest: &[u8] = block;), bytes_per_step: 2, packed }
}
