//! The loops of a searcher.
//!
//! `find` tries the machine at each start that cheaper tests leave: a prefilter (`window`, `long_run`, `grams`), and
//! the `lead` before what it found. A try is a run of the DFA, or where there is none, of the
//! `backtrack`er with the `pike` VM behind it. Where failed tries could cost much, `lazy_find` has a
//! `lazy` DFA take over from them.

pub(super) mod backtrack;
pub(super) mod branches;
mod cache;
pub(super) mod find;
pub(super) mod grams;
pub(super) mod lazy;
pub(super) mod lazy_dfa_steps;
pub(super) mod lazy_find;
mod lazy_legs;
pub(super) mod lazy_program_steps;
pub(super) mod lead;
pub(super) mod literal;
pub(super) mod long_run;
pub(super) mod pike;
pub(super) mod program;
pub(crate) mod sieve;
pub(super) mod starts;
pub(super) mod window;

/// The sample has one cache, and a test that is paused while it writes there would starve the others.
#[cfg(test)]
fn take_turn_at_cache() -> std::sync::MutexGuard<'static, ()> {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    TURN.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
