//! Replacing matches. This is all that allocates.

use alloc::borrow::Cow;
use core::ops::Range;

use super::{Captures, OwnedText, Regex, Text, append, as_bytes};
use crate::guess::{Guess, LastResort};
use crate::machine::USUAL_GROUPS;
use crate::template::{self, Piece, replacer};

impl<const GROUPS: usize> Regex<GROUPS> {
    /// The haystack with its leftmost match replaced. It is borrowed if there is no match.
    ///
    /// The replacement is a template, as for [`Captures::expand`], or a closure that takes the
    /// [`Captures`], or [`NoExpand`].
    #[must_use]
    pub fn replace<'h, R: Replacer<GROUPS>>(
        &self,
        haystack: &'h Text,
        replacer: R,
    ) -> Cow<'h, Text> {
        self.replacen(haystack, 1, replacer)
    }

    /// The same for every match.
    #[must_use]
    pub fn replace_all<'h, R: Replacer<GROUPS>>(
        &self,
        haystack: &'h Text,
        replacer: R,
    ) -> Cow<'h, Text> {
        self.replacen(haystack, 0, replacer)
    }

    /// The same for the first `limit` matches, or for all if it is 0.
    #[must_use]
    pub fn replacen<'h, R: Replacer<GROUPS>>(
        &self,
        haystack: &'h Text,
        limit: usize,
        mut replacer: R,
    ) -> Cow<'h, Text> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        let mut output = Output { haystack, replaced: None, copied: 0 };
        // A replacement that is always the same needs no groups.
        if let Some(fixed) = replacer.no_expansion() {
            for found in self.find_iter(haystack).take(limit) {
                append(output.leave_out(found.range()), &fixed);
            }
            return output.finish();
        }
        for captures in self.captures_iter(haystack).take(limit) {
            replacer.replace_append(&captures, output.leave_out(captures.get_match().range()));
        }
        output.finish()
    }
}

/// A haystack on its way to the result, which is allocated only at the first match.
struct Output<'h> {
    haystack: &'h Text,
    replaced: Option<OwnedText>,
    /// How much of the haystack has been dealt with.
    copied: usize,
}

impl<'h> Output<'h> {
    /// Copies what lies before a match, and gives the text to which its replacement is to be added.
    #[inline]
    fn leave_out(&mut self, span: Range<usize>) -> &mut OwnedText {
        let replaced =
            self.replaced.get_or_insert_with(|| OwnedText::with_capacity(self.haystack.len()));
        append(replaced, &self.haystack[self.copied..span.start]);
        self.copied = span.end;
        replaced
    }

    fn finish(self) -> Cow<'h, Text> {
        let Some(mut replaced) = self.replaced else { return Cow::Borrowed(self.haystack) };
        append(&mut replaced, &self.haystack[self.copied..]);
        Cow::Owned(replaced)
    }
}

impl<const GROUPS: usize> Captures<'_, GROUPS> {
    /// Appends a template to `to`, with groups in the place of `$1`, `$name` and `${name}`.
    ///
    /// Without braces a name takes all the letters, digits and underscores that follow, so `$1x` is
    /// the group `1x`. A group that is absent, or does not exist, is empty. `$$` is a plain `$`.
    pub fn expand(&self, template: &Text, to: &mut OwnedText) {
        for piece in template::pieces(as_bytes(template)) {
            let group = match piece {
                Piece::Plain(span) => {
                    append(to, &template[span]);
                    continue;
                }
                Piece::Numbered(number) => self.get(number),
                Piece::Named(name) => self.name(name),
            };
            if let Some(group) = group {
                append(to, group.text());
            }
        }
    }
}

/// What takes the place of a match: a template, a closure, [`NoExpand`] or a type of your own.
pub trait Replacer<const GROUPS: usize = USUAL_GROUPS> {
    /// Appends the replacement of one match.
    fn replace_append(&mut self, captures: &Captures<'_, GROUPS>, to: &mut OwnedText);

    /// The replacement, if it is the same for every match. The groups are then not looked for.
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>>
    where
        LastResort: Guess<GROUPS>,
    {
        None
    }

    /// Lends the replacer to one call, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self, GROUPS> {
        ReplacerRef(self)
    }
}

replacer!(&Text);
replacer!(OwnedText);
replacer!(&OwnedText);
replacer!(Cow<'_, Text>);
replacer!(&Cow<'_, Text>);

impl<F, T, const GROUPS: usize> Replacer<GROUPS> for F
where
    F: FnMut(&Captures<'_, GROUPS>) -> T,
    T: AsRef<Text>,
{
    fn replace_append(&mut self, captures: &Captures<'_, GROUPS>, to: &mut OwnedText) {
        append(to, self(captures).as_ref());
    }
}

/// A replacement in which `$` is plain text.
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Text);

impl<const GROUPS: usize> Replacer<GROUPS> for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_, GROUPS>, to: &mut OwnedText) {
        append(to, self.0);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        Some(Cow::Borrowed(self.0))
    }
}

/// A replacer on loan, from [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized, const GROUPS: usize = USUAL_GROUPS>(&'a mut R);

impl<R: Replacer<GROUPS> + ?Sized, const GROUPS: usize> Replacer<GROUPS>
    for ReplacerRef<'_, R, GROUPS>
{
    fn replace_append(&mut self, captures: &Captures<'_, GROUPS>, to: &mut OwnedText) {
        self.0.replace_append(captures, to);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        self.0.no_expansion()
    }
}
