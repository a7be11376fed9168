//! One file for each kind of work.

mod builds;
mod captures;
mod cliffs;
mod construction;
mod controllers;
mod lexer_values;
mod lexers;
mod neighbor;
mod parsers;
mod rebar;
mod recognizers;
mod rewrites;
mod search;
mod sets;
mod statecharts;
mod strengths;
mod transducers;
mod workloads;

pub const ALL: [(&str, fn()); 21] = [
    ("rebar", rebar::run),
    ("sets", sets::run),
    ("strengths", strengths::run),
    ("captures", captures::run),
    ("cliffs", cliffs::chosen),
    ("random", cliffs::random),
    ("growth", cliffs::growth),
    ("neighbor", neighbor::run),
    ("long", workloads::long),
    ("short", workloads::short),
    ("unkind", workloads::unkind),
    ("transducers", transducers::run),
    ("controllers", controllers::run),
    ("statecharts", statecharts::run),
    ("rewrites", rewrites::run),
    ("lexers", lexers::run),
    ("parsers", parsers::run),
    ("search", search::run),
    ("construction", construction::run),
    ("builds", builds::run),
    ("set-builds", sets::builds),
];
