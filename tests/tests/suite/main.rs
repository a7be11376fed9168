//! End-to-end tests, by topic.

mod algebra;
mod allocations;
mod builder;
mod compile_errors;
mod counting_allocator;
mod dialects;
mod faults;
mod large_patterns;
mod lexers;
mod limits;
mod mutations;
mod outside;
mod panic_paths;
mod pitfalls;
mod plans;
mod recognizers;
mod rescans;
mod round_trips;
mod search;
mod snapshots;
mod support;
mod surface;
mod tables;
mod workbench;
mod written_files;
