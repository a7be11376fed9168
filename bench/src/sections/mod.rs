//! One file for each kind of work.

mod builds;
mod cliffs;
mod construction;
mod lexers;
mod rebar;
mod recognizers;
mod search;
mod transducers;
mod workloads;

pub const ALL: [(&str, fn()); 12] = [
    ("rebar", rebar::run),
    ("cliffs", cliffs::chosen),
    ("random", cliffs::random),
    ("growth", cliffs::growth),
    ("long", workloads::long),
    ("short", workloads::short),
    ("unkind", workloads::unkind),
    ("transducers", transducers::run),
    ("lexers", lexers::run),
    ("search", search::run),
    ("construction", construction::run),
    ("builds", builds::run),
];
