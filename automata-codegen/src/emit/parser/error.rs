//! A parser's error type.

use quote::quote;

use crate::emit::surface::{Surface, value_derives};
use crate::emit::tokens::STR;

pub(super) fn add(surface: &mut Surface<'_>) {
    let (visibility, engine) = (&surface.header.visibility, surface.engine.clone());
    let (error, kind, derives) =
        (surface.name("Error"), surface.name("ErrorKind"), value_derives(&[]));
    let doc = surface.doc("Input that gives no [`{}`].");
    surface.add_type(quote! {
        #doc
        #[derive(#derives)]
        #visibility struct #error {
            /// What is wrong.
            pub kind: #kind,
        }
    });
    let doc = surface.doc("Why some input gives no [`{}`].");
    surface.add_type(quote! {
        #doc
        #[derive(#derives)]
        #visibility enum #kind {
            /// No rule matches.
            NoMatch,
            /// The message does not fit the receiver's buffer.
            TooLong,
            /// A rule matches, but its `if` does not hold.
            Rejected,
            /// The field of this name could not be converted, or has too many turns.
            Value(&'static #STR),
        }
    });
    surface.add_impl("field formatter kind miss", quote! {
        impl #error {
            #[inline]
            const fn of(miss: #engine::Miss) -> Self {
                let kind = match miss {
                    #engine::Miss::NoMatch | #engine::Miss::Unfinished { .. } => #kind::NoMatch,
                    #engine::Miss::TooLong => #kind::TooLong,
                    #engine::Miss::Rejected => #kind::Rejected,
                    #engine::Miss::Value(field) => #kind::Value(field),
                };
                Self { kind }
            }
        }

        impl ::core::fmt::Display for #error {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self.kind {
                    #kind::NoMatch => formatter.write_str("no rule matches"),
                    #kind::TooLong => formatter.write_str("the message is too long"),
                    #kind::Rejected => formatter.write_str("the message fails its check"),
                    #kind::Value(field) => ::core::write!(formatter, "the field `{field}` has no valid value"),
                }
            }
        }

        impl ::core::error::Error for #error {}
    });
}
