//! One file for each kind of work.

mod builds;
mod construction;
mod lexers;
mod recognizers;
mod search;
mod transducers;
mod workloads;

pub const ALL: [(&str, fn()); 8] = [
    ("long", workloads::long),
    ("short", workloads::short),
    ("unkind", workloads::unkind),
    ("transducers", transducers::run),
    ("lexers", lexers::run),
    ("search", search::run),
    ("construction", construction::run),
    ("builds", builds::run),
];
