//! The argument of `regex!`: a string literal, or `concat!` of several.

use super::Cursor;
use crate::diagnostic::Diagnostic;
use crate::spec::ast::{Literal, Value};

const MAX_NESTING: usize = 64;
const REMEDY: &str = "the pattern is compiled by a macro, so write it in place: `regex!(r\"…\")`";

/// The first literal, and the whole string.
pub(crate) fn string(mut cursor: Cursor<'_>) -> Result<(Literal, String), Diagnostic> {
    let mut pieces = Vec::new();
    add_pieces(&mut cursor, &mut pieces, 0)?;
    cursor.eat(",");
    if !cursor.is_empty() {
        return Err(
            cursor.expected("nothing after the pattern", "write flags into it, as in `(?i)`")
        );
    }
    let text = pieces.iter().map(|piece| piece.1.as_str()).collect();
    let first = pieces.into_iter().next().ok_or_else(|| cursor.expected("a pattern", REMEDY))?;
    Ok((first.0, text))
}

fn add_pieces(
    cursor: &mut Cursor<'_>,
    pieces: &mut Vec<(Literal, String)>,
    depth: usize,
) -> Result<(), Diagnostic> {
    let mut ahead = cursor.clone();
    if ahead.eat("concat")
        && ahead.eat("!")
        && depth < MAX_NESTING
        && let Some(mut inside) = ahead.any_group()
    {
        *cursor = ahead;
        while !inside.is_empty() {
            let mut piece = inside.until(",");
            add_pieces(&mut piece, pieces, depth + 1)?;
            piece.expect_end("`,`")?;
        }
        return Ok(());
    }
    let unusable = cursor.expected("a string literal", REMEDY);
    let Ok(literal) = cursor.literal("a string literal") else { return Err(unusable) };
    let text = match &literal.value {
        Value::Text(text) => text.clone(),
        Value::Char(c) if depth > 0 => c.to_string(),
        Value::Integer(value, _) if depth > 0 => value.to_string(),
        Value::Bytes(_) => {
            let remedy = "for bytes, write `bytes::regex!(r\"(?-u)…\")`";
            return Err(literal.place.error("a pattern is a string, even for bytes", remedy));
        }
        _ => return Err(unusable),
    };
    pieces.push((literal, text));
    Ok(())
}
