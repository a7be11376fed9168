//! Statecharts: random ones against an interpreter, each feature by itself, and their proofs.

mod features;
mod interpreter;
#[allow(dead_code, reason = "only the spec needs the names of variables")]
#[path = "../../../build/statecharts/model.rs"]
mod model;
mod proofs;
#[path = "../../../build/statecharts/random.rs"]
mod random;
