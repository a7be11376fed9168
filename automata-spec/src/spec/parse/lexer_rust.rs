//! The Rust in a lexer: its context, and what follows `extend`, `do` and `with`.

use proc_macro2::TokenTree;

use super::restrictions::has_own_question;
use super::rust::{self, Syntax};
use super::{Cursor, data};
use crate::diagnostic::Diagnostic;
use crate::interface::code::Code;
use crate::interface::lexer::{Effect, Holding, OwnedContext};
use crate::interface::token::{Kind, Token};
use crate::report::Report;
use crate::spec::rules::LexerRules;

/// The words that start a clause, and that can stand in an expression too.
const CLAUSES: [&str; 4] = ["extend", "with", "try_with", "if"];
/// The keywords of Rust that one of those can follow.
const BEFORE_NAMES: [&str; 17] = [
    "as", "break", "const", "dyn", "else", "for", "if", "impl", "in", "let", "match", "move",
    "mut", "ref", "return", "while", "yield",
];

/// What follows the word `context`.
pub(super) fn context(mut cursor: Cursor<'_>) -> Result<OwnedContext, Diagnostic> {
    let name = data::variable(&mut cursor, "the context's name")?;
    cursor.expect(":", "write `context name: Type;`")?;
    let mut referent = cursor.clone();
    let mut holding = Holding::Value;
    if referent.eat("&") && (!referent.eat("'") || referent.eat("_")) {
        holding = if referent.eat("mut") { Holding::Mutable } else { Holding::Shared };
        cursor = referent;
    }
    let rust_type = rust::payload(&cursor)?;
    if rust_type.code.has_word("impl") {
        let remedy = "name the type, or write `&mut dyn Trait`";
        return Err(cursor.place().error("a lexer's context cannot be an `impl Trait`", remedy));
    }
    Ok(OwnedContext { name, rust_type, holding })
}

pub(super) fn effect(cursor: &mut Cursor<'_>) -> Result<Effect, Diagnostic> {
    if cursor.is_at("{") {
        return rust::code(&cursor.one_tree(), Syntax::Expression, "a block").map(Effect::Block);
    }
    function(cursor).map(Effect::Function)
}

/// An expression, which ends at the rule's end or at its next clause.
pub(super) fn function(cursor: &mut Cursor<'_>) -> Result<Code, Diagnostic> {
    let start = cursor.clone();
    while !cursor.is_empty() && ![";", "=>", "do"].iter().any(|end| cursor.is_at(end)) {
        let is_at_clause = CLAUSES.iter().any(|word| cursor.is_at(word));
        if is_at_clause && can_end_expression(cursor.since(&start)) {
            break;
        }
        cursor.one_tree();
    }
    rust::code(&cursor.part_since(&start), Syntax::Expression, "a function")
}

/// If so, no name can follow, and a clause's word is not one of the user's.
fn can_end_expression(tokens: &[Token]) -> bool {
    let Some((last, before)) = tokens.split_last() else { return false };
    match &last.kind {
        Kind::Leaf(TokenTree::Punct(_)) if last.text == ">" => is_path_with_arguments(tokens),
        Kind::Leaf(TokenTree::Punct(_)) => last.text == "?",
        Kind::Leaf(TokenTree::Ident(_)) => {
            let is_label = before.last().is_some_and(|sign| sign.text == "'");
            !is_label && !BEFORE_NAMES.contains(&&*last.text)
        }
        _ => true,
    }
}

/// Whether the last `>` closes a `::<`, and so is no comparison.
fn is_path_with_arguments(tokens: &[Token]) -> bool {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().rev() {
        depth += isize::from(token.text == ">") - isize::from(token.text == "<");
        if depth == 0 {
            return index > 0 && tokens[index - 1].text == ":";
        }
    }
    false
}

/// Reports each `?` in a `do` that has no error to give, and drops that action, lest rustc report it too.
pub(super) fn check_questions(lexer: &mut LexerRules, report: &mut Report) {
    let has_question =
        |effect: &mut Effect| matches!(effect, Effect::Block(block) if has_own_question(block));
    for rule in lexer.rules.iter_mut().filter(|_| lexer.error.is_none()) {
        if let Some(effect) = rule.rust.effect.take_if(has_question) {
            let remedy = "add `error Type;`, and a failure is an item of the kind `Value`";
            report.add(effect.code().place.error("`?` needs a lexer that has an error", remedy));
        }
    }
}
