use std::ffi::OsString;
use std::io::Write;

use automata_codegen::internal::{Body, Contrast, Likeness, Machine, Pipeline};
use automata_core::{Budget, Dfa, Divergence, Relation, shorten};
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

const UNNAMED_VARIANTS: &str =
    "`_` stands for a variant that neither machine names, and the type may have none";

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
    let found = beside(left, right, budget)?.compare(&beside(right, left, budget)?, budget)?;
    let mut witnesses = found.only_left.iter().chain(&found.only_right).flatten();
    if witnesses
        .any(|&symbol| [left, right].iter().any(|one| one.means_others(&found.domain.name(symbol))))
    {
        console::note(UNNAMED_VARIANTS);
    }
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

/// A machine's language, over the symbols of the one that it is compared with too.
fn beside(own: &Machine, other: &Machine, budget: Budget) -> Result<Dfa, Failure> {
    let Body::Recognizer(body) = &own.body else {
        return Ok(Dfa::clone(&*machine::language(own)?));
    };
    if let Some(guard) = &body.guard {
        console::note(&format!(
            "`{}` was built as if guards such as `{}` could go either way",
            own.name(),
            shorten(guard)
        ));
    }
    Ok(body.beside(other.domain(), budget)?)
}

fn of_transducers(left: &Pipeline, right: &Pipeline, budget: Budget) -> Result<Verdict, Failure> {
    let Contrast { difference, outputs: [ours, theirs] } = match left.compare(right, budget)? {
        Likeness::Equal(_) => {
            let json = json!({ "relation": "equal", "only_left": null, "only_right": null });
            return Ok(Verdict { are_equal: true, lines: vec!["equal".into()], json });
        }
        Likeness::DependsOnVariants(contrast) => {
            console::note(UNNAMED_VARIANTS);
            without_guards(contrast)?
        }
        Likeness::Different(contrast)
        | Likeness::DependsOnGuards(contrast)
        | Likeness::DependsOnTwinGuards(contrast) => without_guards(contrast)?,
    };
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

/// The contrast, unless what it shows depends on how a guard answers.
fn without_guards(contrast: Contrast) -> Result<Contrast, Failure> {
    let Some(guard) = contrast.answers().next().map(|answer| shorten(&answer.guard)) else {
        return Ok(contrast);
    };
    let message =
        format!("`compare` cannot evaluate Rust, and the answer depends on the guard `{guard}`");
    Err(Failure::new(message, "compare their outputs with `assert image(A) == image(B);`"))
}
