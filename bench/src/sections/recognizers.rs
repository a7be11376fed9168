//! One pattern's recognizers, from every contender, on one set of inputs.

use std::hint::black_box;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input as Search};

use crate::race::{Race, Times, header, mix};

pub mod compiled {
    use super::Compiled;
    include!(concat!(env!("OUT_DIR"), "/compiled.rs"));
}

type Work = fn(&Inputs) -> u64;

pub struct Compiled {
    pattern: &'static str,
    is_ascii: bool,
    /// Under `auto`, `match` and `table`.
    ours: [Work; 3],
    streamed: Work,
    peers: Vec<(&'static str, Work)>,
}

/// A text, followed by the NUL that re2rust stops at.
pub struct Input(String);

impl Input {
    #[inline(always)]
    fn text(&self) -> &str {
        // SAFETY: the last byte is an ASCII NUL.
        unsafe { self.0.get_unchecked(..self.0.len() - 1) }
    }

    #[allow(dead_code, reason = "re2rust may not be installed")]
    fn with_sentinel(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

pub struct Inputs(Vec<Input>);

impl Inputs {
    pub fn new(texts: impl IntoIterator<Item = String>) -> Inputs {
        Inputs(texts.into_iter().map(|text| Input(text + "\0")).collect())
    }

    #[inline(always)]
    fn count(&self, accepts: impl Fn(&Input) -> bool) -> u64 {
        self.0.iter().fold(0, |checksum, input| mix(checksum, accepts(black_box(input)).into()))
    }
}

pub fn print_header() {
    header(&[
        "work",
        "automata",
        "× regex",
        "× best peer",
        "best peer",
        "× our `match` or `table`",
    ]);
}

impl Compiled {
    /// Prints a row, and returns the times.
    pub fn race(&self, work: &str, inputs: &Inputs) -> Times {
        self.race_as(self.ours[0], work, inputs)
    }

    pub fn race_streamed(&self, work: &str, inputs: &Inputs) -> Times {
        self.race_as(self.streamed, work, inputs)
    }

    fn race_as(&self, ours: Work, work: &str, inputs: &Inputs) -> Times {
        let anchored = format!("^(?:{})$", self.pattern);
        let regex =
            regex::bytes::RegexBuilder::new(&anchored).unicode(!self.is_ascii).build().unwrap();
        let dfa = (dense::Builder::new().syntax(syntax::Config::new().unicode(!self.is_ascii)))
            .configure(dense::Config::new().start_kind(StartKind::Anchored).minimize(true))
            .build(&anchored)
            .unwrap();
        let start = dfa.start_state_forward(&Search::new("").anchored(Anchored::Yes)).unwrap();
        let searched = |input: &Input| {
            dfa.try_search_fwd(&Search::new(input.text()).anchored(Anchored::Yes).earliest(true))
                .unwrap()
                .is_some()
        };
        let stepped = |input: &Input| {
            let step = |state, byte| {
                Some(dfa.next_state(state, byte)).filter(|&next| !dfa.is_dead_state(next))
            };
            input
                .text()
                .bytes()
                .try_fold(start, step)
                .is_some_and(|state| dfa.is_match_state(dfa.next_eoi_state(state)))
        };
        let mut race = Race::of(|| ours(inputs))
            .against("our match", || self.ours[1](inputs))
            .against("our table", || self.ours[2](inputs))
            .against("regex", || inputs.count(|input| regex.is_match(input.text().as_bytes())))
            .against("regex-automata", || inputs.count(searched))
            .against("regex-automata, stepped", || inputs.count(stepped));
        for &(name, peer) in &self.peers {
            race = race.against(name, move || peer(inputs));
        }
        let times = race.run();
        let speed = match &inputs.0[..] {
            [only] => times.throughput(only.text().len()),
            many => format!("{:.1} ns", times.ours() * 1e9 / many.len() as f64),
        };
        let ((best, ratio), plain) =
            (best_peer(&times), times.over_best(|name| name.starts_with("our")).1);
        println!(
            "| {work} | {speed} | {:.1} | {ratio:.1} | {best} | {plain:.1} |",
            times.over("regex")
        );
        times
    }
}

pub fn best_peer(times: &Times) -> (&'static str, f64) {
    times.over_best(|name| !name.starts_with("our"))
}
