//! The items of a spec, as they were written.

use std::rc::Rc;

use automata_core::TableKind;

use super::ast::{Attribute, Claim, Expression, Literal};
use super::parser::ParserRules;
use super::rules::LexerRules;
use super::table::TableBody;
use crate::diagnostic::Place;
use crate::interface::rust::Visibility;
use crate::interface::token::Name;

pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub kind: ItemKind,
}

pub enum ItemKind {
    Include(Literal),
    Let(Name, Expression),
    Assert(Place, Claim),
    Machine(Name, Definition),
}

pub enum Definition {
    Recognizer(Expression),
    Transducer(TableKind, Expression),
    Table(TableKind, Rc<TableBody>),
    Search(Expression),
    Lexer(LexerRules),
    Parser(ParserRules),
    /// `rewrite Name { rules }`
    RewriteRules(Vec<Replacement>),
    /// `rewrite Name = …;`
    Rewrite(Expression),
}

/// `language => "text";`
pub struct Replacement {
    pub attributes: Vec<Attribute>,
    pub language: Expression,
    /// None after a syntax error.
    pub text: Option<Literal>,
}
