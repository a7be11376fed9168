//! Warnings for a parser's rule that compiles, and would lose or misread the frames of a binary protocol.

use automata_core::SymbolSet;
use automata_core::gather::PushAll;
use automata_core::syntax::{Located, Node, Tree};

use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::field::{Field, Making};
use crate::machine::message::{Message, Origin};
use crate::spec::ast::{Expression, Literal, Value};
use crate::spec::parser::{MessageRule, Piece};

const KEEP: &str = "to keep the rule as it is, put `#[allow(deprecated)]` on it";

pub(super) fn warnings(rule: &MessageRule, message: &Message) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for piece in &rule.pieces {
        if let Piece::Pattern(Expression::Literal(literal)) = piece {
            warnings.push_all(of_escapes(literal));
        }
    }
    for (field, origin) in message.fields.iter().zip(&message.origins) {
        if let Origin::Group(_, group) = origin {
            warnings.push_all(of_field(field, group));
        }
    }
    warnings
}

/// Rust makes a `.` of the `\x2E` in `b"…"`, and the pattern then reads that as any byte.
fn of_escapes(literal: &Literal) -> Option<Diagnostic> {
    const OPERATORS: &[u8] = br"$()*+.?[\^{|";
    let inside =
        literal.text.strip_prefix("b\"").filter(|_| matches!(literal.value, Value::Bytes(_)))?;
    let escapes = inside.split(r"\\").flat_map(|part| part.split(r"\x").skip(1));
    let mut bytes = escapes.filter_map(|rest| u8::from_str_radix(rest.get(..2)?, 16).ok());
    let byte = bytes.find(|byte| OPERATORS.contains(byte))?;
    Some(literal.place.error(
        format!(
            "Rust reads `\\x{byte:02X}` as `{}`, which the pattern takes for an operator",
            char::from(byte)
        ),
        format!("write the pattern as `br\"…\"`; {KEEP}"),
    ))
}

fn of_field(field: &Field, group: &Located) -> Option<Diagnostic> {
    let class = first_class(group.inside.as_ref()?);
    let is_any_byte = class.is_some_and(|set| group.is_over_bytes && set.len() == 256);
    let lacks_only_newline =
        class.is_some_and(|set| set.len() == 255 && !set.contains(b'\n'.into()));
    let takes_wide = class.is_some_and(|set| !group.is_over_bytes && set.contains(0x80));
    let has_one_length = group.longest == Some(group.shortest);
    let (fault, mend) = match field.making {
        Making::Binary { .. } if takes_wide => {
            ("reads raw bytes, but its pattern reads characters", "write the pattern as `br\"…\"`")
        }
        Making::Binary { .. } if lacks_only_newline => (
            "cannot have the byte 0x0A, which `.` does not take",
            "put `(?s)` at the front of this pattern",
        ),
        Making::Digits(_, 10) if is_any_byte && has_one_length => {
            ("is read from digits, but its group takes any bytes", "put `#[le]` or `#[be]` on it")
        }
        Making::ByType
            if field.value.text == "bool"
                && group.longest.is_some_and(|bytes| bytes < "true".len()) =>
        {
            (
                "is read from `true` or `false`, which its group cannot match",
                "put `#[with(|text| text == \"1\")]` on it",
            )
        }
        _ => return None,
    };
    let message = format!("the field {} {fault}", quoted(field.plain_name()));
    Some(field.name.place.error(message, format!("{mend}; {KEEP}")))
}

/// The class that a group such as `..` or `.{4}` opens with.
fn first_class(tree: &Tree) -> Option<&SymbolSet> {
    match &tree.node {
        Node::Bytes(set) | Node::Chars(set) => Some(set),
        Node::Concat(parts) => first_class(parts.first()?),
        Node::Repeat(repeat) => first_class(&repeat.body),
        _ => None,
    }
}
