//! The algebra of languages. Each operation is a method of [`Dfa`](crate::Dfa), takes the budget
//! if it can grow, and returns a minimal machine.

mod concatenate;
mod decide;
mod distance;
mod product;
mod rewrite;

pub use decide::{Comparison, Relation};
