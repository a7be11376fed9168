//! Rewriting text into a formatter, through a buffer on the stack.

use crate::needs::rewrites::{AT_START, finish, rewrite};
use crate::runtime::slices::{head, tail};

pub(crate) fn write_rewritten(
    text: &str,
    formatter: &mut ::core::fmt::Formatter<'_>,
) -> ::core::fmt::Result {
    let mut machine = AT_START;
    let mut rest = text.as_bytes();
    let mut buffer = [0; 512];
    // A full buffer can end inside a character, whose first bytes are then kept for the next round.
    let mut kept = 0;
    let mut is_done = false;
    while !is_done {
        let room = buffer.get_mut(kept..).unwrap_or_default();
        let written = if rest.is_empty() {
            let (written, was_all) = finish(&mut machine, room);
            is_done = was_all;
            written
        } else {
            let (read, written) = rewrite(&mut machine, rest, room);
            rest = tail(rest, read);
            written
        };
        let filled = head(&buffer, kept + written);
        let whole = match ::core::str::from_utf8(filled) {
            Ok(whole) => whole,
            Err(error) => {
                ::core::str::from_utf8(head(filled, error.valid_up_to())).unwrap_or_default()
            }
        };
        formatter.write_str(whole)?;
        let mut cut = [0; 3];
        kept = filled.len() - whole.len();
        for (room, &byte) in ::core::iter::zip(&mut cut, tail(filled, whole.len())) {
            *room = byte;
        }
        [buffer[0], buffer[1], buffer[2]] = cut;
    }
    Ok(())
}

#[test]
fn a_character_that_the_buffer_cuts_is_written_whole() {
    let text = format!("x{}", "中".repeat(400));
    assert_eq!(std::fmt::from_fn(|formatter| write_rewritten(&text, formatter)).to_string(), text);
}
