//! Reads the witness out of an error, and runs the generated code on it.

use std::collections::BTreeSet;

use regex::Regex;

use crate::claims::{Claim, Row, row_text};
use crate::family::Word;
use crate::judge::{Judge, Truth};
use crate::program::Way;

/// Text, bytes, or a list of names or numbers.
const WORD: &str = r#"b?"(?:[^"\\]|\\.)*"|\[[^\]]*\]|no answer"#;

thread_local! {
    static FORMS: [Regex; 3] = [
        format!(r"^on ({WORD}), .*? gives ({WORD}) but .*? gives ({WORD})"),
        format!(r"^on ({WORD}), (.*?) gives ({WORD}), which"),
        format!(r"^({WORD}) is accepted by"),
    ]
    .map(|form| Regex::new(&form).unwrap());
}

impl Judge<'_> {
    /// What is wrong with the refutation of a claim, if anything is.
    pub fn fault_in_witness(&self, claim: &Claim, message: &str) -> Option<String> {
        let [of_transducers, of_image, of_word] =
            FORMS.with(|forms| forms.each_ref().map(|form| form.captures(message)));
        let runs = printed_runs(message);
        // Where several parts ask, the message does not say which asked what, so any answers will do.
        let ways_of = |row: &Row| match self.has_one_asker(row) {
            true => {
                let printed = runs.iter().filter(|run| run.0 == row_text(row)).map(|run| run.1);
                Vec::from_iter(
                    printed.chain(runs.iter().all(|run| run.0 != row_text(row)).then_some([0; 2])),
                )
            }
            false => Vec::new(),
        };

        if let Claim::Transducers { are_equal, rows } = claim {
            let Some(found) = of_transducers else {
                // The prover says that they are equal.
                return self
                    .counterexample(&Claim::Transducers {
                        are_equal: !are_equal,
                        rows: rows.clone(),
                    })
                    .filter(|_| !self.has_constant(rows));
            };
            let input = self.word(&found[1]).unwrap();
            let replays = |side: usize| {
                let printed = self.word(&found[2 + side]);
                let mut ways = ways_of(&rows[side]).into_iter();
                let cannot_be_run =
                    self.copies_invalid_bytes(&rows[side]) && str::from_utf8(&input).is_err();
                cannot_be_run
                    || ways.any(|way| self.compared_run(rows, side, way, &input) == printed)
                    || self.can_give(&rows[side], &input, &printed)
            };
            let do_differ = self.word(&found[2]) != self.word(&found[3])
                || (self.emit_two_types(rows)
                    && found[2].starts_with('[') != found[3].starts_with('[')
                    && self.word(&found[2]) != Some(Vec::new()));
            let is_sound = self.has_constant(rows) || (replays(0) && replays(1) && do_differ);
            return (!is_sound).then(|| "the outputs do not replay".into());
        }

        let rows = self.rows_in(claim.sides());
        if self.has_constant(rows.iter().copied()) {
            return None;
        }
        let word = match (of_image, of_word) {
            (Some(found), _) => {
                let (input, output) = (self.word(&found[1]).unwrap(), self.word(&found[3]));
                let row = rows.iter().find(|row| row_text(row) == found[2]).unwrap();
                let replays =
                    ways_of(row).into_iter().any(|way| self.run(row, way, &input) == output);
                if !replays && !self.can_give(row, &input, &output) {
                    return Some("the output does not replay".into());
                }
                output
            }
            (_, Some(found)) => self.word(&found[1]),
            _ => None,
        };

        let all_ways = self.ways_and(rows.iter().copied(), &runs);
        let meaning_under = |way| {
            let mut meaning = self.meaning(claim.sides(), way);
            meaning.is_closed = rows.is_empty();
            meaning
        };
        let Some(word) = word else {
            // The prover says that there is no such word.
            let meaning = meaning_under(all_ways[0]);
            let words = meaning.place(&meaning.ends_of(claim.sides())).words(3);
            let word = words.into_iter().find(|word| meaning.surplus(claim, word) == Truth::Yes)?;
            return Some(format!("but there is {}", word.escape_ascii()));
        };
        // With one machine that asks, the printed steps are the whole way.
        let guarded: Vec<_> = rows.iter().filter(|row| self.ways([**row]).len() > 1).collect();
        let ways = match (&guarded[..], &runs[..]) {
            ([only], [run]) if self.has_one_asker(only) => vec![run.1],
            _ => all_ways.clone(),
        };
        let refutes = |&way: &Way| {
            let mut meaning = meaning_under(way);
            meaning.image_ways.clone_from(&all_ways);
            meaning.surplus(claim, &word) != Truth::No
        };
        // Two machines that ask under one number get the same answers here, which the prover need not assume.
        let is_checkable = guarded.len() <= 1 && guarded.iter().all(|row| self.has_one_asker(row))
            || self.askers_differ(&rows);
        (is_checkable && !ways.iter().any(refutes)).then(|| "the witness refutes nothing".into())
    }

    /// Whether a row in which several parts ask can give an output, if each has answers of its own.
    fn can_give(&self, row: &Row, input: &[u8], output: &Option<Word>) -> bool {
        if self.has_one_asker(row) {
            return false;
        }
        let mut words = BTreeSet::from([Some(input.to_vec())]);
        for &part in row {
            let outputs = |word: Option<Word>| {
                (0..256).map(move |bits| self.run(&[part], [bits; 2], word.as_ref()?))
            };
            words = words.into_iter().flat_map(outputs).collect();
        }
        words.contains(output)
    }

    fn has_one_asker(&self, row: &Row) -> bool {
        row.iter().filter(|&&part| self.family.transducers[part].guard.is_some()).count() <= 1
    }

    /// Whether no two machines, and no two parts of one row, ask under the same number.
    fn askers_differ(&self, rows: &[&Row]) -> bool {
        let guard_of = |part: usize| self.family.transducers[part].guard;
        let parts: Vec<usize> = rows
            .iter()
            .copied()
            .flatten()
            .copied()
            .filter(|&part| guard_of(part).is_some())
            .collect();
        let clash = |one: &usize| {
            parts.iter().any(|other| one != other && guard_of(*one) == guard_of(*other))
        };
        rows.iter().all(|row| self.has_one_asker(row)) && !parts.iter().any(clash)
    }

    fn has_constant<'b>(&self, rows: impl IntoIterator<Item = &'b Row>) -> bool {
        rows.into_iter()
            .flatten()
            .any(|&part| self.family.transducers[part].text.contains("(limit)"))
    }

    /// The usual ways, and those that the message prints, alone and in pairs.
    fn ways_and<'b>(
        &self,
        rows: impl IntoIterator<Item = &'b Row>,
        runs: &[(String, Way)],
    ) -> Vec<Way> {
        let printed = runs.iter().flat_map(|one| runs.iter().map(|other| [one.1[0], other.1[1]]));
        self.ways(rows).into_iter().chain(printed).collect()
    }

    /// A word as a message shows it.
    fn word(&self, text: &str) -> Option<Word> {
        if let Some(list) = text.strip_prefix('[') {
            let symbol = |name: &str| match name {
                // With no variant named in the claim, `_` is any of them.
                "_" => self.family.variants.as_bytes()[0],
                _ => name.parse().unwrap_or(name.as_bytes()[0]),
            };
            return Some(
                list.trim_end_matches(']')
                    .split(", ")
                    .filter(|name| !name.is_empty())
                    .map(symbol)
                    .collect(),
            );
        }
        match syn::parse_str(text).ok()? {
            syn::Lit::Str(text) => Some(text.value().into_bytes()),
            syn::Lit::ByteStr(bytes) => Some(bytes.value()),
            _ => None,
        }
    }
}

/// Each machine whose steps a message lists, with the way that has its guards answer so.
fn printed_runs(message: &str) -> Vec<(String, Way)> {
    let run = |text: &str| {
        let (name, steps) = text.split_once(":\n").unwrap();
        let (mut way, mut counts) = ([0; 2], [0; 2]);
        for answer in steps.split(", where `").skip(1) {
            let (question, verdict) = answer.split_once("` is ").unwrap();
            let guard = usize::from(question.contains("(1)"));
            way[guard] |= u32::from(verdict.starts_with("true")).rotate_left(counts[guard]);
            counts[guard] += 1;
        }
        (name.into(), way)
    };
    message.split("\nthe steps of ").skip(1).map(run).collect()
}
