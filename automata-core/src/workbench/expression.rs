//! Regular expressions that simplify themselves as they are built.

use std::rc::Rc;

use crate::{Domain, SymbolSet};

/// A shared expression. The empty language has no value: callers leave such terms out.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Expression(Rc<Measured>);

#[derive(PartialEq, Eq)]
struct Measured {
    size: usize,
    depth: usize,
    shape: Shape,
}

#[derive(PartialEq, Eq)]
enum Shape {
    Set(SymbolSet),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Expression, Count),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Count {
    min: usize,
    max: usize,
}

const UNBOUNDED: usize = usize::MAX;

impl Expression {
    fn new(shape: Shape) -> Expression {
        let children = match &shape {
            Shape::Set(_) => &[][..],
            Shape::Sequence(parts) | Shape::Choice(parts) => parts,
            Shape::Repeat(body, _) => std::slice::from_ref(body),
        };
        let size = children.iter().fold(1, |size: usize, child| size.saturating_add(child.size()));
        let depth = 1 + children.iter().map(Expression::depth).max().unwrap_or(0);
        Expression(Rc::new(Measured { size, depth, shape }))
    }

    pub(super) fn empty_word() -> Expression {
        Expression::new(Shape::Sequence(Vec::new()))
    }

    pub(super) fn set(symbols: SymbolSet) -> Expression {
        Expression::new(Shape::Set(symbols))
    }

    pub(super) fn size(&self) -> usize {
        self.0.size
    }

    pub(super) fn depth(&self) -> usize {
        self.0.depth
    }

    pub(super) fn is_empty_word(&self) -> bool {
        self.factors().is_empty()
    }

    pub(super) fn star(&self) -> Expression {
        self.repeat(Count { min: 0, max: UNBOUNDED })
    }

    pub(super) fn then(&self, next: &Expression) -> Expression {
        let mut factors = self.factors().to_vec();
        for factor in next.factors() {
            let (body, mut count) = factor.as_repeat();
            // `x x*` is `x+`, also where `x` is a sequence.
            if count != (Count { min: 1, max: 1 }) && factors.ends_with(body.factors()) {
                factors.truncate(factors.len() - body.factors().len());
                count = count.plus(Count { min: 1, max: 1 });
            }
            if let Some(last) = factors.pop_if(|last| last.as_repeat().0 == body) {
                count = count.plus(last.as_repeat().1);
            }
            factors.push(body.repeat(count));
        }
        Expression::sequence(&factors)
    }

    pub(super) fn or(&self, other: &Expression) -> Expression {
        let mut branches = self.branches().to_vec();
        for branch in other.branches() {
            match branches
                .iter()
                .enumerate()
                .find_map(|(at, known)| Some((at, known.merge(branch)?)))
            {
                Some((at, merged)) => branches[at] = merged,
                None => branches.push(branch.clone()),
            }
        }
        let count = branches.len();
        branches.retain(|branch| !branch.is_empty_word());
        let is_optional = branches.len() < count;
        let choice = match &branches[..] {
            [] => return Expression::empty_word(),
            [only] => only.clone(),
            _ => Expression::new(Shape::Choice(branches)),
        };
        if is_optional { choice.repeat(Count { min: 0, max: 1 }) } else { choice }
    }

    /// One branch that does the work of two, if they have something in common.
    fn merge(&self, other: &Expression) -> Option<Expression> {
        let ((body, ours), (other_body, theirs)) = (self.as_repeat(), other.as_repeat());
        if body == other_body
            && ours.min.max(theirs.min) <= ours.max.min(theirs.max).saturating_add(1)
        {
            return Some(
                body.repeat(Count { min: ours.min.min(theirs.min), max: ours.max.max(theirs.max) }),
            );
        }
        if let (Shape::Set(ours), Shape::Set(theirs)) = (&self.0.shape, &other.0.shape) {
            return Some(Expression::set(ours.union(theirs)));
        }
        let (left, right) = (self.factors(), other.factors());
        let front = left.iter().zip(right).take_while(|(a, b)| a == b).count();
        let back = left[front..]
            .iter()
            .rev()
            .zip(right[front..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let middle =
            |factors: &[Expression]| Expression::sequence(&factors[front..factors.len() - back]);
        (front + back > 0).then(|| {
            let either = middle(left).or(&middle(right));
            Expression::sequence(&left[..front])
                .then(&either)
                .then(&Expression::sequence(&left[left.len() - back..]))
        })
    }

    fn repeat(&self, count: Count) -> Expression {
        match (&self.0.shape, count.min, count.max) {
            (_, 1, 1) => self.clone(),
            _ if self.is_empty_word() => self.clone(),
            (Shape::Repeat(body, inner), 0, 1 | UNBOUNDED) if inner.min <= 1 => {
                body.repeat(Count { min: 0, max: inner.max.max(count.max) })
            }
            _ => Expression::new(Shape::Repeat(self.clone(), count)),
        }
    }

    fn sequence(factors: &[Expression]) -> Expression {
        match factors {
            [only] => only.clone(),
            _ => Expression::new(Shape::Sequence(factors.to_vec())),
        }
    }

    fn factors(&self) -> &[Expression] {
        if let Shape::Sequence(factors) = &self.0.shape {
            factors
        } else {
            std::slice::from_ref(self)
        }
    }

    fn branches(&self) -> &[Expression] {
        if let Shape::Choice(branches) = &self.0.shape {
            branches
        } else {
            std::slice::from_ref(self)
        }
    }

    fn as_repeat(&self) -> (&Expression, Count) {
        match &self.0.shape {
            Shape::Repeat(body, count) => (body, *count),
            _ => (self, Count { min: 1, max: 1 }),
        }
    }

    /// The expression for each word read backwards.
    pub(super) fn reversed(&self) -> Expression {
        match &self.0.shape {
            Shape::Set(_) => self.clone(),
            Shape::Sequence(factors) => {
                Expression::new(Shape::Sequence(factors.iter().rev().map(Self::reversed).collect()))
            }
            Shape::Choice(branches) => {
                Expression::new(Shape::Choice(branches.iter().map(Self::reversed).collect()))
            }
            Shape::Repeat(body, count) => body.reversed().repeat(*count),
        }
    }

    /// In the regex crate's syntax, or for named events with spaces between them.
    pub(super) fn print(&self, domain: &Domain) -> String {
        let join = |parts: Vec<String>, over_strings, over_names| {
            parts.join(if domain.is_string() { over_strings } else { over_names })
        };
        match &self.0.shape {
            Shape::Set(set) => print_set(set, domain),
            Shape::Sequence(factors) if factors.is_empty() => "()".into(),
            Shape::Sequence(factors) => {
                join(factors.iter().map(|factor| factor.print_factor(domain)).collect(), "", " ")
            }
            Shape::Choice(branches) => {
                join(branches.iter().map(|branch| branch.print(domain)).collect(), "|", " | ")
            }
            Shape::Repeat(body, Count { min, max }) => {
                let text = body.print(domain);
                let atom =
                    if matches!(body.0.shape, Shape::Set(_)) { text } else { format!("({text})") };
                match (*min, *max) {
                    (0, 1) => format!("{atom}?"),
                    (0, UNBOUNDED) => format!("{atom}*"),
                    (1, UNBOUNDED) => format!("{atom}+"),
                    (min, UNBOUNDED) => format!("{atom}{{{min},}}"),
                    (min, max) if min < max => format!("{atom}{{{min},{max}}}"),
                    (count, _) if domain.is_string() && atom.len() * count <= 3 => {
                        atom.repeat(count)
                    }
                    (count, _) => format!("{atom}{{{count}}}"),
                }
            }
        }
    }

    /// As [`Expression::print`], but safe to put beside another factor.
    pub(super) fn print_factor(&self, domain: &Domain) -> String {
        let text = self.print(domain);
        if matches!(self.0.shape, Shape::Choice(_)) { format!("({text})") } else { text }
    }
}

impl Count {
    fn plus(self, other: Count) -> Count {
        Count { min: self.min + other.min, max: self.max.saturating_add(other.max) }
    }
}

fn print_set(set: &SymbolSet, domain: &Domain) -> String {
    match set.only() {
        Some(_) if !domain.is_string() => domain.notation(set),
        None if !domain.is_string() => format!("[{}]", domain.notation(set)),
        Some(symbol) => {
            let mut text = String::new();
            domain.escape(symbol, "\\.+*?()|[]{}^$", &mut text);
            text
        }
        None if *set == domain.all() => "(?s:.)".into(),
        None if domain.all().minus(set).only() == Some('\n'.into()) => ".".into(),
        None => domain.class_syntax(set),
    }
}
