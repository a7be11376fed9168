use std::ffi::OsString;
use std::io::Write;

use automata_codegen::internal::{Body, Machine, Pipeline};
use automata_core::{Budget, Divergence, Relation, shorten};
use clap::ArgMatches;
use serde_json::{Value, json};

use super::Outcome;
use crate::failure::Failure;
use crate::machine::{self, Given, Reading};
use crate::{console, word};

#[derive(clap::Args)]
pub struct Arguments {
    /// FILE or FILE:Name. The left machine is the one given first
    #[arg(value_name = "MACHINE")]
    files: Vec<OsString>,
    /// A machine is this regex
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    regex: Vec<String>,
    /// A machine is this expression
    #[arg(short = 'x', long)]
    language: Vec<String>,
    /// Answer in JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

struct Verdict {
    are_equal: bool,
    lines: Vec<String>,
    json: Value,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches, out: &mut dyn Write) -> Outcome {
    let positions = |id| matches.indices_of(id).into_iter().flatten();
    let mut given: Vec<_> = (positions("files")
        .zip(arguments.files.iter().map(|file| Given::File(file))))
    .chain(positions("regex").zip(arguments.regex.iter().map(|regex| Given::Regex(regex))))
    .chain(positions("language").zip(arguments.language.iter().map(|text| Given::Language(text))))
    .collect();
    given.sort_by_key(|(position, _)| *position);
    let [(_, left), (_, right)] = &given[..] else {
        return Err(Failure::new(
            format!("expected two machines, found {}", given.len()),
            "give each as FILE, -e REGEX or -x LANGUAGE",
        ));
    };
    let (left, right) =
        (arguments.reading.load(left)?.one()?, arguments.reading.load(right)?.one()?);
    if [&left, &right]
        .iter()
        .any(|one| matches!(&one.body, Body::Transducer(body) if body.has_rust()))
    {
        console::note("only the names of inputs and outputs are compared, and not data or actions");
    }
    let budget = Budget::states(left.budget.max_states().max(right.budget.max_states()));
    let verdict = console::with_progress("comparing", || {
        match (machine::pipeline(&left), machine::pipeline(&right)) {
            (Some(left), Some(right)) => of_transducers(&left, &right, budget),
            _ => of_languages(&left, &right, budget),
        }
    })?;
    if arguments.json {
        writeln!(out, "{}", verdict.json)
    } else {
        writeln!(out, "{}", verdict.lines.join("\n"))
    }?;
    Ok(verdict.are_equal.into())
}

fn of_languages(left: &Machine, right: &Machine, budget: Budget) -> Result<Verdict, Failure> {
    let found = machine::language(left)?.compare(&*machine::language(right)?, budget)?;
    let mut lines = vec![found.relation.to_string()];
    let [only_left, only_right] =
        [("left", &found.only_left), ("right", &found.only_right)].map(|(side, witness)| {
            lines.extend(
                witness.as_ref().map(|word| format!("only {side}: {}", found.domain.quote(word))),
            );
            witness.as_ref().map(|symbols| word::to_json(&found.domain, symbols))
        });
    let json = json!({ "relation": found.relation.to_string(), "only_left": only_left, "only_right": only_right });
    Ok(Verdict { are_equal: found.relation == Relation::Equal, lines, json })
}

fn of_transducers(left: &Pipeline, right: &Pipeline, budget: Budget) -> Result<Verdict, Failure> {
    let Some((difference, [ours, theirs])) = left.difference(right, budget)? else {
        let json = json!({ "relation": "equal", "only_left": null, "only_right": null });
        return Ok(Verdict { are_equal: true, lines: vec!["equal".into()], json });
    };
    let answers = difference.traces.iter().flat_map(|trace| &trace.input).flat_map(|step| &step.1);
    if let Some(answer) = answers.into_iter().next() {
        let message = format!(
            "`compare` cannot evaluate Rust, and the answer depends on the guard `{}`",
            shorten(&answer.guard)
        );
        return Err(Failure::new(
            message,
            "compare their outputs with `assert image(A) == image(B);`",
        ));
    }
    let found = Divergence::new(&difference, [&ours, &theirs]);
    let input = word::to_json(&found.domain, &found.input);
    let outputs = |names: &Option<Vec<String>>| {
        names.as_ref().map_or("no arm".into(), |names| json!(names).to_string())
    };
    let lines = vec![
        "different".into(),
        format!("input: {}", found.domain.quote(&found.input)),
        format!("left:  {}", outputs(&found.left)),
        format!("right: {}", outputs(&found.right)),
    ];
    let [only_left, only_right] =
        [&found.left, &found.right].map(|outputs| outputs.as_ref().map(|_| &input));
    let json = json!({ "relation": "different", "only_left": only_left, "only_right": only_right, "input": input, "left": found.left, "right": found.right });
    Ok(Verdict { are_equal: false, lines, json })
}
