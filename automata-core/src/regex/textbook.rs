//! The notation of textbooks, in which `+` is union.

use std::sync::Arc;

use super::MAX_NESTING;
use super::tree::{Node, Repeat, Tree};
use crate::{Error, Limit, SymbolSet};

pub(super) fn parse(notation: &str) -> Result<Arc<Tree>, Error> {
    let mut parser = Parser { notation, at: 0 };
    let tree = parser.union(0)?;
    match parser.peek() {
        None => Ok(tree),
        Some(_) => {
            Err(parser.error("this parenthesis closes nothing", "remove it, or write `\\)`"))
        }
    }
}

struct Parser<'a> {
    notation: &'a str,
    at: usize,
}

impl Parser<'_> {
    fn union(&mut self, depth: usize) -> Result<Arc<Tree>, Error> {
        let mut branches = vec![self.concat(depth)?];
        while self.eat("∪+|") {
            branches.push(self.concat(depth)?);
        }
        Ok(if branches.len() == 1 { branches.remove(0) } else { Tree::new(Node::Union(branches)) })
    }

    fn concat(&mut self, depth: usize) -> Result<Arc<Tree>, Error> {
        let mut parts = vec![self.repeat(depth)?];
        while self.eat("·∘") || self.peek().is_some_and(|c| !"∪+|)".contains(c)) {
            parts.push(self.repeat(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Tree::new(Node::Concat(parts)) })
    }

    fn repeat(&mut self, depth: usize) -> Result<Arc<Tree>, Error> {
        let mut body = self.atom(depth)?;
        loop {
            if body.depth > MAX_NESTING {
                return Err(Error::TooLarge(Limit::Nesting(MAX_NESTING)));
            }
            let (min, max) = if self.eat("*∗") {
                (0, None)
            } else if self.eat("⁺") {
                (1, None)
            } else if self.eat("^") {
                self.exponent()?
            } else {
                return Ok(body);
            };
            body = Tree::new(Node::Repeat(Repeat { body, min, max, greedy: true }));
        }
    }

    fn exponent(&mut self) -> Result<(u32, Option<u32>), Error> {
        if self.eat("*∗") {
            return Ok((0, None));
        }
        if self.eat("+") {
            return Ok((1, None));
        }
        let braced = self.eat("{");
        let rest = &self.notation[self.at..];
        let digits = &rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())];
        let fault = self.error("expected a count after `^`", "write `^3`, `^{3}`, `^+` or `^*`");
        self.at += digits.len();
        match digits.parse() {
            Ok(count) if !braced || self.eat("}") => Ok((count, Some(count))),
            _ => Err(fault),
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Arc<Tree>, Error> {
        let Some(c) = self.peek().filter(|&c| !"∪+|)*∗⁺^·∘".contains(c)) else {
            let remedy =
                "`+` is union here: write `a^+` for one or more, and `ε` for the empty word";
            return Err(self.error("expected a symbol or `(`", remedy));
        };
        let start = self.at;
        self.at += c.len_utf8();
        Ok(Tree::new(match c {
            '(' if depth == MAX_NESTING => {
                return Err(Error::TooLarge(Limit::Nesting(MAX_NESTING)));
            }
            '(' => {
                let inner = self.union(depth + 1)?;
                if !self.eat(")") {
                    return Err(Error::syntax(
                        start..start + 1,
                        "unclosed group",
                        "close it with `)`",
                    ));
                }
                return Ok(inner);
            }
            'ε' | 'ϵ' | 'λ' | 'Λ' => Node::Concat(Vec::new()),
            '∅' => Node::Union(Vec::new()),
            '\\' => {
                let plain = self.notation[self.at..].chars().next().ok_or_else(|| {
                    Error::syntax(start..self.at, "nothing follows the backslash", "write `\\\\`")
                })?;
                self.at += plain.len_utf8();
                Node::Chars(SymbolSet::single(plain.into()))
            }
            symbol => Node::Chars(SymbolSet::single(symbol.into())),
        }))
    }

    fn peek(&mut self) -> Option<char> {
        let rest = self.notation[self.at..].trim_start();
        self.at = self.notation.len() - rest.len();
        rest.chars().next()
    }

    fn eat(&mut self, any_of: &str) -> bool {
        let found = self.peek().filter(|&c| any_of.contains(c));
        self.at += found.map_or(0, char::len_utf8);
        found.is_some()
    }

    fn error(&self, message: &str, remedy: &str) -> Error {
        let width = self.notation[self.at..].chars().next().map_or(0, char::len_utf8);
        Error::syntax(self.at..self.at + width, message, remedy)
    }
}
