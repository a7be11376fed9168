//! From a MACHINE argument to a machine.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::rc::Rc;

use automata_codegen::internal::{Body, Compilation, Level, Machine, Munching, Pipeline};
use automata_core::files::{Format, Labels, Options};
use automata_core::sequential::Step;
use automata_core::{Budget, Dfa, Table, TableKind, shorten};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::console;
use crate::failure::Failure;

const DEFAULT_NAME: &str = "Machine";

/// The ways to give one machine other than by a file.
#[derive(Args)]
pub struct Inline {
    /// The machine is this regex
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "language")]
    regex: Option<String>,
    /// The machine is this expression, such as '"[a-z]+" - "if|else"'
    #[arg(short = 'x', long)]
    language: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

/// How to read and build a machine.
#[derive(Args)]
pub struct Reading {
    /// The most states that a construction may make
    #[arg(long, value_name = "N", default_value_t = Budget::DEFAULT_STATES as u64, value_parser = clap::value_parser!(u64).range(1..=Budget::MOST_STATES as u64))]
    max_states: u64,
    /// The kind of machine, where the file leaves it open
    #[arg(long, help_heading = TABLE_FILES, value_parser = PossibleValuesParser::new(["dfa", "nfa", "twoway", "mealy", "moore"]).try_map(|word| TableKind::named(&word).ok_or("unknown kind")))]
    kind: Option<TableKind>,
    /// The start state
    #[arg(long, help_heading = TABLE_FILES, value_name = "STATE")]
    start: Option<String>,
    /// What a label of several characters, such as a,b, stands for
    #[arg(long, help_heading = TABLE_FILES, value_parser = PossibleValuesParser::new(["names", "lists", "strings"]).try_map(|word| Labels::named(&word).ok_or("unknown reading")))]
    labels: Option<Labels>,
    /// Take a target with no row for a state, even if it looks like a typo
    #[arg(long, help_heading = TABLE_FILES)]
    sinks: bool,
    /// Which table of a Markdown document to read, from 1
    #[arg(long, help_heading = TABLE_FILES, value_name = "N")]
    table: Option<usize>,
    /// The encoding, if it is not UTF-8, UTF-16 or Windows-1252
    #[arg(long, help_heading = TABLE_FILES)]
    encoding: Option<String>,
}

const TABLE_FILES: &str = "Table files";

pub enum Given<'a> {
    File(&'a OsStr),
    Regex(&'a str),
    Language(&'a str),
}

impl Inline {
    /// The machine, and the positional arguments that follow it.
    pub fn split<'a>(
        &'a self,
        positional: &'a [OsString],
    ) -> Result<(Given<'a>, &'a [OsString]), Failure> {
        match (&self.regex, &self.language, positional) {
            (Some(regex), ..) => Ok((Given::Regex(regex), positional)),
            (_, Some(language), _) => Ok((Given::Language(language), positional)),
            (.., [file, rest @ ..]) => Ok((Given::File(file), rest)),
            _ => Err(Failure::new("no machine is given", "give a FILE, -e REGEX or -x LANGUAGE")),
        }
    }
}

/// The arguments of a command that takes a machine and nothing else.
#[derive(Args)]
pub struct Lone {
    /// FILE or FILE:Name, unless -e or -x is given
    #[arg(value_name = "MACHINE", conflicts_with_all = ["regex", "language"])]
    file: Option<OsString>,
    #[command(flatten)]
    inline: Inline,
}

impl Lone {
    pub fn all(&self) -> Result<Loaded, Failure> {
        self.inline.reading.load(&self.inline.split(self.file.as_slice())?.0)
    }

    pub fn one(&self) -> Result<Machine, Failure> {
        self.all()?.one()
    }
}

pub struct Loaded {
    pub machines: Vec<Machine>,
    pub files_read: Vec<std::path::PathBuf>,
}

impl Loaded {
    pub fn one(mut self) -> Result<Machine, Failure> {
        match self.machines.len() {
            0 => Err(Failure::new(
                "the file defines no machine",
                "add one, such as `pub dfa Name = \"…\";`",
            )),
            1 => Ok(self.machines.remove(0)),
            count => {
                Err(Failure::new(format!("the file defines {count} machines"), self.choices()))
            }
        }
    }

    fn choices(&self) -> String {
        format!(
            "choose with FILE:Name, from: {}",
            shorten(&self.machines.iter().map(Machine::name).collect::<Vec<_>>().join(", "))
        )
    }
}

impl Reading {
    pub fn load(&self, given: &Given<'_>) -> Result<Loaded, Failure> {
        let mut compilation = Compilation::with_budget(Budget::states(self.max_states as usize));
        let mut chosen = None;
        console::with_progress("building the machine", || match *given {
            Given::Regex(regex) => compilation.regex(DEFAULT_NAME, regex),
            Given::Language(language) => compilation.language(DEFAULT_NAME, language),
            Given::File(argument) => {
                let path;
                (path, chosen) = split_name(argument);
                compilation.file(path, &self.options());
            }
        });
        let files_read = compilation.files_read().to_vec();
        let compiled = compilation.finish()?;
        compiled.notes.iter().for_each(|note| console::note(note));
        compiled.warnings.iter().for_each(|warning| console::warning(warning));
        let mut loaded = Loaded { machines: compiled.machines, files_read };
        if let Some(name) = chosen {
            let position = loaded.machines.iter().position(|machine| machine.name() == name);
            let missing = || {
                Failure::new(
                    format!("the file has no machine called `{}`", shorten(name)),
                    loaded.choices(),
                )
            };
            let position = position.ok_or_else(missing)?;
            loaded.machines = vec![loaded.machines.swap_remove(position).standalone(None)];
        }
        Ok(loaded)
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.kind = self.kind;
        options.labels = self.labels;
        options.sinks = self.sinks;
        options.table = self.table;
        options.start = self.start.clone();
        options.encoding = self.encoding.clone();
        options
    }
}

/// A file that exists is taken whole, even if its name has a colon.
fn split_name(argument: &OsStr) -> (&Path, Option<&str>) {
    let parts = argument.to_str().and_then(|text| text.rsplit_once(':'));
    match parts.filter(|(file, _)| {
        !Path::new(argument).exists() && Format::of(argument.as_ref()).is_none() && !file.is_empty()
    }) {
        Some((file, name)) if !name.contains(['/', '\\', '.']) => (file.as_ref(), Some(name)),
        _ => (argument.as_ref(), None),
    }
}

/// The keyword of the machine as it was written.
pub fn kind(machine: &Machine) -> String {
    match (&machine.body, &machine.source.table) {
        (Body::Recognizer(_), table) => {
            table.as_ref().map_or(TableKind::Dfa, |table| table.kind).to_string()
        }
        (Body::Transducer(body), _) => body.kind().to_string(),
        (Body::Search(_), _) => "search".into(),
        (Body::Lexer(_), _) => "lexer".into(),
        (Body::Parser(_), _) => "parser".into(),
        (Body::Rewrite(_), _) => "rewrite".into(),
    }
}

/// The words that a recognizer accepts, or that a searcher's pattern matches whole.
pub fn language(machine: &Machine) -> Result<Rc<Dfa>, Failure> {
    match (&machine.body, &machine.source.regex) {
        (Body::Recognizer(body), _) => Ok(Rc::clone(&body.dfa)),
        (_, Some(regex)) => Ok(Rc::new(regex.to_dfa(machine.budget)?)),
        _ => Err(Failure::new(
            format!("`{}` is a {}, which has no language", machine.name(), kind(machine)),
            "give a recognizer or a search",
        )),
    }
}

/// A transducer or rewrite rules, as a row of parts.
pub fn pipeline(machine: &Machine) -> Option<Pipeline> {
    match &machine.body {
        Body::Transducer(body) => Some(Pipeline::of_table(machine.name(), body.clone())),
        Body::Rewrite(body) => Some(body.pipeline.clone()),
        _ => None,
    }
}

/// The step that an input takes, unless it comes to a gap, or a guard would have to be asked.
pub fn only_step(steps: &[Step]) -> Result<Option<&Step>, Failure> {
    match steps.first().and_then(|step| step.answers.first()) {
        None => Ok(steps.first()),
        Some(answer) => Err(Failure::new(
            format!(
                "`run` cannot evaluate Rust, and the next step depends on the guard `{}`",
                shorten(&answer.guard)
            ),
            "run the generated code; `show` and `assert` work with guards",
        )),
    }
}

/// The table as written, or else the minimal machine's.
pub fn table(machine: &Machine) -> Result<Table, Failure> {
    Ok(match (&machine.source.table, &machine.body) {
        (Some(table), _) => Table::clone(table),
        (_, Body::Transducer(body)) => body.to_table(),
        (_, Body::Rewrite(body)) => {
            let transducer = body.pipeline.build(Level::Own, machine.budget)?.with_first_deferred();
            transducer.to_table().unwrap_or_else(|_| transducer.to_picture())
        }
        (_, Body::Parser(body)) => {
            let names = body.rule_names().into_iter().map(|name| name.unwrap_or("skip"));
            Table::from_parser(&body.parser, &names.chain(["resync"]).collect::<Vec<_>>())
        }
        (_, Body::Lexer(body)) => match &body.lexer {
            Munching::Plain(lexer) => Table::from_lexer(lexer, &body.captions()),
            Munching::Contextual(lexer) => {
                Table::from_contextual_lexer(lexer, &body.captions(), &body.modes)
            }
        },
        _ => Table::from_dfa(&*language(machine)?),
    })
}

/// The table as written, or a pattern's NFA.
pub fn first_stage(machine: &Machine) -> Result<Table, Failure> {
    match &machine.source.regex {
        Some(regex) => Ok(regex.to_table(machine.budget)?),
        None => table(machine),
    }
}
