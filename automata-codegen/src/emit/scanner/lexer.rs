//! A lexer's types: the tokens, the iterators over a whole input, and the lexer of chunks.

use automata_core::SymbolSet;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::loops::blocks::run_end;
use crate::emit::surface::Surface;
use crate::emit::tokens::{
    BOOL, ERR, ITERATOR, OK, OPTION, RANGE, RESULT, SOME, STR, U8, USIZE, ident, number,
    numbers_pattern,
};
use crate::machine::LexerBody;
use crate::plan::layout::Reading;
use crate::plan::scanner::{Loops, Scanner};

pub(crate) fn emit(mut surface: Surface<'_>, body: &LexerBody) -> TokenStream {
    let plan = Scanner::of_lexer(body, surface.header.backend);
    let (name, visibility, engine) =
        (&surface.header.name, &surface.header.visibility, surface.engine.clone());
    let [text_lexer, bytes_lexer, chunks, error] =
        ["Lexer", "BytesLexer", "Chunks", "Error"].map(|suffix| surface.name(suffix));
    let (users_docs, docs) =
        (&surface.header.passed.on_machine, surface.docs("The tokens of these rules:"));
    let variants =
        surface.add_enum(name, quote!(#users_docs #docs), &body.tokens, &body.token_attributes);
    let item = quote!(#RESULT<(#name, #RANGE<#USIZE>), #error>);

    // A token of bytes can end inside a character, so what remains after it is not text.
    let lex = if plan.layout.reading == Reading::Bytes {
        quote! {
            pub fn lex<Input: ::core::convert::AsRef<[#U8]> + ?::core::marker::Sized>(input: &Input) -> #bytes_lexer<'_> {
                #bytes_lexer { input: ::core::convert::AsRef::as_ref(input), cursor: #engine::Cursor::START }
            }
        }
    } else {
        add_iterator(&mut surface, &text_lexer, &item, true);
        quote!(pub const fn lex(input: &#STR) -> #text_lexer<'_> { #text_lexer { input, cursor: #engine::Cursor::START } })
    };
    add_iterator(&mut surface, &bytes_lexer, &item, false);
    surface.add_optional(quote! {
        impl #name {
            /// The tokens of `input` with their spans in bytes: the longest match, then the earliest rule.
            #[must_use]
            #[inline]
            #lex

            /// The tokens of `input`. Invalid UTF-8 matches no text pattern.
            #[must_use]
            #[inline]
            pub const fn lex_bytes(input: &[#U8]) -> #bytes_lexer<'_> {
                #bytes_lexer { input, cursor: #engine::Cursor::START }
            }

            /// A lexer for input that arrives in chunks.
            #[must_use]
            #[inline]
            pub const fn chunks() -> #chunks { #chunks { attempt: #engine::FIRST_ATTEMPT } }
        }
    });
    add_chunks(&mut surface, &chunks, &item);

    let doc = format!(
        " Input at which no rule of [`{}`] matches. Lexing goes on after it.",
        surface.name("")
    );
    surface.add_type(quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility struct #error {
            /// One character, or one byte where there is no character.
            pub span: #RANGE<#USIZE>,
        }
    });
    let rules = (0..variants.len()).map(number);
    let ok = OK;
    surface.add(quote! {
        impl #error {
            #[allow(clippy::too_many_lines, clippy::inline_always, clippy::match_single_binding, clippy::single_match_else)]
            #[inline(always)]
            const fn unless_token(rule: #engine::Rule, span: #RANGE<#USIZE>) -> #item {
                match rule { #(#rules => #ok((#name::#variants, span)),)* _ => #ERR(Self { span }) }
            }
        }
    });
    surface.add_error(&error, quote!("no token matches at byte {}", self.span.start));

    let parts = [super::engine(&plan, skip_ahead), cursor(&plan), next_in_chunks(&plan)];
    surface.finish(quote!(#(#parts)*))
}

fn add_iterator(surface: &mut Surface<'_>, name: &Ident, item: &TokenStream, is_text: bool) {
    let (visibility, engine, error) =
        (&surface.header.visibility, surface.engine.clone(), surface.name("Error"));
    let (input, bytes) = if is_text {
        (quote!(#STR), quote!(self.input.as_bytes()))
    } else {
        (quote!([#U8]), quote!(self.input))
    };
    let to_boundary = is_text.then(|| {
        verbatim!(while !self.input.is_char_boundary(offset) {
            offset -= 1;
        })
    });
    let mutable = is_text.then(|| quote!(mut));
    let doc = format!(" An iterator of [`{}`]s and their spans.", surface.name(""));
    surface.add_type(quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        #visibility struct #name<'a> { input: &'a #input, cursor: #engine::Cursor }
    });
    surface.add_optional(quote! {
        impl<'a> #name<'a> {
            /// Where the next token, or skipped input, starts.
            #[must_use]
            #[inline]
            pub const fn offset(&self) -> #USIZE { self.cursor.at }

            /// The input that has not been lexed.
            #[must_use]
            #[inline]
            pub fn remainder(&self) -> &'a #input { self.input.get(self.cursor.at..).unwrap_or_default() }

            /// Goes on from `offset`, or the nearest place before it where a token can start.
            #[inline]
            pub fn seek(&mut self, offset: #USIZE) {
                let #mutable offset = ::core::cmp::min(offset, self.input.len());
                #to_boundary
                self.cursor = #engine::Cursor::START;
                self.cursor.at = offset;
            }
        }
    });
    surface.add(quote! {
        impl #ITERATOR for #name<'_> {
            type Item = #item;

            #[inline]
            fn next(&mut self) -> #OPTION<Self::Item> {
                let (rule, span) = self.cursor.next::<#is_text>(#bytes)?;
                #SOME(#error::unless_token(rule, span))
            }
        }
    });
    surface.add(quote!(impl ::core::iter::FusedIterator for #name<'_> {}));
}

fn add_chunks(surface: &mut Surface<'_>, name: &Ident, item: &TokenStream) {
    let (visibility, engine, error) =
        (&surface.header.visibility, surface.engine.clone(), surface.name("Error"));
    let doc = format!(
        " A lexer of [`{}`]s for input that arrives in chunks, in a buffer that the caller keeps.",
        surface.name("")
    );
    surface.add_type(quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #name { attempt: #engine::Attempt }
    });
    surface.add_optional(quote! {
        impl #name {
            /// The next token in `buffer`, which must begin as it did on the last call.
            ///
            /// `None` asks for more input: the buffer is used up, or its last token could still
            /// grow. With `is_last` no more will come, and `None` is the end.
            pub fn next_token(&mut self, buffer: &[#U8], is_last: #BOOL) -> #OPTION<#item> {
                let (rule, span) = #engine::next_in_chunks(&mut self.attempt, buffer, is_last)?;
                #SOME(#error::unless_token(rule, span))
            }

            /// The number of bytes that have been lexed, which the caller must now drop from the
            /// front of the buffer. Later spans count from there.
            #[must_use]
            pub const fn release(&mut self) -> #USIZE { #engine::release(&mut self.attempt) }
        }
    });
}

fn skip_ahead(loops: &Loops) -> Vec<TokenStream> {
    let nothing = || {
        vec![verbatim!(
            const fn skip_ahead<const VALID: bool>(_: &[u8], at: usize) -> usize {
                at
            }
        )]
    };
    loops
        .leading_run
        .as_ref()
        .map_or_else(nothing, |bytes| run_end(&ident("skip_ahead"), bytes, false))
}

fn cursor(plan: &Scanner) -> TokenStream {
    let start = number(plan.starts[0]);
    let error_width = match plan.layout.reading {
        Reading::Bytes => verbatim!(
            const fn error_width(_: &[u8]) -> usize {
                1
            }
        ),
        _ => verbatim!(
            const fn error_width(rest: &[u8]) -> usize {
                if let Some((_, width)) = decode(rest) { width } else { 1 }
            }
        ),
    };
    let scan = if plan.can_waste {
        verbatim! {
            let (mut rule, mut end, reached) = if start < self.careful_until { (NO_RULE, start, usize::MAX) } else { scan::<VALID>(START, input, start) };
            if reached - end > PATIENCE {
                (rule, end, *self) = self.next_carefully(input);
            }
        }
    } else {
        verbatim!(let (rule, mut end, _) = scan::<VALID>(START, input, start);)
    };
    quote! {
        const START: State = #start;
        const SKIP: Rule = NO_RULE - 1;
        #error_width

        /// A position in a whole input. Up to `careful_until`, earlier runs have read in vain.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub(super) struct Cursor { pub(super) at: usize, careful_until: usize, failed: States }

        impl Cursor {
            pub(super) const START: Self = Self { at: 0, careful_until: 0, failed: NO_STATES };

            #[inline(always)]
            pub(super) fn next<const VALID: bool>(&mut self, input: &[u8]) -> Option<(Rule, ::core::ops::Range<usize>)> {
                loop {
                    let start = if self.at < self.careful_until { self.at } else { skip_ahead::<VALID>(input, self.at) };
                    self.at = start;
                    if start >= input.len() {
                        return None;
                    }
                    #scan
                    if rule == NO_RULE {
                        end = start + error_width(tail(input, start));
                    }
                    self.at = end;
                    if rule != SKIP {
                        return Some((rule, start..end));
                    }
                }
            }

            #[cold]
            fn next_carefully(mut self, input: &[u8]) -> (Rule, usize, Self) {
                let mut attempt = Attempt::new(self.at, START, if self.at < self.careful_until { self.failed } else { NO_STATES });
                attempt.proceed(input);
                self.failed = attempt.failed_next;
                if attempt.at > attempt.end + PATIENCE && attempt.at > self.careful_until {
                    self.careful_until = attempt.at;
                }
                (attempt.rule, attempt.end, self)
            }
        }
    }
}

fn next_in_chunks(plan: &Scanner) -> TokenStream {
    let layout = &plan.layout;
    let is_final = |&state: &usize| {
        layout.row(state)[..layout.own_classes()].iter().all(|&target| target == layout.dead())
    };
    let finals = numbers_pattern(
        &(0..=layout.dead()).filter(is_final).map(|state| state as u64).collect::<SymbolSet>(),
    );
    let is_unfinished = quote!(!::core::matches!(attempt.state, #finals));
    let could_grow = if layout.reads_wide_text() {
        quote!(#is_unfinished && (attempt.at >= input.len() || can_continue(attempt.state, tail(input, attempt.at), DEAD)))
    } else {
        is_unfinished
    };
    let error_is_cut = (layout.reading != Reading::Bytes).then(|| {
        verbatim!(|| attempt.rule == NO_RULE && completions(tail(input, start)).is_some())
    });
    quote! {
        pub(super) const FIRST_ATTEMPT: Attempt = Attempt::new(0, START, NO_STATES);

        pub(super) fn next_in_chunks(attempt: &mut Attempt, input: &[u8], is_last: bool) -> Option<(Rule, ::core::ops::Range<usize>)> {
            while attempt.start < input.len() {
                attempt.proceed(input);
                let Attempt { start, rule, .. } = *attempt;
                if !is_last && (#could_grow #error_is_cut) {
                    break;
                }
                let end = if rule == NO_RULE { start + error_width(tail(input, start)) } else { attempt.end };
                *attempt = Attempt::new(end, START, attempt.failed_next);
                if rule != SKIP {
                    return Some((rule, start..end));
                }
            }
            None
        }

        pub(super) const fn release(attempt: &mut Attempt) -> usize {
            let lexed = attempt.start;
            (attempt.start, attempt.at, attempt.end) = (0, attempt.at - lexed, attempt.end - lexed);
            lexed
        }
    }
}
