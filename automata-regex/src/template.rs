//! Replacement templates, such as `$2/${year}`.

use core::ops::Range;

/// One piece of a template.
#[derive(Debug, PartialEq)]
pub(crate) enum Piece<'a> {
    /// A span of the template that stands for itself.
    Plain(Range<usize>),
    Numbered(usize),
    Named(&'a str),
}

/// The pieces of a template, in order.
pub(crate) fn pieces(template: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let (start, rest) = (at, &template[at..]);
        let (piece, length) = match rest {
            [] => return None,
            [b'$', b'$', ..] => (Piece::Plain(start..start + 1), 2),
            // A `$` that opens no reference is plain.
            [b'$', after @ ..] => reference(after).unwrap_or((Piece::Plain(start..start + 1), 1)),
            _ => {
                let length = rest.iter().position(|&byte| byte == b'$').unwrap_or(rest.len());
                (Piece::Plain(start..start + length), length)
            }
        };
        at += length;
        Some(piece)
    })
}

/// The group that is named after a `$`, and the length of the reference with its `$`.
///
/// Without braces the name is as long as it can be, so `$1x` names the group `1x`.
fn reference(after: &[u8]) -> Option<(Piece<'_>, usize)> {
    let (name, length) = if let [b'{', inside @ ..] = after {
        let length = inside.iter().position(|&byte| byte == b'}')?;
        (&inside[..length], length + "${}".len())
    } else {
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let length =
            Some(after.iter().take_while(is_in_name).count()).filter(|&length| length > 0)?;
        (&after[..length], length + "$".len())
    };
    let name = core::str::from_utf8(name).ok()?;
    Some((name.parse().map_or(Piece::Named(name), Piece::Numbered), length))
}

/// Makes a type of string a `Replacer` that is read as a template.
macro_rules! replacer {
    ($template:ty $(, $length:ident)?) => {
        impl<const GROUPS: usize $(, const $length: usize)?> Replacer<GROUPS> for $template {
            fn replace_append(&mut self, captures: &Captures<'_, GROUPS>, to: &mut OwnedText) {
                captures.expand(&self[..], to);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
                let text = &self[..];
                let bytes: &[u8] = text.as_ref();
                (!bytes.contains(&b'$')).then_some(Cow::Borrowed(text))
            }
        }
    };
}
pub(crate) use replacer;

#[test]
fn a_dollar_is_plain_unless_a_name_follows() {
    use Piece::{Named, Numbered, Plain};
    let expected =
        [Numbered(1), Plain(4..5), Named("1x"), Plain(8..9), Plain(10..11), Plain(11..12)];
    assert!(pieces(b"${1}x$1x$$${").eq(expected));
}
