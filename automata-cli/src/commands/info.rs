use std::io::Write;

use automata_codegen::internal::{Body, Machine, Matcher, Rewriting, summarize};
use serde_json::{Map, Value, json};

use super::{Answer, Outcome};
use crate::machine::{self, Lone};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    machine: Lone,
    /// Print a line of JSON for each machine
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    for (index, machine) in arguments.machine.all()?.machines.iter().enumerate() {
        let facts = facts(machine);
        if arguments.json {
            writeln!(
                out,
                "{}",
                Value::from(
                    facts
                        .into_iter()
                        .map(|(key, value)| (key.into(), value))
                        .collect::<Map<_, _>>()
                )
            )?;
            continue;
        }
        write!(out, "{}", if index > 0 { "\n" } else { "" })?;
        for (key, value) in
            facts.iter().filter(|(key, value)| *key != "loop" && *value != json!([]))
        {
            writeln!(out, "{:13}{}", format!("{}:", key.replace('_', " ")), plain(value))?;
        }
    }
    Ok(Answer::Yes)
}

fn facts(machine: &Machine) -> Vec<(&'static str, Value)> {
    let plan = summarize(machine);
    let inputs = if let Body::Rewrite(body) = &machine.body {
        body.pipeline.inputs()
    } else {
        machine.domain().clone()
    };
    let mut facts = vec![
        ("name", json!(machine.name())),
        ("kind", json!(machine::kind(machine))),
        ("input", json!(inputs.to_string())),
        ("states", json!(machine.dimensions().0)),
        ("classes", json!(machine.dimensions().1)),
        ("loop", json!(plan.loops.first())),
        ("loops", json!(plan.loops)),
        ("table_bytes", json!(plan.table_bytes)),
    ];
    match &machine.body {
        Body::Recognizer(body) => facts.extend([
            ("empty", json!(body.dfa.is_empty())),
            ("finite", json!(body.dfa.is_finite())),
        ]),
        Body::Transducer(body) => facts.push(("partial", json!(body.is_partial))),
        Body::Search(body) => {
            let engine = if let Matcher::Dfa(_) = body.matcher { "dfa" } else { "nfa" };
            facts.extend([
                ("engine", json!(engine)),
                ("stack_bytes", json!(plan.stack_bytes)),
                ("cache_bytes", json!(plan.cache_bytes)),
            ]);
        }
        Body::Lexer(body) if body.has_modes() => {
            facts.extend([("modes", json!(body.modes)), ("max_depth", json!(body.max_depth))])
        }
        Body::Lexer(_) => {}
        Body::Parser(body) => {
            facts.push(("messages", body.variants.iter().map(|variant| &*variant.name).collect()));
            facts.extend(body.max_length.map(|length| ("max_length", json!(length))));
        }
        Body::Rewrite(body) => {
            let engine =
                if let Rewriting::Transducer(_) = body.rewriting { "transducer" } else { "rescan" };
            facts.extend([("engine", json!(engine)), ("delay", json!(body.rewriting.delay()))]);
        }
    }
    if let Some(captures) = &machine.captures {
        let groups = captures.groups.list[..captures.groups.count()].iter().enumerate();
        let labels = groups.map(|(number, group)| group.name.clone().unwrap_or(number.to_string()));
        facts.push(("groups", labels.collect()));
        if let Body::Recognizer(_) = machine.body {
            facts.push(("stack_bytes", json!(plan.stack_bytes)));
        }
    }
    if let Some(statechart) = &machine.source.statechart {
        facts.push(("groups", statechart.members().iter().map(|(name, _)| *name).collect()));
    }
    let unreachable = machine.source.table.iter().flat_map(|table| {
        table.unreachable_rows().into_iter().map(|row| &*table.rows[row.index()].name)
    });
    facts.push(("unreachable", unreachable.collect()));
    facts
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => automata_core::shorten(text),
        Value::Bool(is_so) => if *is_so { "yes" } else { "no" }.into(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(", "),
        other => other.to_string(),
    }
}
