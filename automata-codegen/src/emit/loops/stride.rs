//! Prints a [`Stride`].

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::blocks::predicate;
use super::stepper::{Cursor, shift_table};
use crate::emit::tokens::{Table, ident, number};
use crate::plan::stepper::Stepper;
use crate::plan::stride::Stride;

pub(crate) const BLOCK: usize = 256;

/// `leap(state, block)`.
pub(crate) fn items(stride: &Stride, stepper: Stepper) -> Vec<TokenStream> {
    let planes: Vec<_> =
        (0..stride.planes.len()).map(|bit| format_ident!("has_bit_{bit}")).collect();
    let mut items: Vec<_> =
        planes.iter().zip(&stride.planes).map(|(name, test)| predicate(name, test)).collect();
    items.push(predicate(&ident("is_live"), &stride.live));

    let doc = " The targets for each sequence of classes that packs into a byte.";
    let step = if stepper == Stepper::Shift {
        items.push(shift_table("STRIDE", doc, stride.columns.iter().map(Vec::as_slice)));
        quote!(i64::from_le_bytes(STRIDE[packed]) >> (cursor & 63))
    } else {
        let (table, height) = (Table::new("STRIDE", 0xFF), number(stride.columns[0].len()));
        items.push(table.define(doc, stride.columns.iter().flatten().copied()));
        let target = table.get("at", quote!(DEAD));
        quote!({ let at = packed * #height + cursor as usize; #target })
    };
    // The product gathers the low bits of each byte in its top byte.
    let (code, per_step, packed) = match &planes[..] {
        [low, high] => (
            quote!(#low(byte) as u8 | (#high(byte) as u8) << 1),
            4,
            quote!(u32::from_le_bytes(*codes).wrapping_mul(0x0104_1040) >> 24),
        ),
        _ => (
            quote!(has_bit_0(byte) as u8),
            8,
            quote!(u64::from_le_bytes(*codes).wrapping_mul(0x0102_0408_1020_4080) >> 56),
        ),
    };
    let (Cursor { enter, leave, .. }, block, per_step) =
        (Cursor::new(stepper), number(BLOCK), number(per_step));
    items.push(quote! {
        /// Classifies a block without a branch, then steps over several bytes at a time.
        #[inline(always)]
        const fn leap(state: State, block: &[u8; #block]) -> State {
            let (mut codes, mut has_foreign_byte) = ([0; #block], false);
            let mut index = 0;
            while index < #block {
                let byte = block[index];
                codes[index] = #code;
                has_foreign_byte |= !is_live(byte);
                index += 1;
            }
            if has_foreign_byte {
                return DEAD;
            }
            let (mut cursor, mut rest): (_, &[u8]) = (#enter, &codes);
            while let Some((codes, after)) = rest.split_first_chunk::<#per_step>() {
                let packed = (#packed) as usize;
                cursor = #step;
                rest = after;
            }
            #leave
        }
    });
    items
}
