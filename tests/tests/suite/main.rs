//! End-to-end tests, by topic.

mod lexers;
mod recognizers;
mod search;
mod support;
mod tables;
