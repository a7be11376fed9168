use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use automata_codegen::internal::{Body, Level, Machine, Munching, to_spec};
use automata_core::workbench::{self, explain};
use automata_core::{Error, Limit, Table, TableKind, files};
use clap::ValueEnum;

use super::{Answer, Outcome};
use crate::console;
use crate::failure::Failure;
use crate::machine::{self, Lone};
use crate::statechart::{Borders, Picture};

/// Graphviz takes minutes over more, and the picture is of no use.
const MOST_DRAWN_STATES: usize = 256;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    machine: Lone,
    /// The form to print
    #[arg(long = "as", value_name = "FORM", default_value = "table")]
    form: Form,
    /// How far along the construction
    #[arg(long, default_value = "min")]
    stage: Stage,
    /// Convert a transducer first
    #[arg(long, value_name = "KIND")]
    to: Option<Conversion>,
    /// Show a recognizer's dead state
    #[arg(long)]
    dead: bool,
    /// With --stage nfa, remove the empty moves
    #[arg(long)]
    no_empty_moves: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    Table,
    Csv,
    Dot,
    Mermaid,
    Svg,
    Jflap,
    Regex,
    Fsm,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Stage {
    /// The table as written, or a pattern's NFA
    Nfa,
    /// Deterministic, but not minimized
    Dfa,
    /// Minimal
    Min,
}

#[derive(Clone, Copy, ValueEnum)]
enum Conversion {
    Mealy,
    Moore,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let machine = arguments.machine.one()?;
    check_form(&machine, arguments)?;
    let text = console::with_progress("working", || {
        let table = || table(&machine, arguments);
        // A conversion has lost the groups.
        let statechart = machine.source.statechart.as_ref().filter(|_| arguments.to.is_none());
        let picture =
            |borders| Some(Picture::new(statechart?, machine.source.table.as_ref()?, borders));
        let to_dot = |table: &Table| {
            picture(Borders::Used)
                .map_or_else(|| workbench::to_dot(table), |picture| Ok(picture.to_dot()))
        };
        Ok::<_, Failure>(match arguments.form {
            Form::Table => workbench::to_text(&table()?)?,
            Form::Csv => files::to_csv(&table()?)?,
            Form::Dot => to_dot(&table()?)?,
            Form::Mermaid => with_size_notes(match picture(Borders::Avoided) {
                Some(picture) => picture.to_mermaid(),
                None => workbench::to_mermaid(&table()?)?,
            }),
            Form::Svg => {
                let table = table()?;
                let states = statechart.map_or(table.rows.len(), |chart| {
                    chart.homes.len() + chart.written.groups.len()
                });
                if states > MOST_DRAWN_STATES {
                    return Err(Error::TooLarge(Limit::Readable(MOST_DRAWN_STATES)).into());
                }
                to_svg(&to_dot(&table)?)?
            }
            Form::Jflap => to_jflap(&table()?)?,
            Form::Regex => to_regex(&machine)? + "\n",
            Form::Fsm => match statechart {
                Some(statechart) => statechart.to_spec(&machine),
                None => to_spec(&machine.name(), &table()?),
            },
        })
    })?;
    out.write_all(text.as_bytes())?;
    Ok(Answer::Yes)
}

/// A file that reads back as another machine would be a silent loss.
fn check_form(machine: &Machine, arguments: &Arguments) -> Result<(), Failure> {
    let lost = match &machine.body {
        Body::Lexer(body) if matches!(body.lexer, Munching::Contextual(_)) => "conditions or modes",
        Body::Lexer(body) if body.has_extensions() => "tokens that Rust ends",
        Body::Parser(_) => "the rules of a parser",
        Body::Transducer(body) if body.has_rust() && !matches!(arguments.form, Form::Fsm) => {
            "data, guards, actions or a context"
        }
        Body::Rewrite(body)
            if body.pipeline.build(Level::Own, machine.budget)?.register_count() > 0 =>
        {
            "a buffer of held input"
        }
        _ => return Ok(()),
    };
    if !matches!(arguments.form, Form::Csv | Form::Jflap | Form::Fsm) && arguments.to.is_none() {
        return Ok(());
    }
    let message = format!("`{}` has {lost}, which this form cannot hold", machine.name());
    Err(Failure::new(message, "use --as table, dot, mermaid or svg, without --to"))
}

fn table(machine: &Machine, arguments: &Arguments) -> Result<Table, Failure> {
    let budget = machine.budget;
    let mut table = match (arguments.to, arguments.stage) {
        (Some(conversion), _) => {
            let transducer = machine::table(machine)?.to_transducer(budget)?;
            Table::from_transducer(&match conversion {
                Conversion::Mealy => transducer.to_mealy(),
                Conversion::Moore => transducer.to_moore(budget)?,
            })
        }
        (None, Stage::Min) if machine.source.table.is_none() => machine::table(machine)?,
        (None, Stage::Min) => machine::table(machine)?.minimized(budget)?,
        (None, _) => machine::first_stage(machine)?,
    };
    if arguments.stage == Stage::Dfa && matches!(table.kind, TableKind::Nfa | TableKind::TwoWay) {
        // Subsets make the best names, for as long as there are few enough to read.
        let numbered = || table.to_unminimized_dfa(budget).map(|dfa| Table::from_dfa(&dfa));
        table = explain::subset_table(&table).or_else(|_| numbered())?;
    }
    if arguments.no_empty_moves && table.kind == TableKind::Nfa {
        table = table.without_empty_moves(budget)?;
    }
    Ok(if arguments.dead && !table.kind.is_transducer() { table.with_dead_state() } else { table })
}

fn to_regex(machine: &Machine) -> Result<String, Failure> {
    let dfa = machine::language(machine)?;
    if !dfa.domain().is_string() {
        return Err(Failure::new(
            format!("a regex cannot match {}", dfa.domain()),
            "`explain equations` gives an expression over them",
        ));
    }
    Ok(workbench::to_regex(&dfa, machine.budget)?)
}

/// Passes a Mermaid chart on, with a note if it is too large to be shown.
fn with_size_notes(chart: String) -> String {
    let edges = chart.lines().filter(|line| line.contains(" -->")).count();
    // Mermaid measures its text in UTF-16, as JavaScript does.
    let characters = chart.encode_utf16().count();
    for (count, unit, most, setting) in
        [(edges, "edges", 500, "maxEdges"), (characters, "characters", 50_000, "maxTextSize")]
    {
        if count > most {
            console::note(&format!(
                "the chart has {count} {unit}, and Mermaid refuses over {most} by default; raise its `{setting}`, or use --as dot"
            ));
        }
    }
    chart
}

fn to_jflap(table: &Table) -> Result<String, Failure> {
    let file = files::to_jflap(table)?;
    if let Some(obstacle) = files::jflap_obstacle(table) {
        console::note(&format!("JFLAP can open this file but not run it, as it has {obstacle}"));
    }
    Ok(file)
}

fn to_svg(source: &str) -> Result<String, Failure> {
    let remedy = "install Graphviz, or use --as dot or --as mermaid";
    let started =
        Command::new("dot").arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut dot = started.map_err(|error| match error.kind() {
        ErrorKind::NotFound => {
            Failure::new("SVG needs Graphviz's `dot`, which is not on the PATH", remedy)
        }
        _ => Failure::new(format!("cannot run Graphviz's `dot`: {error}"), remedy),
    })?;
    let was_read =
        dot.stdin.take().is_some_and(|mut input| input.write_all(source.as_bytes()).is_ok());
    let drawn = dot.wait_with_output()?;
    if !was_read || !drawn.status.success() {
        return Err(Failure::new(
            "Graphviz's `dot` failed",
            "use --as dot to see what it was given",
        ));
    }
    Ok(String::from_utf8_lossy(&drawn.stdout).into_owned())
}
